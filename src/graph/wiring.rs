//! A graph under rewiring.
//!
//! Link `e` has the ends `2e` and `2e + 1`. Nodes are kept in groups by the bit length of their degree. Group
//! `g` is one array of records of 2^g words: a node's label, then its ends. So a random node of a group comes
//! with its ends in one cache line, and the memory follows the present degrees, not the past ones.

use super::{DegreeCounts, degrees_of};
use crate::model::Histogram;
use crate::platform::prefetch;

/// The number of groups that a `u32` degree can fall in.
pub(crate) const GROUPS: usize = 33;

/// 0 for degree 0, and ⌊log₂ n⌋ + 1 otherwise.
#[inline]
pub(crate) fn group_of(degree: u32) -> usize {
    (u32::BITS - degree.leading_zeros()) as usize
}

#[derive(Debug, Clone, Copy)]
struct Node {
    degree: u32,
    /// The node's place in its group.
    place: u32,
}

#[derive(Debug, Clone)]
pub(crate) struct Wiring {
    /// The node at each end.
    owners: Vec<u32>,
    nodes: Vec<Node>,
    groups: [Vec<u32>; GROUPS],
    counts: DegreeCounts,
}

impl Wiring {
    pub fn new(nodes: u32, links: Vec<[u32; 2]>) -> Self {
        let degrees = degrees_of(nodes, &links);
        let mut wiring = Self::empty(nodes, links.into_flattened(), DegreeCounts::of(degrees.iter().copied()));
        for (node, &degree) in (0..).zip(&degrees) {
            wiring.open_record(node, degree);
        }
        let mut left = degrees;
        for (end, &node) in (0..).zip(&wiring.owners) {
            let Node { degree, place } = wiring.nodes[node as usize];
            let group = group_of(degree);
            wiring.groups[group][((place as usize) << group) + left[node as usize] as usize] = end;
            left[node as usize] -= 1;
        }
        wiring
    }

    fn empty(nodes: u32, owners: Vec<u32>, counts: DegreeCounts) -> Self {
        Self {
            owners,
            nodes: vec![Node { degree: 0, place: 0 }; nodes as usize],
            groups: [const { Vec::new() }; GROUPS],
            counts,
        }
    }

    /// Each node with its ends, in the order that [`Self::from_records`] needs to rebuild this very state.
    pub fn records(&self) -> impl Iterator<Item = (u32, &[u32])> {
        let labels = self.groups.iter().enumerate().flat_map(|(group, records)| records.iter().step_by(1 << group));
        labels.map(|&node| (node, self.ends(node)))
    }

    /// Rebuilds a state from `nodes` calls of `next`, which gives a node and fills in its ends. `None` if
    /// they do not form a graph of this size.
    pub fn from_records(nodes: u32, links: usize, mut next: impl FnMut(&mut Vec<u32>) -> Option<u32>) -> Option<Self> {
        let mut wiring = Self::empty(nodes, vec![u32::MAX; 2 * links], DegreeCounts::of([]));
        let mut seen = vec![false; nodes as usize];
        let mut ends = Vec::new();
        for _ in 0..nodes {
            let node = next(&mut ends)?;
            if std::mem::replace(seen.get_mut(node as usize)?, true) {
                return None;
            }
            for &end in &ends {
                *wiring.owners.get_mut(end as usize).filter(|owner| **owner == u32::MAX)? = node;
            }
            wiring.counts.add(ends.len() as u32);
            wiring.open_record(node, ends.len() as u32);
            wiring.ends_mut(node).copy_from_slice(&ends);
        }
        (!wiring.owners.contains(&u32::MAX)).then_some(wiring)
    }

    pub fn node_count(&self) -> u32 {
        self.nodes.len() as u32
    }

    pub fn links(&self) -> &[[u32; 2]] {
        self.owners.as_chunks().0
    }

    pub fn histogram(&self) -> Histogram {
        self.counts.histogram()
    }

    #[inline]
    pub fn owner(&self, end: u32) -> u32 {
        self.owners[end as usize]
    }

    /// The node at the other end of the link.
    #[inline]
    pub fn across(&self, end: u32) -> u32 {
        self.owner(end ^ 1)
    }

    #[inline]
    pub fn degree(&self, node: u32) -> u32 {
        self.nodes[node as usize].degree
    }

    #[inline]
    pub fn ends(&self, node: u32) -> &[u32] {
        let Node { degree, place } = self.nodes[node as usize];
        let group = group_of(degree);
        &self.groups[group][((place as usize) << group) + 1..][..degree as usize]
    }

    #[inline]
    fn ends_mut(&mut self, node: u32) -> &mut [u32] {
        let Node { degree, place } = self.nodes[node as usize];
        let group = group_of(degree);
        &mut self.groups[group][((place as usize) << group) + 1..][..degree as usize]
    }

    #[inline]
    pub fn group_size(&self, group: usize) -> usize {
        self.groups[group].len() >> group
    }

    /// A record of a group: the node, then its ends, then words without meaning. Empty past the group's end.
    #[inline]
    pub fn record(&self, group: usize, place: usize) -> &[u32] {
        self.groups[group].get(place << group..(place + 1) << group).unwrap_or(&[])
    }

    #[inline]
    pub fn linked(&self, a: u32, b: u32) -> bool {
        let (few, many) = if self.degree(a) < self.degree(b) { (a, b) } else { (b, a) };
        self.ends(few).iter().any(|&end| self.across(end) == many)
    }

    /// Moves one end to another node.
    #[inline]
    pub fn move_end(&mut self, end: u32, to: u32) {
        let from = self.owner(end);
        let ends = self.ends_mut(from);
        let last = ends.len() - 1;
        let at = ends[..last].iter().position(|&own| own == end).unwrap_or(last);
        ends[at] = ends[last];
        self.resize(from, last as u32, last);
        let degree = self.degree(to);
        self.resize(to, degree + 1, degree as usize);
        self.ends_mut(to)[degree as usize] = end;
        self.owners[end as usize] = to;
    }

    /// Makes `node` the owner of `end`. The two nodes' lists must follow, through [`Self::set_ends`].
    #[inline]
    pub fn set_owner(&mut self, end: u32, node: u32) {
        self.owners[end as usize] = node;
    }

    /// Replaces a node's list of ends.
    #[inline]
    pub fn set_ends(&mut self, node: u32, ends: &[u32]) {
        self.resize(node, ends.len() as u32, 0);
        self.ends_mut(node).copy_from_slice(ends);
    }

    /// Changes a node's degree, keeping its first `kept` ends.
    #[inline]
    fn resize(&mut self, node: u32, degree: u32, kept: usize) {
        let old = self.nodes[node as usize];
        self.counts.change(old.degree, degree);
        let (from, to) = (group_of(old.degree), group_of(degree));
        if from == to {
            self.nodes[node as usize].degree = degree;
            return;
        }
        let start = self.open_record(node, degree);
        let vacated = (old.place as usize) << from;
        for at in 1..=kept {
            self.groups[to][start + at] = self.groups[from][vacated + at];
        }
        let records = &mut self.groups[from];
        let last = records.len() - (1 << from);
        if last != vacated {
            self.nodes[records[last] as usize].place = old.place;
            // Copies of a known length need no call.
            match from {
                1 => records.copy_within(last..last + 2, vacated),
                2 => records.copy_within(last..last + 4, vacated),
                _ => records.copy_within(last.., vacated),
            }
        }
        records.truncate(last);
    }

    /// Appends a record for `node` to the group of `degree`, and returns where it starts.
    #[inline]
    fn open_record(&mut self, node: u32, degree: u32) -> usize {
        let group = group_of(degree);
        let records = &mut self.groups[group];
        let start = records.len();
        match group {
            1 => records.extend_from_slice(&[node; 2]),
            2 => records.extend_from_slice(&[node; 4]),
            _ => records.resize(start + (1 << group), node),
        }
        self.nodes[node as usize] = Node { degree, place: (start >> group) as u32 };
        start
    }

    /// Gives back the memory of groups that have shrunk.
    pub fn trim(&mut self) {
        for records in self.groups.iter_mut().filter(|records| records.capacity() > 1 << 16) {
            if records.capacity() > records.len() * 5 / 2 {
                records.shrink_to(records.len() * 5 / 4);
            }
        }
    }

    #[inline]
    pub fn prefetch_end(&self, end: u32) {
        prefetch(&self.owners, end as usize);
    }

    #[inline]
    pub fn prefetch_node(&self, node: u32) {
        prefetch(&self.nodes, node as usize);
    }

    /// Fetches the node and the links that a [`Self::record`] names.
    #[inline]
    pub fn prefetch_record(&self, record: &[u32]) {
        if let [node, ends @ ..] = record {
            self.prefetch_node(*node);
            ends.iter().for_each(|&end| self.prefetch_end(end));
        }
    }

    #[inline]
    pub fn prefetch_move(&self, end: u32, to: u32) {
        prefetch(self.ends(to), 0);
        prefetch(self.ends(self.owner(end)), 0);
        self.prefetch_node(self.across(end));
    }
}
