//! One lift: a heat bath among the graphs of a random path.
//!
//! From the present graph the lifted node gives its link ends away one at a time, and from the same graph it also takes
//! ends one at a time. That makes a path G_n of graphs, one for each degree n of the node.
//!
//! - A step up takes one of the F ends that a partner may give and that make no loop or repeat, uniformly.
//! - A step down gives one of the node's n ends, uniformly, to a partner of degree m with the chance a(m)/A.
//!
//! The lift then picks G_n in proportion to W_n: the weight of G_n, times the chance that a lift from G_n would have
//! picked this node and made this very path. That is detailed balance. For neighbours on the path,
//!
//! ```text
//! W_n / W_{n−1} = [w(n)/g(n)] / [w(n − 1)/g(n − 1)]  ·  w(m)/w(m + 1)  ·  [a(m) / (A n)] / [1/F]
//!                 the lifted node                       its partner       step down / step up
//! ```
//!
//! with w(n) = p_n n!, and g(n) the number of nodes in G_n whose degree has the ⌊log₂ n⌋ of this one, as the node was
//! picked among those. m and A are those of G_n, and F is that of G_{n−1}. Since
//! a(m) ≈ w(m + 1)/w(m) times a constant, the partner nearly cancels, and W_n scatters little from path to path. A degree
//! that the weights forbid has W_n = 0, but the path goes on through it.

use super::partners::Partners;
use super::weights::NodeWeights;
use crate::graph::group_of;
use crate::random::Rng;
use rand::RngExt;

/// Gumbel noise exceeds this less often than rounding errors decide a draw.
const LARGEST_NOISE: f64 = 40.0;

/// An end that went from one node to another.
#[derive(Clone, Copy)]
struct Step {
    end: u32,
    from: u32,
    to: u32,
    /// ln of the change of W, without the lifted node's own factor w/g.
    ln_factor: f64,
}

#[derive(Clone, Copy)]
enum Direction {
    Down,
    Up,
}

/// Gives `node` a degree up to `reach`. A node above that is left alone, as no lift could bring it back.
pub(super) fn lift(partners: &mut Partners, weights: &NodeWeights, node: u32, reach: u32, rng: &mut Rng) {
    let start = partners.graph().degree(node);
    if start > reach {
        return;
    }
    partners.begin_lift(node);
    let mut path = Path { partners, weights, node };

    // The graph with the largest ln W + Gumbel noise is a draw in proportion to W, with no need to store the path.
    let mut best_score = path.ln_own_factor() + gumbel_noise(rng);
    let mut steps_to_best = Vec::new();
    for (direction, length) in [(Direction::Down, start - weights.least), (Direction::Up, reach - start)] {
        let mut steps = Vec::new();
        let mut ln_factors = 0.0;
        let mut best_length = None;
        for _ in 0..length {
            let Some(step) = path.step(direction, rng) else { break };
            steps.push(step);
            ln_factors += step.ln_factor;
            let ln_weight = ln_factors + path.ln_own_factor();
            if ln_weight + LARGEST_NOISE > best_score {
                let score = ln_weight + gumbel_noise(rng);
                if score > best_score {
                    best_score = score;
                    best_length = Some(steps.len());
                }
            }
        }
        for step in steps.iter().rev() {
            path.partners.move_end(step.end, step.from);
        }
        if let Some(length) = best_length {
            steps.truncate(length);
            steps_to_best = steps;
        }
    }
    for step in steps_to_best {
        partners.move_end(step.end, step.to);
    }
    partners.end_lift();
}

fn gumbel_noise(rng: &mut Rng) -> f64 {
    -(-(1.0 - rng.random::<f64>()).ln()).ln()
}

/// The graph on its way along a path.
struct Path<'a, 'graph> {
    partners: &'a mut Partners<'graph>,
    weights: &'a NodeWeights,
    node: u32,
}

impl Path<'_, '_> {
    fn degree(&self) -> u32 {
        self.partners.graph().degree(self.node)
    }

    /// ln[w(n)/g(n)].
    fn ln_own_factor(&self) -> f64 {
        let group_size = self.partners.graph().group_size(group_of(self.degree()));
        self.weights.ln_weight(self.degree()) - (group_size as f64).ln()
    }

    /// ln[w(m)/w(m + 1) · a(m)/(A n)], where the graph is the upper one, G_n.
    fn ln_partner_factor(&self, partner: u32, free_takers: u64) -> f64 {
        let m = self.partners.graph().degree(partner);
        let step_down = self.weights.proposal_weight(m) as f64 / free_takers as f64 / f64::from(self.degree());
        step_down.ln() + self.weights.ln_weight(m) - self.weights.ln_weight(m + 1)
    }

    /// `None`, with the graph unchanged, where the path ends: this step or the step back has too few choices.
    fn step(&mut self, direction: Direction, rng: &mut Rng) -> Option<Step> {
        match direction {
            Direction::Up => self.step_up(rng),
            Direction::Down => self.step_down(rng),
        }
    }

    fn step_up(&mut self, rng: &mut Rng) -> Option<Step> {
        let free_ends = self.partners.free_ends()?;
        let end = self.partners.draw_free_end(rng);
        let giver = self.partners.graph().owner(end);
        self.partners.move_end(end, self.node);
        let Some(free_takers) = self.partners.free_takers(end) else {
            self.partners.move_end(end, giver);
            return None;
        };
        let ln_factor = self.ln_partner_factor(giver, free_takers) + (free_ends as f64).ln();
        Some(Step { end, from: giver, to: self.node, ln_factor })
    }

    fn step_down(&mut self, rng: &mut Rng) -> Option<Step> {
        let ends = self.partners.graph().ends(self.node);
        let end = ends[rng.random_range(0..ends.len())];
        let free_takers = self.partners.free_takers(end)?;
        let taker = self.partners.draw_free_taker(end, rng);
        let ln_partner_factor = self.ln_partner_factor(taker, free_takers);
        self.partners.move_end(end, taker);
        let Some(free_ends) = self.partners.free_ends() else {
            self.partners.move_end(end, self.node);
            return None;
        };
        Some(Step { end, from: self.node, to: taker, ln_factor: -ln_partner_factor - (free_ends as f64).ln() })
    }
}
