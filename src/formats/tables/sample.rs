//! The first rows of a table, which decide how it is read.

use crate::text::{Delimiter, Malformed, Row, Rows, excerpt, is_comment, malformed};

/// The rows, and at most the fields, that decide how a table is read.
const SAMPLE_ROWS: usize = 2000;
const SAMPLE_FIELDS: usize = 1 << 18;

/// A table, with its first rows.
pub(super) struct Sample<'a> {
    pub text: &'a str,
    pub delimiter: Delimiter,
    pub has_comments: bool,
    pub rows: Vec<Row<'a>>,
    /// Whether they are all its rows.
    pub is_whole: bool,
    /// The last comment above them, as a row.
    pub commented_header: Option<Row<'a>>,
    /// Whether they stand for a data frame, whose first row is surely its header.
    pub is_frame: bool,
    /// Whether a comment of KONECT or SNAP says that they are links, with their ends first.
    pub is_declared: bool,
}

impl<'a> Sample<'a> {
    pub fn of(text: &'a str, delimiter: Delimiter, has_comments: bool) -> Result<Self, Malformed> {
        let mut ahead = Rows::new(text, delimiter, has_comments);
        let rows = ahead.take(SAMPLE_ROWS, SAMPLE_FIELDS)?;
        if rows.is_empty() {
            return malformed(1, "found no links");
        }
        let is_whole = matches!(ahead.advance(), Ok(false));
        let mut sample = Self {
            text,
            delimiter,
            has_comments,
            rows,
            is_whole,
            commented_header: None,
            is_frame: false,
            is_declared: false,
        };
        let comment = sample.top_comments().last().map(|line| line.trim_start_matches(['#', '%']));
        sample.commented_header =
            comment.and_then(|line| Rows::new(line, delimiter, false).take(1, SAMPLE_FIELDS).ok()?.pop());
        Ok(sample)
    }

    pub fn all_rows(&self) -> Rows<'a> {
        Rows::new(self.text, self.delimiter, self.has_comments)
    }

    pub fn top_comments(&self) -> impl Iterator<Item = &'a str> + use<'a, '_> {
        self.text
            .lines()
            .map(str::trim)
            .filter(|line| !line.is_empty())
            .take_while(|line| self.has_comments && is_comment(line))
    }
}

pub(super) fn link_in_words(row: &Row, [a, b]: [usize; 2]) -> String {
    format!("{} – {}", excerpt(row.at(a)), excerpt(row.at(b)))
}
