//! One lift's path.
//!
//! A step up takes a uniformly random end, of those that a partner can spare and that make no loop or repeat. A step
//! down gives a uniformly random end of the node to a partner, drawn in proportion to w(n + 1)/w(n), where w(n) = p_n n!.
//! So the partners stay near their own equilibrium, and the path's weights depend on little but two large sums.

use super::sum_tree::SumTree;
use crate::graph::{Wiring, group_of};
use crate::model::Model;
use crate::sample::random::Rng;
use rand::RngExt;
use statrs::function::factorial::ln_factorial;

/// A path ends where fewer than one draw in this many would give a valid step, in either direction.
const MOST_DRAWS: u64 = 64;
/// Appetites are whole numbers, so that their sums are exact. This is the median one, and they end at 2³².
const USUAL_APPETITE: f64 = 65536.0;

/// The model's weights, by degree.
pub(super) struct Rules {
    pub most: u32,
    least: u32,
    /// ln w(n).
    ln_weights: Vec<f64>,
    /// About w(n + 1)/w(n), in some unit; 0 unless both are allowed.
    appetites: Vec<u64>,
}

impl Rules {
    pub fn new(model: &Model) -> Self {
        let (least, most) = (model.support().min, model.support().max);
        let mut ln_weights: Vec<f64> =
            (0..).zip(model.weights().ln_weights(most)).map(|(n, ln_p)| ln_p + ln_factorial(n)).collect();
        ln_weights[..least as usize].fill(f64::NEG_INFINITY);
        let rises: Vec<f64> = ln_weights.windows(2).map(|pair| pair[1] - pair[0]).chain([f64::NAN]).collect();
        let near_mean = &rises[..rises.len().min(2 * model.mean_degree() as usize + 2)];
        let mut usual: Vec<f64> = near_mean.iter().copied().filter(|rise| rise.is_finite()).collect();
        usual.sort_by(f64::total_cmp);
        let usual = usual.get(usual.len() / 2).copied().unwrap_or(0.0);
        let appetite = |rise: &f64| {
            if rise.is_finite() { ((USUAL_APPETITE * (rise - usual).exp()) as u64).clamp(1, 1 << 32) } else { 0 }
        };
        Self { most, least, appetites: rises.iter().map(appetite).collect(), ln_weights }
    }
}

/// An end that went from one node to another.
#[derive(Clone, Copy)]
struct Step {
    end: u32,
    from: u32,
    to: u32,
}

/// The graph, with the sums that steps are drawn from.
pub(super) struct Paths<'a> {
    pub graph: &'a mut Wiring,
    rules: &'a Rules,
    /// No partner is taken below this degree, or from below it.
    floor: u32,
    /// The lifted node, which is no partner.
    node: u32,
    /// By node: its degree if it can spare an end, and its appetite if it can take one.
    givers: SumTree,
    takers: SumTree,
    /// By node: whether it is the lifted node or a neighbour of it.
    is_near: Vec<bool>,
    /// By node: its neighbours that can spare an end.
    giving_neighbours: Vec<u32>,
    /// The givers' ends whose other end is near, so that the lifted node cannot take them.
    blocked: u64,
}

impl<'a> Paths<'a> {
    pub fn new(graph: &'a mut Wiring, rules: &'a Rules, floor: u32) -> Self {
        let nodes = graph.node_count();
        let givers = SumTree::new((0..nodes).map(|node| offers(rules, floor, graph.degree(node)).0));
        let takers = SumTree::new((0..nodes).map(|node| offers(rules, floor, graph.degree(node)).1));
        let mut giving_neighbours = vec![0; nodes as usize];
        for &[a, b] in graph.links() {
            giving_neighbours[a as usize] += u32::from(givers.weight(b) > 0);
            giving_neighbours[b as usize] += u32::from(givers.weight(a) > 0);
        }
        Self {
            graph,
            rules,
            floor,
            node: u32::MAX,
            givers,
            takers,
            is_near: vec![false; nodes as usize],
            giving_neighbours,
            blocked: 0,
        }
    }

    pub fn lift(&mut self, node: u32, reach: u32, rng: &mut Rng) {
        let start = self.graph.degree(node);
        if start > reach {
            return;
        }
        self.single_out(node, true);
        // The best of ln weight + Gumbel noise is a draw in proportion to the weights.
        let noise = |rng: &mut Rng| -(-(1.0 - rng.random::<f64>()).ln()).ln();
        let (mut best, mut chosen) = (self.ln_own_weight() + noise(rng), Vec::new());
        for is_up in [false, true] {
            let (mut steps, mut ln_path, mut best_length) = (Vec::new(), 0.0, 0);
            for _ in 0..if is_up { reach - start } else { start - self.rules.least } {
                let Some((step, ln_factor)) = (if is_up { self.step_up(rng) } else { self.step_down(rng) }) else {
                    break;
                };
                steps.push(step);
                ln_path += ln_factor;
                let score = ln_path + self.ln_own_weight();
                // Noise above 40 has a chance below the rounding of the others'.
                let score = if score + 40.0 > best { score + noise(rng) } else { score };
                if score > best {
                    (best, best_length) = (score, steps.len());
                }
            }
            steps.iter().rev().for_each(|step| self.shift(step.end, step.from));
            if best_length > 0 {
                chosen = steps[..best_length].to_vec();
            }
        }
        chosen.iter().for_each(|step| self.shift(step.end, step.to));
        self.single_out(node, false);
    }

    /// ln of the lifted node's weight, times the chance that it is picked from its group.
    fn ln_own_weight(&self) -> f64 {
        let degree = self.graph.degree(self.node);
        self.rules.ln_weights[degree as usize] - (self.graph.group_size(group_of(degree)) as f64).ln()
    }

    /// The ends that the node could take, unless they are too few.
    fn free_ends(&self) -> Option<u64> {
        let total = self.givers.total();
        Some(total - self.blocked).filter(|&free| free > 0 && free * MOST_DRAWS >= total)
    }

    /// The appetites of the partners that could take an end whose other end is at `other`, unless they are too small.
    fn free_appetite(&self, other: u32) -> Option<u64> {
        let linked: u64 = self.graph.ends(other).iter().map(|&end| self.takers.weight(self.graph.across(end))).sum();
        let total = self.takers.total();
        Some(total - linked - self.takers.weight(other)).filter(|&free| free > 0 && free >= total / MOST_DRAWS)
    }

    /// ln of what a step up does to a path's weight, the node's own aside. It is called on the upper graph.
    fn ln_rise(&self, partner: u32, free_ends: u64, free_appetite: u64) -> f64 {
        let (degree, ln_weights) = (self.graph.degree(partner) as usize, &self.rules.ln_weights);
        let down = self.takers.weight(partner) as f64 / free_appetite as f64 / f64::from(self.graph.degree(self.node));
        (down * free_ends as f64).ln() + ln_weights[degree] - ln_weights[degree + 1]
    }

    fn step_up(&mut self, rng: &mut Rng) -> Option<(Step, f64)> {
        let free_ends = self.free_ends()?;
        let (end, from) = loop {
            let giver = self.givers.draw(rng);
            let end = self.graph.ends(giver)[rng.random_range(0..self.graph.degree(giver) as usize)];
            if !self.is_near[self.graph.across(end) as usize] {
                break (end, giver);
            }
        };
        self.shift(end, self.node);
        let Some(free_appetite) = self.free_appetite(self.graph.across(end)) else {
            self.shift(end, from);
            return None;
        };
        Some((Step { end, from, to: self.node }, self.ln_rise(from, free_ends, free_appetite)))
    }

    fn step_down(&mut self, rng: &mut Rng) -> Option<(Step, f64)> {
        let end = self.graph.ends(self.node)[rng.random_range(0..self.graph.degree(self.node) as usize)];
        let other = self.graph.across(end);
        let free_appetite = self.free_appetite(other)?;
        let to = std::iter::repeat_with(|| self.takers.draw(rng))
            .find(|&taker| taker != other && !self.graph.linked(taker, other))?;
        let ln_rise = self.ln_rise(to, 1, free_appetite);
        self.shift(end, to);
        let Some(free_ends) = self.free_ends() else {
            self.shift(end, self.node);
            return None;
        };
        Some((Step { end, from: self.node, to }, -ln_rise - (free_ends as f64).ln()))
    }

    /// Makes `node` the lifted one, or a partner again.
    fn single_out(&mut self, node: u32, is_lifted: bool) {
        self.node = if is_lifted { node } else { u32::MAX };
        self.update(node);
        self.set_near(node, is_lifted);
        for at in 0..self.graph.degree(node) as usize {
            self.set_near(self.graph.across(self.graph.ends(node)[at]), is_lifted);
        }
    }

    /// Moves an end between the lifted node and a partner, and keeps every sum right.
    fn shift(&mut self, end: u32, to: u32) {
        let (from, other) = (self.graph.owner(end), self.graph.across(end));
        for (node, change) in [(from, -1), (to, 1)] {
            if self.givers.weight(node) > 0 {
                self.count_giver(other, change);
            }
            if self.givers.weight(other) > 0 {
                self.count_giver(node, change);
            }
        }
        self.graph.move_end(end, to);
        self.set_near(other, to == self.node);
        self.update(if to == self.node { from } else { to });
    }

    /// Brings a node's offers in step with its degree.
    fn update(&mut self, node: u32) {
        let (ends, appetite) =
            if node == self.node { (0, 0) } else { offers(self.rules, self.floor, self.graph.degree(node)) };
        let change = i32::from(ends > 0) - i32::from(self.givers.weight(node) > 0);
        self.givers.set(node, ends);
        self.takers.set(node, appetite);
        if change != 0 {
            for at in 0..self.graph.degree(node) as usize {
                self.count_giver(self.graph.across(self.graph.ends(node)[at]), change);
            }
        }
    }

    /// `node` has one giving neighbour more, or fewer.
    fn count_giver(&mut self, node: u32, change: i32) {
        let count = &mut self.giving_neighbours[node as usize];
        *count = count.wrapping_add_signed(change);
        if self.is_near[node as usize] {
            self.blocked = self.blocked.wrapping_add_signed(change.into());
        }
    }

    fn set_near(&mut self, node: u32, is_near: bool) {
        self.is_near[node as usize] = is_near;
        let count = u64::from(self.giving_neighbours[node as usize]);
        self.blocked = if is_near { self.blocked + count } else { self.blocked - count };
    }
}

/// The ends that a partner of this degree can spare, and its appetite for one more.
fn offers(rules: &Rules, floor: u32, degree: u32) -> (u64, u64) {
    let appetite = |degree: u32| if degree >= floor { rules.appetites[degree as usize] } else { 0 };
    (if degree > 0 && appetite(degree - 1) > 0 { degree.into() } else { 0 }, appetite(degree))
}
