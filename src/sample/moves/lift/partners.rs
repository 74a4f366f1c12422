//! The nodes that give link ends to the lifted node or take them from it, and the two sums F and A of `path.rs`. The
//! sums are kept up to date as ends move, so that a step costs log N and a look at one node's neighbours.

use super::sum_tree::SumTree;
use super::weights::NodeWeights;
use crate::graph::Wiring;
use crate::random::Rng;
use rand::RngExt;

/// A path ends where fewer than one draw in this many would give a valid step, in either direction.
const MOST_DRAWS: u64 = 64;
const NO_NODE: u32 = u32::MAX;

pub(super) struct Partners<'a> {
    graph: &'a mut Wiring,
    weights: &'a NodeWeights,
    /// No partner is taken below this degree, or raised from below it.
    floor: u32,
    /// It is no partner.
    lifted: u32,
    /// By node: its degree if it may give an end, and otherwise 0.
    givers: SumTree,
    /// By node: a(n) if it may take an end, and otherwise 0.
    takers: SumTree,
    /// By node: whether it is the lifted node or a neighbour of it.
    is_near: Vec<bool>,
    /// By node: how many of its neighbours are givers.
    giving_neighbours: Vec<u32>,
    /// The givers' ends whose link leads to a near node. On the lifted node they would make a loop or a repeat.
    blocked_ends: u64,
}

/// A node's entries in the two trees.
#[derive(Default)]
struct Role {
    as_giver: u64,
    as_taker: u64,
}

impl Role {
    fn of(weights: &NodeWeights, floor: u32, degree: u32) -> Self {
        let to_rise_from = |degree: u32| if degree >= floor { weights.proposal_weight(degree) } else { 0 };
        // It may give an end only if it could take it back.
        let may_give = degree > 0 && to_rise_from(degree - 1) > 0;
        Self { as_giver: if may_give { degree.into() } else { 0 }, as_taker: to_rise_from(degree) }
    }
}

impl<'a> Partners<'a> {
    pub fn new(graph: &'a mut Wiring, weights: &'a NodeWeights, floor: u32) -> Self {
        let nodes = graph.node_count();
        let roles = || (0..nodes).map(|node| Role::of(weights, floor, graph.degree(node)));
        let givers = SumTree::new(roles().map(|role| role.as_giver));
        let takers = SumTree::new(roles().map(|role| role.as_taker));
        let mut giving_neighbours = vec![0; nodes as usize];
        for &[a, b] in graph.links() {
            giving_neighbours[a as usize] += u32::from(givers.weight(b) > 0);
            giving_neighbours[b as usize] += u32::from(givers.weight(a) > 0);
        }
        let is_near = vec![false; nodes as usize];
        Self { graph, weights, floor, lifted: NO_NODE, givers, takers, is_near, giving_neighbours, blocked_ends: 0 }
    }

    pub fn graph(&self) -> &Wiring {
        self.graph
    }

    /// F: the ends that the lifted node could take. `None` if they are too few to find.
    pub fn free_ends(&self) -> Option<u64> {
        let all = self.givers.total();
        let free = all - self.blocked_ends;
        (free > 0 && free * MOST_DRAWS >= all).then_some(free)
    }

    /// One of those F ends, uniformly.
    pub fn draw_free_end(&self, rng: &mut Rng) -> u32 {
        loop {
            let ends = self.graph.ends(self.givers.draw(rng));
            let end = ends[rng.random_range(0..ends.len())];
            if !self.is_near[self.graph.across(end) as usize] {
                return end;
            }
        }
    }

    /// A: the sum of a(n) over the partners that could take `end` without a loop or a repeat. `None` if they are too few
    /// to find.
    pub fn free_takers(&self, end: u32) -> Option<u64> {
        let far_node = self.graph.across(end);
        let linked: u64 = self.graph.ends(far_node).iter().map(|&own| self.takers.weight(self.graph.across(own))).sum();
        let all = self.takers.total();
        let free = all - linked - self.takers.weight(far_node);
        (free > 0 && free >= all / MOST_DRAWS).then_some(free)
    }

    /// One of those partners, with the chance a(n)/A.
    pub fn draw_free_taker(&self, end: u32, rng: &mut Rng) -> u32 {
        let far_node = self.graph.across(end);
        loop {
            let taker = self.takers.draw(rng);
            if taker != far_node && !self.graph.linked(taker, far_node) {
                return taker;
            }
        }
    }

    /// Takes `node` out of the partners, to be lifted.
    pub fn begin_lift(&mut self, node: u32) {
        self.lifted = node;
        self.update_role(node);
        self.mark_neighbourhood(node, true);
    }

    /// Makes the lifted node a partner again.
    pub fn end_lift(&mut self) {
        let node = std::mem::replace(&mut self.lifted, NO_NODE);
        self.update_role(node);
        self.mark_neighbourhood(node, false);
    }

    /// Moves an end from a partner to the lifted node, or the other way.
    pub fn move_end(&mut self, end: u32, to: u32) {
        let from = self.graph.owner(end);
        let far_node = self.graph.across(end);
        for (node, change) in [(from, -1), (to, 1)] {
            if self.is_giver(node) {
                self.count_giving_neighbour(far_node, change);
            }
            if self.is_giver(far_node) {
                self.count_giving_neighbour(node, change);
            }
        }
        self.graph.move_end(end, to);
        self.mark_near(far_node, to == self.lifted);
        self.update_role(if to == self.lifted { from } else { to });
    }

    fn is_giver(&self, node: u32) -> bool {
        self.givers.weight(node) > 0
    }

    /// The node at the far end of the `at`-th link of `node`.
    fn neighbour(&self, node: u32, at: u32) -> u32 {
        self.graph.across(self.graph.ends(node)[at as usize])
    }

    /// Brings a node's entries in step with its degree.
    fn update_role(&mut self, node: u32) {
        let degree = self.graph.degree(node);
        let role = if node == self.lifted { Role::default() } else { Role::of(self.weights, self.floor, degree) };
        let change = i32::from(role.as_giver > 0) - i32::from(self.is_giver(node));
        self.givers.set(node, role.as_giver);
        self.takers.set(node, role.as_taker);
        if change != 0 {
            for at in 0..degree {
                self.count_giving_neighbour(self.neighbour(node, at), change);
            }
        }
    }

    /// `node` has one giving neighbour more, or fewer.
    fn count_giving_neighbour(&mut self, node: u32, change: i32) {
        let count = &mut self.giving_neighbours[node as usize];
        *count = count.wrapping_add_signed(change);
        if self.is_near[node as usize] {
            self.blocked_ends = self.blocked_ends.wrapping_add_signed(change.into());
        }
    }

    fn mark_neighbourhood(&mut self, node: u32, is_near: bool) {
        self.mark_near(node, is_near);
        for at in 0..self.graph.degree(node) {
            self.mark_near(self.neighbour(node, at), is_near);
        }
    }

    fn mark_near(&mut self, node: u32, is_near: bool) {
        self.is_near[node as usize] = is_near;
        let ends = u64::from(self.giving_neighbours[node as usize]);
        if is_near {
            self.blocked_ends += ends;
        } else {
            self.blocked_ends -= ends;
        }
    }
}
