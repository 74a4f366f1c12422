//! Which column of an edge list holds the link weights.

use super::cells::{counts_rows, entry, values};
use super::header::Shape;
use super::sample::Sample;
use crate::advice::Advice;
use crate::formats::link_weights::Numbers;
use crate::formats::options::ReadOptions;
use crate::formats::question::{Answer, Flag, Unread, ask};
use crate::formats::remarks::Remarks;
use crate::text::{Row, column_key, decimal, excerpt, malformed};
use hashbrown::HashSet;

/// Headings of link weights, without case or punctuation. The first that a table has is taken.
const WEIGHTS: [&str; 9] =
    ["weight", "weights", "edgeweight", "linkweight", "count", "counts", "freq", "frequency", "strength"];
/// Other headings that a list of links may have, and no node is called.
const OF_LINKS: [&str; 12] =
    ["value", "time", "timestamp", "date", "year", "id", "score", "rating", "distance", "length", "sign", "capacity"];

/// A question offers no more columns than this.
const MOST_OFFERED: usize = 3;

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

pub(super) fn find(
    sample: &Sample,
    shape: &Shape,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Option<WeightColumn>, Unread> {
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
    // What the option calls a column.
    let called = |column: usize| match heading(column) {
        Some(name) if decimal(name).is_none() && !name.is_empty() && headed(name) == Some(column) => name.to_owned(),
        _ => (column + 1).to_string(),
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
                Ok(malformed(
                    first.line,
                    format!(
                        "no column {} holds link weights; beside the links' ends there are: {known}",
                        excerpt(wanted)
                    ),
                )?)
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
        // KONECT and SNAP have the weight in the third column.
        (None, &[2, ..]) if sample.is_declared => Ok(Some(WeightColumn { column: 2, source: Numbers::OtherColumn })),
        (None, [_, ..]) if options.needs_link_weights() => {
            let shown: Vec<String> =
                numeric.iter().take(MOST_OFFERED + 1).map(|&column| excerpt(&called(column))).collect();
            let more = if numeric.len() > shown.len() { ", …" } else { "" };
            let doubt = format!("the columns {}{more} all hold numbers", shown.join(", "));
            let flag = Advice::option("link-weights");
            if numeric.len() > MOST_OFFERED {
                malformed(first.line, format!("{doubt}; name the link weights with {flag}"))?;
            }
            let answer = |&column: &usize| {
                Answer::new(
                    format!("with the link weights in column {}", column + 1),
                    Flag::LinkWeights(called(column)),
                )
            };
            let answers: Vec<Answer> = numeric.iter().map(answer).collect();
            ask(first.line, format!("{doubt}, and one must be named with {flag}"), answers)
        }
        _ => {
            // Where every pair is listed, another column says which are linked.
            let varies = |&column: &usize| !is_index(column) && values(rows, column).len() > 1;
            let has_zeros = |&column: &usize| rows.iter().any(|row| entry(row.at(column)) == Some(0.0));
            let telling = others().filter(varies).find(has_zeros).or_else(|| others().find(varies));
            if let Some(column) = telling.filter(|_| seems_to_list_every_pair(rows, shape.columns, sample.is_whole)) {
                remarks.doubt(format!(
                    "every pair is listed, and each was taken for a link; if the column {} says which are linked, add {}",
                    excerpt(&called(column)),
                    Advice::word("link-weights", &called(column))
                ));
            }
            Ok(None)
        }
    }
}

/// Whether nearly each first end comes with all the second ones, or with all that follow it.
fn seems_to_list_every_pair(rows: &[Row], [a, b]: [usize; 2], is_whole: bool) -> bool {
    const LEAST_PAIRS: usize = 10;
    let (firsts, seconds) = (values(rows, a), values(rows, b));
    let pairs = rows.iter().map(|row| [row.at(a), row.at(b)]).collect::<HashSet<_>>().len();
    // The sample may end among the rows of its last first end.
    let complete = firsts.len().saturating_sub(usize::from(!is_whole));
    let shared = firsts.intersection(&seconds).count();
    let least = (complete * seconds.len()).saturating_sub(shared * (shared + 1) / 2);
    pairs >= LEAST_PAIRS.max(least) && complete.min(seconds.len()) > 2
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
