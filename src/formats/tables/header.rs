//! An edge list's title and header, and the columns that they name.

use super::cells::{counts_rows, entry, is_words};
use super::sample::Sample;
use crate::advice::Advice;
use crate::formats::ReadOptions;
use crate::text::{Delimiter, Malformed, Row, column_key, decimal, excerpt, malformed};

/// The rows among which a header is looked for.
const HEADER_ROWS: usize = 20;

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

/// Where the links are.
pub(super) struct Shape<'a> {
    /// Rows of title and header.
    pub skipped: usize,
    /// The last of them, or a comment that names the columns.
    pub header: Option<&'a Row<'a>>,
    pub columns: [usize; 2],
    /// Whether the header's names or the options gave the columns.
    pub is_named: bool,
}

fn position(row: &Row, name: &str) -> Option<usize> {
    row.fields.iter().position(|field| column_key(field) == column_key(name))
}

/// The first row that has these two names.
fn named<'a>(sample: &'a Sample, names: [&str; 2]) -> Option<Shape<'a>> {
    let rows = &sample.rows;
    rows.iter().take(HEADER_ROWS).enumerate().find_map(|(at, row)| {
        let columns = [position(row, names[0])?, position(row, names[1])?];
        // In a sentence such as "links from 2019 to 2020", the words name no columns.
        let fits = sample.delimiter != Delimiter::Space
            || rows.get(at + 1).is_none_or(|next| next.fields.len() >= row.fields.len() || columns[0] == 0);
        fits.then_some(Shape { skipped: at + 1, header: Some(row), columns, is_named: true })
    })
}

/// The same in a comment above the first row, if it is as wide as that.
fn named_in_a_comment<'a>(sample: &'a Sample, names: [&str; 2]) -> Option<Shape<'a>> {
    let header = sample
        .commented_header
        .as_ref()
        .filter(|header| sample.rows.first().is_some_and(|row| row.width() == header.fields.len()))?;
    let columns = [position(header, names[0])?, position(header, names[1])?];
    Some(Shape { skipped: 0, header: Some(header), columns, is_named: true })
}

/// The header that has two of the usual names.
fn usual<'a>(sample: &'a Sample) -> Option<Shape<'a>> {
    // Further down, the usual names are a header only if neither they nor the rows above seem to be links.
    let is_header = |shape: &Shape| {
        let (top, below) = sample.rows.split_at(shape.skipped);
        let header = &top[top.len() - 1];
        let recurs = |name: &str| {
            below
                .iter()
                .any(|row| row.fields != header.fields && shape.columns.iter().any(|&column| row.at(column) == name))
        };
        let is_link =
            |row: &Row| shape.columns.iter().map(|&column| row.at(column)).any(|name| !name.is_empty() && recurs(name));
        // Single letters are likely names of nodes.
        let is_wordy = shape.columns.iter().all(|&column| header.at(column).len() > 1);
        (top.len() == 1 && is_wordy) || !top.iter().any(|row| is_data(row) && is_link(row))
    };
    let in_rows =
        HEADERS.iter().filter_map(|&(a, b)| named(sample, [a, b])).filter(is_header).min_by_key(|shape| shape.skipped);
    in_rows.or_else(|| HEADERS.iter().find_map(|&(a, b)| named_in_a_comment(sample, [a, b])))
}

fn is_data(row: &Row) -> bool {
    row.fields.iter().filter(|field| !field.is_empty()).count() >= 2
}

/// The rows at the top that hold a phrase alone. Where spaces part the fields, they are words above rows of numbers that
/// have another length.
pub(super) fn titles(sample: &Sample) -> usize {
    if sample.is_frame {
        return 0;
    }
    let (rows, is_spaced) = (&sample.rows, sample.delimiter == Delimiter::Space);
    let width = rows.last().map_or(0, |row| row.fields.len());
    let is_wide = width > 4 && rows.iter().skip(HEADER_ROWS.min(rows.len() / 2)).all(|row| row.fields.len() == width);
    let is_title = |row: &&Row| {
        let is_phrase = (!is_data(row) && !is_spaced) || (is_wide && !(width - 1..=width).contains(&row.fields.len()));
        is_phrase && row.fields.iter().any(|field| field.contains(char::is_alphabetic) && entry(field).is_none())
    };
    Some(rows.iter().take_while(is_title).count()).filter(|&titles| titles < rows.len()).unwrap_or(0)
}

/// Reads the shape from the first rows.
pub(super) fn shape<'a>(sample: &'a Sample, options: &ReadOptions) -> Result<Shape<'a>, Malformed> {
    let number = |column: &String| column.parse::<usize>().ok()?.checked_sub(1);
    let numbered = options.columns.as_ref().and_then(|[a, b]| Some([number(a)?, number(b)?]));
    if let Some([a, b]) = options.columns.as_ref().filter(|_| numbered.is_none()) {
        let missing = || {
            malformed(
                1,
                format!(
                    "no header names the columns {} and {} of {columns}",
                    excerpt(a),
                    excerpt(b),
                    columns = Advice::option("columns")
                ),
            )
        };
        return named(sample, [a, b]).or_else(|| named_in_a_comment(sample, [a, b])).map_or_else(missing, Ok);
    }
    if let Some(known) = usual(sample).filter(|_| options.header != Some(false)) {
        return Ok(Shape { columns: numbered.unwrap_or(known.columns), ..known });
    }
    let titles = if options.header == Some(false) { 0 } else { titles(sample) };
    let rest = &sample.rows[titles..];
    let Some((first, below)) = rest.split_first() else { return malformed(1, "found no links") };
    // A table with empty columns on its left, or with pandas' unnamed index there.
    let indent = first.fields.iter().take_while(|field| field.is_empty()).count();
    let is_indexed = indent == 1 && below.iter().any(|row| !row.at(0).is_empty());
    let columns = numbered.unwrap_or(if first.fields.len() >= indent + 2 { [indent, indent + 1] } else { [0, 1] });
    let is_number = |row: &Row, column: usize| decimal(row.at(column)).is_some();
    // Words above columns of numbers.
    let words = rest.iter().take_while(|row| !columns.iter().any(|&column| is_number(row, column))).count();
    let is_numbers = |row: &Row| columns.iter().all(|&column| is_number(row, column)) || row.fields == first.fields;
    let above_numbers = words <= 3 && rest.len() >= words + 2 && rest[words..].iter().all(is_numbers);
    let recurs =
        |&column: &usize| below.iter().any(|row| columns.iter().any(|&other| row.at(other) == first.at(column)));
    let stands_apart = below.len() >= 2 && !columns.iter().any(recurs);
    let is_numbers_below =
        |column: usize| !is_words(below, column) && below.iter().all(|row| entry(row.at(column)).is_some());
    let above_weights = stands_apart
        && (if words > 0 { 0 } else { 2 }..first.fields.len())
            .any(|column| entry(first.at(column)).is_none() && is_numbers_below(column));
    // pandas numbers the columns that have no names.
    let is_counting = (0..).zip(&first.fields).all(|(number, field): (u32, _)| *field == number.to_string());
    let numbers_above_words =
        stands_apart && is_counting && !below.iter().any(|row| columns.iter().any(|&column| is_number(row, column)));
    let is_one_short = words > 0
        && !below.is_empty()
        && below.iter().all(|row| row.width() == first.fields.len() + 1)
        && counts_rows(below, 0);
    // Plain words above names that all have digits or capitals, as `senator,bill` has.
    let is_plain = |name: &str| name.chars().all(|c| c.is_lowercase() || c == '_');
    let is_unlike = |&column: &usize| is_plain(first.at(column)) && !below.iter().any(|row| is_plain(row.at(column)));
    let above_names = stands_apart && below.len() >= HEADER_ROWS && columns.iter().all(is_unlike);
    let headers = match options.header {
        Some(header) => usize::from(header),
        None if above_numbers && words > 0 => words,
        None => usize::from(
            above_weights
                || above_names
                || numbers_above_words
                || is_one_short
                || (is_indexed && first.fields.len() >= 3),
        ),
    };
    let skipped = titles + headers;
    let header = sample.rows[..skipped].last().filter(|header| header.fields.len() >= 2);
    Ok(Shape { skipped, header, columns, is_named: numbered.is_some() })
}
