//! Edge lists and CSV: a link a row, perhaps under a title and a header.

use super::cells::{DecimalMarks, entry};
use super::columns::{self, doubt_of_columns};
use super::header::{Shape, shape};
use super::sample::{Sample, ambiguous, link_in_words};
use super::weight_column::{self, WeightColumn};
use crate::advice::Advice;
use crate::formats::builder::{Builder, ModeRule};
use crate::formats::options::{Naming, ReadOptions};
use crate::formats::syntax::counted;
use crate::text::{Malformed, Row, Rows, decimal, excerpt, malformed};
use std::borrow::Cow;

/// Where the links are. `is_declared` says that the file's own comment makes it an edge list of its first two columns.
pub(super) fn settled_shape<'a>(
    sample: &'a Sample,
    is_declared: bool,
    options: &ReadOptions,
) -> Result<Shape<'a>, Malformed> {
    let mut shape = shape(sample, options)?;
    let is_by_number =
        options.columns.as_ref().is_some_and(|columns| columns.iter().all(|column| column.parse::<usize>().is_ok()));
    if !is_by_number && !is_declared {
        columns::settle(sample, &mut shape, options.header.is_some() || options.skip_lines > 0)?;
    }
    Ok(shape)
}

/// Takes the link weights from the rows as they pass.
struct Weigher {
    column: Option<WeightColumn>,
    has_dictionaries: bool,
    is_needed: bool,
    marks: DecimalMarks,
}

impl Weigher {
    /// For the row of the last link.
    #[inline]
    fn weigh(&mut self, row: &Rows, network: &mut Builder) -> Result<(), Malformed> {
        if let Some(WeightColumn { column, source }) = self.column {
            let cell = row.fields.get(column).map_or("", |cell| cell);
            if self.is_needed {
                self.marks.watch(cell, row.line);
            } else if network.weights.vary && cell.starts_with(|c| ('1'..='9').contains(&c)) {
                // A positive weight that is not needed has nothing more to tell.
                return Ok(());
            }
            match if cell.is_empty() { Some(f64::NAN) } else { entry(cell) } {
                Some(weight) => network.weigh(weight, source),
                None if self.is_needed => return malformed(row.line, format!("{} is no link weight", excerpt(cell))),
                None => {}
            }
        } else if self.has_dictionaries {
            for (name, value) in weight_column::dictionary(&row.fields[row.width()..].join(" ")) {
                network.link_attribute(network.links.len() - 1, name, value);
            }
        }
        Ok(())
    }
}

pub(super) fn read(sample: &Sample, is_declared: bool, network: &mut Builder) -> Result<(), Malformed> {
    let options = network.options.clone();
    let shape = settled_shape(sample, is_declared, &options)?;
    let mut weigher = Weigher {
        column: weight_column::find(sample, &shape, is_declared, &options)?,
        has_dictionaries: weight_column::has_dictionaries(sample, &shape),
        is_needed: options.needs_link_weights(),
        marks: DecimalMarks::default(),
    };
    let mut rows = sample.all_rows();
    for row in &sample.rows[..shape.skipped] {
        rows.advance()?;
        network.remarks.note(format!(
            "read line {} as a title or header: {}",
            row.line + options.skip_lines,
            excerpt(&row.fields.join(" "))
        ));
    }
    let Some(first) = sample.rows.get(shape.skipped) else { return Ok(()) };
    let (columns, usual_width, by_value) = (shape.columns, first.width(), options.names == Some(Naming::Numbers));
    let header = shape.header.filter(|_| shape.skipped > 0);
    let (mut ragged, mut repeated_headers) = (None, 0);
    while rows.advance()? {
        if header.is_some_and(|header| header.fields == rows.fields) {
            repeated_headers += 1;
            continue;
        }
        let name = |column: usize| rows.fields.get(column).filter(|name| !name.is_empty());
        let (Some(a), Some(b)) = (name(columns[0]), name(columns[1])) else { return lacks_a_name(&rows, columns) };
        let is_wider = |header: &Row| rows.width() > header.fields.len().max(columns[0].max(columns[1]) + 1);
        if options.columns.is_none()
            && header.map_or_else(|| rows.width() != usual_width, is_wider)
            && is_suspect(&rows, &shape, first, sample)?
        {
            ragged.get_or_insert(rows.line);
        }
        let ends = [a, b]
            .map(|name| if by_value { network.names.number(&canonical(name)) } else { network.names.number(name) });
        network.link(ends).or_else(|cause| malformed(rows.line, cause))?;
        weigher.weigh(&rows, network)?;
    }
    weigher.marks.refuse_doubt(&options)?;
    if let Some((float, plain)) = (options.names.is_none() && network.modes != Some(ModeRule::Ends))
        .then(|| network.names.number_spelt_twice())
        .flatten()
    {
        let doubt = format!("{} and {} are one number spelled in two ways", excerpt(&float), excerpt(&plain));
        let line = crate::text::line_of(sample.text.as_bytes(), sample.text.find(&float).unwrap_or(0));
        return ambiguous(
            line,
            &doubt,
            [
                format!("with one node for both: add {numbers}", numbers = Advice::word("names", "numbers")),
                format!("with two nodes: add {text}", text = Advice::word("names", "text")),
            ],
        );
    }
    if let Some(line) = ragged {
        network.remarks.doubt(format!(
            "the rows differ in length (first on line {}), and only two columns of each were read, which is wrong for adjacency lists ({adjlist}); {these_columns} confirms it",
            line + options.skip_lines, adjlist = Advice::word("input-format", "adjlist"), these_columns = Advice::columns([1, 2])));
    }
    say_what_was_read(first, &shape, network);
    network.remarks.doubts.extend(doubt_of_columns(sample, &shape));
    if let Some(WeightColumn { column, .. }) = weigher.column.filter(|_| weigher.is_needed) {
        network.remarks.note(format!("took the link weights from column {}", column + 1));
    }
    if repeated_headers > 0 {
        network.remarks.note(format!(
            "passed over {}, as in files that were joined",
            counted(repeated_headers, "repeated header")
        ));
    }
    if rows.comments > 0 {
        network.remarks.note(format!(
            "passed over {} ({no_comments} reads them as links)",
            counted(rows.comments, "comment line"),
            no_comments = Advice::switch("no-comments")
        ));
    }
    Ok(())
}

/// One spelling for each number.
fn canonical(name: &str) -> Cow<'_, str> {
    match (name.parse::<i128>(), name.parse::<f64>()) {
        (Ok(whole), _) => whole.to_string().into(),
        (_, Ok(value)) if value.is_finite() => value.to_string().into(),
        _ => name.into(),
    }
}

fn lacks_a_name(rows: &Rows, columns: [usize; 2]) -> Result<(), Malformed> {
    let cause = format!(
        "a link needs a name in columns {} and {}, but the row is {}; if the file is whole, see {delimiter}, {columns}, {skip_lines} and {adjlist}",
        columns[0] + 1,
        columns[1] + 1,
        excerpt(&rows.fields.join(" | ")),
        delimiter = Advice::option("delimiter"),
        columns = Advice::option("columns"),
        skip_lines = Advice::option("skip-lines"),
        adjlist = Advice::word("input-format", "adjlist")
    );
    malformed(rows.line, cause)
}

/// Judges a row of another width than the header or the first row. Further numbers are likely weights, and deserve
/// a warning at most. Further words are likely parts of names, and fail.
fn is_suspect(rows: &Rows, shape: &Shape, first: &Row, sample: &Sample) -> Result<bool, Malformed> {
    let row = Row { line: rows.line, fields: rows.fields.clone() };
    let has_words = |row: &Row, from: usize| {
        row.fields[from.min(row.width())..row.width()].iter().any(|extra| !extra.is_empty() && decimal(extra).is_none())
    };
    match shape.header.filter(|_| shape.skipped > 0) {
        Some(header)
            if has_words(&row, header.fields.len())
                && shape.columns[1] < header.fields.len()
                && (shape.is_named || row.width() != first.width()) =>
        {
            let (width, named) = (row.width(), header.fields.len());
            malformed(
                row.line,
                format!(
                    "the row has {width} columns and the header {named}; quote names that hold the delimiter, or pick the columns by number with {columns}",
                    columns = Advice::option("columns")
                ),
            )
        }
        Some(_) => Ok(false),
        // With any other delimiter, an empty last field is common.
        None if sample.delimiter == crate::text::Delimiter::Space && (has_words(&row, 2) || has_words(first, 2)) => {
            columns::refuse_ragged(&row, first).map(|()| false)
        }
        None => Ok(true),
    }
}

fn say_what_was_read(first: &Row, shape: &Shape, network: &mut Builder) {
    let [a, b] = shape.columns;
    if first.width() > 2 || shape.skipped > 0 {
        network.remarks.note(format!(
            "took the links from the columns {} and {}; the first is {}",
            a + 1,
            b + 1,
            link_in_words(first, shape.columns)
        ));
    }
    // The first row's names are the nodes 0 and 1. Those of a header would never come again.
    if shape.doubtful && network.links.len() > 1 && network.links[1..].as_flattened().iter().all(|&node| node > 1) {
        network.remarks.doubt(format!(
            "line {} was read as a link, but its names come nowhere else, so it may be a header: {}; settle it with {with_header} or {without_header}",
            first.line + network.options.skip_lines,
            excerpt(&first.fields.join(" ")), with_header = Advice::answer("header", true), without_header = Advice::answer("header", false)));
    }
}
