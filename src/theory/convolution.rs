//! Convolution powers: the distribution of the sum of many independent draws.

use realfft::{RealFftPlanner, num_complex::Complex};

/// The first `length` terms of the convolution. Every term keeps its digits, however small.
pub(crate) fn convolved(a: &[f64], b: &[f64], length: usize) -> Vec<f64> {
    /// Products of smaller numbers would be subnormal, and slow.
    const TINY: f64 = 1e-150;
    let mut sums = vec![0.0; length.min(a.len() + b.len() - 1)];
    let skipped = b.iter().position(|&term| term > 0.0).unwrap_or(0);
    for (shift, &factor) in a.iter().enumerate().filter(|(_, factor)| **factor > 0.0) {
        let Some(sums) = sums.get_mut(shift + skipped..) else { break };
        sums.iter_mut().zip(&b[skipped..]).for_each(|(sum, term)| *sum += factor * term);
    }
    sums.iter_mut().filter(|sum| **sum < TINY).for_each(|sum| *sum = 0.0);
    sums.truncate(sums.iter().rposition(|&sum| sum > 0.0).map_or(1, |last| last + 1));
    sums
}

/// A way to find Z_N, the N-fold convolution of a distribution.
pub(super) enum Convolver {
    /// As the N-th power of its Fourier transform. That is quick, but has a floor of rounding noise, and aliases the sums
    /// that differ by `length`.
    Fft { length: usize, planner: Box<RealFftPlanner<f64>> },
    /// Term by term, by repeated squaring.
    Direct,
}

/// The chances that `draws` draws from `p` sum to `total`, `total − 1`, and so on down.
pub(super) struct Chances {
    pub from_total_down: Vec<f64>,
    /// The size of their rounding errors.
    pub noise: f64,
}

impl Convolver {
    pub fn fft(length: usize) -> Self {
        Self::Fft { length, planner: Box::new(RealFftPlanner::new()) }
    }

    /// One chance for each entry of `p`.
    pub fn chances(&mut self, p: &[f64], draws: u64, total: usize) -> Chances {
        /// Direct convolutions lose only the terms that [`convolved`] drops.
        const DIRECT_NOISE: f64 = 1e-140;
        let Self::Fft { length, planner } = self else {
            let sums = direct_power(p, draws, total + 1);
            let from_total_down = (0..p.len()).map(|n| sums.get(total - n).copied().unwrap_or(0.0)).collect();
            return Chances { from_total_down, noise: DIRECT_NOISE };
        };
        let mut spectrum = spectrum_of_power(p, draws, *length, planner);
        // The power multiplies each frequency's relative error by `draws`, and the transforms add a little.
        let noise = 2.0 * f64::EPSILON * (draws as f64 + 16.0) * spectrum.iter().map(|z| z.l1_norm()).sum::<f64>();
        // These two frequencies of a real series are real, but for rounding.
        let nyquist = spectrum.len() - 1;
        spectrum[0].im = 0.0;
        spectrum[nyquist].im = 0.0;
        let mut sums = vec![0.0; *length];
        planner.plan_fft_inverse(*length).process(&mut spectrum, &mut sums).expect("the lengths fit");
        Chances { from_total_down: (0..p.len()).map(|n| sums[(total - n) % *length]).collect(), noise }
    }

    /// The chance of `total` alone: one term of the inverse transform.
    pub fn chance(&mut self, p: &[f64], draws: u64, total: usize) -> f64 {
        let Self::Fft { length, planner } = self else {
            return direct_power(p, draws, total + 1).get(total).copied().unwrap_or(0.0);
        };
        let mut sum = 0.0;
        for (k, z) in spectrum_of_power(p, draws, *length, planner).into_iter().enumerate() {
            if z != Complex::ZERO {
                let phase = std::f64::consts::TAU * (k * total % *length) as f64 / *length as f64;
                // Every other frequency also stands for its mirror image.
                let multiplicity = if k == 0 || 2 * k == *length { 1.0 } else { 2.0 };
                sum += (z * Complex::cis(phase)).re * multiplicity;
            }
        }
        sum
    }
}

/// The Fourier transform of `p` to the power `draws`, divided by `length` for the inverse transform.
fn spectrum_of_power(p: &[f64], draws: u64, length: usize, planner: &mut RealFftPlanner<f64>) -> Vec<Complex<f64>> {
    /// Frequencies whose power falls below exp(−this) are dropped. Nearly all do.
    const DEPTH: f64 = 50.0;
    let forward = planner.plan_fft_forward(length);
    let mut padded = forward.make_input_vec();
    padded[..p.len()].copy_from_slice(p);
    let mut spectrum = forward.make_output_vec();
    forward.process(&mut padded, &mut spectrum).expect("the lengths fit");
    let least_norm = (-2.0 * DEPTH / draws as f64).exp();
    for z in &mut spectrum {
        *z = if z.norm_sqr() > least_norm { z.powf(draws as f64) / length as f64 } else { Complex::ZERO };
    }
    spectrum
}

/// The first `length` terms of the `draws`-fold convolution.
fn direct_power(p: &[f64], draws: u64, length: usize) -> Vec<f64> {
    let mut power = vec![1.0];
    for bit in (0..=draws.max(1).ilog2()).rev() {
        power = convolved(&power, &power, length);
        if draws >> bit & 1 == 1 {
            power = convolved(&power, p, length);
        }
    }
    power
}
