//! Swaps that keep a sparse graph in one piece, after Viger and Latapy (arXiv:cs/0502085).
//!
//! A swap that cuts off a small piece is undone at once. After a *window* of swaps the whole graph is tested, and the
//! window is undone if it fell apart. That is uniform as long as the window's length is fixed.

use super::chain::{Chain, Partners};
use super::problem::Problem;
use super::slots::Slots;
use crate::graph::{Components, tree_of_pruefer};
use crate::random::{Rng, split};
use rand::{Rng as _, seq::SliceRandom};

/// A piece of fewer nodes than this is found at once, so that few windows fail.
const SMALL_PIECE: usize = 24;

pub(super) struct Connected {
    slots: Slots,
    /// In swaps.
    window: usize,
    /// The swaps since the last test.
    journal: Vec<[u32; 2]>,
    /// By node: the last search that met it.
    marks: Vec<u64>,
    search: u64,
    queue: Vec<u32>,
    links: Vec<[u32; 2]>,
    work: u64,
}

impl Connected {
    pub fn new(problem: &Problem, window: usize) -> Self {
        Self {
            slots: Slots::new(&[], &[]),
            window,
            journal: Vec::new(),
            marks: vec![0; problem.nodes as usize],
            search: 0,
            queue: Vec::new(),
            links: Vec::new(),
            work: 0,
        }
    }

    /// A window that keeps the graph in one piece about seven times in ten. It follows its own success, which would bias
    /// a chain, so the graphs on the way are not used.
    pub fn tuned_window(problem: &Problem, links: &[[u32; 2]], rng: &mut Rng, keep_going: &dyn Fn() -> bool) -> usize {
        const KEPT: f64 = 0.7;
        const GAIN: f64 = 0.3;
        const WINDOWS: usize = 200;
        /// It ends sooner once this many windows of a whole round have passed.
        const WHOLE_ROUNDS: usize = 6;
        let round = swaps_in_a_round(problem) as f64;
        let mut chain = Self::new(problem, 1);
        chain.load(problem, links);
        let mut window = round.sqrt();
        let mut whole_rounds = 0;
        for _ in (0..WINDOWS).take_while(|_| keep_going()) {
            let is_kept = chain.try_window(problem, window as usize, rng);
            whole_rounds += usize::from(is_kept && window >= round);
            window = (window * (GAIN * (f64::from(is_kept) - KEPT)).exp()).clamp(1.0, round);
            if whole_rounds == WHOLE_ROUNDS {
                break;
            }
        }
        window as usize
    }

    /// Returns whether the window was kept.
    fn try_window(&mut self, problem: &Problem, swaps: usize, rng: &mut Rng) -> bool {
        for _ in 0..swaps {
            let slots = [0; 2].map(|_| split(rng.next_u64(), self.slots.count()).0);
            let [[a, b], [c, d]] = slots.map(|slot| self.slots.link(slot));
            if a == d || c == b || self.slots.linked(a, d) || self.slots.linked(c, b) {
                continue;
            }
            self.slots.exchange(slots[0], slots[1]);
            if self.is_in_small_piece(a) || self.is_in_small_piece(c) {
                self.slots.exchange(slots[0], slots[1]);
            } else {
                self.journal.push(slots);
            }
        }
        self.work += (8 * swaps + problem.link_count) as u64;
        let is_kept = self.journal.is_empty() || Components::of(problem.nodes, self.links()).count == 1;
        for [first, second] in self.journal.drain(..).rev().filter(|_| !is_kept) {
            self.slots.exchange(first, second);
        }
        is_kept
    }

    fn is_in_small_piece(&mut self, start: u32) -> bool {
        let enough = SMALL_PIECE.min(self.marks.len());
        self.search += 1;
        self.marks[start as usize] = self.search;
        self.queue.clear();
        self.queue.push(start);
        let mut next = 0;
        while let Some(&node) = self.queue.get(next) {
            for &other in self.slots.neighbours(node) {
                if std::mem::replace(&mut self.marks[other as usize], self.search) != self.search {
                    self.queue.push(other);
                }
                if self.queue.len() >= enough {
                    return false;
                }
            }
            next += 1;
        }
        true
    }
}

fn swaps_in_a_round(problem: &Problem) -> usize {
    problem.link_count.div_ceil(2)
}

impl Chain for Connected {
    fn load(&mut self, problem: &Problem, links: &[[u32; 2]]) {
        self.slots = Slots::new(&problem.degrees[0], links);
    }

    fn round(&mut self, problem: &Problem, _: Partners, rng: &mut Rng) {
        for _ in 0..swaps_in_a_round(problem).div_ceil(self.window) {
            self.try_window(problem, self.window, rng);
        }
    }

    fn links(&mut self) -> &[[u32; 2]] {
        self.slots.list_links(&mut self.links);
        &self.links
    }

    fn work(&self) -> u64 {
        self.work
    }
}

/// Each round draws a tree outright, from a shuffled Prüfer sequence.
#[derive(Default)]
pub(super) struct Trees {
    links: Vec<[u32; 2]>,
    work: u64,
}

impl Chain for Trees {
    fn load(&mut self, _: &Problem, links: &[[u32; 2]]) {
        links.clone_into(&mut self.links);
    }

    fn round(&mut self, problem: &Problem, _: Partners, rng: &mut Rng) {
        let degrees = &problem.degrees[0];
        let mut code: Vec<u32> =
            (0..).zip(degrees).flat_map(|(node, &degree)| std::iter::repeat_n(node, degree as usize - 1)).collect();
        code.shuffle(rng);
        self.links = tree_of_pruefer(&code, degrees.clone());
        self.work += self.links.len() as u64;
    }

    fn links(&mut self) -> &[[u32; 2]] {
        &self.links
    }

    fn work(&self) -> u64 {
        self.work
    }
}
