//! Draws the two new degrees of a trade from their exact conditional distribution.

use super::rates::Rates;
use crate::graph::{Wiring, group_of};
use crate::model::{Model, Tilted};
use crate::sample::random::{Rng, unit};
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
fn middle_share(pool: usize) -> f64 {
    if pool.is_multiple_of(2) { 0.5 } else { 1.0 }
}

/// How the two nodes were picked.
pub(super) struct Choice<'a> {
    pub graph: &'a Wiring,
    pub rates: &'a Rates,
    /// The groups that they are in now.
    pub vacated: [usize; 2],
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

    /// The size a of the smaller hand, when each node keeps c = `kept` ends beside its share of m = `pool`.
    /// Its weight is C(m, a) w(c + a) w(c + m − a), with w(n) = p_n n!, times the chance of the choice.
    #[inline]
    pub fn draw(&mut self, pool: usize, kept: usize, choice: &Choice, rng: &mut Rng) -> usize {
        if pool + kept >= self.weights.len() {
            self.extend(pool + kept);
        }
        let half = pool / 2;
        if self.cumulative.len() <= half {
            self.cumulative.resize(half + 1, 0.0);
        }
        let mut total = if kept == 0 && half < FEW_OUTCOMES {
            self.sum_one_by_one(pool, choice)
        } else {
            self.sum_by_stretches(pool, kept, choice)
        };
        if !(TRUSTED..f64::INFINITY).contains(&total) {
            total = self.sum_with_logarithms(pool, kept, choice);
        }
        let target = unit(rng.next_u64()) * total;
        half - self.cumulative[..half].partition_point(|&sum| sum <= target)
    }

    /// For a small pool and no kept ends. One loop, whose end is the only branch to mispredict.
    #[inline]
    fn sum_one_by_one(&mut self, pool: usize, choice: &Choice) -> f64 {
        let weights = &self.weights[..=pool];
        let (mut total, mut share) = (0.0, middle_share(pool));
        for (sum, a) in self.cumulative.iter_mut().zip((0..=pool / 2).rev()) {
            let chance = choice.chance(group_of(a as u32), group_of((pool - a) as u32));
            total += weights[a] * weights[pool - a] * (chance * share);
            (*sum, share) = (total, 1.0);
        }
        total
    }

    /// In stretches over which neither node changes its group, so that the chance stays the same.
    #[inline]
    fn sum_by_stretches(&mut self, pool: usize, kept: usize, choice: &Choice) -> f64 {
        let (half, weights) = (pool / 2, &self.weights[kept..=kept + pool]);
        let (mut total, mut factorials, mut share) = (0.0, 1.0, middle_share(pool));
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
        total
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
        let model = Model::new(crate::model::Ensemble::Simple, "scale-free:2.5".parse().unwrap(), 500).unwrap();
        let graph = Wiring::new(500, crate::graph::havel_hakimi(model.flat_degrees()));
        let rates = Rates::new(&graph, Some(model.support()));
        let choice = Choice { graph: &graph, rates: &rates, vacated: [2, 2] };
        let mut heat_bath = HeatBath::new(&model);
        for (pool, kept) in [(2, 0), (7, 0), (22, 0), (24, 0), (101, 0), (8, 1), (101, 30), (300, 90)] {
            heat_bath.draw(pool, kept, &choice, &mut stream(1, ""));
            let quick = heat_bath.cumulative[..=pool / 2].to_vec();
            let total = heat_bath.sum_with_logarithms(pool, kept, &choice);
            let agree = |(a, b): (&f64, &f64)| (a / quick[pool / 2] - b / total).abs() < 1e-9;
            assert!(quick.iter().zip(&heat_bath.cumulative).all(agree), "{pool} {kept}");
        }
    }
}
