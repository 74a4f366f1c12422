//! How slowly the number of hubs changes, once the scouts have met.
//!
//! Where it varied, its τ says so. Where it never did, one hub more or one fewer may be a phase of its own, or a rare
//! one. A new scout then starts there, and the time that it takes to come back is how long such a phase lives.

use super::scout::{Scout, Sighting, count_from};
use crate::model::{DegreeCount, Histogram, Model, SEARCH_BUDGET};
use crate::sample::plan::Plan;
use crate::sample::start;

/// A count that varies less than this says too little about its τ, and counts as frozen.
const LEAST_VARIANCE: f64 = 0.02;
/// At most this many frozen counts are tried with one hub more and one fewer, from the largest hubs down.
const MOST_FROZEN: usize = 3;

/// A number of nodes of degree `threshold` or more.
#[derive(Clone, Copy)]
struct HubCount {
    threshold: u32,
    hubs: u32,
}

pub(super) struct HubDynamics {
    /// The sweeps that the slowest count takes to change.
    pub tau: f64,
    pub trap: Option<Trap>,
}

/// A phase from which a scout did not come back.
pub(super) struct Trap {
    pub degrees: Histogram,
    pub in_words: String,
}

impl HubDynamics {
    /// A scout gives up after `most_sweeps`. `None` if it was told to stop.
    pub fn of(plan: &Plan, sightings: &[Sighting], most_sweeps: u64, keep_going: &dyn Fn() -> bool) -> Option<Self> {
        let mut tau = slowest_varying_count(sightings);
        for usual in frozen_counts(&plan.model, sightings) {
            let HubCount { threshold, hubs } = usual;
            for other in [hubs - 1, hubs + 1] {
                let Some(degrees) = with_hubs(&plan.model, &sightings[0].end, usual, other) else { continue };
                let mut chain = Scout::new(plan, &format!("{other} hubs from {threshold}"), degrees).chain;
                while count_from(&chain.histogram(), threshold) != hubs {
                    if !keep_going() {
                        return None;
                    }
                    chain.advance();
                    if chain.sweeps() >= most_sweeps {
                        let degrees = chain.histogram();
                        let stuck = count_from(&degrees, threshold);
                        let in_words = format!(
                            "it has phases with {hubs} and with {stuck} nodes of degree {threshold} or more, and {most_sweeps} sweeps did not lead from one to the other"
                        );
                        return Some(Self { tau, trap: Some(Trap { degrees, in_words }) });
                    }
                }
                tau = tau.max(chain.sweeps() as f64 / 2.0);
            }
        }
        Some(Self { tau, trap: None })
    }
}

/// The longest τ of a count that varies, as the median scout sees it.
fn slowest_varying_count(sightings: &[Sighting]) -> f64 {
    let mut slowest = 0f64;
    for at in 0..sightings[0].counts.len() {
        let seen = sightings.iter().map(|sighting| sighting.counts[at].nodes);
        let mut taus: Vec<f64> =
            seen.map(|count| count.tau.filter(|_| count.variance >= LEAST_VARIANCE).unwrap_or(0.0)).collect();
        taus.sort_by(f64::total_cmp);
        slowest = slowest.max(taus[taus.len() / 2]);
    }
    slowest
}

/// The distinct numbers of hubs that no scout saw change, the largest hubs first.
fn frozen_counts(model: &Model, sightings: &[Sighting]) -> Vec<HubCount> {
    let mut frozen = Vec::new();
    for (at, count) in sightings[0].counts.iter().enumerate() {
        let is_frozen = sightings.iter().all(|sighting| sighting.counts[at].nodes.variance < LEAST_VARIANCE);
        let hubs = count_from(&sightings[0].end, count.threshold);
        if is_frozen && hubs > 0 && 2 * hubs < model.node_count() {
            frozen.push(HubCount { threshold: count.threshold, hubs });
        }
    }
    frozen.dedup_by_key(|count| count.hubs);
    frozen.into_iter().rev().take(MOST_FROZEN).collect()
}

/// Degrees with `wanted` hubs like the `usual` ones of `found`, and the other nodes as equal as can be.
fn with_hubs(model: &Model, found: &[DegreeCount], usual: HubCount, wanted: u32) -> Option<Histogram> {
    let mut hubs: Histogram = found.iter().copied().filter(|row| row.degree >= usual.threshold).collect();
    hubs[0].nodes = hubs[0].nodes + wanted - usual.hubs;
    // One more hub may need them all a little smaller.
    let same_ends = f64::from(usual.hubs) / f64::from(wanted.max(usual.hubs));
    for scale in [1.0, same_ends] {
        let scaled = |row: &DegreeCount| {
            DegreeCount::new(model.support().at_most((f64::from(row.degree) * scale) as u32), row.nodes)
        };
        if let Some(degrees) = start::completed(model, hubs.iter().map(scaled).collect(), &mut (SEARCH_BUDGET / 10))
            && count_from(&degrees, usual.threshold) == wanted
        {
            return Some(degrees);
        }
    }
    None
}
