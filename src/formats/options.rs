//! What a caller may say about a file.

use super::format::Format;
use crate::text::Delimiter;

/// How to read a network file. What is left out is told from the content.
#[derive(Debug, Clone, Default)]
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
}
