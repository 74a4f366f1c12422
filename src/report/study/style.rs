//! How each null and each name looks, in every figure and file.

use crate::null::{NullModel, Shade};
use crate::report::figure::{Ink, Mark, Series};
use crate::stats::Measured;
use std::collections::HashSet;

/// The colour and the shape of the network itself.
pub(super) const NETWORK: usize = 1;

pub(super) fn ink(null: &NullModel) -> Ink {
    match null.look().0 {
        Shade::Colour(place) => Ink::Colour(place),
        Shade::Grey => Ink::Grey,
        Shade::Black => Ink::Black,
    }
}

pub(super) fn points(null: &NullModel, points: impl IntoIterator<Item = (f64, Measured)>) -> Series {
    let (_, shape) = null.look();
    Series::new(format!("{null} null"), ink(null), Mark::Points { shape, filled: true }, points)
}

/// A user's name as a part of a file's.
pub(super) fn file_stem(name: &str) -> String {
    const LONGEST: usize = 60;
    name.chars().take(LONGEST).map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect()
}

/// That of a file on something under one null.
pub(super) fn stem_under(null: &NullModel, name: &str) -> String {
    format!("{}_{}", file_stem(null.name()), file_stem(name))
}

/// A file's stem that is not among those `taken`, which it joins. Users' names may differ only in what a stem leaves out, or in
/// their case.
pub(super) fn unique(stem: String, taken: &mut HashSet<String>) -> String {
    let mut numbered = stem.clone();
    for number in 2.. {
        if taken.insert(numbered.to_lowercase()) {
            break;
        }
        numbered = format!("{stem}_{number}");
    }
    numbered
}
