//! How each null and each name looks, in every figure and file.

use crate::null::Null;
use crate::report::figure::{Ink, Mark, Series};
use crate::stats::Measured;

/// The colour and the shape of the network itself.
pub(super) const NETWORK: usize = 1;

pub(super) fn ink(null: Null) -> Ink {
    match null {
        Null::Degrees => Ink::Colour(0),
        // No network has both of these.
        Null::Ensemble | Null::Mutual => Ink::Colour(2),
        Null::Groups => Ink::Colour(3),
        Null::Joint => Ink::Colour(4),
        Null::Links => Ink::Grey,
        Null::Strengths => Ink::Black,
    }
}

pub(super) fn points(null: Null, points: impl IntoIterator<Item = (f64, Measured)>) -> Series {
    let shape = match null {
        Null::Degrees | Null::Links => 0,
        Null::Strengths => 1,
        Null::Ensemble | Null::Mutual => 2,
        Null::Groups => 3,
        Null::Joint => 4,
    };
    Series::new(format!("{null} null"), ink(null), Mark::Points { shape, filled: true }, points)
}

/// A user's name as a part of a file's.
pub(super) fn file_stem(name: &str) -> String {
    const LONGEST: usize = 60;
    name.chars().take(LONGEST).map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect()
}
