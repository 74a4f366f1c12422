//! How much of its links a graph keeps over a gap.
//!
//! Let D₁ be the links that are gone after one gap, and D₂ those gone after two. If the correlation falls by ρ in each gap,
//! then D₂/D₁ − 1 = ρ. Links that cannot move count in neither. It is measured for the links of each octave of degrees, once by
//! their larger end and once by their smaller one. So the few links between hubs, which set the degree correlations, are
//! judged on their own.

use super::problem::Problem;
use crate::graph::{GROUPS, group_of};
use std::collections::VecDeque;

/// Of a large graph, about this many links are watched in each octave.
const WATCHED_LINKS: f64 = 16_384.0;

/// The counts of one class of links, summed over the gaps.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Changes {
    /// D₁.
    pub after_one: u64,
    /// D₂.
    after_two: u64,
    /// The links that count in only one of the two, which sets the error of the difference (as in McNemar's test).
    discordant: u64,
}

impl Changes {
    pub fn correlation(self) -> f64 {
        (self.after_two as f64 / self.after_one as f64 - 1.0).abs()
    }

    pub fn error(self) -> f64 {
        (self.discordant as f64 + 1.0).sqrt() / self.after_one as f64
    }
}

pub(super) struct Overlap<'a> {
    problem: &'a Problem,
    /// By node.
    octaves: Vec<u8>,
    /// By the octave of its smaller end: a link is watched if its hash is at most this.
    watched: [u32; GROUPS],
    /// The watched links of the last graphs, sorted.
    snapshots: VecDeque<Vec<u64>>,
    pub all: Changes,
    /// By the octave of the smaller end, and of the larger.
    by_octave: [[Changes; GROUPS]; 2],
}

impl<'a> Overlap<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let [as_first, as_second] = &problem.degrees;
        Self {
            problem,
            octaves: as_first.iter().zip(as_second).map(|(first, second)| group_of(*first.max(second)) as u8).collect(),
            watched: [u32::MAX; GROUPS],
            snapshots: VecDeque::new(),
            all: Changes::default(),
            by_octave: [[Changes::default(); GROUPS]; 2],
        }
    }

    fn octaves_of(&self, link: [u32; 2]) -> [usize; 2] {
        let [a, b] = link.map(|end| usize::from(self.octaves[end as usize]));
        [a.min(b), a.max(b)]
    }

    /// Forgets all. With `typical` links, it watches only a sample of each large octave from now on.
    pub fn restart(&mut self, typical: Option<&[[u32; 2]]>) {
        let mut counts = [0.0; GROUPS];
        typical.into_iter().flatten().for_each(|&link| counts[self.octaves_of(link)[0]] += 1.0);
        self.watched = counts.map(|count| (f64::from(u32::MAX) * (WATCHED_LINKS / count).min(1.0)) as u32);
        self.snapshots.clear();
        self.all = Changes::default();
        self.by_octave = [[Changes::default(); GROUPS]; 2];
    }

    /// Takes the graph one gap after the last. Returns the links that it watched.
    pub fn push(&mut self, links: &[[u32; 2]]) -> usize {
        const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
        let mut keys = Vec::new();
        for &link in links {
            let [a, b] = self.problem.in_order(link);
            let key = u64::from(a) << 32 | u64::from(b);
            if (key.wrapping_mul(GOLDEN_RATIO) >> 32) as u32 <= self.watched[self.octaves_of(link)[0]] {
                keys.push(key);
            }
        }
        keys.sort_unstable();
        let count = keys.len();
        self.snapshots.push_back(keys);
        if self.snapshots.len() == 3 {
            let first = self.snapshots.pop_front().unwrap_or_default();
            self.compare_with(&first);
        }
        count
    }

    fn compare_with(&mut self, first: &[u64]) {
        let mut places = [0; 2];
        for &key in first {
            let [gone_after_one, gone_after_two] = [0, 1].map(|later| {
                let (keys, at) = (&self.snapshots[later], &mut places[later]);
                while keys.get(*at).is_some_and(|&other| other < key) {
                    *at += 1;
                }
                keys.get(*at) != Some(&key)
            });
            if gone_after_one || gone_after_two {
                let [smaller, larger] = self.octaves_of([(key >> 32) as u32, key as u32]);
                let [by_smaller, by_larger] = &mut self.by_octave;
                for changes in [&mut self.all, &mut by_smaller[smaller], &mut by_larger[larger]] {
                    changes.after_one += u64::from(gone_after_one);
                    changes.after_two += u64::from(gone_after_two);
                    changes.discordant += u64::from(gone_after_one != gone_after_two);
                }
            }
        }
    }

    /// Each class in which links have changed.
    pub fn classes(&self) -> impl Iterator<Item = Changes> {
        self.by_octave.as_flattened().iter().copied().chain([self.all]).filter(|changes| changes.after_one > 0)
    }
}
