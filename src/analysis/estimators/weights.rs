//! P_n of simple graphs over their weights p_n: A exp(b n − c n²/2N).
//!
//! The likelihood is multinomial: ln L = Σ count_n ln P_n, with A set by Σ P_n = 1. This is an exponential family, so L
//! peaks where the fitted means of n and n² equal the counted ones.

use super::{FactorBin, Fitted, FittedC, LEAST_BLOCKS, LEAST_EXPECTED, bin_of};
use crate::analysis::degrees::{DegreeBlocks, Tally, ratio_of_sums, within};
use crate::model::{Model, ln_sum};
use crate::stats::Measured;
use nalgebra::{Matrix2, Vector2};
use std::ops::RangeInclusive;

/// The degrees that the fitted distribution is normalised over.
pub(in crate::analysis) struct Domain {
    degrees: Vec<WeightedDegree>,
    nodes: f64,
    /// The fit is in u = (n − `centre`) / `unit`, which keeps it well conditioned.
    centre: f64,
    unit: f64,
}

struct WeightedDegree {
    n: u32,
    ln_p: f64,
}

/// ln P_n = ln p_n + coefficients · (u, −u²) − `ln_norm`.
struct Maximum {
    coefficients: Vector2<f64>,
    ln_norm: f64,
    /// The mean of (u, −u²), and the inverse of their covariance.
    mean: Vector2<f64>,
    inverse: Matrix2<f64>,
}

/// The place of −u² among the terms.
const QUADRATIC: usize = 1;

impl Domain {
    /// Degrees that were never seen count too, as far as twice the largest that was.
    pub fn new(model: &Model, range: &RangeInclusive<u32>, largest_seen: u32) -> Self {
        let first = model.support().min.max(*range.start());
        let last = model.support().max.min(*range.end()).min(2 * largest_seen);
        let degrees = (first..=last).map(|n| WeightedDegree { n, ln_p: model.weights().ln_weight(n) });
        let centre = model.mean_degree().max(first.into()).min(last.into());
        Self {
            degrees: degrees.filter(|degree| degree.ln_p.is_finite()).collect(),
            nodes: model.nodes() as f64,
            centre,
            unit: (f64::from(largest_seen) - centre).max(1.0),
        }
    }

    fn terms(&self, n: u32) -> Vector2<f64> {
        let u = (f64::from(n) - self.centre) / self.unit;
        Vector2::new(u, -u * u)
    }

    /// ln P_n, before it is normalised.
    fn ln_weight(&self, degree: &WeightedDegree, coefficients: &Vector2<f64>) -> f64 {
        degree.ln_p + coefficients.dot(&self.terms(degree.n))
    }

    fn ln_norm(&self, coefficients: &Vector2<f64>) -> f64 {
        ln_sum(self.degrees.iter().map(|degree| self.ln_weight(degree, coefficients)))
    }

    /// c over the coefficient of −u².
    fn c_per_unit(&self) -> f64 {
        2.0 * self.nodes / (self.unit * self.unit)
    }

    /// The c of a distribution without noise.
    pub fn c_of(&self, probability: impl Fn(u32) -> f64) -> Option<f64> {
        let maximum = self.maximum(self.degrees.iter().map(|degree| (degree.n, probability(degree.n))))?;
        Some(maximum.coefficients[QUADRATIC] * self.c_per_unit())
    }

    /// Newton's method, with steps halved until they gain. `counts` are degrees with their numbers of nodes.
    fn maximum(&self, counts: impl Iterator<Item = (u32, f64)> + Clone) -> Option<Maximum> {
        const MOST_STEPS: usize = 300;
        /// Twice the gain in ln L, for each node, that is not worth a step.
        const CONVERGED: f64 = 1e-18;
        /// A smaller gain is below the rounding of the cost, and the full step is safe.
        const VISIBLE_GAIN: f64 = 1e-11;
        let total: f64 = counts.clone().map(|(_, count)| count).sum();
        let counted_mean = counts.map(|(n, count)| self.terms(n) * count).sum::<Vector2<f64>>() / total;
        let cost = |coefficients: &Vector2<f64>| self.ln_norm(coefficients) - coefficients.dot(&counted_mean);
        // A wide start, which falls by e from the centre to the largest degree.
        let mut coefficients = Vector2::new(0.0, 1.0);
        for _ in 0..MOST_STEPS {
            let ln_norm = self.ln_norm(&coefficients);
            let share = |degree| (self.ln_weight(degree, &coefficients) - ln_norm).exp();
            let mean: Vector2<f64> = self.degrees.iter().map(|degree| self.terms(degree.n) * share(degree)).sum();
            let mut covariance = Matrix2::zeros();
            for degree in &self.degrees {
                let deviation = self.terms(degree.n) - mean;
                covariance += deviation * deviation.transpose() * share(degree);
            }
            let inverse = covariance.cholesky()?.inverse();
            let gradient = counted_mean - mean;
            let mut step = inverse * gradient;
            if step.dot(&gradient) < CONVERGED {
                return Some(Maximum { coefficients, ln_norm, mean, inverse });
            }
            while step.dot(&gradient) > VISIBLE_GAIN && cost(&(coefficients + step)) > cost(&coefficients) {
                step /= 2.0;
            }
            coefficients += step;
        }
        None
    }
}

/// `tallies` lie in the domain.
pub(in crate::analysis) fn fit(blocks: &DegreeBlocks, tallies: &[Tally], domain: &Domain) -> Fitted {
    if tallies.chunk_by(|a, b| a.degree == b.degree).count() < 3 {
        return Err("the run has fewer than three degrees in range");
    }
    if blocks.sweeps.len() < LEAST_BLOCKS {
        return Err("the run is too short for an error; raise --sweeps");
    }
    let counts = tallies.iter().map(|tally| (tally.degree, tally.count));
    let Maximum { coefficients, ln_norm, mean, inverse } = domain.maximum(counts).ok_or("the fit does not converge")?;
    let c = coefficients[QUADRATIC] * domain.c_per_unit();

    let nodes_in_range = blocks.per_block(tallies, |tally| tally.count);
    let pull = |tally: &Tally| tally.count * (inverse * (domain.terms(tally.degree) - mean))[QUADRATIC];
    let error = ratio_of_sums(&blocks.per_block(tallies, pull), &nodes_in_range).error * domain.c_per_unit();

    let nodes = domain.nodes;
    let total: f64 = nodes_in_range.iter().sum();
    let ln_fitted = |degree: &WeightedDegree| domain.ln_weight(degree, &coefficients) - ln_norm;
    let mut bins = Vec::new();
    for bin in domain.degrees.chunk_by(|a, b| bin_of(a.n, c, nodes) == bin_of(b.n, c, nodes)) {
        let ln_expected = ln_sum(bin.iter().map(ln_fitted));
        let ln_unsuppressed =
            ln_sum(bin.iter().map(|degree| ln_fitted(degree) + c * f64::from(degree.n).powi(2) / (2.0 * nodes)));
        let inside = within(tallies, bin[0].n, bin[bin.len() - 1].n);
        let share = ratio_of_sums(&blocks.per_block(inside, |tally| tally.count), &nodes_in_range);
        let factor = share.over(ln_unsuppressed.exp());
        if ln_expected.exp() * total >= LEAST_EXPECTED && factor.error > 0.0 {
            bins.push(FactorBin { first: bin[0].n, x: (ln_unsuppressed - ln_expected) / c, factor });
        }
    }
    Ok(FittedC { c: Measured { value: c, error }, bins })
}
