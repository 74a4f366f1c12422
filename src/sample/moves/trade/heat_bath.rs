//! The heat bath of a trade: the two new degrees, from their exact conditional distribution.
//!
//! Each node keeps c ends, and m are pooled. The smaller hand gets a ≤ m/2 of those with a chance in proportion to
//!
//! ```text
//! C(m, a) · w(c + a) w(c + m − a) · R(c + a, c + m − a),   where w(n) = p_n n!,
//! ```
//!
//! halved for a = m/2. R is the chance that the two nodes would be picked again with those degrees. The sum over a is
//! done in three ways that give the same result: two that are fast, and one that cannot overflow.

use super::rates::Rates;
use crate::graph::{Wiring, group_of};
use crate::model::{Model, Tilted};
use crate::random::{Rng, unit};
use rand::Rng as _;
use statrs::function::factorial::ln_factorial;

/// Factors below this count as zero in the quick sum over outcomes.
const NEGLIGIBLE: f64 = 1e-100;
/// If that sum is below this, what it dropped may matter, and it is redone with logarithms.
const TRUSTED: f64 = 1e-70;

/// With fewer outcomes than this, the stretches of equal groups are too short to be worth finding.
const FEW_OUTCOMES: usize = 12;

/// An even split is its own mirror image, so it counts once where the others count twice.
#[inline]
fn multiplicity_at_the_middle(pool: usize) -> f64 {
    if pool.is_multiple_of(2) { 0.5 } else { 1.0 }
}

/// How the two nodes were picked.
pub(super) struct Picking<'a> {
    pub graph: &'a Wiring,
    pub rates: &'a Rates,
    /// The groups that they are in now.
    pub vacated: [usize; 2],
}

impl Picking<'_> {
    /// R: the chance, up to a constant, of picking the same two nodes again once they are in these groups. An
    /// outcome's weight is multiplied by it, which undoes the bias of picking by group.
    #[inline]
    fn chance(&self, a: usize, b: usize) -> f64 {
        // The nodes that each would be picked among. In one group, both are in it.
        let size = |group: usize| {
            let leaving = usize::from(group == self.vacated[0]) + usize::from(group == self.vacated[1]);
            (self.graph.group_size(group) + 1 + usize::from(a == b) - leaving) as i64
        };
        self.rates.rate(a, b) / (size(a) * size(b)) as f64
    }
}

/// Draws the sizes of the two hands.
pub(super) struct HeatBath {
    model: Model,
    tilted: Tilted,
    /// The tilted p_n, which keeps its likely values near 1. It grows with the largest degree.
    weights: Vec<f64>,
    /// The running sum of the outcomes' weights, from the most even split outward.
    cumulative: Vec<f64>,
}

impl HeatBath {
    pub fn new(model: &Model) -> Self {
        Self {
            model: model.clone(),
            tilted: Tilted::new(model, model.support().max, 0.0),
            weights: Vec::new(),
            cumulative: Vec::new(),
        }
    }

    /// Draws a, for m = `pool` and c = `kept`.
    #[inline]
    pub fn draw(&mut self, pool: usize, kept: usize, picking: &Picking, rng: &mut Rng) -> usize {
        if pool + kept >= self.weights.len() {
            self.extend(pool + kept);
        }
        let half = pool / 2;
        if self.cumulative.len() <= half {
            self.cumulative.resize(half + 1, 0.0);
        }
        let mut total = if kept == 0 && half < FEW_OUTCOMES {
            self.sum_one_by_one(pool, picking)
        } else {
            self.sum_by_stretches(pool, kept, picking)
        };
        if !(TRUSTED..f64::INFINITY).contains(&total) {
            total = self.sum_with_logarithms(pool, kept, picking);
        }
        let target = unit(rng.next_u64()) * total;
        half - self.cumulative[..half].partition_point(|&sum| sum <= target)
    }

    /// For a small pool and c = 0, where the factorials cancel. One loop, whose end is the only branch to mispredict.
    #[inline]
    fn sum_one_by_one(&mut self, pool: usize, picking: &Picking) -> f64 {
        let weights = &self.weights[..=pool];
        let mut total = 0.0;
        let mut multiplicity = multiplicity_at_the_middle(pool);
        for (sum, a) in self.cumulative.iter_mut().zip((0..=pool / 2).rev()) {
            let chance = picking.chance(group_of(a as u32), group_of((pool - a) as u32));
            total += weights[a] * weights[pool - a] * (chance * multiplicity);
            *sum = total;
            multiplicity = 1.0;
        }
        total
    }

    /// In stretches over which neither node changes its group, so that the chance stays the same.
    #[inline]
    fn sum_by_stretches(&mut self, pool: usize, kept: usize, picking: &Picking) -> f64 {
        let half = pool / 2;
        // By the size of a hand.
        let weights = &self.weights[kept..=kept + pool];
        let mut total = 0.0;
        let mut multiplicity = multiplicity_at_the_middle(pool);
        // (c + a)! (c + m − a)! / a! (m − a)!, over its value at the middle, from where it falls.
        let mut factorials = 1.0;
        // A stretch is a = `end` − 1 down to `start`.
        let mut end = half + 1;
        while end > 0 {
            let small_group = group_of((kept + end - 1) as u32);
            let large_group = group_of((kept + pool + 1 - end) as u32);
            let small_stays_from = ((1usize << small_group) / 2).saturating_sub(kept);
            let large_stays_from = (kept + pool + 1).saturating_sub(1 << large_group);
            let start = small_stays_from.max(large_stays_from);
            let chance = picking.chance(small_group, large_group);
            let sums = &mut self.cumulative[half + 1 - end..half + 1 - start];
            let hands = weights[start..end].iter().rev().zip(&weights[pool + 1 - end..]);
            for (a, (sum, (smaller, larger))) in (start..end).rev().zip(sums.iter_mut().zip(hands)) {
                total += smaller * larger * (chance * multiplicity * factorials);
                *sum = total;
                multiplicity = 1.0;
                if kept > 0 {
                    // Signed numbers become floats in one instruction.
                    let gained = (a * (kept + pool - a + 1)) as i64;
                    let lost = ((kept + a) * (pool - a + 1)) as i64;
                    factorials *= gained as f64 / lost as f64;
                    if factorials < NEGLIGIBLE {
                        std::hint::cold_path();
                        factorials = 0.0;
                    }
                }
            }
            end = start;
        }
        total
    }

    /// Extends the table of weights a little beyond `degree`.
    #[cold]
    fn extend(&mut self, degree: usize) {
        const AHEAD: u32 = 64;
        for n in self.weights.len() as u32..degree as u32 + AHEAD {
            let p = if n > self.model.support().max { 0.0 } else { self.tilted.probability(&self.model, n) };
            self.weights.push(if p < NEGLIGIBLE { 0.0 } else { p });
        }
    }

    /// The equation as it stands.
    #[cold]
    fn sum_with_logarithms(&mut self, pool: usize, kept: usize, picking: &Picking) -> f64 {
        // ln[w(c + a)/a!].
        let ln_hand = |a: usize| {
            self.model.weights().ln_weight((kept + a) as u32) + ln_factorial((kept + a) as u64) - ln_factorial(a as u64)
        };
        let outcome = |a: usize| {
            let multiplicity = if 2 * a == pool { 0.5 } else { 1.0 };
            let chance = picking.chance(group_of((kept + a) as u32), group_of((kept + pool - a) as u32));
            ln_hand(a) + ln_hand(pool - a) + (multiplicity * chance).ln()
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
    use crate::random::stream;

    #[test]
    fn the_quick_sum_equals_the_one_with_logarithms() {
        let model = Model::new(crate::model::Ensemble::Simple, "scale-free:2.5".parse().unwrap(), 500).unwrap();
        let graph = Wiring::new(500, crate::graph::havel_hakimi(model.flat_degrees()));
        let rates = Rates::new(&graph, model.support());
        let picking = Picking { graph: &graph, rates: &rates, vacated: [2, 2] };
        let mut heat_bath = HeatBath::new(&model);
        for (pool, kept) in [(2, 0), (7, 0), (22, 0), (24, 0), (101, 0), (8, 1), (101, 30), (300, 90)] {
            heat_bath.draw(pool, kept, &picking, &mut stream(1, ""));
            let quick = heat_bath.cumulative[..=pool / 2].to_vec();
            let total = heat_bath.sum_with_logarithms(pool, kept, &picking);
            let agree = |(a, b): (&f64, &f64)| (a / quick[pool / 2] - b / total).abs() < 1e-9;
            assert!(quick.iter().zip(&heat_bath.cumulative).all(agree), "{pool} {kept}");
        }
    }
}
