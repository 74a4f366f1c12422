//! A sum tree: it draws an index with a chance in proportion to its weight, while the weights change.

use crate::random::Rng;
use rand::RngExt;

/// A binary tree in an array: entry i is the sum of the entries 2i and 2i + 1, and the weights are its second half.
pub(super) struct SumTree {
    sums: Vec<u64>,
}

impl SumTree {
    pub fn new(weights: impl ExactSizeIterator<Item = u64>) -> Self {
        let count = weights.len();
        let mut sums: Vec<u64> = std::iter::repeat_n(0, count).chain(weights).collect();
        for at in (1..count).rev() {
            sums[at] = sums[2 * at] + sums[2 * at + 1];
        }
        Self { sums }
    }

    fn first_leaf(&self) -> usize {
        self.sums.len() / 2
    }

    pub fn total(&self) -> u64 {
        self.sums[1]
    }

    pub fn weight(&self, index: u32) -> u64 {
        self.sums[self.first_leaf() + index as usize]
    }

    pub fn set(&mut self, index: u32, weight: u64) {
        let change = weight.wrapping_sub(self.weight(index));
        let mut at = self.first_leaf() + index as usize;
        while at > 0 && change != 0 {
            self.sums[at] = self.sums[at].wrapping_add(change);
            at /= 2;
        }
    }

    /// The total must be positive.
    pub fn draw(&self, rng: &mut Rng) -> u32 {
        let mut target = rng.random_range(0..self.total());
        let mut at = 1;
        while at < self.first_leaf() {
            let goes_right = target >= self.sums[2 * at];
            target -= if goes_right { self.sums[2 * at] } else { 0 };
            at = 2 * at + usize::from(goes_right);
        }
        (at - self.first_leaf()) as u32
    }
}
