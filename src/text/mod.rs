//! Text as people save it: encodings, line endings, and rows of fields.

mod decode;
mod delimiter;
mod detect;
mod gzip;
mod rows;
pub(crate) mod source;

pub(crate) use decode::decode;
pub use delimiter::Delimiter;
pub(crate) use rows::{Lines, Row, Rows, is_comment};

/// What is wrong with a text, and on which line (from 1).
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
pub(crate) struct Malformed {
    pub line: usize,
    pub cause: String,
}

/// Fails with `cause` at `line`.
pub(crate) fn malformed<T>(line: usize, cause: impl Into<String>) -> Result<T, Malformed> {
    Err(Malformed { line: line.max(1), cause: cause.into() })
}

/// The line that holds byte `offset` of `text`.
pub(crate) fn line_of(text: &[u8], offset: usize) -> usize {
    1 + memchr::memchr_iter(b'\n', &text[..offset.min(text.len())]).count()
}

/// Text with its control characters made harmless, for a terminal, XML or a comment line.
pub(crate) fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ")
}

/// A note as the start of a sentence.
pub(crate) fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// A number whose decimal mark is a point or a comma.
pub(crate) fn decimal(text: &str) -> Option<f64> {
    text.parse().ok().or_else(|| text.contains(',').then(|| text.replacen(',', ".", 1).parse().ok())?)
}

/// A user's text, quoted and cut short for a message.
pub(crate) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 60;
    let shown = printable(&text.chars().take(LONGEST).collect::<String>());
    let more = if text.chars().nth(LONGEST).is_some() { "…" } else { "" };
    format!("`{shown}{more}`")
}

/// A column's name without case, spaces or punctuation, for comparison with known names.
pub(crate) fn column_key(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}
