//! Pure statistics, mostly of Markov chains, shared by the samplers and the analysis.

mod autocorrelation;
mod binned;
mod hypergeometric;
mod jackknife;
mod measured;
mod reading;
mod rhat;
mod trace;

pub(crate) use autocorrelation::Estimate;
pub(crate) use autocorrelation::autocorrelation;
pub(crate) use binned::Binned;
pub(crate) use hypergeometric::{Draw, MOST_BALLS, Urns};
pub(crate) use jackknife::{blocks_of, jackknife_error};
pub(crate) use measured::{Measured, chi2_tail};
pub(crate) use reading::Reading;
pub(crate) use rhat::{r_hat, r_hat_by_chance};
pub(crate) use trace::Trace;

/// A stationary AR(1) series of unit variance and mean 0, whose τ is (1 + a) / 2(1 − a).
#[cfg(test)]
pub(crate) fn ar1(a: f64, length: usize, seed: u64) -> Vec<f64> {
    use rand::{RngExt, SeedableRng};
    let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut noise = move || rng.sample::<f64, _>(rand_distr::StandardNormal);
    std::iter::successors(Some(noise()), |x| Some(a * x + (1.0 - a * a).sqrt() * noise())).take(length).collect()
}
