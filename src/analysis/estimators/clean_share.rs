//! The share of a multigraph's nodes without a loop or a repeated link: exp(−c n(n − 1)/2N).

use super::{FactorBin, Fitted, LEAST_BLOCKS, LEAST_EXPECTED, bin_of};
use crate::analysis::degrees::{DegreeBlocks, Tally, ratio_of_sums};
use crate::stats::Measured;

/// Maximises the binomial likelihood of the clean nodes.
pub(in crate::analysis) fn fit(blocks: &DegreeBlocks, tallies: &[Tally], nodes: f64) -> Fitted {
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
        (expected.min(all - expected) >= LEAST_EXPECTED && factor.error > 0.0).then(|| FactorBin {
            first: bin[0].degree,
            x: -(expected / all).ln() / c,
            factor,
        })
    });
    Ok((Measured { value: c, error }, bins.collect()))
}
