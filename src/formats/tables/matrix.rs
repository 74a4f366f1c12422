//! Tables of numbers: adjacency matrices, and incidence matrices of one kind of node against another.

use super::cells::{DecimalMarks, entry, values};
use super::grid::Grid;
use super::sample::{Sample, ambiguous, as_edge_list, link_in_words};
use super::weight_column::suggests_links;
use crate::advice::Advice;
use crate::formats::builder::Builder;
use crate::formats::format::Format;
use crate::formats::margins::may_name_a_total;
use crate::formats::matrix::Matrix;
use crate::formats::options::ReadOptions;
use crate::model::MAX_LINKS;
use crate::text::{Delimiter, Malformed, Row, column_key, decimal, excerpt, malformed};
use hashbrown::HashSet;

/// A list of links seldom has more columns of numbers than this, and a matrix seldom fewer.
const NARROW: usize = 4;

/// The first rows of a table that holds only numbers, beside any names of its rows and columns.
struct Entries<'a> {
    grid: Grid<'a>,
    body: &'a [Row<'a>],
    /// By row and column.
    values: Vec<Vec<f64>>,
    is_whole: bool,
    /// Whether it is square, or may turn out to be.
    is_square: bool,
}

/// The format, if the table is a matrix.
pub(super) fn recognise(sample: &Sample, options: &ReadOptions) -> Result<Option<Format>, Malformed> {
    let Some(grid) = Grid::of(sample, options.header).filter(|grid| grid.columns >= 2) else { return Ok(None) };
    let body = &sample.rows[grid.skipped..];
    // Only a delimiter other than spaces can leave a cell empty.
    let is_full = |row: &Row| row.fields.len() == grid.columns + usize::from(grid.has_labels);
    let may_be_short = (grid.header.is_some() || grid.has_empty_diagonal) && sample.delimiter != Delimiter::Space;
    if body.len() < 2 || grid.columns * body.len() > 1 << 24 || !(may_be_short || body.iter().all(is_full)) {
        return Ok(None);
    }
    let names = Names::of(&grid, body, sample.is_whole);
    if grid.has_labels && values(body, 0).len() < body.len() && names != Names::Same && grid.columns <= NARROW {
        return Ok(None);
    }
    let Some(values) = body.iter().map(|row| grid.entries(&row.fields)).collect() else {
        return if names == Names::Different {
            refuse_strays_among_counts(&grid, body)
        } else {
            refuse_strays(body, 2)
        };
    };
    if names == Names::Same {
        return Ok(Some(Format::Matrix));
    }
    let is_square = if sample.is_whole { body.len() == grid.columns } else { body.len() < grid.columns };
    Entries { grid, body, values, is_whole: sample.is_whole, is_square }.format(names, sample.is_frame, options)
}

/// How the rows' names compare with the columns'.
#[derive(Clone, Copy, PartialEq)]
enum Names {
    Same,
    /// Most agree, if case and punctuation are ignored.
    Alike,
    Different,
}

impl Names {
    fn of(grid: &Grid, body: &[Row], is_whole: bool) -> Self {
        let Some(header) = grid.header.filter(|_| grid.has_labels) else { return Self::Different };
        let columns: Vec<&str> = header.iter().map(|name| &**name).filter(|name| !may_name_a_total(name)).collect();
        let rows: Vec<&str> = body.iter().map(|row| row.at(0)).filter(|name| !may_name_a_total(name)).collect();
        let shared = |spelling: fn(&str) -> String| {
            let known: HashSet<String> = columns.iter().map(|name| spelling(name)).collect();
            rows.iter().filter(|name| known.contains(&spelling(name))).count()
        };
        let is_square = if is_whole { rows.len() == columns.len() } else { rows.len() < columns.len() };
        let are_distinct = rows.iter().collect::<HashSet<_>>().len() == rows.len();
        if is_square && shared(str::to_owned) == rows.len() && (are_distinct || columns.starts_with(&rows)) {
            return Self::Same;
        }
        // Numbers are the default names of any table's rows and columns, so only words show a matrix with a flaw.
        let has_words = rows.iter().any(|name| decimal(name).is_none());
        if has_words && shared(column_key) > (columns.len().min(rows.len()) / 2).max(2) {
            Self::Alike
        } else {
            Self::Different
        }
    }
}

impl Entries<'_> {
    fn format(mut self, names: Names, is_frame: bool, options: &ReadOptions) -> Result<Option<Format>, Malformed> {
        if self.is_square {
            for (at, row) in self.values.iter_mut().enumerate().filter(|(at, row)| row[*at].is_nan()) {
                row[at] = 0.0;
            }
        }
        let (rows, columns) = (self.body.len(), self.grid.columns);
        let is_binary = self.values.iter().flatten().all(|&value| value == 0.0 || value == 1.0);
        let is_hollow = self.is_square && (0..rows).all(|at| self.values[at][at] == 0.0);
        let mirrors = |row: usize| {
            (0..row).all(|column| crate::graph::are_equal_weights(self.values[row][column], self.values[column][row]))
        };
        let is_symmetric = self.is_square && (0..rows).all(mirrors);
        let is_labelled = self.grid.has_labels && self.grid.header.is_some();

        if names == Names::Alike || (is_labelled && is_symmetric && is_hollow && columns > 3) {
            let ways = [
                format!(
                    "as an adjacency matrix: give the rows and the columns the same names, or if they are in the same order add {matrix}",
                    matrix = Advice::word("input-format", "matrix")
                ),
                format!(
                    "as one kind of node against another: add {incidence}",
                    incidence = Advice::word("input-format", "incidence")
                ),
            ];
            return ambiguous(1, "the rows and the columns seem to be the same nodes, but their names differ", ways);
        }
        if self.is_square && !is_labelled && columns > 2 && (is_binary || is_symmetric || (is_hollow && columns > 3)) {
            return Ok(Some(Format::Matrix));
        }
        // An edge list with a star on 0 or 1 and a flag beside it has labels, but neither a header nor three columns.
        if is_binary && rows > 2 && (columns > 2 || (is_labelled && rows > 3)) {
            return Ok(Some(Format::Incidence));
        }
        let header_suggests_links =
            self.grid.header.is_some_and(|header| header.iter().any(|name| suggests_links(name)));
        let has_worded_labels = self.grid.has_labels && self.body.iter().any(|row| decimal(row.at(0)).is_none());
        let could_be_links = self.could_be_links();
        if is_labelled && !header_suggests_links {
            // Only a long list shows by its lack of loops and repeats that it is no table of counts.
            const LONG: usize = 12;
            let has_rival = could_be_links && (!has_worded_labels || (columns <= NARROW && rows >= LONG));
            let is_wide =
                if has_worded_labels { columns > 2 } else { columns > NARROW || (columns > 2 && options.bipartite) };
            if is_wide && !has_rival {
                return Ok(Some(Format::Incidence));
            }
            if has_worded_labels || (columns > 2 && (is_frame || !could_be_links)) {
                return self.ask();
            }
        }
        if is_frame && options.bipartite && columns > 2 && !could_be_links && !header_suggests_links {
            return Ok(Some(Format::Incidence));
        }
        let is_open = match self.grid.header {
            Some(_) if header_suggests_links => false,
            Some(_) => columns > 2 && (is_frame || (columns > 3 && !could_be_links)),
            None => columns > 3 && !could_be_links,
        };
        if is_open || (self.is_square && columns > 3 && !header_suggests_links) || self.is_sparse_or_fractional() {
            return self.ask();
        }
        Ok(None)
    }

    /// Whether the first two columns of numbers, as the ends of links, would make a likely network. Those of a table of
    /// small counts make loops, and those of large ones make little but lone pairs.
    fn could_be_links(&self) -> bool {
        const MOST_LOOPS: f64 = 0.05;
        const MOST_NODES_PER_LINK: f64 = 1.5;
        let rows = self.values.len() as f64;
        let ends = || self.values.iter().flat_map(|row| &row[..2]);
        let loops = self.values.iter().filter(|row| row[0] == row[1]).count() as f64;
        let nodes = ends().map(|end| end.to_bits()).collect::<HashSet<_>>().len() as f64;
        ends().all(|end| end.fract() == 0.0)
            && loops <= MOST_LOOPS * rows
            && (nodes <= MOST_NODES_PER_LINK * rows || !self.is_whole)
            && self.values.len() > self.grid.columns
            && !(self.grid.columns > 3 && self.has_like_columns())
    }

    /// Whether every column's largest value is within a factor of that of the first two, as no weight and time are.
    fn has_like_columns(&self) -> bool {
        const FACTOR: f64 = 2.0;
        let largest = |column: usize| self.values.iter().map(|row| row[column]).fold(0.0, f64::max);
        let of_ends = largest(0).max(largest(1));
        let alike =
            (2..self.grid.columns).filter(|&column| (of_ends / FACTOR..=of_ends * FACTOR).contains(&largest(column)));
        // Of many columns, a few may be nearly empty.
        4 * alike.count() >= 3 * (self.grid.columns - 2)
    }

    fn is_sparse_or_fractional(&self) -> bool {
        let (rows, columns) = (self.body.len(), self.grid.columns);
        let has_no_lone_labels = !self.grid.has_labels || self.grid.header.is_some();
        let zeros = self.values.iter().flatten().filter(|&&value| value == 0.0).count();
        let is_binary = self.values.iter().flatten().all(|&value| value == 0.0 || value == 1.0);
        let is_sparse = 3 * zeros >= columns * rows && (columns > 2 || (is_binary && !self.grid.has_labels));
        let pairs: HashSet<[u64; 2]> =
            self.values.iter().map(|row| [row[0].to_bits(), row[1].to_bits()]).filter(|[a, b]| a != b).collect();
        let is_too_repetitive = rows > 3 && 4 * pairs.len() <= 3 * rows && (columns > 2 || rows > 9);
        let has_fractions = |column: usize| self.values.iter().any(|row| row[column].fract().abs() > 0.0);
        has_no_lone_labels
            && ((is_sparse && (is_too_repetitive || columns > NARROW))
                || (columns > 2 && has_fractions(0) && has_fractions(1)))
    }

    fn ask(&self) -> Result<Option<Format>, Malformed> {
        let is_labelled = self.grid.has_labels && self.grid.header.is_some();
        let format = if self.is_square && !is_labelled { Format::Matrix } else { Format::Incidence };
        let or_two_modes = if format == Format::Matrix { ", or incidence for two kinds of node" } else { "" };
        let matrix = format!(
            "as a matrix of {} columns, with a link for each entry other than 0: add {as_matrix}{or_two_modes}",
            self.grid.columns,
            as_matrix = Advice::word("input-format", format.name())
        );
        let first = &self.body[0];
        let links = match self.grid.has_labels && (self.grid.columns > 2 || self.grid.has_corner) {
            true => format!(
                "as an edge list whose first link is {}: add {these_columns}",
                link_in_words(first, [1, 2]),
                these_columns = Advice::columns([2, 3])
            ),
            false => as_edge_list(first, Advice::columns([1, 2])),
        };
        ambiguous(first.line, "this is a table of numbers", [links, matrix])
    }
}

/// A wide table of counts with a remark in some cell, or a second column of names, must not pass for an edge list.
fn refuse_strays_among_counts(grid: &Grid, body: &[Row]) -> Result<Option<Format>, Malformed> {
    let is_plain = |header: &[std::borrow::Cow<str>]| !header.iter().any(|name| suggests_links(name));
    let is_a_table = grid.has_labels && grid.header.is_some_and(is_plain) && values(body, 0).len() == body.len();
    let has_two_columns_of_names = body.iter().all(|row| entry(row.at(1)).is_none());
    let rarity = if has_two_columns_of_names { 2 * NARROW } else { NARROW };
    if is_a_table && grid.columns > 2 { refuse_strays(body, rarity) } else { Ok(None) }
}

/// Fails if the rows hold numbers, but for fewer than one cell in `rarity`.
fn refuse_strays(body: &[Row], rarity: usize) -> Result<Option<Format>, Malformed> {
    let cells = || body.iter().flat_map(|row| row.fields[1..].iter().map(move |field| (row.line, field)));
    let strays: Vec<_> = cells().filter(|(_, field)| entry(field).is_none()).collect();
    let filled = cells().filter(|(_, field)| !field.is_empty()).count();
    match strays.first() {
        Some((line, field)) if rarity * strays.len() < filled => {
            let mended = "as a matrix: leave only numbers beside the names".into();
            let doubt = format!("this looks like a matrix, but {} is no number", excerpt(field));
            ambiguous(*line, &doubt, [as_edge_list(&body[0], Advice::columns([1, 2])), mended])
        }
        _ => Ok(None),
    }
}

/// Returns the format as the whole table shows it.
pub(super) fn read(sample: &Sample, format: Format, network: &mut Builder) -> Result<Format, Malformed> {
    let Some(grid) = Grid::of(sample, network.options.header) else { return malformed(1, "found no matrix") };
    let mut rows = sample.all_rows();
    (0..grid.skipped).try_for_each(|_| rows.advance().map(drop))?;
    let mut matrix = Matrix::default();
    let mut marks = DecimalMarks::default();
    let mut writes_its_zeros = false;
    let mut blank_row = None;
    while rows.advance()? {
        let cells = &rows.fields[usize::from(grid.has_labels)..];
        if grid.has_labels && cells.iter().all(|cell| cell.is_empty()) {
            blank_row.get_or_insert_with(|| excerpt(&rows.fields[0]));
        }
        let misfit = || {
            let row = excerpt(&rows.fields.join(" "));
            malformed(rows.line, format!("a row of this matrix needs {} numbers, but this is {row}", grid.columns))
        };
        if cells.len() > grid.columns || (sample.delimiter == Delimiter::Space && cells.len() < grid.columns) {
            return misfit();
        }
        for (column, cell) in (0..).zip(cells) {
            let Some(value) = entry(cell) else { return misfit() };
            if value != 0.0 {
                marks.watch(cell, rows.line);
                matrix.places.push([matrix.size[0], column]);
                matrix.values.push(value);
            } else if !cell.is_empty() {
                writes_its_zeros = true;
            }
        }
        if matrix.places.len() > 2 * MAX_LINKS as usize {
            return malformed(rows.line, format!("the network is past the limit of {MAX_LINKS} links"));
        }
        matrix.names[0].extend(grid.has_labels.then(|| rows.fields[0].to_string()));
        matrix.size[0] += 1;
    }
    marks.refuse_doubt(&network.options)?;
    if let Some(name) = blank_row.filter(|_| format == Format::Incidence && writes_its_zeros) {
        network.remarks.doubt(format!(
            "the row {name} has no numbers, and was kept as a node without links; if it is a remark, remove it"
        ));
    }
    matrix.size[1] = grid.columns as u32;
    matrix.names[1] = grid.header.unwrap_or_default().iter().map(ToString::to_string).collect();
    matrix.add_to(format, network).or_else(|cause| malformed(rows.line, cause))
}
