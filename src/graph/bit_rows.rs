//! A graph of two modes as rows of bits.

use crate::platform::bits::{BitWork, Instructions};

/// A row for each of some nodes of the first mode. The columns may be in any order.
#[derive(Clone)]
pub(crate) struct BitRows {
    words: Vec<u64>,
    /// Of a row, in words.
    width: usize,
}

impl BitRows {
    /// With no bit set.
    pub fn new(rows: usize, columns: usize) -> Self {
        let width = columns.div_ceil(64).max(1);
        Self { words: vec![0; rows * width], width }
    }

    pub fn row_mut(&mut self, row: usize) -> &mut [u64] {
        &mut self.words[row * self.width..][..self.width]
    }

    /// The bits that each two of these rows have in common: the first with each later one, then the second, and so on.
    pub fn shared_by_all_pairs(&self, rows: &[u32]) -> Vec<f64> {
        let mut shared = Vec::with_capacity(rows.len() * rows.len().saturating_sub(1) / 2);
        Instructions::Native.run(CommonBits { bits: self, rows, shared: &mut shared });
        shared
    }
}

struct CommonBits<'a> {
    bits: &'a BitRows,
    rows: &'a [u32],
    shared: &'a mut Vec<f64>,
}

impl BitWork for CommonBits<'_> {
    #[inline(always)]
    fn run(self, _: impl Fn(u64, u64) -> u64) {
        let BitRows { words, width } = self.bits;
        for (at, &first) in self.rows.iter().enumerate() {
            let first = &words[first as usize * width..][..*width];
            for &second in &self.rows[at + 1..] {
                let mut common = 0u64;
                for (own, other) in first.iter().zip(&words[second as usize * width..][..*width]) {
                    common += u64::from((own & other).count_ones());
                }
                self.shared.push(common as i64 as f64);
            }
        }
    }
}
