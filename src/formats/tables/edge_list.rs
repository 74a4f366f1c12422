//! Edge lists and CSV: a link a row, perhaps under a title and a header.

use super::header::{Shape, shape};
use super::numbers::NumberReader;
use super::sample::{Sample, link_in_words};
use super::weight_column::{self, WeightColumn};
use crate::advice::Advice;
use crate::formats::builder::{Builder, ModeRule};
use crate::formats::format::Format;
use crate::formats::margins::may_name_a_total;
use crate::formats::missing::is_a_mark;
use crate::formats::options::Naming;
use crate::formats::question::{Answer, Flag, Unread, ask};
use crate::formats::syntax::counted;
use crate::text::{Malformed, Row, Rows, decimal, excerpt, malformed};
use std::borrow::Cow;

/// Takes the link weights from the rows as they pass.
struct Weigher {
    column: Option<WeightColumn>,
    has_dictionaries: bool,
    is_needed: bool,
    numbers: NumberReader,
}

impl Weigher {
    /// For the row of the last link.
    #[inline]
    fn weigh(&mut self, row: &Rows, network: &mut Builder) -> Result<(), Malformed> {
        if let Some(WeightColumn { column, source }) = self.column {
            let cell = row.fields.get(column).map_or("", |cell| cell);
            if !self.is_needed && network.weights.vary && cell.starts_with(|c| ('1'..='9').contains(&c)) {
                // A positive weight that is not needed has nothing more to tell.
                return Ok(());
            }
            match if cell.is_empty() { Some(f64::NAN) } else { self.numbers.read(cell, row.line) } {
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

/// `ends` are the columns of the links' ends.
pub(super) fn read(sample: &Sample, ends: [usize; 2], network: &mut Builder) -> Result<(), Unread> {
    let options = network.options.clone();
    let shape = Shape { columns: ends, ..shape(sample, &options)? };
    let mut weigher = Weigher {
        column: weight_column::find(sample, &shape, &options, &mut network.remarks)?,
        has_dictionaries: weight_column::has_dictionaries(sample, &shape),
        is_needed: options.needs_link_weights(),
        numbers: NumberReader::new(sample.delimiter, &options),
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
    let drops_missing_ends = options.missing.as_ref().is_some_and(|marks| !marks.is_empty());
    let last_line = sample.text.trim_end().rsplit('\n').next().unwrap_or("");
    let totals = Rows::new(last_line, sample.delimiter, false).take(1, usize::MAX).unwrap_or_default().pop();
    let totals = totals.filter(|row| is_totals(row, ends));
    while rows.advance()? {
        if header.is_some_and(|header| header.fields == rows.fields) {
            repeated_headers += 1;
            continue;
        }
        if totals.as_ref().is_some_and(|totals| totals.fields == rows.fields) {
            network.remarks.note(format!("left out the row of totals on line {}", rows.line + options.skip_lines));
            continue;
        }
        let [a, b] = columns.map(|column| rows.fields.get(column).map_or("", |name| name));
        if a.is_empty() && b.is_empty() && rows.line == first.line && header.is_some() {
            let (line, shown) = (rows.line + options.skip_lines, excerpt(rows.fields.join(" ").trim()));
            network.remarks.note(format!("left out line {line}, which has no ends: {shown}"));
            continue;
        }
        if (a.is_empty() || b.is_empty()) && !drops_missing_ends {
            lacks_a_name(&rows, columns)?;
        }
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
    weigher.numbers.settle()?;
    if let Some((float, plain)) = (options.names.is_none() && network.modes != Some(ModeRule::Ends))
        .then(|| network.names.number_spelt_twice())
        .flatten()
    {
        let doubt = format!("{} and {} are one number spelled in two ways", excerpt(&float), excerpt(&plain));
        let line = crate::text::line_of(sample.text.as_bytes(), sample.text.find(&float).unwrap_or(0));
        let answers = [
            Answer::new("with one node for both", Flag::Names(Naming::Numbers)),
            Answer::new("with two nodes", Flag::Names(Naming::Text)),
        ];
        return ask(line, doubt, answers);
    }
    if let Some(line) = ragged {
        network.remarks.doubt(format!(
            "the rows differ in length (first on line {}), and only two columns of each were read, which is wrong for adjacency lists ({adjlist}); {these_columns} confirms it",
            line + options.skip_lines, adjlist = Advice::word("input-format", "adjlist"), these_columns = Advice::columns([1, 2])));
    }
    if first.width() > 2 || shape.skipped > 0 {
        let ([a, b], link) = (ends.map(|end| end + 1), link_in_words(first, ends));
        network.remarks.note(format!("took the links from the columns {a} and {b}; the first is {link}"));
    }
    if shape.header.is_none() && options.header.is_none() && !sample.is_declared {
        doubt_first_link(&sample.rows[shape.skipped..], ends, network);
    }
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

/// Whether the row has the word for a total at one end, and no other name.
fn is_totals(row: &Row, ends: [usize; 2]) -> bool {
    let [a, b] = ends.map(|end| row.at(end));
    let is_no_name = |cell: &str| cell.is_empty() || is_a_mark(cell) || may_name_a_total(cell);
    (may_name_a_total(a) || may_name_a_total(b)) && is_no_name(a) && is_no_name(b) && row.fields.len() > 2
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
        "a link needs a name in columns {} and {}, but the row is {}; if the file is whole, see {delimiter}, {columns}, {skip_lines} and {adjlist}; {missing} drops such rows",
        columns[0] + 1,
        columns[1] + 1,
        excerpt(&rows.fields.join(" | ")),
        delimiter = Advice::option("delimiter"),
        columns = Advice::option("columns"),
        missing = Advice::word("missing", "NA"),
        skip_lines = Advice::option("skip-lines"),
        adjlist = Advice::word("input-format", "adjlist")
    );
    malformed(rows.line, cause)
}

/// Judges a row of another width than the header or the first row. Further numbers are likely weights, and deserve
/// a warning at most. Further words are likely parts of names, and fail.
fn is_suspect(rows: &Rows, shape: &Shape, first: &Row, sample: &Sample) -> Result<bool, Unread> {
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
            Ok(malformed(
                row.line,
                format!(
                    "the row has {width} columns and the header {named}; quote names that hold the delimiter, or pick the columns by number with {columns}",
                    columns = Advice::option("columns")
                ),
            )?)
        }
        Some(_) => Ok(false),
        // With any other delimiter, an empty last field is common.
        None if sample.delimiter == crate::text::Delimiter::Space && (has_words(&row, 2) || has_words(first, 2)) => {
            let plain = format!("as an edge list whose first link is {}", link_in_words(first, [0, 1]));
            let answers = [
                Answer::new(plain, Flag::Columns([0, 1])),
                Answer::new("as a node and its neighbours on each line", Flag::Format(Format::AdjacencyList)),
                Answer { words: "with names that hold the delimiter: quote them".into(), flag: None },
            ];
            ask(
                row.line,
                format!("this row has {} fields and line {} has {}", row.width(), first.line, first.width()),
                answers,
            )
        }
        None => Ok(true),
    }
}

/// Whether the first row's name has or lacks digits, capitals or spaces, unlike all below it.
fn looks_unlike_its_column(rows: &[Row], column: usize) -> bool {
    const LEAST_ROWS: usize = 6;
    let traits: [fn(char) -> bool; 3] = [char::is_numeric, char::is_uppercase, char::is_whitespace];
    let differs = |has: fn(char) -> bool| {
        let mut below = rows[1..].iter().map(|row| row.at(column)).filter(|name| !is_a_mark(name));
        below.all(|name| name.contains(has) != rows[0].at(column).contains(has))
    };
    rows.len() >= LEAST_ROWS && traits.into_iter().any(differs)
}

/// Warns if the first link may be a header with names that are not known.
fn doubt_first_link(rows: &[Row], ends: [usize; 2], network: &mut Builder) {
    let (Some((link, others)), first) = (network.links.split_first(), &rows[0]) else { return };
    let is_lone = |end: usize| decimal(first.at(ends[end])).is_none() && !others.as_flattened().contains(&link[end]);
    let is_odd = |end: usize| is_lone(end) && looks_unlike_its_column(rows, ends[end]);
    if !others.is_empty() && ((is_lone(0) && is_lone(1)) || is_odd(0) || is_odd(1)) {
        network.remarks.doubt(format!(
            "line {} was read as a link, but has a name that comes nowhere else, so it may be a header: {}; settle it with {} or {}",
            first.line + network.options.skip_lines,
            excerpt(&first.fields.join(" ")),
            Advice::answer("header", true),
            Advice::answer("header", false)
        ));
    }
}
