//! The mean of correlated samples, its error and τ, by Wolff's Γ-method (Comput. Phys. Commun. 156, 143).

use realfft::RealFftPlanner;

/// Wolff's S: the assumed ratio of the slowest time to the integrated one.
const WINDOW_FACTOR: f64 = 2.0;
/// Up to this lag, direct sums are cheaper than a Fourier transform.
const DIRECT_LAGS: usize = 192;

/// What a set of chains says of one observable.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Estimate {
    pub samples: usize,
    pub mean: f64,
    /// The variance of one sample.
    pub variance: f64,
    /// ½ + Σ ρ(t), in samples. `None` if the samples are too few or all equal.
    pub tau: Option<f64>,
}

impl Estimate {
    /// `None` without samples. Deviations are from the mean of all chains, so chains that disagree raise τ.
    pub fn of(chains: &[impl AsRef<[f64]>]) -> Option<Self> {
        let all = || chains.iter().flat_map(|chain| chain.as_ref());
        let first = *all().next()?;
        let samples = chains.iter().map(|chain| chain.as_ref().len()).sum();
        let n = samples as f64;
        let mean = first + all().map(|x| x - first).sum::<f64>() / n;
        let mut gamma = Autocovariance::new(chains, mean);
        let variance = gamma.at(0);
        if variance == 0.0 || gamma.longest < 4 {
            return Some(Self { samples, mean, variance, tau: None });
        }
        let (mut tau, mut window) = (0.5, 0.0);
        for lag in 1..=gamma.longest / 2 {
            tau += gamma.at(lag) / variance;
            window = lag as f64;
            let slowest = WINDOW_FACTOR / ((2.0 * tau + 1.0) / (2.0 * tau - 1.0)).ln();
            if tau <= 0.5 || (-window / slowest).exp() < slowest / (window * n).sqrt() {
                break;
            }
        }
        // The factor undoes the bias from subtracting an estimated mean.
        let tau = tau.max(0.5) * (1.0 + (2.0 * window + 1.0) / n) / (1.0 + 1.0 / n);
        Some(Self { samples, mean, variance: variance * (1.0 + 1.0 / n), tau: Some(tau) })
    }

    /// τ of samples of this `variance`, where these are the means of bins of `width` of them.
    pub fn tau_before_binning(&self, width: f64, variance: f64) -> Option<f64> {
        Some((self.tau? * width * self.variance / variance).max(0.5))
    }

    /// The number of independent samples that these are worth.
    pub fn ess(&self) -> Option<f64> {
        Some(self.samples as f64 / (2.0 * self.tau?))
    }

    /// The standard error of the mean: 0 for a constant, `None` for too few samples.
    pub fn error(&self) -> Option<f64> {
        if self.variance == 0.0 && self.samples >= 4 { Some(0.0) } else { Some((self.variance / self.ess()?).sqrt()) }
    }
}

/// ρ(t) for t up to `lags`, or as far as half the longest chain; empty for a constant.
pub(crate) fn autocorrelation(chains: &[impl AsRef<[f64]>], mean: f64, lags: usize) -> Vec<f64> {
    let mut gamma = Autocovariance::new(chains, mean);
    let variance = gamma.at(0);
    if variance > 0.0 {
        (0..=lags.min(gamma.longest / 2)).map(|lag| gamma.at(lag) / variance).collect()
    } else {
        Vec::new()
    }
}

struct Autocovariance {
    deviations: Vec<Vec<f64>>,
    longest: usize,
    /// The sums of products at all lags, once they are needed.
    transformed: Vec<f64>,
}

impl Autocovariance {
    fn new(chains: &[impl AsRef<[f64]>], mean: f64) -> Self {
        let deviations: Vec<Vec<f64>> =
            chains.iter().map(|chain| chain.as_ref().iter().map(|x| x - mean).collect()).collect();
        Self { longest: deviations.iter().map(Vec::len).max().unwrap_or(0), deviations, transformed: Vec::new() }
    }

    fn at(&mut self, lag: usize) -> f64 {
        let long = || self.deviations.iter().filter(|chain| chain.len() > lag);
        let pairs: usize = long().map(|chain| chain.len() - lag).sum();
        let sum = if lag <= DIRECT_LAGS {
            long().map(|chain| dot(&chain[lag..], &chain[..chain.len() - lag])).sum()
        } else {
            if self.transformed.is_empty() {
                self.transform();
            }
            self.transformed[lag]
        };
        sum / pairs as f64
    }

    fn transform(&mut self) {
        let length = (self.longest * 3 / 2 + 1).next_power_of_two();
        let mut planner = RealFftPlanner::new();
        let (forward, inverse) = (planner.plan_fft_forward(length), planner.plan_fft_inverse(length));
        let (mut spectrum, mut power) = (forward.make_output_vec(), forward.make_output_vec());
        let mut series = Vec::new();
        for chain in &self.deviations {
            series.clone_from(chain);
            series.resize(length, 0.0);
            forward.process(&mut series, &mut spectrum).expect("the buffers have the planned lengths");
            power.iter_mut().zip(&spectrum).for_each(|(sum, z)| sum.re += z.norm_sqr() / length as f64);
        }
        inverse.process(&mut power, &mut series).expect("the buffers have the planned lengths, and are real");
        self.transformed = series;
    }
}

/// Sums in eight lanes, which the compiler can vectorise.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut lanes = [0.0; 8];
    for (a, b) in a.iter().zip(b) {
        lanes = std::array::from_fn(|lane| lanes[lane] + a[lane] * b[lane]);
    }
    lanes.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::ar1;

    #[test]
    fn tau_and_error_are_right_on_ar1_series() {
        for (a, length) in [(0.0, 2000), (0.8, 5000), (0.99, 40_000)] {
            let tau = (1.0 + a) / (2.0 * (1.0 - a));
            let estimates: Vec<_> = (0..200)
                .map(|seed| Estimate::of(&[ar1(a, length, 2 * seed), ar1(a, length, 2 * seed + 1)]).unwrap())
                .collect();
            let mean_tau = estimates.iter().map(|e| e.tau.unwrap()).sum::<f64>() / 200.0;
            let spread = (estimates.iter().map(|e| (e.mean / e.error().unwrap()).powi(2)).sum::<f64>() / 200.0).sqrt();
            assert!((mean_tau / tau - 1.0).abs() < 0.05, "a = {a}: τ = {mean_tau}");
            assert!((spread - 1.0).abs() < 0.2, "a = {a}: spread {spread}");
        }
    }

    #[test]
    fn the_transform_equals_the_direct_sum() {
        let chains = [ar1(0.9, 1000, 1), ar1(0.9, 700, 2)];
        let direct = chains.iter().map(|c| dot(&c[500..], &c[..c.len() - 500])).sum::<f64>() / 700.0;
        assert!((Autocovariance::new(&chains, 0.0).at(500) - direct).abs() < 1e-12);
    }

    #[test]
    fn a_constant_has_no_tau_and_no_error() {
        let estimate = Estimate::of(&[[0.1; 50]]).unwrap();
        assert_eq!((estimate.mean, estimate.tau, estimate.error()), (0.1, None, Some(0.0)));
        assert_eq!(Estimate::of(&[[1.0]]).unwrap().error(), None);
    }
}
