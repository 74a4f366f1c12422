//! What an array of numbers without names holds, be it a `.npy` file or NumPy's own: links, or a matrix.

use super::format::Format;
use super::matrix::Matrix;
use super::options::ReadOptions;
use crate::advice::Advice;
use crate::graph::are_equal_weights;

/// A list of links has at most this many columns: its ends, a weight and a time.
const NARROW: usize = 4;

/// The values, row by row.
#[derive(Debug, Clone, Copy)]
pub struct Array<'a> {
    /// The number of rows.
    pub rows: usize,
    /// The number of columns.
    pub columns: usize,
    /// As many as their product.
    pub values: &'a [f64],
}

impl Array<'_> {
    fn at(&self, row: usize, column: usize) -> f64 {
        self.values[row * self.columns + column]
    }

    /// [`Format::EdgeList`], [`Format::Matrix`] or [`Format::Incidence`].
    ///
    /// # Errors
    /// The two readings, if both fit.
    pub fn format(&self, options: &ReadOptions) -> Result<Format, String> {
        let Self { rows, columns, values } = *self;
        match options.format {
            Some(format @ (Format::EdgeList | Format::Matrix | Format::Incidence)) => return Ok(format),
            Some(other) => return Err(format!("an array is an edgelist, a matrix or an incidence table, not {other}")),
            None if options.columns.is_some() || options.link_weights.is_some() => return Ok(Format::EdgeList),
            None => {}
        }
        let is_node = |value: f64| value.fract() == 0.0;
        let has_ends = (2..=NARROW).contains(&columns)
            && (0..rows).all(|row| is_node(self.at(row, 0)) && is_node(self.at(row, 1)));
        if has_ends && columns == 2 {
            return Ok(Format::EdgeList);
        }
        let matrix = if rows == columns { Format::Matrix } else { Format::Incidence };
        let is_binary = values.iter().all(|&value| value == 0.0 || value == 1.0);
        let mirrors = |row: usize| (0..row).all(|column| are_equal_weights(self.at(row, column), self.at(column, row)));
        let is_adjacency = rows == columns && ((0..rows).all(|at| self.at(at, at) == 0.0) || (0..rows).all(mirrors));
        let is_likely_matrix = is_binary || is_adjacency || (options.bipartite && columns != 3);
        if rows == 2 && columns > 2 && !is_likely_matrix && values.iter().copied().all(is_node) {
            return Err(format!(
                "an array of 2 rows and {columns} columns can be read in two ways:\n  \
                 as a link in each column: transpose it, or for a link in each row add {edgelist}\n  \
                 as a matrix, with a link for each entry other than 0: add {incidence}",
                edgelist = Advice::word("input-format", "edgelist"),
                incidence = Advice::word("input-format", "incidence")
            ));
        }
        if has_ends && !is_likely_matrix {
            return Err(format!(
                "an array of {rows} rows and {columns} columns can be read in two ways:\n  \
                 as a link in each row: add {edgelist}\n  \
                 as a matrix, with a link for each entry other than 0: add {as_matrix}",
                as_matrix = Advice::word("input-format", matrix.name()),
                edgelist = Advice::word("input-format", "edgelist")
            ));
        }
        Ok(matrix)
    }

    pub(super) fn to_matrix(self) -> Matrix {
        let mut matrix = Matrix { size: [self.rows as u32, self.columns as u32], ..Matrix::default() };
        for (at, &value) in self.values.iter().enumerate().filter(|(_, value)| **value != 0.0) {
            matrix.places.push([(at / self.columns) as u32, (at % self.columns) as u32]);
            matrix.values.push(value);
        }
        matrix
    }
}
