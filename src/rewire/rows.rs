//! Rounds of Curveball trades (Strona et al. 2014; Carstens et al. 2018), on the rows of the adjacency matrix as bits.
//!
//! The nodes are paired off. Each pair pools the neighbours that only one of the two has, and deals them out anew at
//! random, so that each keeps its number. A trade treats links and missing links alike, so a graph above half density
//! mixes as fast as its complement.

use super::chain::{Chain, Partners};
use super::problem::Problem;
use super::rule::Ends;
use crate::platform::bits::{BitWork, Instructions};
use crate::random::{Rng, index_below};
use rand::{Rng as _, RngExt};

pub(super) struct Rows {
    ends: Ends,
    /// The node of the first column.
    first_column: u32,
    words_per_row: usize,
    words: Vec<u64>,
    /// The rows by rising degree, and in a random order.
    by_degree: Vec<u32>,
    shuffled: Vec<u32>,
    /// The pairs of the present round.
    pairs: Vec<[u32; 2]>,
    /// Of the present trade: the neighbours that only one has, and for each of them in turn whether the first gets it.
    pool: Vec<u64>,
    hand: Vec<u64>,
    links: Vec<[u32; 2]>,
    instructions: Instructions,
    work: u64,
}

impl Rows {
    pub fn new(problem: &Problem, instructions: Instructions) -> Self {
        let words_per_row = problem.second_side().len().div_ceil(64);
        let mut by_degree: Vec<u32> =
            (0..problem.first_side).filter(|&row| problem.degrees[0][row as usize] > 0).collect();
        by_degree.sort_by_key(|&row| problem.degrees[0][row as usize]);
        Self {
            ends: problem.ends,
            first_column: problem.second_side().start,
            words_per_row,
            words: vec![0; problem.first_side as usize * words_per_row],
            shuffled: Vec::new(),
            by_degree,
            pairs: Vec::new(),
            pool: vec![0; words_per_row],
            hand: vec![0; words_per_row + 2],
            links: Vec::new(),
            instructions,
            work: 0,
        }
    }

    #[inline(always)]
    fn flip(&mut self, row: usize, column: usize) {
        self.words[row * self.words_per_row + column / 64] ^= 1 << (column % 64);
    }

    fn pair_off_at_random(&mut self, rng: &mut Rng) {
        for at in 1..self.shuffled.len() {
            self.shuffled.swap(at, index_below(rng.next_u64(), at + 1));
        }
        self.pairs.extend(self.shuffled.as_chunks::<2>().0);
    }

    /// Each row trades with the one that lies a small distance further in the order of degrees. Half of the distances are
    /// 1 or 2, and each further doubling is half as likely.
    fn pair_off_neighbours(&mut self, rng: &mut Rng) {
        let reach = (2usize << rng.next_u64().trailing_zeros().min(30)).min(self.by_degree.len().max(2) - 1);
        let distance = rng.random_range(1..=reach);
        let offset = rng.random_range(0..2 * distance);
        for (at, (&row, &further)) in self.by_degree.iter().zip(self.by_degree.iter().skip(distance)).enumerate() {
            if ((at + offset) / distance).is_multiple_of(2) {
                self.pairs.push([row, further]);
            }
        }
    }

    #[inline(always)]
    fn trade(&mut self, [a, b]: [usize; 2], rng: &mut Rng, deposit: &impl Fn(u64, u64) -> u64) {
        let width = self.words_per_row;
        let (row_a, row_b) = (&self.words[a * width..][..width], &self.words[b * width..][..width]);
        for (pool, (of_a, of_b)) in self.pool.iter_mut().zip(row_a.iter().zip(row_b)) {
            *pool = of_a ^ of_b;
        }
        // Neither may get itself.
        if self.ends != Ends::TwoSided {
            [a, b].into_iter().for_each(|node| self.pool[node / 64] &= !(1 << (node % 64)));
        }
        let mut pooled = 0;
        let mut held = 0;
        for (pool, of_a) in self.pool.iter().zip(row_a) {
            pooled += pool.count_ones() as usize;
            held += (pool & of_a).count_ones() as usize;
        }
        self.work += 1 + width as u64 / 4;
        if held == 0 || held == pooled {
            return;
        }
        draw_subset(&mut self.hand, pooled, held, rng);
        let mut dealt = 0;
        for word in 0..width {
            let pool = self.pool[word];
            let two_words = u128::from(self.hand[dealt / 64 + 1]) << 64 | u128::from(self.hand[dealt / 64]);
            let mut moved = (deposit((two_words >> (dealt % 64)) as u64, pool) ^ self.words[a * width + word]) & pool;
            dealt += pool.count_ones() as usize;
            self.words[a * width + word] ^= moved;
            self.words[b * width + word] ^= moved;
            while self.ends == Ends::Alike && moved != 0 {
                let neighbour = 64 * word + moved.trailing_zeros() as usize;
                self.flip(neighbour, a);
                self.flip(neighbour, b);
                moved &= moved - 1;
            }
        }
        self.work += (2 + width / 2 + held.min(pooled - held) / 4) as u64;
    }
}

/// Sets a uniformly random `ones` of the first `length` bits, and clears the others.
///
/// It guesses each bit independently with about the right chance, and then flips random bits of the kind that is in
/// surplus. Both steps treat all places alike, so all subsets of that size are equally likely.
#[inline(always)]
fn draw_subset(bits: &mut [u64], length: usize, ones: usize, rng: &mut Rng) {
    const DIGITS: u32 = 4;
    // The chance of a one, in sixteenths. Each of its binary digits, from the lowest, takes a random word.
    let chance = ((ones << DIGITS) + length / 2) / length;
    let mut count = 0;
    for (word, first) in bits.iter_mut().zip((0..length).step_by(64)) {
        *word = 0;
        for digit in 0..DIGITS {
            let random = rng.next_u64();
            *word = if chance >> digit & 1 == 1 { *word | random } else { *word & random };
        }
        *word |= 0u64.wrapping_sub((chance >> DIGITS) as u64);
        *word &= u64::MAX >> (first + 64).saturating_sub(length);
        count += word.count_ones() as usize;
    }
    let surplus_kind = u64::from(count > ones);
    let mut surplus = count.abs_diff(ones);
    while surplus > 0 {
        let at = index_below(rng.next_u64(), length);
        let is_of_that_kind = bits[at / 64] >> (at % 64) & 1 == surplus_kind;
        bits[at / 64] ^= u64::from(is_of_that_kind) << (at % 64);
        surplus -= usize::from(is_of_that_kind);
    }
}

/// The trades of one round.
struct Trades<'a> {
    rows: &'a mut Rows,
    rng: &'a mut Rng,
}

impl BitWork for Trades<'_> {
    #[inline(always)]
    fn run(self, deposit: impl Fn(u64, u64) -> u64) {
        for at in 0..self.rows.pairs.len() {
            self.rows.trade(self.rows.pairs[at].map(|row| row as usize), self.rng, &deposit);
        }
    }
}

impl Chain for Rows {
    fn load(&mut self, problem: &Problem, links: &[[u32; 2]]) {
        self.words.fill(0);
        self.shuffled.clone_from(&self.by_degree);
        for &link in links {
            let [a, b] = problem.in_order(link);
            self.flip(a as usize, (b - self.first_column) as usize);
            if self.ends == Ends::Alike {
                self.flip(b as usize, a as usize);
            }
        }
    }

    fn round(&mut self, _: &Problem, partners: Partners, rng: &mut Rng) {
        self.pairs.clear();
        match partners {
            Partners::Any => self.pair_off_at_random(rng),
            Partners::Near => self.pair_off_neighbours(rng),
        }
        self.instructions.run(Trades { rows: self, rng });
    }

    fn links(&mut self) -> &[[u32; 2]] {
        self.links.clear();
        for (row, words) in (0u32..).zip(self.words.chunks(self.words_per_row)) {
            // Of a symmetric matrix, only the part beyond the diagonal.
            let from = if self.ends == Ends::Alike { row } else { 0 };
            for (at, &word) in (0u32..).zip(words).skip(from as usize / 64) {
                let mut bits = word & u64::MAX << from.saturating_sub(64 * at);
                self.links.extend((0..bits.count_ones()).map(|_| {
                    let column = 64 * at + bits.trailing_zeros();
                    bits &= bits - 1;
                    [row, self.first_column + column]
                }));
            }
        }
        self.work += self.links.len() as u64 / 8;
        &self.links
    }

    fn rows_of_bits(&self) -> Option<&[u64]> {
        (self.ends == Ends::TwoSided).then_some(&self.words)
    }

    fn work(&self) -> u64 {
        self.work
    }
}
