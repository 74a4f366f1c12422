//! One matrix of a file of arrays, as a network.

use super::number::{NumberType, Run, Sort};
use crate::formats::array::Array;
use crate::formats::builder::Builder;
use crate::formats::format::Format;
use crate::formats::matrix::Matrix;
use crate::formats::memory::must_fit;
use crate::formats::question::Unread;
use crate::graph::are_equal_weights;
use crate::model::MAX_NODES;
use std::fmt::Write;
use std::sync::Arc;

/// What an entry other than 0, and a row or a column, take at most on their way to a simple graph.
const BYTES_PER_ENTRY: u64 = 48;
const BYTES_PER_LINE: u64 = 24;

pub(super) enum Layer {
    Dense(Dense),
    Sparse(Box<Matrix>),
    /// No matrix. The words go on from "it holds".
    Other(&'static str),
}

/// A matrix within the bytes of a larger array.
#[derive(Clone)]
pub struct Dense {
    pub bytes: Arc<Vec<u8>>,
    pub(super) number: NumberType,
    /// The byte at which its first entry starts.
    pub start: usize,
    /// Its rows and columns, and the entries from one of each to the next.
    pub size: [usize; 2],
    pub steps: [usize; 2],
}

impl Dense {
    fn cell(&self, row: usize, column: usize) -> &[u8] {
        let at = self.start + (row * self.steps[0] + column * self.steps[1]) * self.number.bytes;
        &self.bytes[at..at + self.number.bytes]
    }

    pub fn at(&self, row: usize, column: usize) -> f64 {
        self.number.real(self.cell(row, column))
    }

    pub fn is_symmetric(&self) -> bool {
        let mirrors = |row: usize| (0..row).all(|column| are_equal_weights(self.at(row, column), self.at(column, row)));
        self.size[0] == self.size[1] && (0..self.size[0]).all(mirrors)
    }

    /// Row by row.
    fn places(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.size[0]).flat_map(|row| (0..self.size[1]).map(move |column| (row, column)))
    }

    /// Whole numbers keep all their digits, since they may be ids.
    fn to_csv(&self) -> String {
        let mut text = String::new();
        for (row, column) in self.places() {
            _ = match (self.number.sort, self.at(row, column)) {
                (Sort::Float, value) if value.abs() < 1e19 => write!(text, "{value}"),
                (Sort::Float, value) => write!(text, "{value:e}"),
                _ => write!(text, "{}", self.number.whole(self.cell(row, column))),
            };
            text.push(if column + 1 == self.size[1] { '\n' } else { ',' });
        }
        text
    }
}

impl Layer {
    /// A sparse matrix from each entry's row, column and value. It is `None` if one is lacking or out of range.
    pub fn sparse(
        size: [usize; 2],
        count: usize,
        mut entry: impl FnMut(usize) -> Option<([usize; 2], f64)>,
    ) -> Option<Self> {
        if size.iter().any(|&length| length > MAX_NODES as usize) {
            return Some(Self::Other("a sparse matrix past the limit of nodes"));
        }
        let mut entries = Vec::new();
        for at in 0..count {
            let (place, value) = entry(at).filter(|([row, column], _)| *row < size[0] && *column < size[1])?;
            entries.extend((value != 0.0).then_some((place.map(|line| line as u32), value)));
        }
        // In the order of a dense one, so that both give the same network.
        entries.sort_by_key(|(place, _)| *place);
        let (places, values) = entries.into_iter().unzip();
        Some(Self::Sparse(
            Matrix { size: size.map(|length| length as u32), places, values, ..Matrix::default() }.into(),
        ))
    }

    /// The same for one that is compressed along an `axis`: 0 for rows, 1 for columns. Each of those lines `starts` somewhere
    /// in the list of the entries' `others`.
    pub fn compressed(
        size: [usize; 2],
        axis: usize,
        starts: Run,
        others: Run,
        value: impl Fn(usize) -> Option<f64>,
    ) -> Option<Self> {
        let count = starts.index(size[axis]).filter(|_| starts.index(0) == Some(0))?;
        let mut line = 0;
        Self::sparse(size, count, |at| {
            while starts.index(line + 1)? <= at {
                line += 1;
            }
            let other = others.index(at)?;
            Some((if axis == 0 { [line, other] } else { [other, line] }, value(at)?))
        })
    }

    /// Its rows and columns.
    pub fn size(&self) -> [usize; 2] {
        match self {
            Self::Dense(dense) => dense.size,
            Self::Sparse(matrix) => matrix.size.map(|length| length as usize),
            Self::Other(_) => [0; 2],
        }
    }

    /// Those other than 0.
    pub fn entries(&self) -> usize {
        match self {
            Self::Dense(dense) => dense.places().filter(|&(row, column)| dense.at(row, column) != 0.0).count(),
            Self::Sparse(matrix) => matrix.values.len(),
            Self::Other(_) => 0,
        }
    }

    /// The bytes that it takes to make a network of it, if it has so many entries.
    pub fn memory(&self, entries: usize) -> u64 {
        BYTES_PER_ENTRY * entries as u64 + BYTES_PER_LINE * self.size().iter().sum::<usize>() as u64
    }

    /// `held` is the memory that the file takes meanwhile.
    pub fn add_to(&self, held: u64, network: &mut Builder) -> Result<Format, Unread> {
        let ([rows, columns], entries) = (self.size(), self.entries());
        must_fit(&format!("a matrix of {rows} × {columns}"), held + self.memory(entries), &network.options)?;
        let dense = match self {
            Self::Other(what) => return Err(format!("it holds {what}").into()),
            _ if rows * columns == 0 => return Err(String::from("the array is empty").into()),
            Self::Dense(dense) => dense,
            Self::Sparse(matrix) => {
                let format = match network.options.format {
                    Some(given @ (Format::Matrix | Format::Incidence)) => given,
                    Some(other) => {
                        return Err(format!("a sparse array is a matrix or an incidence table, not {other}").into());
                    }
                    None if rows == columns => Format::Matrix,
                    None => Format::Incidence,
                };
                // As in Matrix Market, a square one has one mode unless a flag says otherwise.
                network.options.format = Some(format);
                return Matrix::clone(matrix).add_to(format, network);
            }
        };
        Array { rows, columns, at: &|row, column| dense.at(row, column) }.add_to(|| dense.to_csv(), network)
    }
}
