//! Regrouping, a Metropolis–Hastings step for weights with gaps: three or more nodes draw new degrees with the same sum.
//!
//! Any move on two nodes keeps their sum, and on the degrees 1, 2 and 5 that never changes the histogram. Here all but the
//! last node draw their new degrees from a fixed distribution r, and the last takes what they leave. The nodes that
//! shrink give random ends to those that grow. The ways to do so cancel the n! of the nodes' weights, which leaves
//!
//! ```text
//! min[1, ∏_all p(new)/p(old) · ∏_{all but the last} r(old)/r(new)]
//! ```
//!
//! as the chance to accept, if the graph stays simple.

use super::interface::Move;
use crate::graph::Wiring;
use crate::model::{Model, Support, Tilted};
use crate::random::Rng;
use rand::{RngExt, seq::SliceRandom};
use rand_distr::{Distribution, weighted::WeightedAliasIndex};

/// The chance that a group takes one more node. So any number can regroup at once, though seldom.
const ONE_MORE: f64 = 0.7;
/// r is the tilted p, plus this much spread evenly over the degrees, so that none is out of reach.
const EVEN_SHARE: f64 = 0.1;
const NODES_PER_ATTEMPT: usize = 2;
const LEAST_ATTEMPTS: usize = 32;

pub(super) struct Regroup {
    /// `None` where trades reach every histogram.
    proposal: Option<DegreeProposal>,
    attempts: usize,
}

struct DegreeProposal {
    /// By rising degree.
    allowed: Vec<AllowedDegree>,
    /// Draws a place in that list from r.
    picker: WeightedAliasIndex<f64>,
}

#[derive(Clone, Copy)]
struct AllowedDegree {
    degree: u32,
    ln_p: f64,
    ln_r: f64,
}

struct Member {
    node: u32,
    new_degree: u32,
}

pub(super) fn new(model: &Model, _: &Wiring) -> Regroup {
    let has_stuck_pair = |support: &Support| support.stuck_pair(model.nodes() as u64, model.ends()).is_some();
    let is_needed =
        has_stuck_pair(model.support()) || has_stuck_pair(&model.support().without_valleys(model.weights()));
    Regroup {
        proposal: if is_needed { DegreeProposal::new(model) } else { None },
        attempts: (model.nodes() / NODES_PER_ATTEMPT).max(LEAST_ATTEMPTS),
    }
}

impl Move for Regroup {
    fn sweep(&mut self, graph: &mut Wiring, rng: &mut Rng) -> Option<f64> {
        let proposal = self.proposal.as_ref()?;
        let mut group = Vec::new();
        for _ in 0..self.attempts {
            if let Some(ln_ratio) = proposal.draw(graph, &mut group, rng)
                && rng.random::<f64>() < ln_ratio.exp()
            {
                hand_over(graph, &group, rng);
            }
        }
        None
    }
}

impl DegreeProposal {
    fn new(model: &Model) -> Option<Self> {
        let support = model.support();
        let degrees: Vec<u32> = std::iter::successors(Some(support.min), |&n| support.above(n)).collect();
        let tilted = Tilted::new(model, support.max, 0.0);
        let r: Vec<f64> =
            degrees.iter().map(|&n| tilted.probability(model, n) + EVEN_SHARE / degrees.len() as f64).collect();
        let entry = |(&degree, r): (&u32, &f64)| AllowedDegree {
            degree,
            ln_p: model.weights().ln_weight(degree),
            ln_r: r.ln(),
        };
        Some(Self { allowed: degrees.iter().zip(&r).map(entry).collect(), picker: WeightedAliasIndex::new(r).ok()? })
    }

    fn find(&self, degree: u32) -> Option<AllowedDegree> {
        let at = self.allowed.binary_search_by_key(&degree, |allowed| allowed.degree).ok()?;
        Some(self.allowed[at])
    }

    /// Fills `group`, and returns ln of the Metropolis–Hastings ratio. `None` if a node came twice, or the last one is
    /// left with a forbidden degree.
    fn draw(&self, graph: &Wiring, group: &mut Vec<Member>, rng: &mut Rng) -> Option<f64> {
        let mut ln_ratio = 0.0;
        let mut ends_left = 0i64;
        group.clear();
        loop {
            let node = rng.random_range(0..graph.node_count());
            if group.iter().any(|member| member.node == node) {
                return None;
            }
            let old = self.find(graph.degree(node))?;
            ends_left += i64::from(old.degree);
            let is_last = group.len() >= 2 && !rng.random_bool(ONE_MORE);
            if is_last {
                let new = self.find(ends_left.try_into().ok()?)?;
                group.push(Member { node, new_degree: new.degree });
                return Some(ln_ratio + new.ln_p - old.ln_p);
            }
            let new = self.allowed[self.picker.sample(rng)];
            ln_ratio += (new.ln_p - new.ln_r) - (old.ln_p - old.ln_r);
            ends_left -= i64::from(new.degree);
            group.push(Member { node, new_degree: new.degree });
        }
    }
}

/// Gives each node its new degree, unless that makes a loop or a repeated link.
fn hand_over(graph: &mut Wiring, group: &[Member], rng: &mut Rng) {
    let mut given_ends = Vec::new();
    let mut takers = Vec::new();
    for &Member { node, new_degree } in group {
        let degree = graph.degree(node);
        if new_degree < degree {
            let mut ends = graph.ends(node).to_vec();
            let (chosen, _) = ends.partial_shuffle(rng, (degree - new_degree) as usize);
            given_ends.extend_from_slice(chosen);
        } else {
            takers.extend(std::iter::repeat_n(node, (new_degree - degree) as usize));
        }
    }
    takers.shuffle(rng);
    let givers: Vec<u32> = given_ends.iter().map(|&end| graph.owner(end)).collect();
    for (&end, &taker) in given_ends.iter().zip(&takers) {
        graph.move_end(end, taker);
    }
    if given_ends.iter().any(|&end| is_loop_or_repeat(graph, end)) {
        for (&end, &giver) in given_ends.iter().zip(&givers) {
            graph.move_end(end, giver);
        }
    }
}

fn is_loop_or_repeat(graph: &Wiring, end: u32) -> bool {
    let node = graph.owner(end);
    let far_node = graph.across(end);
    far_node == node || graph.ends(node).iter().any(|&other| other != end && graph.across(other) == far_node)
}
