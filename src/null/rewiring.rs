//! A chain on the simple graphs in which every node keeps its degrees, all equally likely.
//!
//! Each step is its own reverse, and is drawn without regard to the graph. A *swap* crosses two links. A *trade* deals
//! anew the neighbours that two nodes do not share; between nodes of nearly equal degree it moves dense and nested graphs,
//! where swaps seldom succeed. A *turn* reverses a directed triangle, which neither of the others can.

use crate::graph::{Components, Graph, Kind, Slots, tree_of_pruefer};
use crate::random::{Rng, split};
use rand::{Rng as _, RngExt, seq::SliceRandom};
use std::sync::Arc;

/// A sweep's swaps and turns for each link, and its trades for each node.
const SWAPS: f64 = 0.25;
const TURNS: f64 = 0.03;
const TRADES: f64 = 0.06;
/// Small graphs get at least this many steps a sweep, as many of theirs fail.
const LEAST_STEPS: usize = 16;
/// Steps whose slots are fetched from memory together.
const BATCH: usize = 32;
/// A step that cuts off fewer nodes than this is undone at once, so that few windows fail.
const SMALL_PIECE: usize = 24;
/// A window is tuned until it keeps the graph connected about this often.
const KEPT_WINDOWS: f64 = 0.7;

#[derive(Clone)]
pub(super) struct Rewiring {
    pub slots: Slots,
    /// Each side's holders that have links, by rising degree.
    by_degree: Arc<[Vec<u32>]>,
    /// The chances of a trade and of a turn at each step.
    mix: [f64; 2],
    steps: usize,
    /// For connected graphs: the steps between two tests, which are all undone if the graph fell apart.
    window: Option<f64>,
    /// The exchanges since the last test.
    journal: Vec<[u32; 2]>,
    /// By holder: the last search that met it.
    marks: Vec<u64>,
    search: u64,
    pool: Vec<u32>,
}

impl Rewiring {
    pub fn new(graph: &Graph, kind: Kind, is_connected: bool) -> Self {
        let slots = Slots::new(graph, kind);
        let sorted = |side: std::ops::Range<u32>| {
            let mut holders: Vec<u32> = side.filter(|&holder| !slots.of(holder).is_empty()).collect();
            holders.sort_by_key(|&holder| slots.of(holder).len());
            holders
        };
        let by_degree: Arc<[_]> = [0..slots.first_side(), slots.first_side()..slots.holders()]
            .map(sorted)
            .into_iter()
            .filter(|side| side.len() > 1)
            .collect();
        let links = slots.link_count() as f64;
        let trades = TRADES * by_degree.iter().map(Vec::len).sum::<usize>() as f64;
        let turns = if kind == Kind::Directed { TURNS * links } else { 0.0 };
        let steps = SWAPS * links + trades + turns;
        Self {
            mix: [trades / steps, turns / steps],
            steps: if by_degree.is_empty() { 0 } else { (steps as usize).max(LEAST_STEPS) },
            window: is_connected.then_some(1.0),
            marks: vec![0; slots.holders() as usize],
            by_degree,
            slots,
            journal: Vec::new(),
            search: 0,
            pool: Vec::new(),
        }
    }

    /// Whether it is a tree that must stay one. Each sweep then draws a new one outright.
    fn is_tree(&self) -> bool {
        self.window.is_some() && self.slots.link_count() + 1 == self.slots.nodes as usize && self.slots.nodes > 1
    }

    /// With `is_tuning` the window follows its success, which biases the chain, and so only a pilot may.
    pub fn sweep(&mut self, is_tuning: bool, rng: &mut Rng) {
        if self.is_tree() {
            let degrees: Vec<u32> = (0..self.slots.nodes).map(|node| self.slots.of(node).len() as u32).collect();
            let mut code: Vec<u32> = (0..)
                .zip(&degrees)
                .flat_map(|(node, &degree)| std::iter::repeat_n(node, degree as usize - 1))
                .collect();
            code.shuffle(rng);
            self.slots = Slots::new(&Graph::new(self.slots.nodes, tree_of_pruefer(&code, degrees)), Kind::Undirected);
            return;
        }
        let mut left = self.steps;
        while left > 0 {
            let count = self.window.map_or(left, |window| (window as usize).clamp(1, left));
            self.make_steps(count, rng);
            left -= count;
            if let Some(window) = self.window {
                let is_kept =
                    self.journal.is_empty() || Components::of(self.slots.nodes, self.slots.graph().links()).count == 1;
                if !is_kept {
                    self.undo_from(0);
                }
                self.journal.clear();
                if is_tuning {
                    let change = 0.3 * (f64::from(is_kept) - KEPT_WINDOWS);
                    self.window = Some((window * change.exp()).clamp(1.0, self.steps as f64));
                }
            }
        }
    }

    /// Draws the slots of a batch of steps first, so that memory can fetch them all at once.
    fn make_steps(&mut self, count: usize, rng: &mut Rng) {
        let (mut drawn, choices) = ([[0; 2]; BATCH], self.slots.first_slots() as usize);
        for done in (0..count).step_by(BATCH) {
            let batch = &mut drawn[..BATCH.min(count - done)];
            for slot in batch.as_flattened_mut() {
                *slot = split(rng.next_u64(), choices).0;
                self.slots.prefetch_slot(*slot);
            }
            batch.as_flattened().iter().for_each(|&slot| self.slots.prefetch_twin(slot));
            batch.iter().for_each(|&slots| self.step(slots, rng));
        }
    }

    /// If it is a swap, it is one of these `slots`.
    #[inline]
    fn step(&mut self, slots: [u32; 2], rng: &mut Rng) {
        let (before, pick) = (self.journal.len(), rng.random::<f64>());
        let changed = if pick >= self.mix[0] + self.mix[1] {
            self.swap(slots)
        } else if pick < self.mix[0] {
            self.trade(rng)
        } else {
            self.turn(rng)
        };
        if self.window.is_some()
            && changed.is_some_and(|holders| holders.into_iter().any(|holder| self.is_in_small_piece(holder)))
        {
            self.undo_from(before);
        }
    }

    #[inline]
    fn exchange(&mut self, first: u32, second: u32) {
        self.slots.exchange(first, second);
        if self.window.is_some() {
            self.journal.push([first, second]);
        }
    }

    fn undo_from(&mut self, kept: usize) {
        self.journal.drain(kept..).rev().for_each(|[first, second]| self.slots.exchange(first, second));
    }

    /// Each step returns the two holders that gave and took neighbours, if it did anything.
    #[inline]
    fn swap(&mut self, [first, second]: [u32; 2]) -> Option<[u32; 2]> {
        let slots = &self.slots;
        let ([a, b], [c, d]) = (slots.link(first), slots.link(second));
        if d == slots.own_image(a) || b == slots.own_image(c) || slots.linked(a, d) || slots.linked(c, b) {
            return None;
        }
        self.exchange(first, second);
        Some([a, c])
    }

    fn trade(&mut self, rng: &mut Rng) -> Option<[u32; 2]> {
        let side = &self.by_degree[rng.random_range(0..self.by_degree.len())];
        // Half of the distances are 1 or 2, and each further doubling is half as likely.
        let reach = (2usize << rng.next_u64().trailing_zeros().min(30)).min(side.len() - 1);
        let place = rng.random_range(0..side.len());
        let (a, c) = (side[place], side[(place + rng.random_range(1..=reach)) % side.len()]);
        let mut pool = std::mem::take(&mut self.pool);
        pool.clear();
        self.free_slots(a, c, &mut pool);
        let from_a = pool.len();
        if from_a > 0 {
            self.free_slots(c, a, &mut pool);
        }
        for at in 0..from_a {
            let other = rng.random_range(at..pool.len());
            self.exchange(pool[at], pool[other]);
        }
        self.pool = pool;
        Some([a, c])
    }

    /// Appends the slots of `giver` whose neighbours `taker` could have.
    fn free_slots(&mut self, giver: u32, taker: u32, pool: &mut Vec<u32>) {
        self.search += 1;
        for &other in self.slots.neighbours(taker).iter().chain(&[self.slots.own_image(taker)]) {
            self.marks[other as usize] = self.search;
        }
        let slots = self.slots.of(giver).zip(self.slots.neighbours(giver));
        pool.extend(slots.filter(|(_, other)| self.marks[**other as usize] != self.search).map(|(slot, _)| slot));
    }

    /// A triangle is offered from each of its links, by a chance that only the corners' degrees set.
    fn turn(&mut self, rng: &mut Rng) -> Option<[u32; 2]> {
        let (slots, nodes) = (&self.slots, self.slots.nodes);
        let first = rng.random_range(0..slots.first_slots());
        let [a, b] = slots.link(first);
        let second =
            Some(slots.of(b - nodes)).filter(|slots| !slots.is_empty()).map(|slots| rng.random_range(slots))?;
        let [b, c] = slots.link(second);
        let c = c - nodes;
        if [[b, a], [c, b], [a, c]].iter().any(|&[from, to]| from == to || slots.linked(from, to + nodes)) {
            return None;
        }
        let third = slots.of(c).zip(slots.neighbours(c)).find(|(_, other)| **other == a + nodes)?.0;
        self.exchange(first, second);
        self.exchange(second, third);
        Some([a, b])
    }

    fn is_in_small_piece(&mut self, start: u32) -> bool {
        let enough = SMALL_PIECE.min(self.slots.nodes as usize);
        self.search += 1;
        self.marks[start as usize] = self.search;
        self.pool.clear();
        self.pool.push(start);
        let mut next = 0;
        while let Some(&node) = self.pool.get(next) {
            for &other in self.slots.neighbours(node) {
                if std::mem::replace(&mut self.marks[other as usize], self.search) != self.search {
                    self.pool.push(other);
                }
                if self.pool.len() >= enough {
                    return false;
                }
            }
            next += 1;
        }
        true
    }
}
