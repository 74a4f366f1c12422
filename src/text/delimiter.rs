//! What separates the fields of a row.

use crate::named::named_enum;

named_enum! {
    /// What separates the fields of a row.
    Delimiter, "delimiters" {
        /// Any run of spaces and tabs
        Space = "space",
        /// One tab; names may hold spaces
        Tab = "tab",
        /// A comma
        Comma = "comma",
        /// A semicolon
        Semicolon = "semicolon",
        /// A vertical bar
        Pipe = "pipe",
    }
}

impl Delimiter {
    pub(super) fn byte(self) -> u8 {
        match self {
            Self::Space => b' ',
            Self::Tab => b'\t',
            Self::Comma => b',',
            Self::Semicolon => b';',
            Self::Pipe => b'|',
        }
    }
}
