//! Reads a data frame's first rows as those of a file, and says where its links are.

use super::columns::doubt_of_columns;
use super::edge_list::settled_shape;
use super::grid::Grid;
use super::recognise::recognise;
use super::sample::Sample;
use super::weight_column;
use crate::error::{Error, Result, invalid};
use crate::formats::format::Format;
use crate::formats::link_weights::Numbers;
use crate::formats::options::ReadOptions;
use crate::monitor::Monitor;
use crate::text::{Delimiter, Malformed};

/// What a frame holds. Its columns count from 0.
#[derive(Debug, Clone, Copy)]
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
        /// Whether the first column names the rows.
        has_labels: bool,
    },
}

/// `csv` has the header and the first rows. `is_whole` says whether those are all.
///
/// # Errors
/// [`Error::Invalid`] if the frame can be read in two ways, or lacks a column that the options name.
pub fn layout_of_frame(
    csv: &str,
    is_whole: bool,
    options: &ReadOptions,
    monitor: &mut dyn Monitor,
) -> Result<FrameLayout> {
    let refusal = |error: Malformed| Error::Invalid(error.cause.replace("the file", "the frame"));
    let options = &ReadOptions { header: Some(true), ..options.clone() };
    let mut sample = Sample::of(csv, Delimiter::Comma, false).map_err(refusal)?;
    sample.is_whole &= is_whole;
    sample.is_frame = true;
    let has_two_columns = sample.rows[0].fields.len() == 2;
    let format = match options.format {
        None if !has_two_columns => recognise(&sample, options).map_err(refusal)?,
        given => given,
    };
    match format {
        Some(format @ (Format::Matrix | Format::Incidence)) => Ok(FrameLayout::Matrix {
            format,
            has_labels: Grid::of(&sample, Some(true)).is_some_and(|grid| grid.has_labels),
        }),
        None | Some(Format::EdgeList | Format::Csv) => {
            let shape = settled_shape(&sample, has_two_columns, options).map_err(refusal)?;
            monitor.warnings(doubt_of_columns(&sample, &shape));
            let weights = weight_column::find(&sample, &shape, false, options).map_err(refusal)?;
            Ok(FrameLayout::Links { ends: shape.columns, weights: weights.map(|found| (found.column, found.source)) })
        }
        Some(other) => invalid(format!("a frame is an edgelist, a matrix or an incidence table, not {other}")),
    }
}
