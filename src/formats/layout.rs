//! Where the links are in an edge list: its title, header and columns.

use super::options::ReadOptions;
use crate::text::{Delimiter, Malformed, column_key, decimal, excerpt, malformed};
use std::borrow::Cow;

/// The rows among which a header is looked for, and those that show what the data look like.
const HEADER_ROWS: usize = 20;
pub(super) const SAMPLE_ROWS: usize = 200;

/// The usual names of the two columns, without case or punctuation.
const HEADERS: [(&str, &str); 22] = [
    ("u", "v"),
    ("i", "j"),
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("source", "destination"),
    ("origin", "destination"),
    ("node1", "node2"),
    ("nodea", "nodeb"),
    ("id1", "id2"),
    ("fromnodeid", "tonodeid"),
    ("fromnode", "tonode"),
    ("fromid", "toid"),
    ("sourceid", "targetid"),
    ("sourcenode", "targetnode"),
    ("startid", "endid"),
    ("vertex1", "vertex2"),
    ("sender", "receiver"),
    ("ego", "alter"),
    ("protein1", "protein2"),
    ("numericid1", "numericid2"),
];

type Row<'a> = (usize, Vec<Cow<'a, str>>);

/// Where the links are.
pub(super) struct Shape {
    /// Rows of title and header.
    pub skipped: usize,
    pub columns: [usize; 2],
    /// Whether a header's names gave the columns.
    pub is_named: bool,
    /// Whether the first link might be a header with names that are not known.
    pub doubtful: bool,
}

/// Reads the shape from the first rows.
pub(super) fn shape(sample: &[Row], delimiter: Delimiter, options: &ReadOptions) -> Result<Shape, Malformed> {
    let named = |names: [&str; 2]| {
        sample.iter().take(HEADER_ROWS).enumerate().find_map(|(at, (_, row))| {
            let [a, b] = names.map(|name| row.iter().position(|field| column_key(field) == column_key(name)));
            // In a sentence such as "links from 2019 to 2020", the words name no columns.
            let fits = delimiter != Delimiter::Space
                || sample.get(at + 1).is_none_or(|next| next.1.len() >= row.len() || a == Some(0));
            Some(Shape { skipped: at + 1, columns: [a?, b?], is_named: true, doubtful: false }).filter(|_| fits)
        })
    };
    let numbered = options
        .columns
        .as_ref()
        .and_then(|[a, b]| Some([a.parse::<usize>().ok()?.checked_sub(1)?, b.parse::<usize>().ok()?.checked_sub(1)?]));
    if let Some([a, b]) = options.columns.as_ref().filter(|_| numbered.is_none()) {
        return named([a, b]).map_or_else(
            || malformed(1, format!("no header names the columns {} and {} of --columns", excerpt(a), excerpt(b))),
            Ok,
        );
    }
    let is_data = |row: &Row| row.1.iter().filter(|field| !field.is_empty()).count() >= 2;
    // Further down, the usual names are a header only if neither they nor the rows above seem to be links.
    let is_header = |shape: &Shape| {
        let (top, below) = sample.split_at(shape.skipped);
        let recurs = |name: &Cow<str>| {
            below.iter().any(|row| shape.columns.iter().any(|&column| row.1.get(column) == Some(name)))
        };
        let is_link = |row: &Row| shape.columns.iter().filter_map(|&column| row.1.get(column)).any(recurs);
        // Single letters are likely names of nodes.
        let is_wordy = shape.columns.iter().all(|&column| top[top.len() - 1].1[column].len() > 1);
        (top.len() == 1 && is_wordy) || !top.iter().any(|row| is_data(row) && is_link(row))
    };
    let known = HEADERS.iter().filter_map(|&(a, b)| named([a, b])).filter(is_header).min_by_key(|shape| shape.skipped);
    if let Some(known) = known.filter(|_| options.header != Some(false)) {
        return Ok(Shape { columns: numbered.unwrap_or(known.columns), ..known });
    }
    // A phrase alone in its row is a title.
    let is_title =
        |row: &&Row| !is_data(row) && delimiter != Delimiter::Space && row.1.concat().contains(char::is_alphabetic);
    let titles = sample.iter().take_while(is_title).count();
    let titles = if titles < sample.len() && options.header != Some(false) { titles } else { 0 };
    let Some((_, first)) = sample.get(titles) else { return malformed(1, "found no links") };
    // A table with empty columns on its left, or with pandas' unnamed index there.
    let indent = first.iter().take_while(|field| field.is_empty()).count();
    let is_indexed = indent == 1 && sample[titles + 1..].iter().any(|row| !row.1[0].is_empty());
    let columns = numbered.unwrap_or(if first.len() >= indent + 2 { [indent, indent + 1] } else { [0, 1] });
    let is_number = |row: &Row, column: usize| row.1.get(column).is_some_and(|field| decimal(field).is_some());
    let rest = &sample[titles..];
    // Words above columns of numbers.
    let words = rest.iter().take_while(|row| !columns.iter().any(|&column| is_number(row, column))).count();
    let above_numbers = words <= 3
        && rest.len() >= words + 2
        && rest[words..].iter().all(|row| columns.iter().all(|&column| is_number(row, column)));
    let recurs = |column: &usize| {
        rest[1..].iter().any(|row| columns.iter().any(|&other| row.1.get(other) == first.get(*column)))
    };
    let above_weights = rest.len() > 2
        && !columns.iter().any(recurs)
        && (2..first.len())
            .any(|column| !is_number(&rest[0], column) && rest[1..].iter().all(|row| is_number(row, column)));
    let headers = match options.header {
        Some(header) => usize::from(header),
        None if above_numbers && words > 0 => words,
        None => usize::from(above_weights || (is_indexed && first.len() >= 3)),
    };
    let doubtful = options.header.is_none() && headers == 0 && words > 0;
    Ok(Shape { skipped: titles + headers, columns, is_named: false, doubtful })
}
