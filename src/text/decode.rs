//! Bytes to UTF-8 text with `\n` line endings.

use super::{Malformed, line_of, malformed};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::{UnicodeNormalization, is_nfc};

/// Decodes UTF-8, UTF-16 (with or without a byte-order mark) or, failing those, Windows-1252.
pub(crate) fn decode(mut bytes: Vec<u8>) -> Result<String, Malformed> {
    let (marked, mark_length) = match Encoding::for_bom(&bytes) {
        Some((encoding, length)) => (Some(encoding), length),
        None => (unmarked_utf16(&bytes), 0),
    };
    bytes.drain(..mark_length);
    let text = match marked {
        Some(encoding) if encoding != UTF_8 => {
            let (text, damaged) = encoding.decode_without_bom_handling(&bytes);
            if damaged {
                let at = text.find('\u{fffd}').unwrap_or(text.len());
                return malformed(line_of(text.as_bytes(), at), "the UTF-16 text is damaged or cut short");
            }
            text.into_owned()
        }
        _ => String::from_utf8(bytes).unwrap_or_else(|not_utf8| mixed(not_utf8.as_bytes())),
    };
    if let Some(at) = memchr::memchr(0, text.as_bytes()) {
        let cause = "this is binary data, not text; save the file as plain text or CSV";
        return malformed(line_of(text.as_bytes(), at), cause);
    }
    // Names that look the same should be the same. Joined files have byte-order marks inside.
    let looks_plain = text.is_ascii() || (is_nfc(&text) && !text.contains(['\u{a0}', '\u{feff}']));
    let mut text = unix_lines(if looks_plain {
        text
    } else {
        text.nfc().filter(|&c| c != '\u{feff}').map(|c| if c == '\u{a0}' { ' ' } else { c }).collect()
    });
    // DOS ends a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\x1a').len());
    Ok(text)
}

/// Files that were joined or edited may hold both encodings, and a name must be the same in each.
fn mixed(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for field in bytes.split_inclusive(|byte| b"\n\t ,;|".contains(byte)) {
        text += &str::from_utf8(field).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(field).0, Into::into);
    }
    text
}

/// UTF-16 of mostly Latin text has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(512)];
    let zeros = |from: usize| head.iter().skip(from).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (0, odd) if odd > head.len() / 4 => Some(UTF_16LE),
        (even, 0) if even > head.len() / 4 => Some(UTF_16BE),
        _ => None,
    }
}

fn unix_lines(text: String) -> String {
    if memchr::memchr(b'\r', text.as_bytes()).is_none() {
        return text;
    }
    let mut pieces = text.split('\r');
    let mut unix = String::with_capacity(text.len());
    unix.extend(pieces.next());
    for piece in pieces {
        if !piece.starts_with('\n') {
            unix.push('\n');
        }
        unix.push_str(piece);
    }
    unix
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let text = "Zoë a\r\nb c\rd e\n";
        let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [
            [b"\xef\xbb\xbf", text.as_bytes()].concat(),
            [b"\xff\xfe", &little[..]].concat(),
            [b"\xfe\xff", &big[..]].concat(),
            little,
            "Zoe\u{308}\u{a0}a\nb c\nd e\n".into(),
            big,
            b"Zo\xeb a\nb c\nd e\n\x1a".to_vec(),
        ] {
            assert_eq!(decode(bytes).unwrap(), "Zoë a\nb c\nd e\n");
        }
        assert_eq!(decode(b"a b\nc\0\0\0 d".to_vec()).unwrap_err().line, 2);
    }
}
