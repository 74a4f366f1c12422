//! Whether a rare phase could move a run's means, and how long a run must then be.
//!
//! A run that never meets a phase of probability f misses a mean by f Δ, where Δ is the phase's own shift of it. Its error
//! knows nothing of that. Once it has met the phase often, the error allows for it like for any other fluctuation.

use super::hubs::Neighbour;
use super::scout::Sighting;
use crate::sample::pace::EFFECTIVE_SAMPLES;
use crate::sample::plan::{Length, Plan};
use crate::stats::Estimate;

/// A phase is negligible if leaving it out moves no mean by more than this many errors.
const NEGLIGIBLE_ERRORS: f64 = 0.5;
/// The visits that the chains should make between them. With fewer, a run that is short of them also underrates its error.
const VISITS: f64 = 200.0;
/// More chains than this do not make each one shorter.
const MOST_SHARING_CHAINS: u32 = 4;

/// Whether a run of `plan` would be off if it never met this phase, which has these odds.
pub(super) fn matters(neighbour: &Neighbour, odds: f64, plan: &Plan, usual: &Sighting) -> bool {
    let sweeps = f64::from(plan.chains) * plan.guessed_sweeps() as f64;
    let error = |estimate: &Estimate| (estimate.variance * 2.0 * estimate.tau.unwrap_or(0.5) / sweeps).sqrt();
    // A precision makes the run longer until it is reached.
    let shrinkage = match plan.length {
        Length::Precision(relative) => (relative * usual.max_degree.mean / error(&usual.max_degree)).min(1.0),
        Length::Enough | Length::Sweeps(_) => 1.0,
    };
    let is_moved = |estimate: &Estimate, shift: f64| odds * shift > NEGLIGIBLE_ERRORS * shrinkage * error(estimate);
    let hub = f64::from(neighbour.hub_degree);
    let is_the_only_hub = neighbour.hubs.min(neighbour.usual_hubs) == 0;
    is_moved(&usual.second_moment, hub * hub / plan.model.nodes() as f64)
        || (is_the_only_hub && is_moved(&usual.max_degree, hub))
}

/// The τ for which a chain of automatic length makes its share of the visits, if `wait` sweeps pass between two.
pub(super) fn equivalent_tau(wait: f64, plan: &Plan) -> f64 {
    let visits_per_chain = VISITS / f64::from(plan.chains.min(MOST_SHARING_CHAINS));
    wait * visits_per_chain / (2.0 * EFFECTIVE_SAMPLES)
}

/// The longest such τ that an automatic length heeds: about half a minute for a small graph, and four times the usual
/// length for a large one.
pub(super) fn affordable_tau(plan: &Plan) -> f64 {
    const LINK_SWEEPS: f64 = (1u64 << 27) as f64;
    const MOST_SWEEPS: f64 = 1e6;
    const LEAST_SWEEPS: f64 = 1e4;
    (LINK_SWEEPS / (plan.model.links() + 1) as f64).clamp(LEAST_SWEEPS, MOST_SWEEPS) / (2.0 * EFFECTIVE_SAMPLES)
}
