//! What the parsers share.

use std::borrow::Cow;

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

/// Text with each `&#235;`, `&#xEB;` or `&euml;` in it replaced by its character. Any other `&` stays as it is.
pub(super) fn without_references(text: &str) -> Cow<'_, str> {
    /// No name of an entity is longer.
    const LONGEST: usize = 32;
    let Some((start, rest)) = text.split_once('&') else { return text.into() };
    let mut plain = start.to_owned();
    for piece in rest.split('&') {
        let known = piece.split_once(';').filter(|(name, _)| name.len() <= LONGEST);
        let known = known.and_then(|(name, after)| Some((character_of(name)?, after)));
        let (character, after) = known.unwrap_or(("&".into(), piece));
        plain += &character;
        plain += after;
    }
    plain.into()
}

/// `name` stands between `&` and `;`.
fn character_of(name: &str) -> Option<String> {
    let Some(number) = name.strip_prefix('#') else {
        let reference = format!("&{name};");
        return Some(html_escape::decode_html_entities(&reference).into_owned()).filter(|found| *found != reference);
    };
    let code = match number.strip_prefix(['x', 'X']) {
        Some(digits) => u32::from_str_radix(digits, 16),
        None => number.parse(),
    };
    char::from_u32(code.ok()?).filter(|&character| character != '\0').map(Into::into)
}
