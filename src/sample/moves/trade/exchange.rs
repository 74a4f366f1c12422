//! The dealing of link ends between two nodes: each subset of the pool that has the drawn size is equally likely.

use super::heat_bath::{HeatBath, Picking};
use super::rates::Rates;
use crate::graph::{Wiring, group_of};
use crate::model::Model;
use crate::platform::prefetch;
use crate::random::{Rng, index_below};
use rand::Rng as _;

/// Trades that are drawn together, so that their memory can be fetched at once.
const BATCH: usize = 16;
/// Up to this many links, a graph stays in the processor's cache and fetching ahead only costs.
const CACHED_LINKS: usize = 1 << 17;

pub(super) struct Exchange {
    heat_bath: HeatBath,
    /// One bit per node; all clear between trades.
    marks: Vec<u64>,
    /// The ends that either node could hold. The list only grows; each trade uses its front.
    pool: Vec<u32>,
    /// The ends that must stay with the node of the larger degree. The other node keeps as many.
    kept_by_large: Vec<u32>,
    /// The ends that the node of the smaller degree keeps, and then those that it is dealt.
    small_hand: Vec<u32>,
}

/// A random node of a group, which is looked up only when its trade comes.
#[derive(Clone, Copy, Default)]
struct Pick {
    group: usize,
    random_word: u64,
}

struct Pooled {
    size: usize,
    /// So many, at the pool's front, came from the node of the larger degree.
    from_large: usize,
}

impl Exchange {
    pub fn new(model: &Model) -> Self {
        Self {
            heat_bath: HeatBath::new(model),
            marks: vec![0; model.nodes().div_ceil(64)],
            pool: Vec::new(),
            kept_by_large: Vec::new(),
            small_hand: Vec::new(),
        }
    }

    /// Makes the trades of one sweep.
    pub fn run(&mut self, graph: &mut Wiring, rates: &Rates, rng: &mut Rng) {
        let fetch_ahead = graph.links().len() > CACHED_LINKS;
        let mut buffer = [[Pick::default(); 2]; BATCH];
        for done in (0..rates.trades()).step_by(BATCH) {
            let batch = &mut buffer[..BATCH.min(rates.trades() - done)];
            for picks in batch.iter_mut() {
                *picks = rates.groups(rng).map(|group| Pick { group, random_word: rng.next_u64() });
            }
            if fetch_ahead {
                for &pick in batch.as_flattened() {
                    prefetch(record(graph, pick), 0);
                }
            }
            for (at, picks) in batch.iter().enumerate() {
                // As groups change size, a pick slides to the records beside it. So its cache line can be fetched
                // a batch ahead, but its node is known well enough only one trade ahead.
                if fetch_ahead && let Some(next) = batch.get(at + 1) {
                    for &pick in next {
                        graph.prefetch_record(record(graph, pick));
                    }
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
        let Pooled { size: pool, from_large } = self.gather(graph, large, small);
        let kept = self.kept_by_large.len();
        let vacated = [group_of(graph.degree(j)), group_of(graph.degree(k))];
        let dealt = self.heat_bath.draw(pool, kept, &Picking { graph, rates, vacated }, rng);
        // The large node gets the whole pool, and a partial Fisher–Yates shuffle then deals to the small one.
        for &end in &self.pool[from_large..pool] {
            graph.set_owner(end, large);
        }
        for last in (pool - dealt..pool).rev() {
            let at = index_below(rng.next_u64(), last + 1);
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
    /// of links to a neighbour of both.
    #[inline]
    fn gather(&mut self, graph: &Wiring, large: u32, small: u32) -> Pooled {
        let marks = &mut self.marks[..];
        let bit = |node: u32| ((node >> 6) as usize, 1u64 << (node & 63));
        let large_ends = graph.ends(large);
        let small_ends = graph.ends(small);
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
                return Pooled { size: large_ends.len() + 1, from_large: large_ends.len() };
            }
        }
        // Mark the small node and its neighbours. Each that the large node is linked to loses its mark again.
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
        let (own_word, _) = bit(small);
        marks[own_word] = 0;
        Pooled { size: pooled, from_large }
    }
}

/// The picked node, followed by its ends; empty if its group is.
#[inline]
fn record(graph: &Wiring, pick: Pick) -> &[u32] {
    graph.record(pick.group, index_below(pick.random_word, graph.group_size(pick.group)))
}
