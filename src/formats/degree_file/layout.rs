//! Which columns of a file of degrees hold what.

use crate::text::{Delimiter, Malformed, Row, column_key, decimal, excerpt, malformed};
use std::collections::HashSet;

/// What the file is read for, which decides where two columns of numbers could be either table.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    Weights,
    Degrees,
}

/// A finite number that is not negative.
pub(super) fn number(text: &str) -> Option<f64> {
    decimal(text).filter(|value| value.is_finite() && *value >= 0.0)
}

/// In each list, the earlier name wins. `n` is a degree only where nothing else is.
const DEGREE_NAMES: [&str; 6] = ["degree", "degrees", "deg", "k", "grad", "n"];
const WEIGHT_NAMES: [&str; 18] = [
    "weight",
    "weights",
    "w",
    "p",
    "pn",
    "pk",
    "probability",
    "prob",
    "count",
    "counts",
    "frequency",
    "freq",
    "gewicht",
    "proportion",
    "share",
    "nodes",
    "nk",
    "n",
];
const NODE_NAMES: [&str; 6] = ["node", "vertex", "name", "id", "nodeid", "label"];
/// With fewer rows than this, small whole weights are likelier than a list of nodes.
const MANY_ROWS: usize = 20;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum DegreeColumns {
    Weights {
        degree: usize,
        weight: usize,
    },
    Nodes {
        name: usize,
        degree: usize,
    },
    /// Every field is a node's degree.
    Sequence,
}

fn starts_as_number(field: &str) -> bool {
    field.trim_start_matches(['+', '-', '.']).starts_with(|c: char| c.is_ascii_digit())
}

fn find(row: &Row, names: &[&str], taken: Option<usize>) -> Option<usize> {
    names.iter().find_map(|name| (0..row.fields.len()).find(|&at| Some(at) != taken && column_key(row.at(at)) == *name))
}

/// The layout, the rows of data, and whether the file left no choice.
pub(super) fn of<'r, 'a>(
    rows: &'r [Row<'a>],
    delimiter: Delimiter,
    purpose: Purpose,
) -> Result<(DegreeColumns, &'r [Row<'a>], bool), Malformed> {
    let Some(last) = rows.last() else { return malformed(1, "found no rows of degree and weight") };
    let indent = |row: &Row| row.fields.iter().take_while(|field| field.is_empty()).count();
    let is_header = |row: &Row| {
        let is_named = [&DEGREE_NAMES[..], &NODE_NAMES].iter().any(|names| find(row, names, None).is_some());
        let is_short = delimiter != Delimiter::Space || row.fields.len() <= last.fields.len().max(4);
        (is_named
            && is_short
            && (starts_as_number(last.at(indent(last))) || !row.fields.iter().any(|field| starts_as_number(field))))
            || indent(row) > indent(last)
    };
    // Above the data, a row of words is a title or the header.
    let is_above = |row: &&Row| {
        is_header(row)
            || !row.fields.iter().any(|field| starts_as_number(field))
            || (!starts_as_number(row.at(indent(row))) && row.width() != last.width())
    };
    let (above, body) = rows.split_at(rows.iter().take_while(is_above).count());
    let Some(first) = body.first() else { return malformed(last.line, "found no rows of degree and weight") };
    let start = indent(first);
    let width = first.width() - start;
    // In a list of nodes, a row of words under the header is a node whose degree is at fault.
    let under_header = above.iter().rposition(is_header).map_or(body, |at| &rows[at + 1..]);
    if body.iter().all(|row| row.width() - indent(row) == 1) || (rows.len() == 1 && width > 2) {
        if above.last().is_some_and(names_degree_and_weight) {
            return malformed(first.line, "the header names a degree and a weight, but the rows hold one number each");
        }
        return Ok((DegreeColumns::Sequence, under_header, purpose == Purpose::Degrees));
    }
    // R and pandas write the rows' names with no heading above them.
    let is_numbered =
        [0, 1].into_iter().any(|from| (from..).zip(body).all(|(at, row): (u32, _)| row.at(0) == at.to_string()));
    let header = above.iter().rfind(|row| is_header(row)).or(above.last()).map(|header| {
        let is_one_short = header.fields.len() + 1 == first.width()
            && (header.fields.len() == 1 || is_numbered && delimiter != Delimiter::Comma);
        Row {
            line: header.line,
            fields: is_one_short.then(Default::default).into_iter().chain(header.fields.iter().cloned()).collect(),
        }
    });
    let layout = match header.as_ref().and_then(|header| by_names(header, body, start).transpose()).transpose()? {
        Some(layout) => layout,
        None => {
            let start = if header.as_ref().is_some_and(|header| indent(header) == 1 && header.fields.len() == 3) {
                1
            } else {
                start
            };
            if let Some(row) = body.iter().find(|row| row.width() != start + 2) {
                return malformed(
                    row.line,
                    "expected two columns, degree and weight; to pick them out of more, add a header that names them",
                );
            }
            by_values(body, start, purpose)?
        }
    };
    let named = header.as_ref().map_or(0, |header| header.fields.len()).max(start + 2);
    if let Some(row) = body.iter().find(|row| row.width() > named) {
        return malformed(
            row.line,
            "the row has more columns than the header; write decimals with a point, and no thousands",
        );
    }
    let is_plain = above.is_empty()
        && purpose == Purpose::Weights
        && matches!(layout, DegreeColumns::Weights { .. })
        && !could_be_nodes(body, start + 1);
    let DegreeColumns::Nodes { name, degree } = layout else { return Ok((layout, body, is_plain)) };
    refuse_total(body, name, degree)?;
    Ok((layout, under_header, is_plain))
}

/// Also where the rows below showed no delimiter to split it at.
fn names_degree_and_weight(header: &Row) -> bool {
    let keys: Vec<String> = header.fields.iter().flat_map(|field| field.split([',', ';'])).map(column_key).collect();
    matches!(&keys[..], [degree, weight] if DEGREE_NAMES.contains(&&**degree) && WEIGHT_NAMES.contains(&&**weight))
}

/// A spreadsheet's last row of sums would pass for a hub.
fn refuse_total(body: &[Row], name: usize, degree: usize) -> Result<(), Malformed> {
    let Some((last, others)) = body.split_last() else { return Ok(()) };
    let sum: Option<f64> = others.iter().map(|row| number(row.at(degree))).sum();
    if ["total", "sum"].contains(&&*column_key(last.at(name))) && sum == number(last.at(degree)) {
        return malformed(
            last.line,
            format!("the row {} sums the degrees above it; remove it", excerpt(last.at(name))),
        );
    }
    Ok(())
}

fn repeats(body: &[Row], column: usize) -> bool {
    body.iter().map(|row| row.at(column)).collect::<HashSet<_>>().len() < body.len()
}

/// The sum of the column, if each value could be a degree in a simple graph that has a node for each row.
fn degree_sum(body: &[Row], column: usize) -> Option<f64> {
    body.iter().map(|row| number(row.at(column)).filter(|n| n.fract() == 0.0 && *n < body.len() as f64)).sum()
}

fn could_be_nodes(body: &[Row], column: usize) -> bool {
    degree_sum(body, column).is_some_and(|sum| sum % 2.0 == 0.0)
}

fn either(row: &Row, start: usize) -> Result<DegreeColumns, Malformed> {
    let [a, b] = [start, start + 1].map(|column| excerpt(row.at(column)));
    malformed(
        row.line,
        format!(
            "the file can be read in two ways:\n  the degree {a} has the weight {b}: make its first line `degree weight`\n  the node {a} has the degree {b}: make its first line `node degree`"
        ),
    )
}

fn by_names(header: &Row, body: &[Row], start: usize) -> Result<Option<DegreeColumns>, Malformed> {
    let degree = find(header, &DEGREE_NAMES, None);
    let (weight, name) = (find(header, &WEIGHT_NAMES, degree), find(header, &NODE_NAMES, None));
    let named: Vec<usize> = (0..header.fields.len()).filter(|&at| !header.at(at).is_empty()).collect();
    let other = |column: usize| named.iter().copied().find(|&at| at != column).filter(|_| named.len() == 2);
    Ok(Some(match (degree, weight, name) {
        (Some(degree), weight, Some(name)) if weight.is_none() || repeats(body, degree) => {
            DegreeColumns::Nodes { name, degree }
        }
        (Some(degree), Some(weight), _) if column_key(header.at(weight)) == "nodes" && repeats(body, degree) => {
            DegreeColumns::Nodes { name: weight, degree }
        }
        (Some(degree), Some(weight), _) => DegreeColumns::Weights { degree, weight },
        // The counts of pandas before version 2 bear the name of what they count.
        (Some(1), None, _) if named == [1] && start == 0 => {
            let is_falling = body.windows(2).all(|pair| number(pair[0].at(1)) >= number(pair[1].at(1)));
            match (
                could_be_nodes(body, 1) || body.iter().any(|row| number(row.at(0)).is_none()),
                is_falling && number(body[0].at(0)).is_some(),
            ) {
                (true, false) => DegreeColumns::Nodes { name: 0, degree: 1 },
                (false, true) => DegreeColumns::Weights { degree: 0, weight: 1 },
                _ => either(&body[0], 0)?,
            }
        }
        (Some(degree), None, _) => match other(degree) {
            Some(name) if repeats(body, degree) && !repeats(body, name) && name < degree => {
                DegreeColumns::Nodes { name, degree }
            }
            Some(weight) => DegreeColumns::Weights { degree, weight },
            None => return Ok(None),
        },
        (None, _, Some(name)) => return Ok(other(name).map(|degree| DegreeColumns::Nodes { name, degree })),
        (None, Some(weight), _) => return Ok(other(weight).map(|degree| DegreeColumns::Weights { degree, weight })),
        (None, None, None) => return Ok(None),
    }))
}

/// Two columns that no header explains.
fn by_values(body: &[Row], start: usize, purpose: Purpose) -> Result<DegreeColumns, Malformed> {
    let (nodes, weights) = (
        DegreeColumns::Nodes { name: start, degree: start + 1 },
        DegreeColumns::Weights { degree: start, weight: start + 1 },
    );
    if body.len() > 1 && !body.iter().any(|row| number(row.at(start)).is_some()) {
        return Ok(nodes);
    }
    let is_even = body.iter().all(|row| row.at(start + 1) == body[0].at(start + 1));
    match purpose {
        _ if degree_sum(body, start + 1).is_none() || repeats(body, start) => Ok(weights),
        Purpose::Weights if is_even || body.len() < MANY_ROWS => Ok(weights),
        // A long list may be a part of a network's nodes, or have a mistake, so its sum need not be even.
        Purpose::Degrees if body.len() >= MANY_ROWS => Ok(nodes),
        Purpose::Degrees if !could_be_nodes(body, start + 1) => Ok(weights),
        // Counted as weights, these rows would be no graph's degrees.
        Purpose::Degrees
            if body.iter().filter_map(|row| Some(number(row.at(start))? * number(row.at(start + 1))?)).sum::<f64>()
                % 2.0
                != 0.0 =>
        {
            Ok(nodes)
        }
        _ => either(&body[0], start),
    }
}
