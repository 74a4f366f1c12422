//! The numbers of hubs that hardly varied among the scouts, and the phases next to them.
//!
//! One hub more or one fewer may be a phase of its own, or a rare one. That holds where there is no hub at all, too.

use super::scout::{Scout, Sighting, count_from};
use crate::model::{DegreeCount, Histogram, Model, SEARCH_BUDGET};
use crate::sample::landscape::valleys;
use crate::sample::moves::HubRange;
use crate::sample::plan::Plan;
use crate::sample::start;

/// A count that varies less than this in one scout says too little about its τ.
const LEAST_VARIANCE_FOR_TAU: f64 = 0.02;
/// A count is frozen if it varies less than this over all scouts. A run of the usual length sees its other values too
/// seldom for an error.
const FROZEN_VARIANCE: f64 = 0.1;
/// At most this many frozen counts of hubs are examined, from the largest hubs down.
const MOST_FROZEN: usize = 3;

/// A phase with one hub more or fewer than the usual one. Hubs are the nodes of degree `threshold` or more.
pub(super) struct Neighbour {
    pub threshold: u32,
    pub usual_hubs: u32,
    pub hubs: u32,
    /// The degrees of one of its graphs.
    pub degrees: Histogram,
    /// The degree of the hub that comes or goes.
    pub hub_degree: u32,
}

/// How a scout that started in a neighbouring phase fared.
pub(super) enum Return {
    After {
        sweeps: u64,
    },
    /// It still had these degrees when it gave up.
    Never(Histogram),
}

impl Neighbour {
    /// Where the usual phase has no such hub, no burn-in will tune the lifts for one.
    pub fn unseen_hubs(&self) -> Option<HubRange> {
        // A hub's degree scatters like a Poisson number, about a peak that the tilt may move.
        let reach = self.hub_degree + self.hub_degree / 8 + 3 * self.hub_degree.isqrt();
        (self.usual_hubs == 0).then_some(HubRange { valley: self.threshold, reach })
    }

    /// A scout of `plan` that starts in this phase.
    pub fn scout(&self, plan: &Plan, purpose: &str) -> Scout {
        let name = format!("{} hubs from {}{purpose}", self.hubs, self.threshold);
        let mut scout = Scout::new(plan, &name, self.degrees.clone());
        if let Some(hubs) = self.unseen_hubs() {
            scout.chain.expect_rare_hubs(hubs);
        }
        scout
    }

    /// The time to come back is how long this phase lives. `None` if it was told to stop.
    pub fn time_return(&self, plan: &Plan, most_sweeps: u64, keep_going: &dyn Fn() -> bool) -> Option<Return> {
        let mut chain = self.scout(plan, "").chain;
        while count_from(&chain.histogram(), self.threshold) != self.usual_hubs {
            if !keep_going() {
                return None;
            }
            if chain.sweeps() >= most_sweeps {
                return Some(Return::Never(chain.histogram()));
            }
            chain.advance();
        }
        Some(Return::After { sweeps: chain.sweeps() })
    }
}

/// The longest τ of a count that varies, as the median scout sees it.
pub(super) fn slowest_varying_count(sightings: &[Sighting]) -> f64 {
    let mut slowest = 0f64;
    for at in 0..sightings[0].counts.len() {
        let seen = sightings.iter().map(|sighting| sighting.counts[at].nodes);
        let mut taus: Vec<f64> =
            seen.map(|count| count.tau.filter(|_| count.variance >= LEAST_VARIANCE_FOR_TAU).unwrap_or(0.0)).collect();
        taus.sort_by(f64::total_cmp);
        slowest = slowest.max(taus[taus.len() / 2]);
    }
    slowest
}

/// A count of nodes, over all scouts.
#[derive(Clone, Copy)]
struct PooledCount {
    threshold: u32,
    mean: f64,
    variance: f64,
}

impl PooledCount {
    fn all(sightings: &[Sighting]) -> Vec<Self> {
        let scouts = sightings.len() as f64;
        let pooled = |at: usize| Self {
            threshold: sightings[0].counts[at].threshold,
            mean: sightings.iter().map(|sighting| sighting.counts[at].nodes.mean).sum::<f64>() / scouts,
            variance: sightings.iter().map(|sighting| sighting.counts[at].nodes.variance).sum::<f64>() / scouts,
        };
        (0..sightings[0].counts.len()).map(pooled).collect()
    }

    fn usual(&self) -> u32 {
        self.mean.round() as u32
    }
}

/// The phases next to every frozen count that a graph can have.
pub(super) fn neighbours(model: &Model, sightings: &[Sighting]) -> Vec<Neighbour> {
    let counts = PooledCount::all(sightings);
    let mut found = Vec::new();
    for count in frozen_hubs(model, &counts) {
        let has_the_usual = |sighting: &&Sighting| count_from(&sighting.end, count.threshold) == count.usual();
        let Some(sighting) = sightings.iter().find(has_the_usual) else { continue };
        for hubs in [count.usual() - 1, count.usual() + 1] {
            found.extend(with_other_hubs(model, &sighting.end, count.threshold, hubs));
        }
    }
    for valley in valleys(model) {
        // The scouts count from a few degrees only. Beyond the first that has hardly a node, none has.
        let is_nearly_empty = |count: &&PooledCount| count.mean < FROZEN_VARIANCE && count.threshold <= valley.peak;
        let Some(empty) = counts.iter().find(is_nearly_empty) else { continue };
        found.extend(with_a_first_hub(model, valley.bottom.max(empty.threshold), valley.peak));
    }
    found
}

/// For each frozen number of hubs, the threshold that lies deepest in the gap below them. The largest hubs come first.
fn frozen_hubs(model: &Model, counts: &[PooledCount]) -> Vec<PooledCount> {
    let mut frozen = Vec::new();
    for same in counts.chunk_by(|a, b| a.usual() == b.usual()).rev() {
        let least = same.iter().map(|count| count.variance).fold(f64::INFINITY, f64::min);
        let steadiest: Vec<&PooledCount> = same.iter().filter(|count| count.variance == least).collect();
        let count = *steadiest[steadiest.len() / 2];
        if least < FROZEN_VARIANCE && count.usual() > 0 && 2 * count.usual() < model.node_count() {
            frozen.push(count);
        }
    }
    frozen.truncate(MOST_FROZEN);
    frozen
}

/// `wanted` hubs like those of `usual`, and the other nodes as equal as can be.
fn with_other_hubs(model: &Model, usual: &[DegreeCount], threshold: u32, wanted: u32) -> Option<Neighbour> {
    let usual_hubs = count_from(usual, threshold);
    let mut hubs: Histogram = usual.iter().copied().filter(|row| row.degree >= threshold).collect();
    hubs[0].nodes = hubs[0].nodes + wanted - usual_hubs;
    // One more hub may need them all a little smaller.
    let same_ends = f64::from(usual_hubs) / f64::from(wanted.max(usual_hubs));
    for scale in [1.0, same_ends] {
        let scaled = |row: &DegreeCount| {
            DegreeCount::new(model.support().at_most((f64::from(row.degree) * scale) as u32), row.nodes)
        };
        if let Some(degrees) = start::completed(model, hubs.iter().map(scaled).collect(), &mut (SEARCH_BUDGET / 10))
            && count_from(&degrees, threshold) == wanted
        {
            return Some(Neighbour { threshold, usual_hubs, hubs: wanted, degrees, hub_degree: hubs[0].degree });
        }
    }
    None
}

/// One hub as near to `peak` as a graph allows, and the other nodes as equal as can be.
fn with_a_first_hub(model: &Model, threshold: u32, peak: u32) -> Option<Neighbour> {
    for hub_degree in start::degrees_down_from(model, peak).take_while(|&degree| degree >= threshold) {
        if let Some(degrees) = start::completed(model, vec![DegreeCount::new(hub_degree, 1)], &mut (SEARCH_BUDGET / 10))
            && count_from(&degrees, threshold) == 1
        {
            return Some(Neighbour { threshold, usual_hubs: 0, hubs: 1, degrees, hub_degree });
        }
    }
    None
}
