//! What a caller may say about a file.

use super::format::Format;
use crate::advice::Advice;
use crate::error::{Result, invalid};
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
    /// One of a file's networks, by name or by number from 1: a network or a relation of Pajek, a variable of MATLAB, an
    /// array of an `.npz`, or a layer of a stack.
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
    /// The sheet of a workbook, by name or by number from 1. By default it is the first that is visible.
    pub sheet: Option<String>,
    /// A table with a row for each node, its name first. Its columns become node attributes, and a node that only it has
    /// is isolated.
    pub node_table: Option<PathBuf>,
    /// Keep the heaviest links, up to this share of all pairs.
    pub density: Option<f64>,
    /// How the link weights of repeats, and of the two directions, become one. By default they add, except that two equal
    /// directions count once.
    pub combine: Option<Combine>,
    /// Drop the links with an end that is one of these marks. An empty list says that they are all names. By default a
    /// usual mark, such as `NA`, is a name with a warning.
    pub missing: Option<Vec<String>>,
    /// What marks the decimals in a table's numbers. The other mark then stands for thousands.
    pub decimal: Option<DecimalMark>,
    /// The bytes to stay within; by default what is free.
    pub memory: Option<u64>,
}

impl ReadOptions {
    pub(crate) fn keeps_link_weights(&self) -> bool {
        self.weighted || self.link_weights.is_some()
    }

    /// A threshold or a density needs them too, though it does not keep them.
    pub(crate) fn needs_link_weights(&self) -> bool {
        self.keeps_link_weights() || self.threshold.is_some() || self.density.is_some()
    }

    /// The words of the flags that say the same.
    pub(crate) fn flags(&self) -> Vec<String> {
        fn shown(value: Option<impl ToString>) -> Option<String> {
            value.map(|value| value.to_string())
        }
        let with_values = [
            ("--input-format", shown(self.format)),
            ("--network", self.network.clone()),
            ("--sheet", self.sheet.clone()),
            ("--delimiter", shown(self.delimiter)),
            ("--header", shown(self.header.map(|has_header| if has_header { "yes" } else { "no" }))),
            ("--columns", self.columns.as_ref().map(|columns| columns.join(","))),
            ("--skip-lines", shown(Some(self.skip_lines).filter(|&lines| lines > 0))),
            ("--names", shown(self.names)),
            ("--decimal", shown(self.decimal)),
            ("--missing", self.missing.as_ref().map(|marks| marks.join(","))),
            ("--link-weights", self.link_weights.clone()),
            ("--threshold", shown(self.threshold)),
            ("--density", shown(self.density)),
            ("--combine", shown(self.combine)),
            ("--node-table", shown(self.node_table.as_ref().map(|path| path.display()))),
            ("--groups", self.groups.clone()),
        ];
        let mut words = Vec::new();
        for (flag, value) in with_values {
            words.extend(value.into_iter().flat_map(|value| [flag.to_owned(), value]));
        }
        words.extend(self.no_comments.then(|| "--no-comments".into()));
        words
    }

    /// Refuses values that make no sense.
    pub(super) fn check(&self) -> Result {
        if self.threshold.is_some_and(f64::is_nan) {
            return invalid(format!("{} must be a number", Advice::option("threshold")));
        }
        if self.density.is_some_and(|share| !(share > 0.0 && share <= 1.0)) {
            return invalid(format!("{} is a share of all pairs, above 0 and at most 1", Advice::option("density")));
        }
        Ok(())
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

named_enum! {
    /// How several link weights of one link become one.
    Combine, "ways to combine link weights" {
        /// Add them, equal directions too
        Sum = "sum",
        /// The mean of those that are listed
        Mean = "mean",
        /// The largest
        Max = "max",
    }
}

impl Combine {
    pub(super) fn of(self, weights: impl ExactSizeIterator<Item = f64>) -> f64 {
        let count = weights.len() as f64;
        match self {
            Self::Sum => weights.sum(),
            Self::Mean => weights.sum::<f64>() / count,
            Self::Max => weights.fold(f64::NEG_INFINITY, f64::max),
        }
    }
}

named_enum! {
    /// What stands between the whole part of a number and its decimals.
    DecimalMark, "decimal marks" {
        /// As in 1,234.5
        Point = "point",
        /// As in 1.234,5
        Comma = "comma",
    }
}
