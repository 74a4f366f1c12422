//! The two estimators of the suppression constant c.
//!
//! A likelihood gives each estimate, and nothing more: its nodes are not independent. The error is the scatter
//! of the blocks' pulls on the estimate, which is the jackknife to first order.

use super::DegreeBlocks;
use super::degrees::{Tally, ratio_of_sums};
use crate::stats::Measured;
use nalgebra::{Matrix3, Vector3};

const LEAST_BLOCKS: usize = 4;
/// A bin joins the χ² and the figure if the fit expects this many nodes of the rarer kind in it.
const LEAST_EXPECTED: f64 = 30.0;

/// The measured factor in a bin of degrees.
#[derive(Debug, Clone, Copy)]
pub(crate) struct FactorBin {
    /// n(n − 1)/2N or n²/2N: where the fitted curve has its mean over the bin.
    pub x: f64,
    /// For the ratio, with A exp(b n) divided out.
    pub factor: Measured,
}

/// The bin of a degree: about twelve of them span the fall of the factor to 1/e².
fn bin_of(degree: u32, c: f64, nodes: f64) -> u32 {
    degree / ((4.0 * nodes / c.abs().max(0.1)).sqrt() / 12.0).ceil() as u32
}

/// Maximises the binomial likelihood of the clean nodes.
pub(super) fn clean_share(
    blocks: &DegreeBlocks,
    tallies: &[Tally],
    nodes: f64,
) -> Result<(Measured, Vec<FactorBin>), &'static str> {
    let tallies: Vec<Tally> =
        tallies.iter().copied().filter(|tally| tally.degree >= 2 && tally.examined > 0.0).collect();
    let x = |tally: &Tally| f64::from(tally.degree) * f64::from(tally.degree - 1) / (2.0 * nodes);
    if !(tallies.iter().any(|tally| tally.clean > 0.0) && tallies.iter().any(|tally| tally.clean < tally.examined)) {
        return Err("the nodes in range are all clean or all unclean");
    }
    // The derivative of the binomial log-likelihood falls with c, so bisection finds its zero.
    let score =
        |tally: &Tally, c: f64| x(tally) * ((tally.examined - tally.clean) / (c * x(tally)).exp_m1() - tally.clean);
    let by_degree: Vec<Tally> = tallies
        .chunk_by(|a, b| a.degree == b.degree)
        .map(|same| Tally {
            examined: same.iter().map(|t| t.examined).sum(),
            clean: same.iter().map(|t| t.clean).sum(),
            ..same[0]
        })
        .collect();
    let (mut low, mut high) = (-40.0f64, 40.0f64);
    for _ in 0..60 {
        let middle = low.midpoint(high);
        *(if by_degree.iter().map(|tally| score(tally, middle.exp())).sum::<f64>() > 0.0 {
            &mut low
        } else {
            &mut high
        }) = middle;
    }
    let c = low.exp();
    let curvature: f64 = by_degree
        .iter()
        .map(|tally| (tally.examined - tally.clean) * (x(tally) / 2.0 / (c * x(tally) / 2.0).sinh()).powi(2))
        .sum();
    let used = blocks.per_block(&tallies, |tally| tally.examined).iter().filter(|&&examined| examined > 0.0).count();
    if used < LEAST_BLOCKS {
        return Err("too few graphs were built for an error; raise --sweeps");
    }
    let squares: f64 = blocks.per_block(&tallies, |tally| score(tally, c)).iter().map(|pull| pull * pull).sum();
    let error = (squares * used as f64 / (used - 1) as f64).sqrt() / curvature;
    let bins = tallies.chunk_by(|a, b| bin_of(a.degree, c, nodes) == bin_of(b.degree, c, nodes)).filter_map(|bin| {
        let examined = blocks.per_block(bin, |tally| tally.examined);
        let (all, expected) =
            (examined.iter().sum::<f64>(), bin.iter().map(|tally| tally.examined * (-c * x(tally)).exp()).sum::<f64>());
        let factor = ratio_of_sums(&blocks.per_block(bin, |tally| tally.clean), &examined);
        (expected.min(all - expected) >= LEAST_EXPECTED && factor.error > 0.0)
            .then(|| FactorBin { x: -(expected / all).ln() / c, factor })
    });
    Ok((Measured { value: c, error }, bins.collect()))
}

/// Given that a node of degree n is in one of the two runs, the odds that it is in the simple one are the
/// model's ratio. So this is a logistic regression, which also uses the degrees that one run never saw.
pub(super) fn ratio(
    runs: [(&DegreeBlocks, &[Tally]); 2],
    totals: &[(u32, f64, f64)],
    nodes: f64,
) -> Result<(Measured, Vec<FactorBin>), &'static str> {
    let shared: Vec<u32> = totals.iter().filter(|row| row.1 > 0.0 && row.2 > 0.0).map(|row| row.0).collect();
    if shared.len() < 4 {
        return Err("the two runs share fewer than four degrees in range");
    }
    if runs.iter().any(|(blocks, _)| blocks.sweeps.len() < LEAST_BLOCKS) {
        return Err("a run is too short for an error; raise --sweeps");
    }
    let top = f64::from(shared[shared.len() - 1]);
    let terms = |degree: u32| Vector3::new(1.0, f64::from(degree) / top, -(f64::from(degree) / top).powi(2));
    let totals = &totals[..totals.partition_point(|row| f64::from(row.0) <= top)];
    let softplus = |z: f64| z.max(0.0) + (-z.abs()).exp().ln_1p();
    let chance = |fit: &Vector3<f64>, degree| 1.0 / (1.0 + (-fit.dot(&terms(degree))).exp());
    let cost = |fit: &Vector3<f64>| {
        totals
            .iter()
            .map(|&(n, simple, multi)| simple * softplus(-fit.dot(&terms(n))) + multi * softplus(fit.dot(&terms(n))))
            .sum::<f64>()
    };
    let mut fit = Vector3::zeros();
    let mut converged = None;
    for _ in 0..200 {
        let (mut gradient, mut curvature) = (Vector3::zeros(), Matrix3::zeros());
        for &(degree, simple, multi) in totals {
            let (p, terms) = (chance(&fit, degree), terms(degree));
            gradient += terms * (simple - (simple + multi) * p);
            curvature += terms * terms.transpose() * ((simple + multi) * p * (1.0 - p));
        }
        let Some(inverse) = curvature.cholesky().map(|factors| factors.inverse()) else { break };
        let mut step = inverse * gradient;
        if step.dot(&gradient) < 1e-6 {
            converged = Some(inverse);
            break;
        }
        // Near the top the gain is below the rounding of the cost, and the full step is safe.
        while step.dot(&gradient) > 1.0 && cost(&(fit + step)) > cost(&fit) {
            step /= 2.0;
        }
        fit += step;
    }
    let inverse = converged.ok_or("the fit does not converge")?;
    let scale = 2.0 * nodes / (top * top);
    let c = fit[2] * scale;

    let runs = runs
        .map(|(blocks, tallies)| (blocks, &tallies[..tallies.partition_point(|tally| f64::from(tally.degree) <= top)]));
    let sweeps = runs.map(|(blocks, _)| blocks.sweeps.iter().sum::<f64>());
    let variance = |run: usize| {
        let (blocks, tallies) = runs[run];
        let pull = |tally: &Tally| {
            tally.count * (f64::from(run == 0) - chance(&fit, tally.degree)) * (inverse * terms(tally.degree))[2]
        };
        (ratio_of_sums(&blocks.per_block(tallies, pull), &blocks.sweeps).error * sweeps[run]).powi(2)
    };
    let error = (variance(0) + variance(1)).sqrt() * scale;

    let bins = totals.chunk_by(|a, b| bin_of(a.0, c, nodes) == bin_of(b.0, c, nodes)).filter_map(|bin| {
        let total = |run: usize, weight: &dyn Fn(u32) -> f64| {
            let (blocks, tallies) = runs[run];
            let inside = &tallies[tallies.partition_point(|t| t.degree < bin[0].0)
                ..tallies.partition_point(|t| t.degree <= bin[bin.len() - 1].0)];
            ratio_of_sums(&blocks.per_block(inside, |tally| tally.count * weight(tally.degree)), &blocks.sweeps)
                .over(sweeps[run].recip())
        };
        let (seen, unsuppressed) = (total(0, &|_| 1.0), total(1, &|n| (fit[0] + fit[1] * terms(n)[1]).exp()));
        let expected = total(1, &|n| fit.dot(&terms(n)).exp()).value;
        let factor = seen.ratio(unsuppressed);
        let is_full = expected.min(bin.iter().map(|row| row.2).sum()) >= LEAST_EXPECTED && factor.error > 0.0;
        is_full.then(|| FactorBin { x: -(expected / unsuppressed.value).ln() / c, factor })
    });
    Ok((Measured { value: c, error }, bins.collect()))
}
