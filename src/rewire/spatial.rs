//! Rounds of trades that keep the number of links in each bin of length.
//!
//! Two nodes b and d pool the neighbours x that only one of them has, and for which x–b and x–d fall in the same bin. They deal
//! those out anew. A swap of a–b, c–d for a–d, c–b that keeps the two bins is such a trade, of b with d or of a with c. So the trades
//! reach exactly the graphs that those swaps do, and they are uniform on them whichever nodes are paired.
//!
//! Near nodes have the largest pools, and alone can move the short links. So partners are taken at every scale of distance.

use super::chain::{Chain, Partners};
use super::problem::Problem;
use super::space::{ORDERS, Space};
use crate::random::{Rng, index_below};
use rand::{Rng as _, RngExt};
use std::sync::Arc;

/// A link, as one of its nodes sees it.
#[derive(Clone, Copy, Default)]
struct End {
    neighbour: u32,
    /// The place of the link's other end.
    twin: u32,
    bin: u16,
}

pub(super) struct Spatial {
    space: Arc<Space>,
    /// Where each node's ends begin, and the last one's stop.
    starts: Vec<u32>,
    ends: Vec<End>,
    /// By node, the last trade in which it was a neighbour of the first partner, and of the second.
    seen: Vec<[u32; 2]>,
    trades: u32,
    /// The places of the ends that the present trade deals out.
    pool: Vec<u32>,
    links: Vec<[u32; 2]>,
    work: u64,
}

impl Spatial {
    pub fn new(problem: &Problem, space: Arc<Space>) -> Self {
        let mut starts = vec![0];
        problem.degrees[0].iter().for_each(|degree| starts.push(starts[starts.len() - 1] + degree));
        let largest = problem.degrees[0].iter().max().copied().unwrap_or(0) as usize;
        Self {
            space,
            starts,
            ends: vec![End::default(); 2 * problem.link_count],
            seen: vec![[0; 2]; problem.nodes as usize],
            trades: 0,
            pool: vec![0; 2 * largest + 1],
            links: Vec::new(),
            work: 0,
        }
    }

    fn places_of(&self, node: u32) -> std::ops::Range<usize> {
        self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize
    }

    /// `holds(bin, [taker, x])` says whether a link between those two would fall in that bin.
    #[inline]
    fn trade(&mut self, partners: [u32; 2], holds: &impl Fn(u16, [u32; 2]) -> bool, rng: &mut Rng) {
        if self.trades == u32::MAX {
            self.seen.fill([0; 2]);
            self.trades = 0;
        }
        self.trades += 1;
        let places = partners.map(|node| self.places_of(node));
        for side in 0..2 {
            self.seen[partners[side] as usize][side] = self.trades;
            for end in &self.ends[places[side].clone()] {
                self.seen[end.neighbour as usize][side] = self.trades;
            }
        }
        let mut pooled = 0;
        let mut of_the_first = 0;
        for (giver, taker) in [(0, 1), (1, 0)] {
            of_the_first = pooled;
            for (at, end) in places[giver].clone().zip(&self.ends[places[giver].clone()]) {
                let is_free = self.seen[end.neighbour as usize][taker] != self.trades;
                self.pool[pooled] = at as u32;
                pooled += usize::from(is_free & holds(end.bin, [partners[taker], end.neighbour]));
            }
        }
        self.work += (places[0].len() + places[1].len()) as u64 / 4 + 1;
        // Fisher–Yates, as far as the first partner's share.
        for at in (0..of_the_first).filter(|_| of_the_first < pooled) {
            let other = at + index_below(rng.next_u64(), pooled - at);
            let [here, there] = [at, other].map(|at| self.pool[at]);
            self.ends.swap(here as usize, there as usize);
            for (place, owner) in [(here, partners[0]), (there, partners[usize::from(other >= of_the_first)])] {
                let twin = self.ends[place as usize].twin as usize;
                self.ends[twin].neighbour = owner;
                self.ends[twin].twin = place;
            }
        }
    }

    /// Pairs off the nodes once at each scale. Two places in an order whose bits differ only below 2^k lie in one region of
    /// 2^k nodes.
    fn trade_at_each_scale(&mut self, space: &Space, holds: impl Fn(u16, [u32; 2]) -> bool, rng: &mut Rng) {
        let nodes = space.originals.len();
        for scale in 1..=nodes.next_power_of_two().ilog2() {
            let order = &space.orders[rng.random_range(0..ORDERS)];
            let bits = rng.random_range(1..1usize << scale);
            for at in (0..nodes).filter(|at| at ^ bits < *at) {
                self.trade([order[at], order[at ^ bits]], &holds, rng);
            }
        }
    }
}

impl Chain for Spatial {
    fn load(&mut self, _: &Problem, links: &[[u32; 2]]) {
        let mut next = self.starts.clone();
        for &[a, b] in links {
            let bin = self.space.bins.of(self.space.in_the_network([a, b]));
            let [of_a, of_b] = [a, b].map(|node| next[node as usize]);
            self.ends[of_a as usize] = End { neighbour: b, twin: of_b, bin };
            self.ends[of_b as usize] = End { neighbour: a, twin: of_a, bin };
            next[a as usize] += 1;
            next[b as usize] += 1;
        }
    }

    fn round(&mut self, _: &Problem, _: Partners, rng: &mut Rng) {
        let space = self.space.clone();
        let (table, nodes) = (&space.table[..], space.originals.len());
        if table.is_empty() {
            self.trade_at_each_scale(&space, |bin, link| space.bins.holds(bin, space.in_the_network(link)), rng);
        } else {
            self.trade_at_each_scale(&space, |bin, [a, b]| table[a as usize * nodes + b as usize] == bin, rng);
        }
    }

    fn links(&mut self) -> &[[u32; 2]] {
        self.links.clear();
        for node in 0..self.starts.len() as u32 - 1 {
            let later = self.ends[self.places_of(node)].iter().filter(|end| end.neighbour > node);
            self.links.extend(later.map(|end| [node, end.neighbour]));
        }
        &self.links
    }

    fn work(&self) -> u64 {
        self.work
    }
}
