//! Which column of an edge list holds the link weights.

use super::cells::{counts_rows, entry};
use super::header::Shape;
use super::sample::Sample;
use crate::advice::Advice;
use crate::formats::link_weights::Numbers;
use crate::formats::options::ReadOptions;
use crate::text::{Malformed, Row, column_key, decimal, excerpt, malformed};

/// Headings of link weights, without case or punctuation. The first that a table has is taken.
const WEIGHTS: [&str; 9] =
    ["weight", "weights", "edgeweight", "linkweight", "count", "counts", "freq", "frequency", "strength"];
/// Other headings that a list of links may have, and no node is called.
const OF_LINKS: [&str; 12] =
    ["value", "time", "timestamp", "date", "year", "id", "score", "rating", "distance", "length", "sign", "capacity"];

pub(super) fn suggests_links(heading: &str) -> bool {
    let key = column_key(heading);
    WEIGHTS.contains(&key.as_str()) || OF_LINKS.contains(&key.as_str())
}

#[derive(Debug, Clone, Copy)]
pub(super) struct WeightColumn {
    pub column: usize,
    /// Whether it surely holds link weights.
    pub source: Numbers,
}

/// `is_declared` says that the file follows KONECT or SNAP, whose third column is the weight.
pub(super) fn find(
    sample: &Sample,
    shape: &Shape,
    is_declared: bool,
    options: &ReadOptions,
) -> Result<Option<WeightColumn>, Malformed> {
    let rows = &sample.rows[shape.skipped..];
    let Some(first) = rows.first() else { return Ok(None) };
    let width = rows.iter().map(Row::width).max().unwrap_or(0);
    // R's header has no heading above the rows' names.
    let indent =
        shape.header.map_or(0, |header| usize::from(header.fields.len() + 1 == width && !shape.columns.contains(&0)));
    let heading = |column: usize| Some(shape.header?.at(column.checked_sub(indent)?));
    let width = width.max(shape.header.map_or(0, |header| header.fields.len()));
    let others = || (0..width).filter(|column| !shape.columns.contains(column));
    let headed = |name: &str| {
        others().find(|&column| heading(column).is_some_and(|heading| column_key(heading) == column_key(name)))
    };
    let surely = |column: usize| Ok(Some(WeightColumn { column, source: Numbers::WeightColumn }));

    if let Some(wanted) = &options.link_weights {
        let by_number = wanted.parse::<usize>().ok().and_then(|number| others().find(|column| column + 1 == number));
        return match by_number.or_else(|| headed(wanted)) {
            Some(column) => surely(column),
            None if has_dictionaries(sample, shape) => Ok(None),
            None => {
                let known: Vec<String> =
                    others().map(|column| heading(column).map_or_else(|| (column + 1).to_string(), excerpt)).collect();
                let known = if known.is_empty() { "none".into() } else { known.join(", ") };
                malformed(
                    first.line,
                    format!(
                        "no column {} holds link weights; beside the links' ends there are: {known}",
                        excerpt(wanted)
                    ),
                )
            }
        };
    }
    let holds_numbers = |&column: &usize| {
        let cells = || rows.iter().filter(|row| column < row.width()).map(|row| row.at(column));
        cells().all(|cell| entry(cell).is_some()) && cells().any(|cell| decimal(cell).is_some_and(f64::is_finite))
    };
    let is_index = |column: usize| {
        column == 0 && (heading(0).map_or(shape.header.is_some(), str::is_empty) || counts_rows(rows, 0))
    };
    let numeric: Vec<usize> = others().filter(|&column| !is_index(column)).filter(holds_numbers).collect();
    // Under the very name `weight`, a cell that is no number is a fault to report.
    let named =
        WEIGHTS.iter().find_map(|name| headed(name).filter(|column| *name == "weight" || numeric.contains(column)));
    match (named, &numeric[..]) {
        (Some(column), _) => surely(column),
        (None, &[column]) => Ok(Some(WeightColumn { column, source: Numbers::OtherColumn })),
        (None, &[2, ..]) if is_declared => Ok(Some(WeightColumn { column: 2, source: Numbers::OtherColumn })),
        (None, [_, ..]) if options.needs_link_weights() => {
            let known: Vec<String> = numeric
                .iter()
                .map(|&column| heading(column).map_or_else(|| (column + 1).to_string(), excerpt))
                .collect();
            malformed(
                first.line,
                format!(
                    "the columns {} all hold numbers; name the link weights with {link_weights}",
                    known.join(", "),
                    link_weights = Advice::option("link-weights")
                ),
            )
        }
        _ => Ok(None),
    }
}

/// Whether the rows end in NetworkX's attributes, as in `a b {'weight': 2}`.
pub(super) fn has_dictionaries(sample: &Sample, shape: &Shape) -> bool {
    sample.rows[shape.skipped..].iter().any(|row| row.at(row.width()).starts_with("{'"))
}

/// The names and values in such a dictionary. A value that is no plain number may come out cut short.
pub(super) fn dictionary(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.match_indices("':").filter_map(|(at, colon)| {
        let name = text[..at].rsplit('\'').next()?;
        let value = text[at + colon.len()..].trim_start().split([',', '}', ' ']).next()?;
        // NumPy's numbers print as np.float64(2.5).
        Some((name, value.strip_prefix("np.").and_then(|call| call.split(['(', ')']).nth(1)).unwrap_or(value)))
    })
}
