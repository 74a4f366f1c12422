//! Files of degrees: a table of degrees and weights, a plain degree sequence, or a table of nodes and their degrees.

mod layout;
#[cfg(test)]
pub(crate) mod tests;

use crate::error::Error;
use crate::model::{MAX_DEGREE, Weights};
use crate::text::{Delimiter, Malformed, Row, Rows, decode, excerpt, malformed, source};
pub(crate) use layout::Purpose;
use layout::{DegreeColumns, number};
use std::collections::{BTreeMap, HashMap};
use std::path::Path;
use std::str::FromStr;

const MAX_BYTES: usize = 64 << 20;

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Listed {
    /// (degree, weight).
    Weights(Vec<(u32, f64)>),
    /// Each node's degree, and its name if the file gives one.
    Nodes(Vec<u32>, Option<Vec<String>>),
}

impl Listed {
    pub fn into_weights(self) -> Vec<(u32, f64)> {
        match self {
            Self::Weights(rows) => rows,
            Self::Nodes(degrees, _) => {
                let mut counts = BTreeMap::new();
                degrees.into_iter().for_each(|degree| *counts.entry(degree).or_insert(0.0) += 1.0);
                counts.into_iter().collect()
            }
        }
    }
}

impl FromStr for Weights {
    type Err = Error;

    /// Reads the file of `file:PATH`, and takes any other text as a formula.
    fn from_str(spec: &str) -> Result<Self, Error> {
        match spec.split_once(':') {
            Some((kind, path)) if kind.trim().eq_ignore_ascii_case("file") && !path.is_empty() => {
                let (listed, note) = read(path.as_ref(), Purpose::Weights)?;
                Ok(Self::labelled(&format!("file:{path}"), listed.into_weights())?.with_note(note))
            }
            _ => Self::of_formula(spec),
        }
    }
}

/// Returns what the file lists, and a note on how it was read if there was any choice.
pub(crate) fn read(path: &Path, purpose: Purpose) -> Result<(Listed, Option<String>), Error> {
    let name = format!("{} file {}", if purpose == Purpose::Weights { "weights" } else { "degrees" }, path.display());
    let bytes = source::bytes(path, MAX_BYTES, &[]).map_err(|cause| Error::Invalid(format!("{name}: {cause}")))?;
    let (listed, note) = decode(bytes)
        .and_then(|text| parse(&text, purpose))
        .map_err(|error| Error::Invalid(format!("{name}: {error}")))?;
    Ok((listed, note.map(|note| format!("{name}: {note}"))))
}

fn parse(text: &str, purpose: Purpose) -> Result<(Listed, Option<String>), Malformed> {
    // Python prints a list in brackets.
    let text = text.trim_end().strip_prefix('[').and_then(|text| text.strip_suffix(']')).unwrap_or(text);
    let delimiter = Delimiter::detect(text)
        .or_else(|error| malformed(error.line, "the columns are ambiguous; separate them with semicolons"))?;
    let rows = Rows::new(text, delimiter, true).take(usize::MAX, usize::MAX)?;
    let (layout, body, is_plain) = layout::of(&rows, delimiter, purpose)?;
    let (listed, note) = match layout {
        DegreeColumns::Weights { degree, weight } => {
            let table = weights(body, degree, weight)?;
            let note = format!(
                "took the degrees from column {} and their weights from column {}; degree {} has the weight {}",
                degree + 1,
                weight + 1,
                table[0].0,
                table[0].1
            );
            (Listed::Weights(table), note)
        }
        DegreeColumns::Nodes { name, degree } => {
            let degrees = body.iter().map(|row| degree_in(row, degree)).collect::<Result<Vec<_>, _>>()?;
            let mut seen = HashMap::new();
            if let Some((row, first)) = body.iter().find_map(|row| Some((row, seen.insert(row.at(name), row.line)?))) {
                return malformed(
                    row.line,
                    format!("the node {} was already listed on line {first}", excerpt(row.at(name))),
                );
            }
            let note = format!(
                "took {} nodes, with their degrees from column {}; {} has degree {}",
                body.len(),
                degree + 1,
                excerpt(body[0].at(name)),
                degrees[0]
            );
            (Listed::Nodes(degrees, Some(body.iter().map(|row| row.at(name).into()).collect())), note)
        }
        DegreeColumns::Sequence => {
            let fields = body.iter().flat_map(|row| {
                (0..row.fields.len()).filter(|&at| !row.at(at).is_empty()).map(move |at| degree_in(row, at))
            });
            let degrees = fields.collect::<Result<Vec<_>, _>>()?;
            let note = format!("took it as the degrees of {} nodes; the first is {}", degrees.len(), degrees[0]);
            (Listed::Nodes(degrees, None), note)
        }
    };
    Ok((listed, (!is_plain).then_some(note)))
}

fn degree_in(row: &Row, column: usize) -> Result<u32, Malformed> {
    let text = row.at(column);
    let is_plain = |n: &f64| {
        n.fract() == 0.0 && *n <= MAX_DEGREE.into() && !could_be_thousands(text, ',') && !could_be_thousands(text, '.')
    };
    match number(text).filter(is_plain) {
        Some(degree) => Ok(degree as u32),
        None if text.is_empty() => malformed(row.line, "the degree is missing"),
        None => malformed(
            row.line,
            format!("the degree {} is not a plain whole number from 0 to {MAX_DEGREE}", excerpt(text)),
        ),
    }
}

fn weights(body: &[Row], degree: usize, weight: usize) -> Result<Vec<(u32, f64)>, Malformed> {
    let with_comma = || body.iter().filter(|row| row.at(weight).contains(','));
    if let Some(row) = with_comma().next() {
        let mixed = body.iter().any(|row| could_be_thousands(row.at(weight), '.'));
        if mixed || with_comma().all(|row| could_be_thousands(row.at(weight), ',')) {
            let cause = format!(
                "in {}, the comma may mark decimals or thousands; write decimals with a point, and no thousands",
                excerpt(row.at(weight))
            );
            return malformed(row.line, cause);
        }
    }
    let (mut seen, mut table) = (HashMap::new(), Vec::new());
    for row in body {
        let (n, text) = (degree_in(row, degree)?, row.at(weight));
        let Some(p) = text.strip_suffix('%').map_or_else(|| number(text), |part| Some(number(part.trim())? / 100.0))
        else {
            let cause = if text.is_empty() {
                "the weight is missing".into()
            } else {
                format!("the weight {} is not a finite number of at least 0", excerpt(text))
            };
            return malformed(row.line, cause);
        };
        if let Some(first) = seen.insert(n, row.line) {
            return malformed(row.line, format!("degree {n} was already listed on line {first}"));
        }
        table.push((n, p));
    }
    Ok(table)
}

fn could_be_thousands(text: &str, mark: char) -> bool {
    text.split_once(mark).is_some_and(|(whole, part)| {
        (1..=3).contains(&whole.len())
            && !whole.starts_with('0')
            && part.len() == 3
            && part.bytes().all(|b| b.is_ascii_digit())
    })
}
