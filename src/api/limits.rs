//! The values that options may take.

use crate::error::{Result, invalid};
use std::{fmt::Debug, ops::RangeInclusive};

pub(crate) const THREADS: RangeInclusive<usize> = 1..=4096;
/// Combinations of weights, size, ensemble and links in one call.
pub(crate) const MOST_MODELS: usize = 10_000;
/// Of each null model.
pub(crate) const SAMPLES: RangeInclusive<usize> = 2..=crate::null::MOST_SAMPLES;
/// Of each rich club.
pub(crate) const CLUBS: RangeInclusive<usize> = 0..=1000;
/// Compared by one call.
pub(crate) const NETWORKS: RangeInclusive<usize> = 1..=100_000;
/// Written by one call.
pub(crate) const GRAPHS: RangeInclusive<usize> = 1..=10_000_000;
/// Kept of one run by their number.
pub(crate) const SNAPSHOTS: RangeInclusive<usize> = 1..=100_000;
pub(crate) const CHAINS: RangeInclusive<usize> = 1..=4096;
pub(crate) const MOST_SWEEPS: u64 = 1_000_000_000_000;
pub(crate) const PRECISION: RangeInclusive<f64> = 1e-5..=1f64.next_down();

/// Refuses a value of the option `name` that lies outside `range`.
pub(super) fn within<T: PartialOrd + Debug>(name: &str, value: Option<T>, range: RangeInclusive<T>) -> Result {
    match value.filter(|value| !range.contains(value)) {
        Some(value) => invalid(format!("{name} must be from {:?} to {:?}, not {value:?}", range.start(), range.end())),
        None => Ok(()),
    }
}

/// Refuses a scan over no models, or too many. `counts` are its numbers of weights, sizes, ensembles and links.
pub(super) fn scan(counts: [usize; 4]) -> Result {
    match counts.into_iter().fold(1, usize::saturating_mul) {
        0 => invalid("give weights, a number of nodes and an ensemble"),
        1..=MOST_MODELS => Ok(()),
        _ => invalid(format!("one command may hold at most {MOST_MODELS} runs")),
    }
}
