//! Simple graphs: P_n ∝ p_n exp(s_n + μ n), where exp(s_n) is the chance that a node of degree n spoils no pairing.

use super::bins::{Bin, bins, mean_to_aim_at};
use super::field::Field;
use super::{Declined, NEGLIGIBLE_NODES, Setting};
use crate::model::{Weights, centring_slope, ln_sum};

/// The degrees go up to this many √N beyond twice their mean, and to N/2 at most.
const REACH: f64 = 60.0;
/// The first guess is the Gaussian suppression with this c. Too weak a one would start with a condensate.
const FIRST_C: f64 = 4.0;
/// The share of the way that s_n moves in a round, and the rounds to try it for. Smaller ones calm an oscillation.
const STEPS: [(f64, usize); 2] = [(0.35, 120), (0.1, 500)];
/// The relative change of a bin's share, or of its degree, that counts as none.
const SETTLED: f64 = 1e-6;

#[derive(Debug, Clone)]
pub(super) struct Solution {
    weights: Weights,
    pub nodes: f64,
    pub bins: Vec<Bin>,
    /// By bin: ln(P_n/p_n).
    pub ln_factors: Vec<f64>,
    /// By bin: the share of the nodes.
    pub shares: Vec<f64>,
}

impl Solution {
    pub fn find(setting: &Setting) -> Result<Self, Declined> {
        let (nodes, max) = (setting.nodes, setting.weights.range().1.map_or(f64::INFINITY, f64::from));
        let bins =
            bins(setting, (2.0 * setting.mean_degree() + REACH * nodes.sqrt()).min(nodes / 2.0).min(max).floor());
        let mean = mean_to_aim_at(setting, &bins);
        if bins.last().is_none_or(|bin| bin.last < setting.mean_degree()) {
            return Err("the graph needs nodes that are linked to most others".into());
        }
        let mut field = Field::new(bins.iter().map(|bin| bin.degree).collect(), nodes, setting.ends, FIRST_C);
        let mut solution =
            Self { weights: setting.weights.clone(), nodes, bins, ln_factors: Vec::new(), shares: Vec::new() };
        let mut mu = 0.0;
        for step in STEPS.into_iter().flat_map(|(step, rounds)| std::iter::repeat_n(step, rounds)) {
            mu = solution.centre(&field.suppression, mean, mu);
            let Some(change) = field.relax(solution.shares.iter().map(|share| nodes * share).collect(), step) else {
                break;
            };
            if change < SETTLED {
                solution.centre(&field.suppression, mean, mu);
                return Ok(solution);
            }
        }
        Err("its equations do not converge".into())
    }

    /// Sets the shares from s_n and the μ that gives them this mean, which it returns.
    fn centre(&mut self, s: &[f64], mean: f64, guess: f64) -> f64 {
        let terms: Vec<(f64, f64)> = self.bins.iter().zip(s).map(|(bin, s)| (bin.degree, bin.ln_weight + s)).collect();
        let mu = centring_slope(&terms, mean, guess);
        let ln_norm = ln_sum(terms.iter().map(|(degree, ln_weight)| ln_weight + mu * degree));
        self.ln_factors = self.bins.iter().zip(s).map(|(bin, s)| s + mu * bin.degree - ln_norm).collect();
        self.shares = self.bins.iter().zip(&self.ln_factors).map(|(bin, ln)| (bin.ln_weight + ln).exp()).collect();
        mu
    }

    pub fn second_moment(&self) -> f64 {
        self.bins.iter().zip(&self.shares).map(|(bin, share)| share * bin.degree.powi(2)).sum()
    }

    /// As if the nodes were independent.
    pub fn max_degree(&self) -> f64 {
        let reached = |tail: f64| -(self.nodes * (-tail.min(1.0)).ln_1p()).exp_m1();
        let (mut sum, mut beyond) = (0.0, 0f64);
        for (at, bin) in self.bins.iter().enumerate().rev() {
            let (tail, width) = (beyond + self.shares[at], bin.last - bin.first + 1.0);
            let inward = (width - 1.0) / (2.0 * width);
            let gap = bin.first - 1.0 - at.checked_sub(1).map_or(0.0, |before| self.bins[before].last);
            sum += width * reached(tail.powf(1.0 - inward) * beyond.powf(inward)) + gap * reached(tail);
            beyond = tail;
        }
        sum
    }

    pub fn probability(&self, degree: u64) -> f64 {
        let (n, bins) = (degree as f64, &self.bins);
        if n < bins[0].first || n > bins[bins.len() - 1].last {
            return 0.0;
        }
        let above = bins.partition_point(|bin| bin.degree < n).min(bins.len() - 1);
        let ln_factor = match above.checked_sub(1) {
            Some(below) => {
                let along = (n - bins[below].degree) / (bins[above].degree - bins[below].degree);
                self.ln_factors[below] + along * (self.ln_factors[above] - self.ln_factors[below])
            }
            None => self.ln_factors[0],
        };
        (self.weights.ln_weight_at(n) + ln_factor).exp()
    }

    pub fn last_degree(&self) -> u64 {
        let mut beyond = 0.0;
        let at = self.shares.iter().rposition(|share| {
            beyond += share * self.nodes;
            beyond > NEGLIGIBLE_NODES
        });
        self.bins[at.unwrap_or(0)].last as u64
    }
}
