//! The first rows of a table as a matrix, with what the readings ask about it.

use super::reading::NARROW;
use crate::formats::matrix::Matrix;
use crate::formats::mirror::is_symmetric;
use crate::formats::options::ReadOptions;
use crate::formats::remarks::Remarks;
use crate::formats::tables::cells::entry;
use crate::formats::tables::grid::{Grid, Role};
use crate::formats::tables::sample::Sample;
use crate::formats::tables::weight_column::suggests_links;
use crate::text::{Delimiter, decimal};
use hashbrown::HashSet;

pub(super) struct Entries<'a> {
    pub grid: Grid<'a>,
    /// Without its totals, its missing values, and any word among its numbers.
    pub matrix: Matrix,
    pub rows: usize,
    pub columns: usize,
    /// Whether these rows are all.
    pub is_whole: bool,
    /// Whether it is square, or may turn out to be.
    pub is_square: bool,
}

impl<'a> Entries<'a> {
    /// `None` unless it has two rows and two columns, mostly of numbers.
    pub fn of(sample: &'a Sample, options: &ReadOptions) -> Option<Self> {
        // Only a sheet leaves cells empty.
        let has_gaps = sample.rows.iter().any(|row| row.fields.iter().any(|cell| cell.is_empty()));
        let is_a_sheet = |grid: &Grid| sample.delimiter != Delimiter::Space && (has_gaps || grid.headings.is_some());
        let mut grid = Grid::of(sample, options.header).filter(|grid| is_a_sheet(grid) || grid.is_filled())?;
        // A phrase alone below a table that has no other gaps is a footnote.
        let full_rows = grid.body.iter().take_while(|row| row.fields.len() == grid.roles.len()).count();
        if full_rows > 1
            && grid.body[full_rows..].iter().all(|row| {
                row.fields.len() == 1 && !grid.headings.iter().flatten().any(|heading| *heading == row.at(0))
            })
        {
            grid.body.truncate(full_rows);
        }
        let columns: Vec<usize> = grid.columns(Role::Entries).collect();
        let mut matrix = Matrix { size: [grid.body.len() as u32, columns.len() as u32], ..Matrix::default() };
        for (place, row) in (0..).zip(&grid.body) {
            matrix.names[0].extend(grid.name_of(row));
            for (other, &column) in (0..).zip(columns.iter().take_while(|&&column| column < row.fields.len())) {
                if let Some(value) = entry(row.at(column)).filter(|value| *value != 0.0 && !value.is_nan()) {
                    matrix.places.push([place, other]);
                    matrix.values.push(value);
                }
            }
        }
        if grid.headings.is_some() {
            matrix.names[1] = columns.iter().map(|&column| grid.heading(column).into()).collect();
        }
        let has_enough = grid.body.len() >= 2 && columns.len() >= 2;
        matrix.leave_out_totals(&mut Remarks::default());
        let [rows, columns] = matrix.size.map(|count| count as usize);
        let is_square = if sample.is_whole { rows == columns } else { rows < columns };
        has_enough.then_some(Self { grid, matrix, rows, columns, is_whole: sample.is_whole, is_square })
    }

    /// Whether both its rows and its columns have names.
    pub fn is_labelled(&self) -> bool {
        self.matrix.names.iter().all(|names| !names.is_empty())
    }

    pub fn has_worded_rows(&self) -> bool {
        self.matrix.names[0].iter().any(|name| decimal(name).is_none())
    }

    pub fn is_binary(&self) -> bool {
        self.matrix.values.iter().all(|&value| value == 1.0)
    }

    pub fn is_hollow(&self) -> bool {
        self.matrix.places.iter().all(|[row, column]| row != column)
    }

    /// As far as it has both rows and columns.
    pub fn is_symmetric(&self) -> bool {
        let entries = self.matrix.places.iter().zip(&self.matrix.values);
        let (places, values): (Vec<[u32; 2]>, Vec<f64>) =
            entries.filter(|([_, at], _)| (*at as usize) < self.rows).unzip();
        places.len() > 1 && is_symmetric(&places, Some(&values))
    }

    /// Whether a heading is that of a link's weight or time. Among very many columns, one proves nothing.
    pub fn is_headed_as_links(&self) -> bool {
        let headings = self.grid.headings.iter().flatten().skip(1);
        headings.filter(|heading| suggests_links(heading)).count() * 2 * NARROW > self.columns
    }

    /// Whether the first two columns of numbers, as the ends of links, would make a likely network. Those of a table of
    /// small counts make loops, and those of large ones make little but lone pairs.
    pub fn could_be_links(&self) -> bool {
        const MOST_LOOPS: f64 = 0.05;
        const MOST_NODES_PER_LINK: f64 = 1.5;
        let mut ends = vec![[0.0; 2]; self.rows];
        let mut largest = vec![0.0f64; self.columns.max(2)];
        for (&[row, column], &value) in self.matrix.places.iter().zip(&self.matrix.values) {
            largest[column as usize] = largest[column as usize].max(value);
            if column < 2 {
                ends[row as usize][column as usize] = value;
            }
        }
        let loops = ends.iter().filter(|[a, b]| a == b).count() as f64;
        let nodes = ends.as_flattened().iter().map(|end| end.to_bits()).collect::<HashSet<_>>().len() as f64;
        // No weight and time are as large as the ends, within a factor of two. Of many counts, a few may be small.
        let of_ends = largest[0].max(largest[1]);
        let alike = largest[2..].iter().filter(|value| (of_ends / 2.0..=of_ends * 2.0).contains(*value)).count();
        ends.as_flattened().iter().all(|end| end.fract() == 0.0)
            && loops <= MOST_LOOPS * self.rows as f64
            && (nodes <= MOST_NODES_PER_LINK * self.rows as f64 || !self.is_whole)
            && self.rows > self.columns
            && !(self.columns > 3 && 4 * alike >= 3 * (self.columns - 2))
    }
}
