//! P_n of simple graphs over their weights p_n: A exp(b n − c n²/2N), by a multinomial likelihood.

use super::{FactorBin, Fitted, LEAST_BLOCKS, LEAST_EXPECTED, bin_of};
use crate::analysis::degrees::{DegreeBlocks, Tally, ratio_of_sums};
use crate::model::{Model, ln_sum};
use crate::stats::Measured;
use nalgebra::{Matrix2, Vector2};
use std::ops::RangeInclusive;

/// The allowed degrees that the fitted distribution is normalised over, each with ln p_n.
pub(in crate::analysis) struct Domain {
    degrees: Vec<(u32, f64)>,
    nodes: f64,
    /// The centre and the unit of the degrees in [`Self::terms`].
    centre: f64,
    unit: f64,
}

struct Maximum {
    coefficients: Vector2<f64>,
    ln_norm: f64,
    /// The mean of the terms, and the inverse of their covariance.
    mean: Vector2<f64>,
    inverse: Matrix2<f64>,
}

impl Domain {
    /// Degrees that were never seen count too, as far as twice the largest that was.
    pub fn new(model: &Model, range: &RangeInclusive<u32>, largest_seen: u32) -> Self {
        let (first, last) =
            (model.support().min.max(*range.start()), model.support().max.min(*range.end()).min(2 * largest_seen));
        let degrees =
            (first..=last).map(|n| (n, model.weights().ln_weight(n))).filter(|term| term.1.is_finite()).collect();
        let centre = model.mean_degree().max(first.into()).min(last.into());
        Self { degrees, nodes: model.nodes() as f64, centre, unit: (f64::from(largest_seen) - centre).max(1.0) }
    }

    fn terms(&self, degree: u32) -> Vector2<f64> {
        let scaled = (f64::from(degree) - self.centre) / self.unit;
        Vector2::new(scaled, -scaled * scaled)
    }

    /// c for one unit of the second coefficient.
    fn scale(&self) -> f64 {
        2.0 * self.nodes / (self.unit * self.unit)
    }

    /// The c of a distribution without noise.
    pub fn c_of(&self, probability: impl Fn(u32) -> f64) -> Option<f64> {
        Some(self.maximum(self.degrees.iter().map(|&(n, _)| (n, probability(n))))?.coefficients[1] * self.scale())
    }

    /// Newton's method: the likelihood is concave, and peaks where the terms have their counted means.
    fn maximum(&self, counts: impl Iterator<Item = (u32, f64)> + Clone) -> Option<Maximum> {
        let total: f64 = counts.clone().map(|(_, count)| count).sum();
        let counted = counts.map(|(n, count)| self.terms(n) * count).sum::<Vector2<f64>>() / total;
        let ln_norm = |fit: &Vector2<f64>| ln_sum(self.degrees.iter().map(|&(n, ln_p)| ln_p + fit.dot(&self.terms(n))));
        let cost = |fit: &Vector2<f64>| ln_norm(fit) - fit.dot(&counted);
        // A wide start, which falls by e from the centre to the largest degree.
        let mut coefficients = Vector2::new(0.0, 1.0);
        for _ in 0..300 {
            let ln_norm = ln_norm(&coefficients);
            let shares = || {
                self.degrees
                    .iter()
                    .map(|&(n, ln_p)| (self.terms(n), (ln_p + coefficients.dot(&self.terms(n)) - ln_norm).exp()))
            };
            let mean: Vector2<f64> = shares().map(|(terms, share)| terms * share).sum();
            let covariance: Matrix2<f64> =
                shares().map(|(terms, share)| (terms - mean) * (terms - mean).transpose() * share).sum();
            let inverse = covariance.cholesky()?.inverse();
            let mut step = inverse * (counted - mean);
            let gain = step.dot(&(counted - mean));
            if gain < 1e-18 {
                return Some(Maximum { coefficients, ln_norm, mean, inverse });
            }
            // Near the top the gain is below the rounding of the cost, and the full step is safe.
            while step.dot(&(counted - mean)) > 1e-11 && cost(&(coefficients + step)) > cost(&coefficients) {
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
    let (c, in_range) = (coefficients[1] * domain.scale(), blocks.per_block(tallies, |tally| tally.count));
    let pulls = blocks.per_block(tallies, |tally| tally.count * (inverse * (domain.terms(tally.degree) - mean))[1]);
    let error = ratio_of_sums(&pulls, &in_range).error * domain.scale();

    let (total, nodes, mut bins) = (in_range.iter().sum::<f64>(), domain.nodes, Vec::new());
    for bin in domain.degrees.chunk_by(|a, b| bin_of(a.0, c, nodes) == bin_of(b.0, c, nodes)) {
        let ln_fitted = |&(n, ln_p): &(u32, f64)| ln_p + coefficients.dot(&domain.terms(n)) - ln_norm;
        let ln_expected = ln_sum(bin.iter().map(ln_fitted));
        let ln_unsuppressed =
            ln_sum(bin.iter().map(|term| ln_fitted(term) + c * f64::from(term.0).powi(2) / (2.0 * nodes)));
        let (first, last) = (bin[0].0, bin[bin.len() - 1].0);
        let inside =
            &tallies[tallies.partition_point(|t| t.degree < first)..tallies.partition_point(|t| t.degree <= last)];
        let factor =
            ratio_of_sums(&blocks.per_block(inside, |tally| tally.count), &in_range).over(ln_unsuppressed.exp());
        if ln_expected.exp() * total >= LEAST_EXPECTED && factor.error > 0.0 {
            bins.push(FactorBin { first, x: (ln_unsuppressed - ln_expected) / c, factor });
        }
    }
    Ok((Measured { value: c, error }, bins))
}
