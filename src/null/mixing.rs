//! Whether a statistic's samples can be taken for independent ones. The engine's pilot watches the links, and a few of those
//! may be slow and still decide a statistic.

use super::summary::Scaled;
use crate::stats::Estimate;
use statrs::distribution::{DiscreteCDF, Poisson};

/// Samples count as correlated when their τ is above ½ by this, and by more than chance gives their number.
const MOST_EXCESS_TAU: f64 = 0.15;
/// Or when a rare value follows a rare value so often that chance would do it no more often than this.
const RAREST_CHANCE: f64 = 1e-5;
/// A statistic that changes fewer times than this has not been shown to mix.
const FEW_CHANGES: usize = 5;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Doubt {
    /// With its τ, in samples.
    Correlated(f64),
    /// It changed only this many times, and the network is within one such change of its samples.
    FewChanges(usize),
}

/// Each `block` of the samples is a chain.
pub(super) fn doubt(values: &Scaled, block: usize) -> Option<Doubt> {
    let defined = |block: &[f64]| block.iter().copied().filter(|value| !value.is_nan()).collect();
    let chains: Vec<Vec<f64>> = values.samples.chunks(block).map(defined).collect();
    let estimate = Estimate::of(&chains).filter(|estimate| estimate.variance > 0.0)?;
    let distance = |value: &f64| (value - estimate.mean).abs();
    let usual = values.defined().min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
    let unusual = values.defined().filter(|&value| value != usual).count() as f64;
    let tau = estimate.tau.unwrap_or(0.5);
    // A value that comes only a few times may come twice in a row by chance.
    if tau > 0.5 + MOST_EXCESS_TAU + 10.0 / unusual.sqrt() || rare_values_persist(&chains, usual, unusual) {
        return Some(Doubt::Correlated(tau));
    }

    let all: Vec<f64> = values.defined().collect();
    let steps: Vec<f64> = all.windows(2).map(|pair| (pair[1] - pair[0]).abs()).filter(|&step| step > 0.0).collect();
    // Far from the samples, the network differs from a rare count and from a slow one alike.
    let gap = all.iter().map(|value| (value - values.observed).abs()).fold(f64::INFINITY, f64::min);
    let is_near = steps.iter().any(|&step| gap <= step);
    (steps.len() < FEW_CHANGES && all.len() >= 4 * FEW_CHANGES && is_near).then_some(Doubt::FewChanges(steps.len()))
}

/// Among independent samples, two neighbours are both unusual with the square of the chance that one is.
fn rare_values_persist(chains: &[Vec<f64>], usual: f64, unusual: f64) -> bool {
    let neighbours = || chains.iter().flat_map(|chain| chain.windows(2));
    let both = neighbours().filter(|pair| pair[0] != usual && pair[1] != usual).count() as u64;
    let share = unusual / chains.iter().map(Vec::len).sum::<usize>() as f64;
    let expected = Poisson::new(neighbours().count() as f64 * share * share);
    both > 2 && expected.is_ok_and(|expected| expected.sf(both - 1) < RAREST_CHANCE)
}
