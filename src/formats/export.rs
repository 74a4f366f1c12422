//! What the writers share.

use crate::Graph;
use std::io::{self, Write};

/// A graph on its way to a file.
pub(crate) struct Export<'a> {
    pub graph: &'a Graph,
    /// Where it came from, for the formats that have comments.
    pub origin: String,
    /// Whether it may have repeated links, which some readers must be told.
    pub is_multi: bool,
}

impl Export<'_> {
    /// The origin as one line of ASCII, which every format's comment can hold.
    pub(super) fn comment(&self) -> String {
        self.origin
            .chars()
            .take(900)
            .map(|c| {
                if c.is_ascii_graphic() {
                    c
                } else if c.is_ascii() {
                    ' '
                } else {
                    '?'
                }
            })
            .collect()
    }
}

/// Two numbers a line.
pub(super) fn write_pairs(pairs: impl Iterator<Item = [u32; 2]>, separator: u8, out: &mut dyn Write) -> io::Result<()> {
    let (mut lines, mut digits) = (Vec::new(), itoa::Buffer::new());
    for [a, b] in pairs {
        for (number, after) in [(a, separator), (b, b'\n')] {
            lines.extend_from_slice(digits.format(number).as_bytes());
            lines.push(after);
        }
        if lines.len() >= 1 << 16 {
            out.write_all(&lines)?;
            lines.clear();
        }
    }
    out.write_all(&lines)
}
