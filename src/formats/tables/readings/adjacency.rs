//! A table whose rows and columns are the same nodes.

use super::entries::Entries;
use super::reading::{Fit, Reading};
use crate::formats::axes::{Agreement, agreement};
use crate::formats::format::Format;

/// A smaller square has an empty diagonal, or is symmetric, by chance.
const LEAST_NODES: usize = 4;

pub(super) fn reading(entries: &Entries) -> Option<Reading> {
    let matrix = |fit| Reading::of_format(Format::Matrix, fit);
    let in_doubt =
        matrix(Fit::Plausible).doubting("the rows and the columns seem to be the same nodes, but their names differ");
    let is_large = entries.rows.min(entries.columns) >= LEAST_NODES;
    match agreement(&entries.matrix.names, entries.is_whole) {
        Agreement::Same => Some(matrix(Fit::Evident)),
        Agreement::Partial => Some(in_doubt),
        Agreement::Different => {
            (is_large && entries.rows <= entries.columns && entries.is_hollow() && entries.is_symmetric())
                .then_some(in_doubt)
        }
        Agreement::Unnamed if !entries.is_square || entries.columns < 3 => None,
        Agreement::Unnamed if entries.is_symmetric() => Some(matrix(Fit::Evident)),
        Agreement::Unnamed if entries.is_binary() || (is_large && entries.is_hollow()) => Some(matrix(Fit::Stated)),
        Agreement::Unnamed => Some(matrix(Fit::Strained)),
    }
}
