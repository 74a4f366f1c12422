//! Independent copies of a network, in which every node keeps its degrees.
//!
//! Statistics that never change show no mixing, so a pilot watches the links themselves. If the links that differ after
//! one gap are D₁, and after two gaps D₂, then D₂/D₁ − 1 is the correlation that a gap leaves. Links that cannot move count
//! in neither. It must be small for the nodes of every range of degrees.

use super::rewiring::Rewiring;
use crate::error::{Error, Result, invalid};
use crate::graph::{Components, Graph, Kind, Slots, group_of};
use crate::monitor::Gauge;
use crate::random::{Rng, stream};

/// Copies are dealt to this many chains in turn, whatever the threads.
pub(crate) const LANES: usize = 8;
/// The correlation that a gap may leave.
const MOST_CORRELATION: f64 = 0.02;
/// A correlation is measured for each range, so one counts only beyond this many of its errors.
const ERRORS: f64 = 2.5;
const FIRST_GAP: usize = 4;
/// The longest gap, in sweeps and in link-sweeps.
const LONGEST_GAP: usize = 4096;
const MOST_GAP_WORK: usize = 1 << 27;
/// A trial of a gap repeats it until this many links have been compared, within these bounds.
const TRIAL_LINKS: usize = 1 << 18;
const TRIAL_GAPS: std::ops::RangeInclusive<usize> = 4..=600;
/// A range of degrees in which fewer links have changed prolongs the trial, up to this many gaps.
const FEW_CHANGES: f64 = 400.0;
const LONG_TRIAL: usize = 40;
/// Gaps after the pilot's trials, so that nothing is left even of a network that is very far from its null.
const BURN_IN_GAPS: usize = 3;

pub(crate) struct Copies {
    start: Rewiring,
    seed: u64,
    /// In sweeps.
    pub gap: usize,
    /// Whether the network is the only graph with its degrees.
    pub is_unique: bool,
    pub warning: Option<String>,
}

/// One chain of copies.
pub(crate) struct CopyLane {
    chain: Rewiring,
    rng: Rng,
    gap: usize,
}

impl CopyLane {
    pub fn next(&mut self, gauge: &Gauge) -> Result<&Slots> {
        advance(&mut self.chain, self.gap, false, &mut self.rng, gauge)?;
        Ok(&self.chain.slots)
    }
}

fn advance(chain: &mut Rewiring, sweeps: usize, is_tuning: bool, rng: &mut Rng, gauge: &Gauge) -> Result {
    (0..sweeps).try_for_each(|_| gauge.keep_going().then(|| chain.sweep(is_tuning, rng)).ok_or_else(Error::interrupted))
}

/// Refuses to keep a network connected where that is impossible, or not known to reach every such graph.
pub(crate) fn check_connected(graph: &Graph, kind: Kind) -> Result {
    if kind != Kind::Undirected {
        return invalid(
            "--connected is for undirected networks of one mode: for others, the moves are not known to reach every connected graph",
        );
    }
    match Components::of(graph.nodes() as u32, graph.links()).count {
        1 => Ok(()),
        pieces => invalid(format!(
            "--connected needs a connected network, but this one is in {pieces} pieces; keep its largest component, or leave the flag out"
        )),
    }
}

impl Copies {
    pub fn new(graph: &Graph, kind: Kind, is_connected: bool, seed: u64, gauge: &Gauge) -> Result<Self> {
        let (mut chain, mut rng) = (Rewiring::new(graph, kind, is_connected), stream(seed, "pilot of copies"));
        if super::unique::is_unique(&chain.slots) {
            return Ok(Self { start: chain, seed, gap: 0, is_unique: true, warning: None });
        }
        let (mut gap, mut warning) = (FIRST_GAP, None);
        advance(&mut chain, 4 * FIRST_GAP, true, &mut rng, gauge)?;
        loop {
            advance(&mut chain, gap, true, &mut rng, gauge)?;
            let correlation = trial(&mut chain, gap, &mut rng, gauge)?;
            if correlation <= MOST_CORRELATION {
                break;
            }
            if gap >= longest_gap(graph) {
                let state = if correlation < 1.0 {
                    format!("keep a correlation of {correlation:.2}")
                } else {
                    "barely move".into()
                };
                warning = Some(format!(
                    "even after {gap} sweeps the links {state}, so the copies are not independent of each other or of the network"
                ));
                break;
            }
            // As if the correlation fell exponentially.
            let factor = (0.8 * MOST_CORRELATION).ln() / correlation.min(0.99).ln();
            gap = ((gap as f64 * factor.min(4.0)).ceil() as usize).min(longest_gap(graph));
        }
        advance(&mut chain, BURN_IN_GAPS * gap, false, &mut rng, gauge)?;
        Ok(Self { start: chain, seed, gap, is_unique: false, warning })
    }

    /// Makes the gap longer, unless it is the longest already.
    pub fn lengthen(&mut self, graph: &Graph, factor: usize) -> bool {
        let longer = (factor * self.gap).min(longest_gap(graph));
        std::mem::replace(&mut self.gap, longer) < longer
    }

    /// All lanes start where the pilot ended, so their first copies are two gaps apart.
    pub fn lane(&self, index: usize) -> CopyLane {
        CopyLane {
            chain: self.start.clone(),
            rng: stream(self.seed, &format!("copies {index} {}", self.gap)),
            gap: self.gap,
        }
    }
}

fn longest_gap(graph: &Graph) -> usize {
    (MOST_GAP_WORK / graph.links().len().max(1)).clamp(16 * FIRST_GAP, LONGEST_GAP)
}

/// The largest correlation that `gap` leaves in a range of degrees, less its errors; 1 if nothing moves.
fn trial(chain: &mut Rewiring, gap: usize, rng: &mut Rng, gauge: &Gauge) -> Result<f64> {
    let least = (TRIAL_LINKS / chain.slots.link_count()).clamp(*TRIAL_GAPS.start(), *TRIAL_GAPS.end());
    let mut earlier = std::collections::VecDeque::from([chain.slots.clone()]);
    // By range: the sums of D₁, D₂ and (D₂ − D₁)².
    let mut rounds = 0.0;
    let mut sums = [[0f64; 3]; crate::graph::GROUPS];
    for made in 0..least.max(LONG_TRIAL) {
        advance(chain, gap, false, rng, gauge)?;
        if earlier.len() == 2 {
            let [near, far] = [&earlier[1], &earlier[0]].map(|before| changes(before, &chain.slots));
            for (sum, (near, far)) in sums.iter_mut().zip(near.into_iter().zip(far)) {
                *sum = [sum[0] + near, sum[1] + far, sum[2] + (far - near).powi(2)];
            }
            earlier.pop_front();
            rounds += 1.0;
        }
        earlier.push_back(chain.slots.clone());
        let has_few = |sum: &[f64; 3]| sum[0] > 0.0 && sum[0] < FEW_CHANGES;
        if made >= least && sums.iter().any(|sum| sum[0] > 0.0) && !sums.iter().any(has_few) {
            break;
        }
    }
    let correlation = |&[near, far, squares]: &[f64; 3]| {
        let scatter = (squares - (far - near).powi(2) / rounds).max(0.0).sqrt();
        (far - near - ERRORS * scatter) / near
    };
    Ok(sums.iter().filter(|sum| sum[0] > 0.0).map(correlation).reduce(f64::max).unwrap_or(1.0))
}

/// By range of degrees: the link ends that lead elsewhere than they did.
fn changes(before: &Slots, now: &Slots) -> [f64; crate::graph::GROUPS] {
    let (mut changes, mut marked_by) = ([0.0; crate::graph::GROUPS], vec![u32::MAX; now.holders() as usize]);
    for holder in 0..now.holders() {
        before.neighbours(holder).iter().for_each(|&other| marked_by[other as usize] = holder);
        let neighbours = now.neighbours(holder);
        changes[group_of(neighbours.len() as u32)] +=
            neighbours.iter().filter(|&&other| marked_by[other as usize] != holder).count() as f64;
    }
    changes
}

/// A number that any change of a link changes at random, to show whether successive copies are alike.
pub(super) fn fingerprint(graph: &Graph) -> f64 {
    let mixed = |&[a, b]: &[u32; 2]| {
        let product = (u64::from(a) << 32 | u64::from(b)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (product ^ product >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 44
    };
    graph.links().iter().map(mixed).sum::<u64>() as f64
}

/// The warning for a network without odd cycles whose copies have them.
pub(crate) fn two_mode_warning(network: &Graph, kind: Kind, copies: &Copies, gauge: &Gauge) -> Result<Option<String>> {
    const TRIED: usize = 8;
    let is_odd = |graph: &Graph| Components::of(graph.nodes() as u32, graph.links()).has_odd_cycle;
    if kind != Kind::Undirected || is_odd(network) {
        return Ok(None);
    }
    let mut lane = copies.lane(LANES);
    for _ in 0..TRIED {
        if !is_odd(&lane.next(gauge)?.graph()) {
            return Ok(None);
        }
    }
    Ok(Some("the network has no cycle of odd length, while its copies nearly always do. If it links two kinds of node, add --bipartite, or the null will differ from it for that reason alone".into()))
}
