//! A series of any length in bounded memory.

use super::Estimate;
use serde::{Deserialize, Serialize};

const MAX_BINS: usize = 4096;

/// The means of consecutive bins, which double in width whenever they get too many.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub(crate) struct Binned {
    /// The first value. The sums are of differences from it, so that a constant sums to exactly 0.
    origin: f64,
    samples: u64,
    squares: f64,
    doublings: u32,
    bins: Vec<f64>,
    open_bin: f64,
}

impl Binned {
    pub fn push(&mut self, value: f64) {
        if self.samples == 0 {
            self.origin = value;
        }
        let offset = value - self.origin;
        self.samples += 1;
        self.squares += offset * offset;
        self.open_bin += offset;
        if self.samples.trailing_zeros() >= self.doublings {
            self.bins.push(std::mem::take(&mut self.open_bin) / (1u64 << self.doublings) as f64);
        }
        if self.bins.len() == MAX_BINS {
            self.bins = self.bins.chunks(2).map(|pair| pair[0].midpoint(pair[1])).collect();
            self.doublings += 1;
        }
    }

    /// The estimate from the whole series, with τ in samples.
    pub fn estimate(&self) -> Option<Estimate> {
        let of_bins = Estimate::of(&[&self.bins])?;
        let variance = (self.squares / self.samples as f64 - of_bins.mean.powi(2)).max(of_bins.variance);
        let tau = of_bins.tau_before_binning((1u64 << self.doublings) as f64, variance);
        Some(Estimate { samples: self.samples as usize, mean: self.origin + of_bins.mean, variance, tau })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn binning_keeps_tau() {
        let mut binned = Binned::default();
        crate::stats::ar1(0.9, 300_000, 5).into_iter().for_each(|x| binned.push(x + 100.0));
        let estimate = binned.estimate().unwrap();
        assert!(binned.bins.len() < MAX_BINS);
        assert!(
            (estimate.tau.unwrap() / 9.5 - 1.0).abs() < 0.2 && (estimate.mean - 100.0).abs() < 0.04,
            "{estimate:?}"
        );
    }
}
