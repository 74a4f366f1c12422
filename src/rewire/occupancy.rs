//! Two ways to know whether a pair of nodes is linked.

use crate::platform::prefetch;
use crate::random::Rng;
use rand::Rng as _;

/// The places of a swap: those of its two old links, and those of its two new ones.
#[derive(Clone, Copy, Default)]
pub(super) struct Cells {
    old: [usize; 2],
    new: [usize; 2],
}

pub(super) trait Occupancy: Send {
    /// The links change from `old` to `new` at a stroke.
    fn replace(&mut self, old: &[[u32; 2]], new: &[[u32; 2]]);

    fn begin_round(&mut self, links: &[[u32; 2]], rng: &mut Rng);

    fn cell(&self, link: [u32; 2]) -> usize;

    fn prefetch(&self, cell: usize);

    /// Makes the swap if it is `wanted` and repeats no link, and returns whether it did.
    fn try_swap(&mut self, cells: Cells, is_wanted: bool) -> bool;

    /// For the swap of a–b and c–d for a–d and c–b. It also asks for their memory.
    #[inline]
    fn cells(&self, [[a, b], [c, d]]: [[u32; 2]; 2]) -> Cells {
        let cells = Cells { old: [self.cell([a, b]), self.cell([c, d])], new: [self.cell([a, d]), self.cell([c, b])] };
        for cell in [cells.old[0], cells.old[1], cells.new[0], cells.new[1]] {
            self.prefetch(cell);
        }
        cells
    }
}

/// One bit for each pair of nodes, or with `IS_DIRECTED` for each ordered pair.
pub(super) struct BitMatrix<const IS_DIRECTED: bool> {
    nodes: usize,
    words: Vec<u64>,
}

impl<const IS_DIRECTED: bool> BitMatrix<IS_DIRECTED> {
    pub fn new(nodes: u32) -> Self {
        let nodes = nodes as usize;
        let pairs = if IS_DIRECTED { nodes * nodes } else { nodes * (nodes + 1) / 2 };
        Self { nodes, words: vec![0; pairs / 64 + 1] }
    }

    #[inline]
    fn flip_if(&mut self, cell: usize, condition: bool) {
        self.words[cell / 64] ^= u64::from(condition) << (cell % 64);
    }
}

impl<const IS_DIRECTED: bool> Occupancy for BitMatrix<IS_DIRECTED> {
    fn replace(&mut self, old: &[[u32; 2]], new: &[[u32; 2]]) {
        for &link in old.iter().chain(new) {
            self.flip_if(self.cell(link), true);
        }
    }

    fn begin_round(&mut self, _: &[[u32; 2]], _: &mut Rng) {}

    #[inline]
    fn cell(&self, [a, b]: [u32; 2]) -> usize {
        let (low, high) = (a.min(b) as usize, a.max(b) as usize);
        if IS_DIRECTED { a as usize * self.nodes + b as usize } else { high * (high + 1) / 2 + low }
    }

    #[inline]
    fn prefetch(&self, cell: usize) {
        prefetch(&self.words, cell / 64);
    }

    #[inline]
    fn try_swap(&mut self, Cells { old, new }: Cells, is_wanted: bool) -> bool {
        let [first, second] = new.map(|cell| self.words[cell / 64] >> (cell % 64));
        let is_made = is_wanted & ((first | second) & 1 == 0);
        for cell in [old[0], old[1], new[0], new[1]] {
            self.flip_if(cell, is_made);
        }
        is_made
    }
}

/// The number of links, up to 2, that hash to each cell. It holds no keys, so its memory is linear in L.
///
/// A swap needs its old links alone in their cells, and two empty cells for the new. That reads the same backward, so a
/// collision only refuses a swap and biases nothing. Each round has a new hash, or links that collide would never move.
pub(super) struct HashedCounts<const IS_DIRECTED: bool> {
    counts: Vec<u8>,
    /// Of the multiply-shift hash.
    multiplier: u64,
}

impl<const IS_DIRECTED: bool> HashedCounts<IS_DIRECTED> {
    pub fn new(links: usize) -> Self {
        /// A swap has four cells, so about 4 in this many are refused for a collision.
        const CELLS_PER_LINK: usize = 24;
        /// Beyond the cache, fewer cells gain more time than the collisions lose.
        const CELLS_PER_LINK_IF_LARGE: usize = 12;
        const CACHE_BYTES: usize = 8 << 20;
        let cells = (CELLS_PER_LINK * links).min(CACHE_BYTES).max(CELLS_PER_LINK_IF_LARGE * links);
        Self { counts: vec![0; cells], multiplier: 1 }
    }
}

impl<const IS_DIRECTED: bool> Occupancy for HashedCounts<IS_DIRECTED> {
    fn replace(&mut self, _: &[[u32; 2]], _: &[[u32; 2]]) {}

    fn begin_round(&mut self, links: &[[u32; 2]], rng: &mut Rng) {
        /// The links whose cells are fetched ahead.
        const AHEAD: usize = 24;
        self.multiplier = rng.next_u64() | 1;
        self.counts.fill(0);
        for (at, &link) in links.iter().enumerate() {
            if let Some(&later) = links.get(at + AHEAD) {
                self.prefetch(self.cell(later));
            }
            let cell = self.cell(link);
            self.counts[cell] += u8::from(self.counts[cell] < 2);
        }
    }

    #[inline]
    fn cell(&self, [a, b]: [u32; 2]) -> usize {
        let [a, b] = if IS_DIRECTED { [a, b] } else { [a.min(b), a.max(b)] };
        let hash = (u64::from(a) << 32 | u64::from(b)).wrapping_mul(self.multiplier) >> 32;
        ((hash * self.counts.len() as u64) >> 32) as usize
    }

    #[inline]
    fn prefetch(&self, cell: usize) {
        prefetch(&self.counts, cell);
    }

    #[inline]
    fn try_swap(&mut self, Cells { old, new }: Cells, is_wanted: bool) -> bool {
        let counts = &mut self.counts[..];
        // Each old link counts in its own cell, so a sum of 2 leaves no room for any other.
        let sum = counts[old[0]] + counts[old[1]] + counts[new[0]] + counts[new[1]];
        let is_made = is_wanted & (sum == 2) & (new[0] != new[1]);
        for link in 0..2 {
            counts[old[link]] -= u8::from(is_made);
            counts[new[link]] += u8::from(is_made);
        }
        is_made
    }
}
