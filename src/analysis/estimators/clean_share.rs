//! The share of a multigraph's nodes without a loop or a repeated link: f_n = exp(−c x_n), with x_n = n(n − 1)/2N.
//!
//! The likelihood is binomial: ln L = Σ [clean · ln f_n + unclean · ln(1 − f_n)].

use super::{FactorBin, Fitted, FittedC, LEAST_BLOCKS, LEAST_EXPECTED, bin_of};
use crate::analysis::degrees::{DegreeBlocks, Tally, ratio_of_sums};
use crate::stats::Measured;

pub(in crate::analysis) fn fit(blocks: &DegreeBlocks, tallies: &[Tally], nodes: f64) -> Fitted {
    let tallies: Vec<Tally> =
        tallies.iter().copied().filter(|tally| tally.degree >= 2 && tally.examined > 0.0).collect();
    if tallies.iter().all(|tally| tally.clean == 0.0) || tallies.iter().all(|tally| tally.clean == tally.examined) {
        return Err("the nodes in range are all clean or all unclean");
    }
    let used_blocks =
        blocks.per_block(&tallies, |tally| tally.examined).iter().filter(|&&examined| examined > 0.0).count();
    if used_blocks < LEAST_BLOCKS {
        return Err("too few graphs were built for an error; raise --sweeps");
    }
    let likelihood = BinomialLikelihood { nodes };
    let by_degree: Vec<Tally> = tallies.chunk_by(|a, b| a.degree == b.degree).map(over_all_blocks).collect();
    let c = likelihood.maximum(&by_degree);

    let curvature: f64 = by_degree.iter().map(|tally| likelihood.curvature(tally, c)).sum();
    let scores = blocks.per_block(&tallies, |tally| likelihood.score(tally, c));
    let squares: f64 = scores.iter().map(|score| score * score).sum();
    let error = (squares * used_blocks as f64 / (used_blocks - 1) as f64).sqrt() / curvature;

    let mut bins = Vec::new();
    for bin in tallies.chunk_by(|a, b| bin_of(a.degree, c, nodes) == bin_of(b.degree, c, nodes)) {
        let examined = blocks.per_block(bin, |tally| tally.examined);
        let all: f64 = examined.iter().sum();
        let expected_clean: f64 = bin.iter().map(|tally| tally.examined * (-c * likelihood.x(tally)).exp()).sum();
        let factor = ratio_of_sums(&blocks.per_block(bin, |tally| tally.clean), &examined);
        if expected_clean.min(all - expected_clean) >= LEAST_EXPECTED && factor.error > 0.0 {
            bins.push(FactorBin { first: bin[0].degree, x: -(expected_clean / all).ln() / c, factor });
        }
    }
    Ok(FittedC { c: Measured { value: c, error }, bins })
}

fn over_all_blocks(of_one_degree: &[Tally]) -> Tally {
    Tally {
        examined: of_one_degree.iter().map(|tally| tally.examined).sum(),
        clean: of_one_degree.iter().map(|tally| tally.clean).sum(),
        ..of_one_degree[0]
    }
}

struct BinomialLikelihood {
    nodes: f64,
}

impl BinomialLikelihood {
    fn x(&self, tally: &Tally) -> f64 {
        f64::from(tally.degree) * f64::from(tally.degree - 1) / (2.0 * self.nodes)
    }

    /// d ln L / dc.
    fn score(&self, tally: &Tally, c: f64) -> f64 {
        let x = self.x(tally);
        let unclean = tally.examined - tally.clean;
        x * (unclean / (c * x).exp_m1() - tally.clean)
    }

    /// −d² ln L / dc².
    fn curvature(&self, tally: &Tally, c: f64) -> f64 {
        let x = self.x(tally);
        let unclean = tally.examined - tally.clean;
        unclean * (x / 2.0 / (c * x / 2.0).sinh()).powi(2)
    }

    /// The score falls with c, so bisection in ln c finds its zero.
    fn maximum(&self, tallies: &[Tally]) -> f64 {
        const WIDEST_LN_C: f64 = 40.0;
        const HALVINGS: usize = 60;
        let mut low = -WIDEST_LN_C;
        let mut high = WIDEST_LN_C;
        for _ in 0..HALVINGS {
            let middle = low.midpoint(high);
            let score: f64 = tallies.iter().map(|tally| self.score(tally, middle.exp())).sum();
            if score > 0.0 {
                low = middle;
            } else {
                high = middle;
            }
        }
        low.exp()
    }
}
