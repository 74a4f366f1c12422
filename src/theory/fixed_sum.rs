//! The correction of the mean field for the fixed sum of the degrees.
//!
//! Equation (3) of `mean_field.rs` takes the nodes as independent, and so holds 2L only on average. That fails where a few
//! nodes carry the degrees' variance: a few hubs, or the few nodes that differ from a nearly forced degree. So its P_n are
//! taken as the weights of balls in boxes, whose sum is exactly 2L. See "The fixed sum" in `docs/theory.md`.

use super::boxes::{self, ExactDistribution};
use super::mean_field::MeanField;
use super::{Declined, Setting};
use crate::model::{Ensemble, Weights};

/// The sum is not fixed unless one node may hold this share of the variance. It would change the means by less.
const LEAST_SHARE: f64 = 0.01;
/// With larger degrees the convolutions would take longer than the mean field.
const LARGEST_DEGREE: u64 = 4096;
/// Where the sum cannot be fixed, the usual largest node may hold this share of the variance.
const MOST_UNCORRECTED_SHARE: f64 = 0.05;
/// In a power law's tail the mean field also underrates the hubs, and the two errors largely cancel. So a power law
/// without an end is corrected only if that changes a mean by this much.
const POWER_LAW_CHANGE: f64 = 0.015;

/// The distribution with the sum fixed, or `None` where the mean field's own stands.
pub(super) fn correction(setting: &Setting, solution: &MeanField) -> Result<Option<ExactDistribution>, Declined> {
    let mean = setting.mean_degree();
    let variance = solution.second_moment() - mean * mean;
    let share_of = |degree: f64| (degree - mean).powi(2) / (setting.nodes * variance).max(1.0);
    if share_of(solution.last_degree() as f64).max(share_of(solution.bins[0].first)) < LEAST_SHARE {
        return Ok(None);
    }
    let is_power_law = setting.weights.beta().is_some() && setting.weights.max_degree().is_none();
    let Some(corrected) = with_fixed_sum(setting, solution) else {
        // A tail that is not damped away has nodes at every scale, which share the variance.
        let has_a_tail = is_power_law && variance > LEAST_SHARE;
        if has_a_tail || share_of(solution.max_degree()) < MOST_UNCORRECTED_SHARE {
            return Ok(None);
        }
        return Err("a few nodes differ from the rest, and the sum over them cannot be done at this size".into());
    };
    let change = |new: f64, old: f64| (new / old - 1.0).abs();
    let largest_change = change(corrected.max_degree, solution.max_degree())
        .max(change(corrected.second_moment(), solution.second_moment()));
    Ok((!is_power_law || largest_change > POWER_LAW_CHANGE).then_some(corrected))
}

/// `None` if the sum is too long, or lost in rounding.
pub(super) fn with_fixed_sum(setting: &Setting, solution: &MeanField) -> Option<ExactDistribution> {
    let last = Some(solution.last_degree()).filter(|&last| last <= LARGEST_DEGREE)?;
    let weights = Weights::from_table((0..=last).map(|n| (n as u32, solution.probability(n)))).ok()?;
    // A size between two whole numbers takes the nearest.
    let boxes =
        Setting { ensemble: Ensemble::Multi, weights, nodes: setting.nodes.round(), ends: setting.ends.round() };
    boxes::solve(&boxes, &|| true).ok()
}
