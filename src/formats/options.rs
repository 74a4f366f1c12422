//! What a caller may say about a file.

use super::format::Format;
use crate::named::named_enum;
use crate::text::Delimiter;
use std::path::PathBuf;

/// How to read a network file. What is left out is told from the content.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The file's format.
    pub format: Option<Format>,
    /// What separates the columns of an edge list.
    pub delimiter: Option<Delimiter>,
    /// Whether its first row names the columns.
    pub header: Option<bool>,
    /// The columns of a link's ends, by name or by number from 1.
    pub columns: Option<[String; 2]>,
    /// The lines to pass over at its top.
    pub skip_lines: usize,
    /// Whether lines that start with `#` or `%` are links.
    pub no_comments: bool,
    /// Whether `1` and `1.0` are one node. By default a file that has both is refused.
    pub names: Option<Naming>,
    /// Which network of a Pajek project, by name or by number from 1.
    pub network: Option<String>,
    /// Whether to keep the links' directions.
    pub directed: bool,
    /// Whether the two ends of a link are two kinds of node. A file that declares two modes implies it.
    pub bipartite: bool,
    /// Whether to keep the link weights: a matrix's entries, the attribute or column `weight`, or the only other one of
    /// numbers.
    pub weighted: bool,
    /// The column, by name or by number from 1, or the attribute that holds the link weights. It implies `weighted`.
    pub link_weights: Option<String>,
    /// Keep only the links whose weight is above this.
    pub threshold: Option<f64>,
    /// The node attribute that holds each node's group, or else a file with the columns node and group.
    pub groups: Option<String>,
    /// The sheet of a workbook, by name or by number from 1. By default it is the first.
    pub sheet: Option<String>,
    /// A table with a row for each node, its name first. Its columns become node attributes, and a node that only it has
    /// is isolated.
    pub node_table: Option<PathBuf>,
}

impl ReadOptions {
    pub(crate) fn keeps_link_weights(&self) -> bool {
        self.weighted || self.link_weights.is_some()
    }

    /// A threshold needs them too, though it does not keep them.
    pub(crate) fn needs_link_weights(&self) -> bool {
        self.keeps_link_weights() || self.threshold.is_some()
    }
}

named_enum! {
    /// When two names in a table are the same node.
    Naming, "ways to read names" {
        /// When they are spelled alike
        Text = "text",
        /// Also when they are the same number, as 1, 01 and 1.0 are
        Numbers = "numbers",
    }
}
