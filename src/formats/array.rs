//! What an array of numbers without names holds, be it a `.npy` file or NumPy's own: links, or a matrix.

use super::builder::Builder;
use super::format::Format;
use super::matrix::Matrix;
use super::options::{DecimalMark, ReadOptions};
use super::question::{Answer, Flag, Unread, ask};
use super::tables;
use crate::graph::are_equal_weights;
use crate::text::Delimiter;

/// A list of links has at most this many columns: its ends, a weight and a time.
const NARROW: usize = 4;

/// An array of two dimensions.
#[derive(Clone, Copy)]
pub struct Array<'a> {
    /// The number of rows.
    pub rows: usize,
    /// The number of columns.
    pub columns: usize,
    /// The value in a row and a column.
    pub at: &'a dyn Fn(usize, usize) -> f64,
}

impl Array<'_> {
    /// [`Format::EdgeList`], [`Format::Matrix`] or [`Format::Incidence`].
    pub(super) fn format(&self, options: &ReadOptions) -> Result<Format, Unread> {
        let Self { rows, columns, at } = *self;
        match options.format {
            Some(format @ (Format::EdgeList | Format::Matrix | Format::Incidence)) => return Ok(format),
            Some(other) => {
                return Err(format!("an array is an edgelist, a matrix or an incidence table, not {other}").into());
            }
            None if options.columns.is_some() || options.link_weights.is_some() => return Ok(Format::EdgeList),
            None => {}
        }
        let matrix = if rows == columns { Format::Matrix } else { Format::Incidence };
        let is_node = |value: f64| value.fract() == 0.0;
        let has_ends =
            (2..=NARROW).contains(&columns) && (0..rows).all(|row| is_node(at(row, 0)) && is_node(at(row, 1)));
        if has_ends && columns == 2 {
            return Ok(Format::EdgeList);
        }
        let values = || (0..rows).flat_map(|row| (0..columns).map(move |column| at(row, column)));
        let has_ends_in_rows = rows == 2 && columns > 2 && values().all(is_node);
        if !has_ends && !has_ends_in_rows {
            return Ok(matrix);
        }
        let is_binary = values().all(|value| value == 0.0 || value == 1.0);
        let mirrors = |row: usize| (0..row).all(|column| are_equal_weights(at(row, column), at(column, row)));
        let is_adjacency = rows == columns && ((0..rows).all(|row| at(row, row) == 0.0) || (0..rows).all(mirrors));
        if is_binary || is_adjacency || (options.bipartite && columns != 3) {
            return Ok(matrix);
        }
        let mut answers = vec![
            Answer::new("as a link in each row", Flag::Format(Format::EdgeList)),
            Answer::new("as a matrix, with a link for each entry other than 0", Flag::Format(matrix)),
        ];
        if has_ends_in_rows {
            answers.push(Answer { words: "as a link in each column: transpose it".into(), flag: None });
        }
        ask(1, format!("this is an array of {rows} rows and {columns} columns"), answers)
    }

    /// Hands the links to a reader's network. `as_csv` gives the rows as text, if they are a list of links.
    pub(super) fn add_to(&self, as_csv: impl FnOnce() -> String, network: &mut Builder) -> Result<Format, Unread> {
        let format = self.format(&network.options)?;
        if format == Format::EdgeList {
            network.options.delimiter = Some(Delimiter::Comma);
            network.options.header = Some(false);
            network.options.decimal = Some(DecimalMark::Point);
            network.options.columns.get_or_insert_with(|| ["1", "2"].map(String::from));
            return tables::read(&as_csv(), Some(format), network);
        }
        let mut matrix = Matrix { size: [self.rows as u32, self.columns as u32], ..Matrix::default() };
        for row in 0..self.rows {
            for column in 0..self.columns {
                let value = (self.at)(row, column);
                if value != 0.0 {
                    matrix.places.push([row as u32, column as u32]);
                    matrix.values.push(value);
                }
            }
        }
        matrix.places.shrink_to_fit();
        matrix.values.shrink_to_fit();
        matrix.add_to(format, network)
    }
}
