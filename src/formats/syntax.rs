//! What the parsers share.

/// The deepest nesting of GML lists and of XML elements.
pub(super) const MAX_DEPTH: usize = 100;

pub(super) fn starts_with_ignoring_case(text: &str, start: &str) -> bool {
    text.get(..start.len()).is_some_and(|head| head.eq_ignore_ascii_case(start))
}
