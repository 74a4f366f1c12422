//! A graph as a plain list of links, for moves that need no lists of neighbours.

use super::{DegreeCounts, degrees_of};
use crate::model::Histogram;
use crate::platform::prefetch;

const NONE: u32 = u32::MAX;

/// Finds a link by its ends: a hash table whose chains run through the links' own numbers. It has four or more
/// buckets a link, so that nearly every search ends at its first step.
struct Index {
    first: Vec<u32>,
    next: Vec<u32>,
    shift: u32,
}

impl Index {
    fn new(links: usize) -> Self {
        let buckets = (4 * links).max(2).next_power_of_two();
        Self { first: vec![NONE; buckets], next: vec![NONE; links], shift: 64 - buckets.ilog2() }
    }

    #[inline]
    fn bucket(&self, [a, b]: [u32; 2]) -> usize {
        let product = u128::from(u64::from(a.min(b)) << 32 | u64::from(a.max(b))) * 0x9e37_79b9_7f4a_7c15;
        ((product as u64 ^ (product >> 40) as u64).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> self.shift) as usize
    }

    #[inline]
    fn insert(&mut self, link: u32, ends: [u32; 2]) {
        let bucket = self.bucket(ends);
        self.next[link as usize] = std::mem::replace(&mut self.first[bucket], link);
    }

    #[inline]
    fn remove(&mut self, link: u32, ends: [u32; 2]) {
        let (bucket, after) = (self.bucket(ends), self.next[link as usize]);
        let mut before = self.first[bucket];
        if before == link {
            self.first[bucket] = after;
            return;
        }
        while self.next[before as usize] != link {
            before = self.next[before as usize];
        }
        self.next[before as usize] = after;
    }

    #[inline]
    fn contains(&self, links: &[[u32; 2]], [a, b]: [u32; 2]) -> bool {
        let mut link = self.first[self.bucket([a, b])];
        while link != NONE {
            if links[link as usize] == [a, b] || links[link as usize] == [b, a] {
                return true;
            }
            link = self.next[link as usize];
        }
        false
    }
}

/// The first `count` distinct links, loops aside, that `next` gives.
pub(crate) fn distinct_links(count: usize, mut next: impl FnMut() -> [u32; 2]) -> Vec<[u32; 2]> {
    let (mut links, mut index) = (Vec::with_capacity(count), Index::new(count));
    while links.len() < count {
        let ends = next();
        if ends[0] != ends[1] && !index.contains(&links, ends) {
            index.insert(links.len() as u32, ends);
            links.push(ends);
        }
    }
    links
}

/// Link `e` has the ends `2e` and `2e + 1`.
pub(crate) struct LinkList {
    links: Vec<[u32; 2]>,
    degrees: Vec<u32>,
    counts: DegreeCounts,
    index: Option<Index>,
}

impl LinkList {
    /// Only an `indexed` list can say which nodes are linked.
    pub fn new(nodes: u32, links: Vec<[u32; 2]>, indexed: bool) -> Self {
        let degrees = degrees_of(nodes, &links);
        let mut index = indexed.then(|| Index::new(links.len()));
        if let Some(index) = &mut index {
            (0..).zip(&links).for_each(|(link, &ends)| index.insert(link, ends));
        }
        Self { links, counts: DegreeCounts::of(degrees.iter().copied()), degrees, index }
    }

    pub fn links(&self) -> &[[u32; 2]] {
        &self.links
    }

    pub fn node_count(&self) -> u32 {
        self.degrees.len() as u32
    }

    pub fn histogram(&self) -> Histogram {
        self.counts.histogram()
    }

    #[inline]
    pub fn owner(&self, end: u32) -> u32 {
        self.links.as_flattened()[end as usize]
    }

    #[inline]
    pub fn degree(&self, node: u32) -> u32 {
        self.degrees[node as usize]
    }

    #[inline]
    pub fn linked(&self, a: u32, b: u32) -> bool {
        self.index.as_ref().is_some_and(|index| index.contains(&self.links, [a, b]))
    }

    #[inline(always)]
    pub fn move_end(&mut self, end: u32, to: u32) {
        let (from, other) = (self.owner(end), self.owner(end ^ 1));
        self.links.as_flattened_mut()[end as usize] = to;
        if let Some(index) = &mut self.index {
            index.remove(end / 2, [from, other]);
            index.insert(end / 2, [to, other]);
        }
        for (node, step) in [(from, -1), (to, 1)] {
            let degree = &mut self.degrees[node as usize];
            self.counts.change(*degree, degree.wrapping_add_signed(step));
            *degree = degree.wrapping_add_signed(step);
        }
    }

    #[inline]
    pub fn prefetch_end(&self, end: u32) {
        prefetch(self.links.as_flattened(), end as usize);
    }

    #[inline]
    pub fn prefetch_node(&self, node: u32) {
        prefetch(&self.degrees, node as usize);
    }

    /// Fetches what moving `end` to `to` will read.
    #[inline]
    pub fn prefetch_move(&self, end: u32, to: u32) {
        let other = self.owner(end ^ 1);
        if let Some(index) = &self.index {
            prefetch(&index.first, index.bucket([other, to]));
            prefetch(&index.first, index.bucket([other, self.owner(end)]));
            prefetch(&index.next, end as usize / 2);
        }
    }
}
