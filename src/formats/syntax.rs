//! What the parsers share.

/// The deepest nesting of GML lists and of XML elements.
pub(super) const MAX_DEPTH: usize = 100;

pub(super) fn starts_with_ignoring_case(text: &str, start: &str) -> bool {
    text.get(..start.len()).is_some_and(|head| head.eq_ignore_ascii_case(start))
}

/// "1 loop", "2 loops".
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The first lines that are not blank, trimmed.
pub(super) fn first_lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    text[..text.floor_char_boundary(1 << 20)].lines().map(str::trim).filter(|line| !line.is_empty())
}
