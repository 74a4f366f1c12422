//! The values that options may take.

use crate::error::{Result, invalid};
use std::{fmt::Debug, ops::RangeInclusive};

pub(crate) const THREADS: RangeInclusive<usize> = 1..=4096;
/// Of each null model.
pub(crate) const SAMPLES: RangeInclusive<usize> = 2..=1_000_000;
/// Written by one call.
pub(crate) const GRAPHS: RangeInclusive<usize> = 1..=10_000_000;
#[cfg(feature = "database")]
pub(crate) const CHAINS: RangeInclusive<usize> = 1..=4096;
#[cfg(feature = "database")]
pub(crate) const MOST_SWEEPS: u64 = 1_000_000_000_000;
#[cfg(feature = "database")]
pub(crate) const PRECISION: RangeInclusive<f64> = 1e-5..=1f64.next_down();

/// Refuses a value of the option `name` that lies outside `range`.
pub(super) fn within<T: PartialOrd + Debug>(name: &str, value: Option<T>, range: RangeInclusive<T>) -> Result {
    match value.filter(|value| !range.contains(value)) {
        Some(value) => invalid(format!("{name} must be from {:?} to {:?}, not {value:?}", range.start(), range.end())),
        None => Ok(()),
    }
}
