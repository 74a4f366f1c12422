//! An undirected graph whose degrees never change: each node owns a fixed run of slots, one for each of its link ends.

use std::ops::Range;

/// Neighbours are searched this many at a time. Most nodes have no more, so the processor foresees the loop's end.
const BLOCK: usize = 16;

#[derive(Debug, Clone)]
pub(super) struct Slots {
    /// By node: its first slot. One more entry ends the last.
    starts: Vec<u32>,
    /// By slot: the node at the link's other end, and the slot there. A block of padding ends `neighbours`.
    neighbours: Vec<u32>,
    twins: Vec<u32>,
}

impl Slots {
    pub fn new(degrees: &[u32], links: &[[u32; 2]]) -> Self {
        let mut starts = vec![0];
        for degree in degrees {
            starts.push(starts[starts.len() - 1] + degree);
        }
        let mut next = starts.clone();
        let mut neighbours = vec![0; 2 * links.len() + BLOCK];
        let mut twins = vec![0; 2 * links.len()];
        for &[a, b] in links {
            let [here, there] = [a, b].map(|node| {
                next[node as usize] += 1;
                next[node as usize] - 1
            });
            (neighbours[here as usize], twins[here as usize]) = (b, there);
            (neighbours[there as usize], twins[there as usize]) = (a, here);
        }
        Self { starts, neighbours, twins }
    }

    pub fn count(&self) -> usize {
        self.twins.len()
    }

    #[inline]
    pub fn of(&self, node: u32) -> Range<u32> {
        self.starts[node as usize]..self.starts[node as usize + 1]
    }

    #[inline]
    pub fn neighbours(&self, node: u32) -> &[u32] {
        let slots = self.of(node);
        &self.neighbours[slots.start as usize..slots.end as usize]
    }

    /// The node of a slot, and the node at the link's other end.
    #[inline]
    pub fn link(&self, slot: u32) -> [u32; 2] {
        [self.neighbours[self.twins[slot as usize] as usize], self.neighbours[slot as usize]]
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
        // The last block may have reached into other nodes' slots.
        is_near && self.neighbours[start..end].contains(&wanted)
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

    /// Replaces the contents of `links`.
    pub fn list_links(&self, links: &mut Vec<[u32; 2]>) {
        links.resize(self.count() / 2 + 1, [0; 2]);
        let mut count = 0;
        for slot in 0..self.count() as u32 {
            links[count] = self.link(slot);
            count += usize::from(slot < self.twins[slot as usize]);
        }
        links.truncate(count);
    }
}
