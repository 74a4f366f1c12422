//! For weights with gaps: three or more nodes draw new degrees with the same sum.
//!
//! Any move on two nodes keeps their sum, and on the degrees 1, 2 and 5 that never changes the histogram. Here the nodes
//! that shrink give random ends to those that grow. The ways to do so cancel the n! of the nodes' weights, which leaves
//! the Metropolis rule of balls in boxes, and the graph must stay simple.

use super::interface::Move;
use crate::graph::Wiring;
use crate::model::{Model, Tilted};
use crate::sample::random::Rng;
use rand::{RngExt, seq::SliceRandom};
use rand_distr::{Distribution, weighted::WeightedAliasIndex};

/// The chance that a group takes one more node. So any number can regroup at once, though seldom.
const ONE_MORE: f64 = 0.7;
/// Rare degrees are offered as if they had this share between them, so that none is out of reach.
const EVEN_SHARE: f64 = 0.1;
const NODES_PER_ATTEMPT: usize = 2;
const LEAST_ATTEMPTS: usize = 32;

pub(super) struct Regroup(Option<Offers>);

struct Offers {
    attempts: usize,
    /// The allowed degrees, rising, each with ln p_n and ln of the chance that it is offered.
    degrees: Vec<(u32, f64, f64)>,
    picker: WeightedAliasIndex<f64>,
}

pub(super) fn new(model: &Model, _: &Wiring) -> Regroup {
    let offers = || {
        let (support, weights) = (model.support(), model.weights());
        // Where every two nodes can even out their degrees, trades reach every histogram.
        let without_valleys = support.without_valleys(weights);
        [support, &without_valleys]
            .iter()
            .find_map(|support| support.stuck_pair(model.nodes() as u64, model.ends()))?;
        let allowed: Vec<u32> = std::iter::successors(Some(support.min), |&n| support.above(n)).collect();
        let tilted = Tilted::new(model, support.max, 0.0);
        let chances: Vec<f64> =
            allowed.iter().map(|&n| tilted.probability(model, n) + EVEN_SHARE / allowed.len() as f64).collect();
        Some(Offers {
            attempts: (model.nodes() / NODES_PER_ATTEMPT).max(LEAST_ATTEMPTS),
            degrees: allowed.iter().zip(&chances).map(|(&n, chance)| (n, weights.ln_weight(n), chance.ln())).collect(),
            picker: WeightedAliasIndex::new(chances).ok()?,
        })
    };
    Regroup(offers())
}

impl Move for Regroup {
    fn sweep(&mut self, graph: &mut Wiring, rng: &mut Rng) -> Option<f64> {
        let (offers, mut group) = (self.0.as_ref()?, Vec::new());
        for _ in 0..offers.attempts {
            if offers.draw(graph, &mut group, rng).is_some_and(|ln_ratio| rng.random::<f64>() < ln_ratio.exp()) {
                hand_over(graph, &group, rng);
            }
        }
        None
    }
}

impl Offers {
    /// Fills `group` with nodes and their new degrees, and returns ln of the Metropolis–Hastings ratio.
    fn draw(&self, graph: &Wiring, group: &mut Vec<(u32, u32)>, rng: &mut Rng) -> Option<f64> {
        let place = |degree: u32| self.degrees.binary_search_by_key(&degree, |row| row.0).ok();
        let (mut ln_ratio, mut left) = (0.0, 0i64);
        group.clear();
        loop {
            let node = rng.random_range(0..graph.node_count());
            if group.iter().any(|&(member, _)| member == node) {
                return None;
            }
            let (old, old_weight, old_chance) = self.degrees[place(graph.degree(node))?];
            left += i64::from(old);
            if group.len() >= 2 && !rng.random_bool(ONE_MORE) {
                // The last node takes what the others leave.
                let (new, new_weight, _) = self.degrees[place(left.try_into().ok()?)?];
                group.push((node, new));
                return Some(ln_ratio + new_weight - old_weight);
            }
            let (new, new_weight, new_chance) = self.degrees[self.picker.sample(rng)];
            ln_ratio += (new_weight - new_chance) - (old_weight - old_chance);
            left -= i64::from(new);
            group.push((node, new));
        }
    }
}

/// Gives each node its new degree, unless that makes a loop or a repeated link.
fn hand_over(graph: &mut Wiring, group: &[(u32, u32)], rng: &mut Rng) {
    let (mut given, mut takers) = (Vec::new(), Vec::new());
    for &(node, new) in group {
        let old = graph.degree(node);
        if new < old {
            let mut ends = graph.ends(node).to_vec();
            given.extend(ends.partial_shuffle(rng, (old - new) as usize).0.iter().map(|&end| (end, node)));
        }
        takers.extend(std::iter::repeat_n(node, new.saturating_sub(old) as usize));
    }
    takers.shuffle(rng);
    given.iter().zip(&takers).for_each(|(&(end, _), &taker)| graph.move_end(end, taker));
    let is_sound = |(&(end, _), &taker): (&(u32, u32), &u32)| {
        let other = graph.across(end);
        other != taker && graph.ends(taker).iter().all(|&own| own == end || graph.across(own) != other)
    };
    if !given.iter().zip(&takers).all(is_sound) {
        given.iter().for_each(|&(end, giver)| graph.move_end(end, giver));
    }
}
