//! The trade: two nodes of a simple graph pool the link ends that either could hold, and deal them again.
//!
//! The two ways to give the two hands to the two nodes lead to the same graph up to labels. The larger hand
//! always goes to the node that had the larger degree, which moves the fewest ends. So the chain samples
//! shapes, and a graph gets fresh random labels on its way out.

use super::mix::Mix;
use super::paper_move::CACHED_LINKS;
use super::random::{Rng, split, unit};
use crate::Model;
use crate::graph::{Wiring, group_of};
use crate::model::Tilted;
use rand::Rng as _;
use statrs::function::factorial::ln_factorial;

/// Trades that are drawn together, so that their memory can be fetched at once.
const BATCH: usize = 16;
/// Factors below this count as zero in the quick sum over outcomes.
const NEGLIGIBLE: f64 = 1e-100;
/// If that sum is below this, what it dropped may matter, and it is redone with logarithms.
const TRUSTED: f64 = 1e-70;

pub(super) struct Trader {
    /// `None` keeps every degree: the Curveball trade.
    heat_bath: Option<HeatBath>,
    /// One bit per node; all clear between trades.
    marks: Vec<u64>,
    /// It only grows; each trade uses its front.
    pool: Vec<u32>,
    kept_by_large: Vec<u32>,
    small_hand: Vec<u32>,
}

impl Trader {
    /// Trades that draw the degrees from `model`, or keep them if there is none.
    pub fn new(nodes: u32, model: Option<&Model>) -> Self {
        let heat_bath = model.map(|model| HeatBath {
            model: model.clone(),
            tilted: Tilted::new(model, model.support().max, 0.0),
            weights: Vec::new(),
            cumulative: Vec::new(),
        });
        Self {
            heat_bath,
            marks: vec![0; (nodes as usize).div_ceil(64)],
            pool: Vec::new(),
            kept_by_large: Vec::new(),
            small_hand: Vec::new(),
        }
    }

    /// Makes the trades of one sweep.
    pub fn run(&mut self, graph: &mut Wiring, mix: &Mix, rng: &mut Rng) {
        let fetch_ahead = graph.links().len() > CACHED_LINKS;
        let mut buffer = [[(0, 0); 2]; BATCH];
        for done in (0..mix.trades()).step_by(BATCH) {
            let batch = &mut buffer[..BATCH.min(mix.trades() - done)];
            for picks in batch.iter_mut() {
                let [a, b] = mix.groups(rng);
                *picks = [(a, rng.next_u64()), (b, rng.next_u64())];
            }
            if fetch_ahead {
                let graph = &*graph;
                let records = || batch.as_flattened().iter().map(|&pick| record(graph, pick));
                records().for_each(|record| crate::machine::prefetch(record, 0));
                for record in records().filter(|record| !record.is_empty()) {
                    graph.prefetch_node(record[0]);
                    record[1..].iter().take(15).for_each(|&end| graph.prefetch_end(end));
                }
            }
            for picks in batch.iter() {
                if let (&[j, ..], &[k, ..]) = (record(graph, picks[0]), record(graph, picks[1]))
                    && j != k
                {
                    self.trade(graph, j, k, mix, rng);
                }
            }
        }
        graph.trim();
    }

    fn trade(&mut self, graph: &mut Wiring, j: u32, k: u32, mix: &Mix, rng: &mut Rng) {
        let (large, small) = if graph.degree(j) < graph.degree(k) { (k, j) } else { (j, k) };
        let (from_large, pool) = self.gather(graph, large, small);
        let kept = self.kept_by_large.len();
        let dealt = match &mut self.heat_bath {
            Some(heat_bath) => heat_bath.draw(
                pool,
                kept,
                &Choice { graph, mix, vacated: [group_of(graph.degree(j)), group_of(graph.degree(k))] },
                rng,
            ),
            None => pool - from_large,
        };
        for &end in &self.pool[from_large..pool] {
            graph.set_owner(end, large);
        }
        for last in (pool - dealt..pool).rev() {
            let at = split(rng.next_u64(), last + 1).0 as usize;
            let end = self.pool[at];
            self.pool[at] = self.pool[last];
            graph.set_owner(end, small);
            self.small_hand.push(end);
        }
        let large_hand = &mut self.pool[..pool - dealt + kept];
        if kept > 0 {
            large_hand[pool - dealt..].copy_from_slice(&self.kept_by_large);
        }
        graph.set_ends(large, large_hand);
        graph.set_ends(small, &self.small_hand);
    }

    /// Sorts the two nodes' ends into the pool and those that must stay: the ends of a link between them, and
    /// of links to a neighbour of both. Returns how many of the pool, at its front, came from `large`, and its size.
    #[inline]
    fn gather(&mut self, graph: &Wiring, large: u32, small: u32) -> (usize, usize) {
        let marks = &mut self.marks[..];
        let bit = |node: u32| ((node >> 6) as usize, 1u64 << (node & 63));
        let (large_ends, small_ends) = (graph.ends(large), graph.ends(small));
        self.kept_by_large.clear();
        self.small_hand.clear();
        if self.pool.len() < large_ends.len() + small_ends.len() {
            self.pool.resize(large_ends.len() + small_ends.len(), 0);
        }
        let pool = &mut self.pool[..];
        let mut pooled = 0;
        for (word, mask) in small_ends.iter().map(|&end| bit(graph.across(end))).chain([bit(small)]) {
            marks[word] |= mask;
        }
        for &end in large_ends {
            let (word, mask) = bit(graph.across(end));
            if marks[word] & mask == 0 {
                pool[pooled] = end;
                pooled += 1;
            } else {
                marks[word] &= !mask;
                self.kept_by_large.push(end);
            }
        }
        let from_large = pooled;
        for &end in small_ends {
            let neighbour = graph.across(end);
            let (word, mask) = bit(neighbour);
            if marks[word] & mask != 0 && neighbour != large {
                pool[pooled] = end;
                pooled += 1;
            } else {
                self.small_hand.push(end);
            }
            marks[word] &= !mask;
        }
        marks[bit(small).0] = 0;
        (from_large, pooled)
    }
}

/// The record that a random word picks from a group; empty if the group is.
#[inline]
fn record(graph: &Wiring, (group, word): (usize, u64)) -> &[u32] {
    graph.record(group, split(word, graph.group_size(group)).0 as usize)
}

/// How the two nodes were picked.
struct Choice<'a> {
    graph: &'a Wiring,
    mix: &'a Mix,
    /// The groups that they are in now.
    vacated: [usize; 2],
}

impl Choice<'_> {
    /// The chance, up to a constant, of picking the same two nodes again once they are in these groups. An
    /// outcome's weight is multiplied by it, which undoes the bias of picking by group.
    #[inline]
    fn chance(&self, a: usize, b: usize) -> f64 {
        let size = |group: usize| {
            let leaving = usize::from(group == self.vacated[0]) + usize::from(group == self.vacated[1]);
            (self.graph.group_size(group) + 1 + usize::from(a == b) - leaving) as i64
        };
        self.mix.rate(a, b) / (size(a) * size(b)) as f64
    }
}

/// Draws the sizes of the two hands.
struct HeatBath {
    model: Model,
    tilted: Tilted,
    /// The tilted p_n, which keeps its likely values near 1. It grows with the largest degree.
    weights: Vec<f64>,
    cumulative: Vec<f64>,
}

impl HeatBath {
    /// The size a of the smaller hand, when each node keeps c = `kept` ends beside its share of m = `pool`.
    /// Its weight is C(m, a) w(c + a) w(c + m − a), with w(n) = p_n n!, times the chance of the choice.
    #[inline]
    fn draw(&mut self, pool: usize, kept: usize, choice: &Choice, rng: &mut Rng) -> usize {
        if pool + kept >= self.weights.len() {
            self.extend(pool + kept);
        }
        let half = pool / 2;
        if self.cumulative.len() <= half {
            self.cumulative.resize(half + 1, 0.0);
        }
        let weights = &self.weights[kept..=kept + pool];
        let (mut total, mut factorials) = (0.0, 1.0);
        // An even split is its own mirror image, so it counts once where the others count twice.
        let mut share = if pool.is_multiple_of(2) { 0.5 } else { 1.0 };
        // From the middle outward, in stretches over which neither node changes its group.
        let mut left = half + 1;
        while left > 0 {
            let groups = (group_of((kept + left - 1) as u32), group_of((kept + pool + 1 - left) as u32));
            let stop =
                ((1usize << groups.0) / 2).saturating_sub(kept).max((kept + pool + 1).saturating_sub(1 << groups.1));
            let chance = choice.chance(groups.0, groups.1);
            let sums = &mut self.cumulative[half + 1 - left..half + 1 - stop];
            let pairs = weights[stop..left].iter().rev().zip(&weights[pool + 1 - left..]);
            for (a, (sum, (smaller, larger))) in (stop..left).rev().zip(sums.iter_mut().zip(pairs)) {
                total += smaller * larger * (chance * share * factorials);
                *sum = total;
                share = 1.0;
                if kept > 0 {
                    // (c + a)! (c + m − a)! / a! (m − a)!, which falls from the middle outward.
                    factorials *=
                        (a * (kept + pool - a + 1)) as i64 as f64 / ((kept + a) * (pool - a + 1)) as i64 as f64;
                    if factorials < NEGLIGIBLE {
                        std::hint::cold_path();
                        factorials = 0.0;
                    }
                }
            }
            left = stop;
        }
        if !(TRUSTED..f64::INFINITY).contains(&total) {
            total = self.sum_with_logarithms(pool, kept, choice);
        }
        let target = unit(rng.next_u64()) * total;
        half - self.cumulative[..half].partition_point(|&sum| sum <= target)
    }

    #[cold]
    fn extend(&mut self, degree: usize) {
        let most = self.model.support().max;
        let weight = |n: u32| if n > most { 0.0 } else { self.tilted.probability(&self.model, n) };
        let known = self.weights.len() as u32;
        self.weights.extend((known..degree as u32 + 64).map(weight).map(|p| if p < NEGLIGIBLE { 0.0 } else { p }));
    }

    #[cold]
    fn sum_with_logarithms(&mut self, pool: usize, kept: usize, choice: &Choice) -> f64 {
        let hand = |a: usize| {
            self.model.weights().ln_weight((kept + a) as u32) + ln_factorial((kept + a) as u64) - ln_factorial(a as u64)
        };
        let outcome = |a: usize| {
            let share = if 2 * a == pool { 0.5 } else { 1.0 };
            hand(a)
                + hand(pool - a)
                + (share * choice.chance(group_of((kept + a) as u32), group_of((kept + pool - a) as u32))).ln()
        };
        let logarithms: Vec<f64> = (0..=pool / 2).rev().map(outcome).collect();
        let top = logarithms.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let mut total = 0.0;
        for (sum, logarithm) in self.cumulative.iter_mut().zip(logarithms) {
            total += (logarithm - top).exp();
            *sum = total;
        }
        total
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sample::random::stream;

    #[test]
    fn the_quick_sum_equals_the_one_with_logarithms() {
        let model = Model::new(crate::Ensemble::Simple, "scale-free:2.5".parse().unwrap(), 500).unwrap();
        let graph = Wiring::new(500, crate::graph::havel_hakimi(model.flat_degrees()));
        let mix = Mix::new(&graph, Some(model.support()));
        let choice = Choice { graph: &graph, mix: &mix, vacated: [2, 2] };
        let mut heat_bath = Trader::new(500, Some(&model)).heat_bath.unwrap();
        for (pool, kept) in [(2, 0), (7, 0), (8, 1), (101, 30), (300, 90)] {
            heat_bath.draw(pool, kept, &choice, &mut stream(1, ""));
            let quick = heat_bath.cumulative[..=pool / 2].to_vec();
            let total = heat_bath.sum_with_logarithms(pool, kept, &choice);
            let agree = |(a, b): (&f64, &f64)| (a / quick[pool / 2] - b / total).abs() < 1e-9;
            assert!(quick.iter().zip(&heat_bath.cumulative).all(agree), "{pool} {kept}");
        }
    }
}
