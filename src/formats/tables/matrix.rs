//! Passes over the rows of an adjacency matrix or an incidence table.

use super::cells::{has_fractions, values};
use super::grid::{Grid, Role};
use super::numbers::NumberReader;
use super::sample::Sample;
use crate::formats::builder::Builder;
use crate::formats::format::Format;
use crate::formats::matrix::Matrix;
use crate::formats::question::Unread;
use crate::formats::remarks::Remarks;
use crate::model::MAX_LINKS;
use crate::text::{Delimiter, Row, excerpt, malformed};

/// So many rows and columns that are left out are named one by one.
const MOST_NAMED: usize = 10;

/// Returns the format as the whole table shows it.
pub(super) fn read(sample: &Sample, format: Format, network: &mut Builder) -> Result<Format, Unread> {
    let Some(grid) = Grid::of(sample, network.options.header) else {
        return Err(String::from("found no matrix").into());
    };
    let columns: Vec<usize> = grid.columns(Role::Entries).collect();
    let mut matrix = Matrix { size: [0, columns.len() as u32], ..Matrix::default() };
    if grid.headings.is_some() {
        matrix.names[1] = columns.iter().map(|&column| grid.heading(column).into()).collect();
    }
    let mut rows = sample.all_rows();
    (0..grid.skipped).try_for_each(|_| rows.advance().map(drop))?;
    let mut numbers = NumberReader::new(sample.delimiter, &network.options);
    let (mut writes_its_zeros, mut blank_row, mut remarks) = (false, None, Vec::new());
    while rows.advance()? {
        let row = Row { line: rows.line, fields: std::mem::take(&mut rows.fields) };
        let name = grid.name_of(&row);
        let is_blank = columns.iter().all(|&column| row.at(column).is_empty());
        let is_no_node = |name: &String| format == Format::Matrix && !matrix.names[1].contains(name);
        if grid.is_a_remark(&row) || (is_blank && grid.headings.is_some() && name.as_ref().is_some_and(is_no_node)) {
            remarks.push((row, matrix.size[0]));
            continue;
        }
        let is_short = sample.delimiter == Delimiter::Space && row.fields.len() <= columns[columns.len() - 1];
        if row.fields.len() > grid.roles.len() || is_short {
            let shown = excerpt(&row.fields.join(" "));
            malformed(row.line, format!("a row of this matrix needs {} numbers, but this is {shown}", columns.len()))?;
        }
        for (place, &column) in (0..).zip(columns.iter().take_while(|&&column| column < row.fields.len())) {
            let cell = row.at(column);
            // Fisher's z of a correlation is infinite on the diagonal.
            match numbers.read(cell, row.line).filter(|value| !value.is_infinite() || place == matrix.size[0]) {
                Some(0.0) => writes_its_zeros |= !cell.is_empty(),
                Some(value) => {
                    matrix.places.push([matrix.size[0], place]);
                    matrix.values.push(value);
                }
                None => malformed(row.line, format!("in {}, {} is no number", in_words(&grid, column), excerpt(cell)))?,
            }
        }
        if matrix.places.len() > 2 * MAX_LINKS as usize {
            malformed(row.line, format!("the network is past the limit of {MAX_LINKS} links"))?;
        }
        blank_row = blank_row.or(name.clone().filter(|_| is_blank));
        matrix.names[0].extend(name);
        matrix.size[0] += 1;
    }
    numbers.settle()?;
    if let Some(name) = blank_row.filter(|_| format == Format::Incidence && writes_its_zeros) {
        network.remarks.doubt(format!(
            "the row {} has no numbers, and was kept as a node without links; if it is a remark, remove it",
            excerpt(&name)
        ));
    }
    for (row, rows_above) in remarks.iter().take(MOST_NAMED) {
        let (line, shown) = (row.line + network.options.skip_lines, excerpt(row.fields.join(" ").trim()));
        say_left_out(
            format!("left out line {line}, which has no numbers: {shown}"),
            *rows_above == 0,
            &mut network.remarks,
        );
    }
    say_what_columns_are(&grid, &mut network.remarks);
    matrix.add_to(format, network)
}

fn in_words(grid: &Grid, column: usize) -> String {
    match grid.heading(column) {
        "" => format!("column {}", column + 1),
        heading => format!("the column {}", excerpt(heading)),
    }
}

/// What stands where no clutter is usual may have been meant as entries.
pub(super) fn say_left_out(words: String, is_usual: bool, remarks: &mut Remarks) {
    if is_usual { remarks.note(words) } else { remarks.doubt(words) }
}

pub(super) fn say_what_columns_are(grid: &Grid, remarks: &mut Remarks) {
    let entries: Vec<usize> = grid.columns(Role::Entries).collect();
    let names: Vec<String> = grid.columns(Role::Names).map(|column| in_words(grid, column)).collect();
    if names.len() > 1 || grid.columns(Role::Names).any(|column| column > 0) {
        remarks.note(format!("took the rows' names from {}", names.join(" and ")));
    }
    // Numbers under a heading of their own may be counts that only happen to be in order.
    for column in grid.columns(Role::Names).chain(grid.columns(Role::RowNumbers)) {
        let words = format!("took the numbers in {} for those of the rows", in_words(grid, column));
        if grid.doubtful.contains(&column) {
            remarks.doubt(words);
        } else if grid.roles[column] == Role::RowNumbers {
            remarks.note(words);
        }
    }
    for column in grid.columns(Role::Spare).take(MOST_NAMED) {
        let Some(example) = values(&grid.body, column).into_iter().min() else { continue };
        // A lone letter or an error is as likely to stand for an entry.
        let is_text = example.chars().count() > 1 && example.starts_with(char::is_alphanumeric);
        let is_outside = column < entries[0] || column > entries[entries.len() - 1];
        let words = format!("left out {}, which holds text such as {}", in_words(grid, column), excerpt(example));
        say_left_out(words, is_text && is_outside, remarks);
    }
    let fractional: Vec<usize> =
        entries.iter().copied().filter(|&column| has_fractions(&grid.body, column)).take(2).collect();
    if let ([column], true) = (&fractional[..], entries.len() > 2 && grid.headings.is_some()) {
        let words = in_words(grid, *column);
        remarks.doubt(format!("only {words} has fractions; if it is a trait of the rows and no node, remove it"));
    }
}
