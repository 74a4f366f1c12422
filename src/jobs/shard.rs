//! Divides jobs among shards, which never speak to each other: each works out the same division from the same costs.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub(crate) const MAX_SHARDS: usize = 1_000_000;

/// One of `count` shards.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Part {
    /// From 0.
    pub index: usize,
    pub count: usize,
}

/// Ordered by its work, and among equals by the shard's number.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Load {
    microseconds: u128,
    shard: usize,
}

impl Part {
    pub const WHOLE: Self = Self { index: 0, count: 1 };

    /// Whether each job falls to this shard, given the seconds of all. They are dealt longest first, each to the shard
    /// with the least work so far.
    pub fn takes(self, seconds: &[f64]) -> Vec<bool> {
        // Whole numbers add up alike on every machine.
        let microseconds = |job: usize| (seconds[job] * 1e6) as u128 + 1;
        let mut longest_first: Vec<usize> = (0..seconds.len()).collect();
        longest_first.sort_by_key(|&job| Reverse(microseconds(job)));

        let mut loads: BinaryHeap<_> = (0..self.count).map(|shard| Reverse(Load { microseconds: 0, shard })).collect();
        let mut is_taken = vec![false; seconds.len()];
        for job in longest_first {
            if let Some(Reverse(lightest)) = loads.peek_mut().as_deref_mut() {
                lightest.microseconds += microseconds(job);
                is_taken[job] = lightest.shard == self.index;
            }
        }
        is_taken
    }
}
