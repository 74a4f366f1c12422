//! A simple graph whose degrees never change: each node owns a fixed run of slots, one for each of its link ends.
//!
//! A directed graph is held as a two-mode one, of the nodes as senders (`v`) and the nodes as receivers (`nodes + v`).

use super::{Graph, Kind, degrees_of};
use crate::platform::prefetch;
use std::ops::Range;

/// Neighbours are searched this many at a time. Most nodes have no more, so the processor foresees the loop's end.
const BLOCK: usize = 16;

#[derive(Debug, Clone)]
pub(crate) struct Slots {
    pub kind: Kind,
    /// The network's own nodes.
    pub nodes: u32,
    /// By holder: its first slot. One more entry ends the last.
    starts: Vec<u32>,
    /// By slot: the holder at the link's other end, and the slot there. A block of padding ends `neighbours`.
    neighbours: Vec<u32>,
    twins: Vec<u32>,
}

impl Slots {
    pub fn new(graph: &Graph, kind: Kind) -> Self {
        let shift = if kind == Kind::Directed { graph.nodes } else { 0 };
        let links: Vec<[u32; 2]> = graph.links.iter().map(|&[a, b]| [a, b + shift]).collect();
        let mut starts = vec![0];
        for degree in degrees_of(graph.nodes + shift, &links) {
            starts.push(starts[starts.len() - 1] + degree);
        }
        let (mut next, mut neighbours, mut twins) =
            (starts.clone(), vec![0; 2 * links.len() + BLOCK], vec![0; 2 * links.len()]);
        for [a, b] in links {
            let [here, there] = [a, b].map(|holder| {
                next[holder as usize] += 1;
                next[holder as usize] - 1
            });
            (neighbours[here as usize], twins[here as usize]) = (b, there);
            (neighbours[there as usize], twins[there as usize]) = (a, here);
        }
        Self { kind, nodes: graph.nodes, starts, neighbours, twins }
    }

    pub fn holders(&self) -> u32 {
        self.starts.len() as u32 - 1
    }

    /// The holders of the first side: the senders, the first mode, or all.
    pub fn first_side(&self) -> u32 {
        if let Kind::TwoMode(first) = self.kind { first } else { self.nodes }
    }

    pub fn link_count(&self) -> usize {
        self.twins.len() / 2
    }

    #[inline]
    pub fn of(&self, holder: u32) -> Range<u32> {
        self.starts[holder as usize]..self.starts[holder as usize + 1]
    }

    /// The slots of the first side are those below this.
    pub fn first_slots(&self) -> u32 {
        self.starts[self.first_side() as usize]
    }

    #[inline]
    pub fn neighbours(&self, holder: u32) -> &[u32] {
        let slots = self.of(holder);
        &self.neighbours[slots.start as usize..slots.end as usize]
    }

    /// The holder of a slot, and the holder at the link's other end.
    #[inline]
    pub fn link(&self, slot: u32) -> [u32; 2] {
        [self.neighbours[self.twins[slot as usize] as usize], self.neighbours[slot as usize]]
    }

    /// The holder that this one may never be linked to: itself, or itself in its other role.
    #[inline]
    pub fn own_image(&self, holder: u32) -> u32 {
        match self.kind {
            Kind::Directed if holder < self.nodes => holder + self.nodes,
            Kind::Directed => holder - self.nodes,
            _ => holder,
        }
    }

    #[inline]
    pub fn linked(&self, a: u32, b: u32) -> bool {
        let (of_a, of_b) = (self.of(a), self.of(b));
        let (start, end, wanted) = std::hint::select_unpredictable(
            of_a.end - of_a.start < of_b.end - of_b.start,
            (of_a.start as usize, of_a.end as usize, b),
            (of_b.start as usize, of_b.end as usize, a),
        );
        let (mut at, mut is_near) = (start, false);
        while at < end {
            // With no early exit, the compiler compares several at once.
            is_near |= self.neighbours[at..at + BLOCK].iter().fold(false, |found, &other| found | (other == wanted));
            at += BLOCK;
        }
        // The last block may have reached into other holders' slots.
        is_near && self.neighbours[start..end].contains(&wanted)
    }

    #[inline]
    pub fn prefetch_slot(&self, slot: u32) {
        prefetch(&self.neighbours, slot as usize);
        prefetch(&self.twins, slot as usize);
    }

    /// Fetches the slot at the link's other end.
    #[inline]
    pub fn prefetch_twin(&self, slot: u32) {
        self.prefetch_slot(self.twins[slot as usize]);
    }

    /// The two slots' links trade their other ends. Doing it again undoes it.
    #[inline]
    pub fn exchange(&mut self, first: u32, second: u32) {
        let (first, second) = (first as usize, second as usize);
        let (far_first, far_second) = (self.twins[first] as usize, self.twins[second] as usize);
        self.neighbours.swap(first, second);
        self.neighbours.swap(far_first, far_second);
        self.twins.swap(first, second);
        self.twins.swap(far_first, far_second);
    }

    pub fn graph(&self) -> Graph {
        let shift = if self.kind == Kind::Directed { self.nodes } else { 0 };
        let (mut links, mut count) = (vec![[0; 2]; self.link_count() + 1], 0);
        for node in 0..self.first_side() {
            for &other in self.neighbours(node) {
                links[count] = [node, other - shift];
                count += usize::from(node < other);
            }
        }
        links.truncate(count);
        Graph::new(self.nodes, links)
    }
}
