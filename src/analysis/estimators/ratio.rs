//! P_n of simple graphs over P_n of multigraphs: A exp(b n − c n²/2N).

use super::{FactorBin, Fitted, LEAST_BLOCKS, LEAST_EXPECTED, bin_of};
use crate::analysis::degrees::{DegreeBlocks, Tally, ratio_of_sums};
use crate::stats::Measured;
use nalgebra::{Matrix3, Vector3};

/// Given that a node of degree n is in one of the two runs, the odds that it is in the simple one are the
/// model's ratio. So this is a logistic regression, which also uses the degrees that one run never saw.
pub(in crate::analysis) fn fit(runs: [(&DegreeBlocks, &[Tally]); 2], totals: &[(u32, f64, f64)], nodes: f64) -> Fitted {
    let shared: Vec<u32> = totals.iter().filter(|row| row.1 > 0.0 && row.2 > 0.0).map(|row| row.0).collect();
    if shared.len() < 4 {
        return Err("the two runs share fewer than four degrees in range");
    }
    if runs.iter().any(|(blocks, _)| blocks.sweeps.len() < LEAST_BLOCKS) {
        return Err("a run is too short for an error; raise --sweeps");
    }
    let top = f64::from(shared[shared.len() - 1]);
    let totals = &totals[..totals.partition_point(|row| f64::from(row.0) <= top)];
    let (fit, inverse) = regression(totals, top).ok_or("the fit does not converge")?;
    let terms = |degree| terms(degree, top);
    let chance = |fit: &Vector3<f64>, degree| logistic(fit.dot(&terms(degree)));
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
        is_full.then(|| FactorBin { first: bin[0].0, x: -(expected / unsuppressed.value).ln() / c, factor })
    });
    Ok((Measured { value: c, error }, bins.collect()))
}

/// The same c for counts without noise: (degree, simple, multi), by rising degree.
pub(in crate::analysis) fn of_counts(totals: &[(u32, f64, f64)], nodes: f64) -> Option<f64> {
    let top = f64::from(totals.last()?.0);
    Some(regression(totals, top)?.0[2] * 2.0 * nodes / (top * top))
}

fn terms(degree: u32, top: f64) -> Vector3<f64> {
    Vector3::new(1.0, f64::from(degree) / top, -(f64::from(degree) / top).powi(2))
}

fn logistic(z: f64) -> f64 {
    1.0 / (1.0 + (-z).exp())
}

/// The coefficients of [`terms`], and the inverse of the likelihood's curvature.
fn regression(totals: &[(u32, f64, f64)], top: f64) -> Option<(Vector3<f64>, Matrix3<f64>)> {
    let softplus = |z: f64| z.max(0.0) + (-z.abs()).exp().ln_1p();
    let terms = |degree| terms(degree, top);
    let cost = |fit: &Vector3<f64>| {
        totals
            .iter()
            .map(|&(n, simple, multi)| simple * softplus(-fit.dot(&terms(n))) + multi * softplus(fit.dot(&terms(n))))
            .sum::<f64>()
    };
    let mut fit = Vector3::zeros();
    for _ in 0..200 {
        let (mut gradient, mut curvature) = (Vector3::zeros(), Matrix3::zeros());
        for &(degree, simple, multi) in totals {
            let (p, terms) = (logistic(fit.dot(&terms(degree))), terms(degree));
            gradient += terms * (simple - (simple + multi) * p);
            curvature += terms * terms.transpose() * ((simple + multi) * p * (1.0 - p));
        }
        let inverse = curvature.cholesky()?.inverse();
        let mut step = inverse * gradient;
        if step.dot(&gradient) < 1e-6 {
            return Some((fit, inverse));
        }
        // Near the top the gain is below the rounding of the cost, and the full step is safe.
        while step.dot(&gradient) > 1.0 && cost(&(fit + step)) > cost(&fit) {
            step /= 2.0;
        }
        fit += step;
    }
    None
}
