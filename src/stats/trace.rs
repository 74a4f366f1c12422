//! The chains of one observable, of any length, in bounded memory.

use super::Estimate;

/// Up to this many values are kept as they are.
const MOST_VALUES: u64 = 1 << 17;

/// Beyond [`MOST_VALUES`], each `width` values of a chain leave their first, which keeps the distribution, and their
/// mean, which keeps the error.
#[derive(Debug, Clone)]
pub(crate) struct Trace {
    pub width: usize,
    /// By chain: every `width`-th value.
    pub thinned: Vec<Vec<f64>>,
    bins: Vec<Vec<f64>>,
    /// The first value. The sums are of differences from it, so that a constant sums to exactly 0.
    origin: f64,
    samples: usize,
    sum: f64,
    squares: f64,
    in_chain: usize,
    open_bin: f64,
}

impl Trace {
    /// For about this many values over all chains.
    pub fn new(expected: u64) -> Self {
        Self {
            width: expected.div_ceil(MOST_VALUES).max(1) as usize,
            thinned: Vec::new(),
            bins: Vec::new(),
            origin: 0.0,
            samples: 0,
            sum: 0.0,
            squares: 0.0,
            in_chain: 0,
            open_bin: 0.0,
        }
    }

    /// The next value begins another chain.
    pub fn end_chain(&mut self) {
        (self.in_chain, self.open_bin) = (0, 0.0);
    }

    pub fn push(&mut self, value: f64) {
        if self.samples == 0 {
            self.origin = value;
        }
        if self.in_chain == 0 {
            self.thinned.push(Vec::new());
            self.bins.push(Vec::new());
        }
        let (chain, offset) = (self.bins.len() - 1, value - self.origin);
        if self.in_chain.is_multiple_of(self.width) {
            self.thinned[chain].push(value);
        }
        self.samples += 1;
        self.in_chain += 1;
        self.sum += offset;
        self.squares += offset * offset;
        self.open_bin += offset;
        if self.width > 1 && self.in_chain.is_multiple_of(self.width) {
            self.bins[chain].push(std::mem::take(&mut self.open_bin) / self.width as f64);
        }
    }

    /// With τ in samples. `None` without values.
    pub fn estimate(&self) -> Option<Estimate> {
        if self.width == 1 || self.samples == 0 {
            return Estimate::of(&self.thinned);
        }
        let offset = self.sum / self.samples as f64;
        let variance = (self.squares / self.samples as f64 - offset * offset).max(0.0);
        let tau = Estimate::of(&self.bins).and_then(|bins| bins.tau_before_binning(self.width as f64, variance));
        Some(Estimate { samples: self.samples, mean: self.origin + offset, variance, tau })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::ar1;

    #[test]
    fn long_chains_take_little_room_and_keep_their_mean_tau_and_error() {
        for a in [0.0, 0.9, 0.995] {
            let chains = [ar1(a, 700_001, 1), ar1(a, 500_003, 2)];
            let mut trace = Trace::new(1_200_004);
            for chain in &chains {
                chain.iter().for_each(|&value| trace.push(value));
                trace.end_chain();
            }
            let (binned, whole) = (trace.estimate().unwrap(), Estimate::of(&chains).unwrap());
            assert!(trace.thinned.concat().len() as u64 <= MOST_VALUES && binned.samples == whole.samples);
            assert!((binned.mean - whole.mean).abs() < 1e-12);
            assert!((binned.tau.unwrap() / whole.tau.unwrap() - 1.0).abs() < 0.05, "{binned:?} {whole:?}");
            assert!((binned.error().unwrap() / whole.error().unwrap() - 1.0).abs() < 0.03);
        }
    }
}
