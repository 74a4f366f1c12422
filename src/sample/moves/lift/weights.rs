//! A node's weight by degree, and the chance that it is proposed to take one more link end.

use crate::model::Model;
use statrs::function::factorial::ln_factorial;

/// Proposal weights are whole numbers, so that their sums stay exact as they change. This is the typical one.
const TYPICAL_PROPOSAL_WEIGHT: f64 = 65536.0;
const LARGEST_PROPOSAL_WEIGHT: u64 = 1 << 32;

pub(super) struct NodeWeights {
    /// The least and the greatest allowed degree.
    pub least: u32,
    pub most: u32,
    /// ln w(n) = ln(p_n n!).
    ln_weights: Vec<f64>,
    /// a(n), about proportional to w(n + 1)/w(n). It is 0 unless both degrees are allowed. Its rounding biases nothing,
    /// since a path's weight takes the a(n) that was really used.
    proposal_weights: Vec<u64>,
}

impl NodeWeights {
    pub fn new(model: &Model) -> Self {
        let least = model.support().min;
        let most = model.support().max;
        let mut ln_weights: Vec<f64> =
            (0..).zip(model.weights().ln_weights(most)).map(|(n, ln_p)| ln_p + ln_factorial(n)).collect();
        ln_weights[..least as usize].fill(f64::NEG_INFINITY);

        let ln_ratios: Vec<f64> = ln_weights.windows(2).map(|pair| pair[1] - pair[0]).chain([f64::NAN]).collect();
        // The typical ratio is the median up to twice the mean degree.
        let near_mean = ln_ratios.iter().take(2 * model.mean_degree() as usize + 2);
        let mut near_mean: Vec<f64> = near_mean.copied().filter(|ln_ratio| ln_ratio.is_finite()).collect();
        near_mean.sort_by(f64::total_cmp);
        let ln_typical = near_mean.get(near_mean.len() / 2).copied().unwrap_or(0.0);
        let proposal_weight = |ln_ratio: &f64| {
            let scaled = TYPICAL_PROPOSAL_WEIGHT * (ln_ratio - ln_typical).exp();
            if ln_ratio.is_finite() { (scaled as u64).clamp(1, LARGEST_PROPOSAL_WEIGHT) } else { 0 }
        };
        Self { least, most, proposal_weights: ln_ratios.iter().map(proposal_weight).collect(), ln_weights }
    }

    /// ln w(n).
    pub fn ln_weight(&self, degree: u32) -> f64 {
        self.ln_weights[degree as usize]
    }

    /// a(n).
    pub fn proposal_weight(&self, degree: u32) -> u64 {
        self.proposal_weights[degree as usize]
    }
}
