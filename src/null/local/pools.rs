//! The rows of one statistic that have one distribution under a null, and so share their samples. A row may be alone.
//!
//! A pool needs no list of its samples to rank the network's values among them. It needs only how many lie at each of those
//! values, and how many between each two: its *cells*.

use super::rows::{LocalColumn, LocalRows};
use crate::null::model::NullModel;
use crate::null::original::Original;
use hashbrown::HashMap;
use std::ops::Range;

/// Sums of the same terms in another order differ by less than this share, and count as equal.
const ROUNDING: f64 = 1e-9;
/// A value is summed as a whole number of this many bits. A pool may have 2^46 values and a lone row 2^20, and the sum of their
/// squares must stay below 2^127.
const POOLED_BITS: i32 = 40;
const LONE_BITS: i32 = 53;
/// The values of a statistic of the caller's may be this many times the largest that the network has.
const HEADROOM: f64 = (1 << 20) as f64;

pub(crate) struct Pools {
    /// By subject.
    pub(super) of_row: Vec<u32>,
    /// By pool, where its `marks` begin; and where the last one's end.
    starts: Vec<u32>,
    /// The different values that the network has in each pool, rising.
    marks: Vec<f64>,
    /// No sample's value may be as large.
    pub(super) bound: f64,
    /// The steps in which values are summed, as many as make 1. It is a power of two, so counts stay exact.
    pub(super) steps: f64,
}

impl Pools {
    /// For each statistic.
    pub fn all(rows: &LocalRows, null: &NullModel, network: Original) -> Vec<Self> {
        let classes = null.definition().classes.map(|classes| classes(network));
        let of_statistic = |statistic: &LocalColumn| {
            // The caller's function may read the names.
            let of_row = match classes.as_ref().filter(|_| statistic.built_in.is_some()) {
                Some(classes) => by_classes(rows, classes),
                None => (0..rows.subjects.count() as u32).collect(),
            };
            Self::new(of_row, statistic, network.graph.nodes())
        };
        rows.statistics.iter().map(of_statistic).collect()
    }

    fn new(of_row: Vec<u32>, statistic: &LocalColumn, nodes: usize) -> Self {
        let pools = of_row.iter().max().map_or(0, |&last| last as usize + 1);
        let defined =
            of_row.iter().copied().zip(statistic.observed.iter().copied()).filter(|(_, value)| !value.is_nan());
        let mut own: Vec<(u32, f64)> = defined.collect();
        own.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        // No value may be at two marks.
        own.dedup_by(|next, kept| next.0 == kept.0 && next.1 - 3.0 * ROUNDING * next.1.abs() <= kept.1);
        let mut starts = vec![0; pools + 1];
        own.iter().for_each(|&(pool, _)| starts[pool as usize + 1] += 1);
        (0..pools).for_each(|pool| starts[pool + 1] += starts[pool]);

        let (bound, bits) = match statistic.built_in {
            Some(ours) => ((ours.bound)(nodes as f64), POOLED_BITS),
            None => {
                let largest = own.iter().map(|(_, value)| value.abs()).fold(0.0, f64::max);
                (HEADROOM * if largest > 0.0 { largest.clamp(1e-250, 1e250) } else { 1.0 }, LONE_BITS)
            }
        };
        const EXPONENT_BITS: u64 = 0x7ff << 52;
        let bound = 2.0 * f64::from_bits(bound.to_bits() & EXPONENT_BITS);
        Self {
            of_row,
            starts,
            marks: own.iter().map(|&(_, value)| value).collect(),
            bound,
            steps: 2f64.powi(bits) / bound,
        }
    }

    pub(super) fn count(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn cell_count(&self) -> usize {
        2 * self.marks.len() + self.count()
    }

    /// Below its first mark, at it, between it and the second, and so on.
    pub(super) fn cells_of(&self, pool: usize) -> Range<usize> {
        2 * self.starts[pool] as usize + pool..2 * self.starts[pool + 1] as usize + pool + 1
    }

    #[inline]
    pub(super) fn cell(&self, pool: usize, value: f64) -> usize {
        let (start, end) = (self.starts[pool] as usize, self.starts[pool + 1] as usize);
        let slack = ROUNDING * value.abs();
        let (least, most) = (value - slack, value + slack);
        // Most pools have few marks, and a search among so few would spend its time on wrong guesses at its branches.
        if let Some(few) = self.marks[start..].first_chunk::<4>().filter(|few| end - start <= few.len()) {
            let passed = |(at, &mark): (usize, &f64)| {
                usize::from(start + at < end) * (usize::from(mark < least) + usize::from(mark <= most))
            };
            return 2 * start + pool + few.iter().enumerate().map(passed).sum::<usize>();
        }
        let marks = &self.marks[start..end];
        let below = marks.partition_point(|&mark| mark < least);
        2 * (start + below) + pool + usize::from(marks.get(below).is_some_and(|&mark| mark <= most))
    }
}

/// Each subject's pool, numbered as they come.
fn by_classes(rows: &LocalRows, classes: &[u64]) -> Vec<u32> {
    let mut numbers = HashMap::new();
    let pool = |ends: [u32; 2]| {
        let [a, b] = ends.map(|node| classes[node as usize]);
        let next = numbers.len() as u32;
        *numbers.entry((a.min(b), a.max(b))).or_insert(next)
    };
    rows.subjects.ends().map(pool).collect()
}
