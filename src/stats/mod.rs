//! Pure statistics of Markov chains, shared by the sampler's run lengths and the analysis.

mod autocorrelation;
mod binned;
#[cfg(feature = "database")]
mod measured;
#[cfg(feature = "database")]
mod reading;
#[cfg(feature = "database")]
mod rhat;
#[cfg(feature = "database")]
mod trace;

pub(crate) use autocorrelation::Estimate;
#[cfg(feature = "report")]
pub(crate) use autocorrelation::autocorrelation;
pub(crate) use binned::Binned;
#[cfg(feature = "database")]
pub(crate) use {
    measured::{Measured, chi2_tail},
    reading::Reading,
    rhat::{r_hat, r_hat_by_chance},
    trace::Trace,
};

/// A stationary AR(1) series of unit variance and mean 0, whose τ is (1 + a) / 2(1 − a).
#[cfg(test)]
pub(crate) fn ar1(a: f64, length: usize, seed: u64) -> Vec<f64> {
    use rand::{RngExt, SeedableRng};
    let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut noise = move || rng.sample::<f64, _>(rand_distr::StandardNormal);
    std::iter::successors(Some(noise()), |x| Some(a * x + (1.0 - a * a).sqrt() * noise())).take(length).collect()
}
