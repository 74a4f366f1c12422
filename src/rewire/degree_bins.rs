//! Bins of equal or nearly equal degrees, drawn anew for each round.

use super::problem::Problem;
use crate::random::Rng;
use rand::RngExt;

/// Near partners lie in one bin of at most this many consecutive degrees.
const NEAR_DEGREES: u32 = 4;

/// Worked out when a round first needs them.
#[derive(Default)]
pub(super) struct DegreeRanks {
    /// By node, the place of its degree among the distinct ones: as a first end, and as a second.
    ranks: Option<[Vec<u32>; 2]>,
    /// By node, in the present round.
    bins: Vec<u32>,
}

/// They go by the degree as a first end, or as a second.
#[derive(Clone, Copy)]
pub(super) struct DegreeBins<'a> {
    end: usize,
    by_node: &'a [u32],
}

impl DegreeRanks {
    pub fn single_degrees(&mut self, problem: &Problem, rng: &mut Rng) -> DegreeBins<'_> {
        let end = rng.random_range(0..2);
        DegreeBins { end, by_node: &self.ranks.get_or_insert_with(|| ranks_of(problem))[end] }
    }

    pub fn near_degrees(&mut self, problem: &Problem, rng: &mut Rng) -> DegreeBins<'_> {
        let end = rng.random_range(0..2);
        let width = rng.random_range(1..=NEAR_DEGREES);
        let offset = rng.random_range(0..width);
        let ranks = &self.ranks.get_or_insert_with(|| ranks_of(problem))[end];
        self.bins.clear();
        self.bins.extend(ranks.iter().map(|rank| (rank + offset) / width));
        DegreeBins { end, by_node: &self.bins }
    }
}

impl DegreeBins<'_> {
    #[inline]
    pub fn of_link(self, link: [u32; 2]) -> usize {
        self.by_node[link[self.end] as usize] as usize
    }

    pub fn holds_both_ends(self, [a, b]: [u32; 2]) -> bool {
        self.by_node[a as usize] == self.by_node[b as usize]
    }
}

fn ranks_of(problem: &Problem) -> [Vec<u32>; 2] {
    problem.degrees.each_ref().map(|degrees| {
        let mut distinct = degrees.clone();
        distinct.sort_unstable();
        distinct.dedup();
        degrees.iter().map(|degree| distinct.partition_point(|other| other < degree) as u32).collect()
    })
}
