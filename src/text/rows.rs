//! Lines, and rows of delimited fields with CSV quoting.

use super::{Delimiter, Malformed, malformed};
use std::borrow::Cow;

/// The longest line of a line-based format, in bytes.
const MAX_LINE: usize = 16 << 20;

/// The trimmed lines of a text that are not blank, with their numbers.
pub(crate) struct Lines<'a> {
    rest: &'a str,
    /// The number of the line read last.
    pub number: usize,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, number: 0 }
    }

    fn next_raw(&mut self) -> Result<Option<&'a str>, Malformed> {
        if self.rest.is_empty() {
            return Ok(None);
        }
        self.number += 1;
        let end = memchr::memchr(b'\n', self.rest.as_bytes()).unwrap_or(self.rest.len());
        if end > MAX_LINE {
            return malformed(self.number, format!("the line is longer than the limit of {} MiB", MAX_LINE >> 20));
        }
        let line = &self.rest[..end];
        self.rest = self.rest.get(end + 1..).unwrap_or("");
        Ok(Some(line))
    }

    /// The next line that is not blank.
    pub fn next_line(&mut self) -> Result<Option<&'a str>, Malformed> {
        while let Some(line) = self.next_raw()? {
            if !line.trim().is_empty() {
                return Ok(Some(line.trim()));
            }
        }
        Ok(None)
    }
}

/// A line that starts with `#` or `%`, unless that is a spreadsheet's error in a row of data.
pub(crate) fn is_comment(line: &str) -> bool {
    const ERRORS: [&str; 7] = ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];
    let line = line.trim_start();
    line.starts_with(['#', '%']) && !ERRORS.iter().any(|error| line.starts_with(error))
}

/// A row that is kept.
#[derive(Debug, Clone)]
pub(crate) struct Row<'a> {
    pub line: usize,
    pub fields: Vec<Cow<'a, str>>,
}

impl Row<'_> {
    /// The field, or nothing past the row's end.
    pub fn at(&self, column: usize) -> &str {
        self.fields.get(column).map_or("", |field| field)
    }

    /// As [`Rows::width`].
    pub fn width(&self) -> usize {
        width_of(&self.fields)
    }
}

fn width_of(fields: &[Cow<str>]) -> usize {
    2.min(fields.len()) + fields.iter().skip(2).take_while(|field| !field.starts_with(['#', '{'])).count()
}

/// A cursor over the rows of a text. It passes over blank rows, and counts the comments it passes over.
/// It is not `Clone`, since a clone of csv-core's reader does not work.
pub(crate) struct Rows<'a> {
    lines: Lines<'a>,
    delimiter: Delimiter,
    allow_comments: bool,
    unquoter: Box<csv_core::Reader>,
    /// The current row, trimmed, without its empty fields at the end.
    pub fields: Vec<Cow<'a, str>>,
    /// The line on which the current row starts.
    pub line: usize,
    /// Lines so far that start with `#` or `%`.
    pub comments: usize,
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a str, delimiter: Delimiter, allow_comments: bool) -> Self {
        let unquoter = Box::new(csv_core::ReaderBuilder::new().delimiter(delimiter.byte()).build());
        Self { lines: Lines::new(text), delimiter, allow_comments, unquoter, fields: Vec::new(), line: 0, comments: 0 }
    }

    /// The number of fields before any that starts a comment or NetworkX's attributes.
    pub fn width(&self) -> usize {
        width_of(&self.fields)
    }

    /// The next rows, up to this many of them or of their fields.
    pub fn take(&mut self, most_rows: usize, most_fields: usize) -> Result<Vec<Row<'a>>, Malformed> {
        let (mut rows, mut fields) = (Vec::new(), 0);
        while rows.len() < most_rows && fields < most_fields && self.advance()? {
            fields += self.fields.len();
            rows.push(Row { line: self.line, fields: self.fields.clone() });
        }
        Ok(rows)
    }

    /// Moves to the next row; false at the end.
    pub fn advance(&mut self) -> Result<bool, Malformed> {
        loop {
            let start = self.lines.rest;
            let Some(line) = self.lines.next_raw()? else { return Ok(false) };
            self.line = self.lines.number;
            self.fields.clear();
            if self.allow_comments && is_comment(line) {
                self.comments += 1;
                continue;
            }
            // Excel's hint on the first line.
            if self.line == 1 && line.len() == 5 && line.starts_with("sep=") {
                continue;
            }
            let mark = char::from(self.delimiter.byte());
            let spaced = self.delimiter == Delimiter::Space;
            if line.as_bytes().contains(&b'"') {
                self.split_quoted(start)?;
            } else if spaced && line.is_ascii() {
                self.fields.extend(line.split_ascii_whitespace().map(Cow::Borrowed));
            } else if spaced {
                self.fields.extend(line.split_whitespace().map(Cow::Borrowed));
            } else {
                self.fields.extend(line.split(mark).map(|field| Cow::Borrowed(field.trim())));
            }
            while self.fields.last().is_some_and(|field| field.is_empty()) {
                self.fields.pop();
            }
            if !self.fields.is_empty() {
                return Ok(true);
            }
        }
    }

    /// Splits the row at the start of `rest`, where a quoted field may hold delimiters and line ends.
    fn split_quoted(&mut self, mut rest: &'a str) -> Result<(), Malformed> {
        let (mark, spaced) = (char::from(self.delimiter.byte()), self.delimiter == Delimiter::Space);
        let ends_field = |c: char| c == '\n' || c == mark || (spaced && c.is_whitespace());
        let padding = |c: char| c != '\n' && c.is_whitespace() && (spaced || c != mark);
        loop {
            rest = rest.trim_start_matches(padding);
            let quoted = if rest.starts_with('"') { self.quoted_length(rest)? } else { 0 };
            let end = rest[quoted..].find(ends_field).map_or(rest.len(), |at| quoted + at);
            let field = rest[..end].trim();
            self.lines.number += field.matches('\n').count();
            let field = if quoted > 0 && field.len() == quoted { self.unquote(field) } else { Cow::Borrowed(field) };
            self.fields.push(field);
            let mut after = rest[end..].chars();
            let separator = after.next();
            rest = after.as_str();
            if matches!(separator, None | Some('\n')) {
                self.lines.rest = rest;
                return Ok(());
            }
        }
    }

    /// The length of the quoted text that opens `rest`, quotes included.
    fn quoted_length(&self, rest: &str) -> Result<usize, Malformed> {
        let bytes = &rest.as_bytes()[..rest.len().min(MAX_LINE)];
        let mut at = 0;
        while bytes.get(at) == Some(&b'"') {
            match memchr::memchr(b'"', &bytes[at + 1..]) {
                Some(inner) => at += inner + 2,
                None => return malformed(self.lines.number, "a quote opens here and never closes"),
            }
        }
        let runs_on = rest[at..].starts_with(|c: char| !c.is_whitespace() && c != char::from(self.delimiter.byte()));
        if runs_on && rest[..at].contains('\n') {
            return malformed(self.lines.number, "a quote opens here and does not close before the next one");
        }
        Ok(at)
    }

    fn unquote(&mut self, field: &str) -> Cow<'a, str> {
        let mut plain = vec![0; field.len()];
        self.unquoter.reset();
        let (_, _, length) = self.unquoter.read_field(field.as_bytes(), &mut plain);
        Cow::Owned(String::from_utf8_lossy(&plain[..length]).trim().to_owned())
    }
}
