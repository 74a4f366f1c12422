//! The steps of reading, for matrices, arrays, frames and lists of links that are in memory already.

pub use super::array::Array;
pub use super::link_weights::{DROPPED_LINK_WEIGHTS, Numbers};
pub use super::look::doubt_of_marked_ends;
pub use super::matrix::{Matrix, MatrixLinks};
pub use super::missing::MISSING_MARKS;
pub use super::tables::{FrameLayout, layout_of_frame};

use super::builder::Builder;
use super::contents::Contents;
use super::format::Format;
use super::link_weights::{Listed, select};
use super::options::ReadOptions;
use super::remarks::Remarks;
use crate::error::{Error, Result};
use crate::graph::Graph;
use crate::monitor::Monitor;

/// [`Format::EdgeList`], [`Format::Matrix`] or [`Format::Incidence`].
///
/// # Errors
/// [`Error::Invalid`] with the readings, if several fit.
pub fn format_of_array(array: Array, options: &ReadOptions) -> Result<Format> {
    let as_csv = || {
        let cells = |row| (0..array.columns).map(|column| (array.at)(row, column).to_string()).collect::<Vec<_>>();
        (0..array.rows).map(|row| cells(row).join(",") + "\n").collect()
    };
    let trial = |options: &ReadOptions| {
        let mut builder = Builder::new(options);
        let format = array.add_to(as_csv, &mut builder)?;
        Ok(builder.finish(format)?.selected(options))
    };
    array
        .format(options)
        .map_err(|unread| Error::Invalid(unread.with_trials(options, &trial).cause.replace("the file", "it")))
}

/// The links of an adjacency matrix or, if `format` says so, of an incidence matrix.
///
/// # Errors
/// [`Error::Invalid`] if an adjacency matrix is not square.
pub fn links_of_matrix(
    matrix: Matrix,
    format: Format,
    options: &ReadOptions,
    monitor: &mut dyn Monitor,
) -> Result<MatrixLinks> {
    let mut remarks = Remarks::default();
    let links = matrix.into_links(format, options, &mut remarks).map_err(Error::Invalid)?;
    remarks.tell(monitor);
    Ok(links)
}

/// The graph of those rows of `listed` that are links, with their `numbers` as link weights if the options need those.
pub(crate) fn weighed(
    listed: Graph,
    numbers: Vec<f64>,
    source: Numbers,
    name_of: impl Fn(u32) -> String,
    options: &ReadOptions,
    monitor: &mut dyn Monitor,
) -> Result<Graph> {
    options.check()?;
    let mut remarks = Remarks::default();
    let weights = Listed::of_all(numbers, options, source);
    if weights.vary && !options.needs_link_weights() {
        remarks.note(DROPPED_LINK_WEIGHTS);
    }
    let in_words = |link: [u32; 2]| link.map(&name_of).join(" – ");
    let graph =
        weights.into_graph(listed.nodes() as u32, listed.into_links(), !options.directed, in_words, &mut remarks);
    remarks.tell(monitor);
    graph.map_err(Error::Invalid)
}

/// Applies the threshold to a network that is simple by now.
pub(crate) fn select_links(contents: &mut Contents, options: &ReadOptions, monitor: &mut dyn Monitor) {
    let mut remarks = Remarks::default();
    select(&mut contents.graph, contents.kind, contents.simplified, options, &mut remarks);
    remarks.tell(monitor);
}
