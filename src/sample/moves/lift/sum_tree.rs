//! Draws an index with a chance in proportion to its weight, while the weights change.

use crate::sample::random::Rng;
use rand::RngExt;

/// A binary tree in an array: entry i is the sum of the entries 2i and 2i + 1, and the weights are its second half.
pub(super) struct SumTree(Vec<u64>);

impl SumTree {
    pub fn new(weights: impl ExactSizeIterator<Item = u64>) -> Self {
        let count = weights.len();
        let mut sums: Vec<u64> = std::iter::repeat_n(0, count).chain(weights).collect();
        (1..count).rev().for_each(|at| sums[at] = sums[2 * at] + sums[2 * at + 1]);
        Self(sums)
    }

    pub fn total(&self) -> u64 {
        self.0[1]
    }

    pub fn weight(&self, index: u32) -> u64 {
        self.0[self.0.len() / 2 + index as usize]
    }

    pub fn set(&mut self, index: u32, weight: u64) {
        let (change, mut at) = (weight.wrapping_sub(self.weight(index)), self.0.len() / 2 + index as usize);
        while at > 0 && change != 0 {
            self.0[at] = self.0[at].wrapping_add(change);
            at /= 2;
        }
    }

    /// The total must be positive.
    pub fn draw(&self, rng: &mut Rng) -> u32 {
        let (mut at, mut target) = (1, rng.random_range(0..self.total()));
        while at < self.0.len() / 2 {
            let goes_right = target >= self.0[2 * at];
            target -= if goes_right { self.0[2 * at] } else { 0 };
            at = 2 * at + usize::from(goes_right);
        }
        (at - self.0.len() / 2) as u32
    }
}
