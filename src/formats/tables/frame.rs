//! Reads a data frame's first rows as those of a file, and says where its links are.

use super::grid::{Grid, Role};
use super::header::{Shape, shape};
use super::matrix::{say_left_out, say_what_columns_are};
use super::read::read;
use super::readings::{Layout, choose};
use super::sample::Sample;
use super::weight_column;
use crate::error::{Error, Result};
use crate::formats::builder::Builder;
use crate::formats::format::Format;
use crate::formats::link_weights::Numbers;
use crate::formats::options::ReadOptions;
use crate::formats::question::Unread;
use crate::formats::remarks::Remarks;
use crate::monitor::Monitor;
use crate::text::{Delimiter, excerpt};

/// What a frame holds. Its rows and columns count from 0.
#[derive(Debug, Clone)]
pub enum FrameLayout {
    /// A link in each row.
    Links {
        /// The columns of its ends.
        ends: [usize; 2],
        /// The column of its weight, and how surely it is one.
        weights: Option<(usize, Numbers)>,
    },
    /// A link for each entry other than 0.
    Matrix {
        /// An adjacency matrix, or an incidence matrix.
        format: Format,
        /// The columns that name the rows.
        names: Vec<usize>,
        /// The columns of the entries.
        entries: Vec<usize>,
        /// The rows that have words in place of entries.
        remarks: Vec<usize>,
    },
}

/// `csv` has the header and the first rows, each on one line. `is_whole` says whether those are all.
///
/// # Errors
/// [`Error::Invalid`] if the frame can be read in two ways, or lacks a column that the options name.
pub fn layout_of_frame(
    csv: &str,
    is_whole: bool,
    options: &ReadOptions,
    monitor: &mut dyn Monitor,
) -> Result<FrameLayout> {
    let options =
        ReadOptions { header: Some(true), delimiter: Some(Delimiter::Comma), no_comments: true, ..options.clone() };
    let trial = |options: &ReadOptions| {
        let mut builder = Builder::new(options);
        let format = read(csv, options.format, &mut builder)?;
        Ok(builder.finish(format)?.selected(options))
    };
    let mut remarks = Remarks::default();
    let cause = match layout(csv, is_whole, &options, &mut remarks) {
        Ok(layout) => {
            remarks.tell(monitor);
            return Ok(layout);
        }
        Err(open @ Unread::Open(_)) if !is_whole => {
            open.with_trials(&options, &trial).cause + "\nThe counts are of its first rows"
        }
        Err(unread) => unread.with_trials(&options, &trial).cause,
    };
    Err(Error::Invalid(cause.replace("the file", "the frame")))
}

fn layout(csv: &str, is_whole: bool, options: &ReadOptions, said: &mut Remarks) -> Result<FrameLayout, Unread> {
    let mut sample = Sample::of(csv, Delimiter::Comma, false)?;
    sample.is_whole &= is_whole;
    sample.is_frame = true;
    let has_two_columns = sample.rows[0].fields.len() == 2;
    let reading = choose(&sample, options.format.or(has_two_columns.then_some(Format::EdgeList)), options)?;
    said.doubts.extend(reading.doubt);
    match reading.layout {
        Layout::Links(ends) => {
            let shape = Shape { columns: ends, ..shape(&sample, options)? };
            let weights = weight_column::find(&sample, &shape, options, said)?;
            Ok(FrameLayout::Links { ends, weights: weights.map(|found| (found.column, found.source)) })
        }
        Layout::Matrix(format) => {
            let grid = Grid::of(&sample, Some(true)).ok_or_else(|| String::from("no column holds numbers"))?;
            say_what_columns_are(&grid, said);
            let mut remarks = Vec::new();
            for row in sample.rows[grid.skipped..].iter().filter(|row| grid.is_a_remark(row)) {
                let words = format!("left out a row that has no numbers: {}", excerpt(&row.fields.join(" ")));
                say_left_out(words, row.line < grid.body[0].line, said);
                remarks.push(row.line - 2);
            }
            let [names, entries] = [Role::Names, Role::Entries].map(|role| grid.columns(role).collect());
            Ok(FrameLayout::Matrix { format, names, entries, remarks })
        }
        Layout::Neighbours(other) => {
            Err(format!("a frame is an edgelist, a matrix or an incidence table, not {other}").into())
        }
    }
}
