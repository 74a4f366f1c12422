//! One way to read a table, and how well it fits.

use crate::formats::format::Format;
use crate::formats::question::{Answer, Flag};

/// A list of links seldom has more columns of numbers than this, and a matrix seldom fewer.
pub(super) const NARROW: usize = 4;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Layout {
    /// A link in each row, with its ends in these columns.
    Links([usize; 2]),
    /// An adjacency matrix or an incidence table.
    Matrix(Format),
    /// An adjacency list or SIF.
    Neighbours(Format),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    /// It leaves much of the table unexplained. It may be offered, but is never taken unasked.
    Strained,
    /// Nothing speaks against it.
    Plausible,
    /// The header or a flag says so.
    Stated,
    /// The table has a pattern that nothing else would give it.
    Evident,
}

pub struct Reading {
    pub layout: Layout,
    pub(super) fit: Fit,
    /// How a question offers it.
    pub(super) answer: Answer,
    /// What makes it doubtful: the cause of a question, or a warning if it is taken.
    pub doubt: Option<String>,
}

impl Reading {
    pub(super) fn of_format(format: Format, fit: Fit) -> Self {
        let (layout, words) = match format {
            Format::Matrix => (Layout::Matrix(format), "as an adjacency matrix"),
            Format::Incidence => (Layout::Matrix(format), "as a table of one kind of node against another"),
            Format::Sif => (Layout::Neighbours(format), "as SIF"),
            _ => (Layout::Neighbours(format), "as a node and its neighbours on each line"),
        };
        Self { layout, fit, answer: Answer::new(words, Flag::Format(format)), doubt: None }
    }

    pub(super) fn doubting(self, doubt: impl Into<String>) -> Self {
        Self { doubt: Some(doubt.into()), ..self }
    }
}
