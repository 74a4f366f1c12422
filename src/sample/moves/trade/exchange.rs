//! The exchange of link ends between two nodes.

use super::heat_bath::{Choice, HeatBath};
use super::rates::Rates;
use crate::graph::{Wiring, group_of};
use crate::model::Model;
use crate::sample::random::{Rng, split};
use rand::Rng as _;

/// Trades that are drawn together, so that their memory can be fetched at once.
const BATCH: usize = 16;
/// Up to this many links, a graph stays in the processor's cache and fetching ahead only costs.
const CACHED_LINKS: usize = 1 << 17;

pub(super) struct Exchange {
    /// `None` keeps every degree: the Curveball trade.
    heat_bath: Option<HeatBath>,
    /// One bit per node; all clear between trades.
    marks: Vec<u64>,
    /// It only grows; each trade uses its front.
    pool: Vec<u32>,
    kept_by_large: Vec<u32>,
    small_hand: Vec<u32>,
}

impl Exchange {
    /// Trades that draw the degrees from `model`, or keep them if there is none.
    pub fn new(nodes: u32, model: Option<&Model>) -> Self {
        let heat_bath = model.map(HeatBath::new);
        Self {
            heat_bath,
            marks: vec![0; (nodes as usize).div_ceil(64)],
            pool: Vec::new(),
            kept_by_large: Vec::new(),
            small_hand: Vec::new(),
        }
    }

    /// Makes the trades of one sweep.
    pub fn run(&mut self, graph: &mut Wiring, rates: &Rates, rng: &mut Rng) {
        let fetch_ahead = graph.links().len() > CACHED_LINKS;
        let mut buffer = [[(0, 0); 2]; BATCH];
        for done in (0..rates.trades()).step_by(BATCH) {
            let batch = &mut buffer[..BATCH.min(rates.trades() - done)];
            for picks in batch.iter_mut() {
                let [a, b] = rates.groups(rng);
                *picks = [(a, rng.next_u64()), (b, rng.next_u64())];
            }
            if fetch_ahead {
                batch.as_flattened().iter().for_each(|&pick| crate::platform::prefetch(record(graph, pick), 0));
            }
            for (at, picks) in batch.iter().enumerate() {
                // As groups change size, a pick slides to the records beside it. So its cache line can be fetched
                // a batch ahead, but its node is known well enough only one trade ahead.
                if fetch_ahead && let Some(next) = batch.get(at + 1) {
                    next.iter().for_each(|&pick| graph.prefetch_record(record(graph, pick)));
                }
                if let (&[j, ..], &[k, ..]) = (record(graph, picks[0]), record(graph, picks[1]))
                    && j != k
                {
                    self.trade(graph, j, k, rates, rng);
                }
            }
        }
        graph.trim();
    }

    fn trade(&mut self, graph: &mut Wiring, j: u32, k: u32, rates: &Rates, rng: &mut Rng) {
        let (large, small) = if graph.degree(j) < graph.degree(k) { (k, j) } else { (j, k) };
        let (from_large, pool) = self.gather(graph, large, small);
        let kept = self.kept_by_large.len();
        let dealt = match &mut self.heat_bath {
            Some(heat_bath) => heat_bath.draw(
                pool,
                kept,
                &Choice { graph, rates, vacated: [group_of(graph.degree(j)), group_of(graph.degree(k))] },
                rng,
            ),
            None => pool - from_large,
        };
        for &end in &self.pool[from_large..pool] {
            graph.set_owner(end, large);
        }
        for last in (pool - dealt..pool).rev() {
            let at = split(rng.next_u64(), last + 1).0 as usize;
            let end = self.pool[at];
            self.pool[at] = self.pool[last];
            graph.set_owner(end, small);
            self.small_hand.push(end);
        }
        let large_hand = &mut self.pool[..pool - dealt + kept];
        if kept > 0 {
            large_hand[pool - dealt..].copy_from_slice(&self.kept_by_large);
        }
        graph.set_ends(large, large_hand);
        graph.set_ends(small, &self.small_hand);
    }

    /// Sorts the two nodes' ends into the pool and those that must stay: the ends of a link between them, and
    /// of links to a neighbour of both. Returns how many of the pool, at its front, came from `large`, and its size.
    #[inline]
    fn gather(&mut self, graph: &Wiring, large: u32, small: u32) -> (usize, usize) {
        let marks = &mut self.marks[..];
        let bit = |node: u32| ((node >> 6) as usize, 1u64 << (node & 63));
        let (large_ends, small_ends) = (graph.ends(large), graph.ends(small));
        self.kept_by_large.clear();
        self.small_hand.clear();
        if self.pool.len() < large_ends.len() + small_ends.len() {
            self.pool.resize(large_ends.len() + small_ends.len(), 0);
        }
        let pool = &mut self.pool[..];
        // Most trades are with a leaf, and nearly always all the ends are free: that needs no marks.
        if let &[end] = small_ends {
            let neighbour = graph.across(end);
            let mut is_shared = neighbour == large;
            for (slot, &end) in pool.iter_mut().zip(large_ends) {
                *slot = end;
                is_shared |= graph.across(end) == neighbour;
            }
            if !is_shared {
                pool[large_ends.len()] = end;
                return (large_ends.len(), large_ends.len() + 1);
            }
        }
        let mut pooled = 0;
        for (word, mask) in small_ends.iter().map(|&end| bit(graph.across(end))).chain([bit(small)]) {
            marks[word] |= mask;
        }
        for &end in large_ends {
            let (word, mask) = bit(graph.across(end));
            if marks[word] & mask == 0 {
                pool[pooled] = end;
                pooled += 1;
            } else {
                marks[word] &= !mask;
                self.kept_by_large.push(end);
            }
        }
        let from_large = pooled;
        for &end in small_ends {
            let neighbour = graph.across(end);
            let (word, mask) = bit(neighbour);
            if marks[word] & mask != 0 && neighbour != large {
                pool[pooled] = end;
                pooled += 1;
            } else {
                self.small_hand.push(end);
            }
            marks[word] &= !mask;
        }
        marks[bit(small).0] = 0;
        (from_large, pooled)
    }
}

/// The record that a random word picks from a group; empty if the group is.
#[inline]
fn record(graph: &Wiring, (group, word): (usize, u64)) -> &[u32] {
    graph.record(group, split(word, graph.group_size(group)).0 as usize)
}
