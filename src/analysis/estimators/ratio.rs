//! P_n of simple graphs over P_n of multigraphs: A exp(b n − c n²/2N), by logistic regression.
//!
//! Given that a node of degree n is in one of the two runs, the odds that it is in the simple one are that ratio. Unlike a
//! fit to the measured ratios, this also uses the degrees that one run never saw.

use super::{FactorBin, Fitted, FittedC, LEAST_BLOCKS, LEAST_EXPECTED, bin_of};
use crate::analysis::degrees::{DegreeBlocks, Tally, TwinCounts, ratio_of_sums, within};
use crate::stats::Measured;
use nalgebra::{Matrix3, Vector3};

/// Three coefficients need one degree more.
const LEAST_SHARED_DEGREES: usize = 4;

/// One of the two runs, with its tallies in the range of the fit.
#[derive(Clone, Copy)]
pub(in crate::analysis) struct Twin<'a> {
    pub blocks: &'a DegreeBlocks,
    pub tallies: &'a [Tally],
}

impl Twin<'_> {
    fn sweeps(&self) -> f64 {
        self.blocks.sweeps.iter().sum()
    }

    /// The mean per sweep of `term` over the tallies of the degrees `first..=last`.
    fn per_sweep(&self, first: u32, last: u32, term: impl Fn(&Tally) -> f64) -> Measured {
        ratio_of_sums(&self.blocks.per_block(within(self.tallies, first, last), term), &self.blocks.sweeps)
    }
}

pub(in crate::analysis) fn fit(simple: Twin, multi: Twin, totals: &[TwinCounts], nodes: f64) -> Fitted {
    let shared: Vec<u32> = totals.iter().filter(|row| row.is_in_both()).map(|row| row.degree).collect();
    if shared.len() < LEAST_SHARED_DEGREES {
        return Err("the two runs share fewer than four degrees in range");
    }
    if simple.blocks.sweeps.len().min(multi.blocks.sweeps.len()) < LEAST_BLOCKS {
        return Err("a run is too short for an error; raise --sweeps");
    }
    let top = shared[shared.len() - 1];
    let totals = &totals[..totals.partition_point(|row| row.degree <= top)];
    let regression = Regression::of(totals, top.into()).ok_or("the fit does not converge")?;
    let c = regression.quadratic() * regression.c_per_unit(nodes);

    // A node's score is its outcome, 1 in the simple run and 0 in the other, less the fitted chance.
    let variance_from = |run: Twin, outcome: f64| {
        let pull = |tally: &Tally| {
            tally.count * (outcome - regression.chance(tally.degree)) * regression.leverage(tally.degree)
        };
        (run.per_sweep(0, top, pull).error * run.sweeps()).powi(2)
    };
    let error = (variance_from(simple, 1.0) + variance_from(multi, 0.0)).sqrt() * regression.c_per_unit(nodes);

    let mut bins = Vec::new();
    for bin in totals.chunk_by(|a, b| bin_of(a.degree, c, nodes) == bin_of(b.degree, c, nodes)) {
        let first = bin[0].degree;
        let last = bin[bin.len() - 1].degree;
        let weighted_nodes = |run: Twin, weight: &dyn Fn(u32) -> f64| {
            run.per_sweep(first, last, |tally| tally.count * weight(tally.degree)).over(run.sweeps().recip())
        };
        let seen = weighted_nodes(simple, &|_| 1.0);
        let unsuppressed = weighted_nodes(multi, &|n| regression.ln_unsuppressed_odds(n).exp());
        let expected = weighted_nodes(multi, &|n| regression.ln_odds(n).exp()).value;
        let factor = seen.ratio(unsuppressed);
        let in_multi: f64 = bin.iter().map(|row| row.multi).sum();
        if expected.min(in_multi) >= LEAST_EXPECTED && factor.error > 0.0 {
            bins.push(FactorBin { first, x: -(expected / unsuppressed.value).ln() / c, factor });
        }
    }
    Ok(FittedC { c: Measured { value: c, error }, bins })
}

/// The same c for counts without noise, by rising degree.
pub(in crate::analysis) fn of_counts(totals: &[TwinCounts], nodes: f64) -> Option<f64> {
    let regression = Regression::of(totals, totals.last()?.degree.into())?;
    Some(regression.quadratic() * 2.0 * nodes / (regression.unit * regression.unit))
}

/// ln odds = coefficients · (1, u, −u²), with u = n / `unit`.
struct Regression {
    unit: f64,
    coefficients: Vector3<f64>,
    /// The inverse of the likelihood's curvature.
    inverse: Matrix3<f64>,
}

impl Regression {
    /// Newton's method, with steps halved until they gain.
    fn of(totals: &[TwinCounts], unit: f64) -> Option<Self> {
        const MOST_STEPS: usize = 200;
        /// Twice the gain in ln L that is not worth a step.
        const CONVERGED: f64 = 1e-6;
        let mut fit = Self { unit, coefficients: Vector3::zeros(), inverse: Matrix3::zeros() };
        for _ in 0..MOST_STEPS {
            let mut gradient = Vector3::zeros();
            let mut curvature = Matrix3::zeros();
            for &TwinCounts { degree, simple, multi } in totals {
                let chance = fit.chance(degree);
                let terms = fit.terms(degree);
                gradient += terms * (simple - (simple + multi) * chance);
                curvature += terms * terms.transpose() * ((simple + multi) * chance * (1.0 - chance));
            }
            fit.inverse = curvature.cholesky()?.inverse();
            let mut step = fit.inverse * gradient;
            if step.dot(&gradient) < CONVERGED {
                return Some(fit);
            }
            // Near the top the gain is below the rounding of the cost, and the full step is safe.
            let cost = |coefficients| Self { coefficients, ..fit }.cost(totals);
            while step.dot(&gradient) > 1.0 && cost(fit.coefficients + step) > cost(fit.coefficients) {
                step /= 2.0;
            }
            fit.coefficients += step;
        }
        None
    }

    fn terms(&self, degree: u32) -> Vector3<f64> {
        let u = f64::from(degree) / self.unit;
        Vector3::new(1.0, u, -u.powi(2))
    }

    fn ln_odds(&self, degree: u32) -> f64 {
        self.coefficients.dot(&self.terms(degree))
    }

    /// ln A + b n.
    fn ln_unsuppressed_odds(&self, degree: u32) -> f64 {
        self.coefficients[0] + self.coefficients[1] * (f64::from(degree) / self.unit)
    }

    /// That a node of this degree is in the simple run.
    fn chance(&self, degree: u32) -> f64 {
        1.0 / (1.0 + (-self.ln_odds(degree)).exp())
    }

    /// −ln L.
    fn cost(&self, totals: &[TwinCounts]) -> f64 {
        let ln_1p_exp = |z: f64| z.max(0.0) + (-z.abs()).exp().ln_1p();
        let term = |row: &TwinCounts| {
            row.simple * ln_1p_exp(-self.ln_odds(row.degree)) + row.multi * ln_1p_exp(self.ln_odds(row.degree))
        };
        totals.iter().map(term).sum()
    }

    /// The coefficient of −u².
    fn quadratic(&self) -> f64 {
        self.coefficients[2]
    }

    /// How far a unit of score at this degree moves [`Self::quadratic`].
    fn leverage(&self, degree: u32) -> f64 {
        (self.inverse * self.terms(degree))[2]
    }

    /// c over [`Self::quadratic`].
    fn c_per_unit(&self, nodes: f64) -> f64 {
        2.0 * nodes / (self.unit * self.unit)
    }
}
