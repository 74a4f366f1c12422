//! The distribution of the sum of many independent draws.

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

/// Convolution powers of a distribution, up to a given sum.
pub(super) enum Powers {
    /// By Fourier transform, on a circle of this many sums. It is quick, but has a floor of rounding noise.
    Transform(usize, Box<RealFftPlanner<f64>>),
    /// Term by term.
    Direct,
}

/// The chances that `draws` draws from `p` sum to `total`, `total − 1`, and so on down.
pub(super) struct Chances {
    pub from_total_down: Vec<f64>,
    /// The size of their rounding errors.
    pub noise: f64,
}

impl Powers {
    /// One chance for each entry of `p`.
    pub fn chances(&mut self, p: &[f64], draws: u64, total: usize) -> Chances {
        let Self::Transform(circle, planner) = self else {
            let sums = direct_power(p, draws, total + 1);
            let from_total_down = (0..p.len()).map(|less| sums.get(total - less).copied().unwrap_or(0.0)).collect();
            return Chances { from_total_down, noise: 1e-140 };
        };
        let mut spectrum = transformed_power(p, draws, *circle, planner);
        let noise = 2.0 * f64::EPSILON * (draws as f64 + 16.0) * spectrum.iter().map(|z| z.l1_norm()).sum::<f64>();
        let last = spectrum.len() - 1;
        (spectrum[0].im, spectrum[last].im) = (0.0, 0.0);
        let mut sums = vec![0.0; *circle];
        planner.plan_fft_inverse(*circle).process(&mut spectrum, &mut sums).expect("the lengths fit");
        Chances { from_total_down: (0..p.len()).map(|less| sums[(total - less) % *circle]).collect(), noise }
    }

    /// The chance of `total` alone.
    pub fn chance(&mut self, p: &[f64], draws: u64, total: usize) -> f64 {
        let Self::Transform(circle, planner) = self else {
            return direct_power(p, draws, total + 1).get(total).copied().unwrap_or(0.0);
        };
        let mut sum = 0.0;
        for (k, z) in
            transformed_power(p, draws, *circle, planner).iter().enumerate().filter(|(_, z)| **z != Complex::ZERO)
        {
            let turn = std::f64::consts::TAU * (k * total % *circle) as f64 / *circle as f64;
            sum += (z * Complex::cis(turn)).re * if k == 0 || 2 * k == *circle { 1.0 } else { 2.0 };
        }
        sum
    }
}

/// The transform of the power, over the circle's length.
fn transformed_power(p: &[f64], draws: u64, circle: usize, planner: &mut RealFftPlanner<f64>) -> Vec<Complex<f64>> {
    /// Frequencies that fall below exp(−this) are dropped. Nearly all do.
    const DEPTH: f64 = 50.0;
    let forward = planner.plan_fft_forward(circle);
    let (mut padded, mut spectrum) = (forward.make_input_vec(), forward.make_output_vec());
    padded[..p.len()].copy_from_slice(p);
    forward.process(&mut padded, &mut spectrum).expect("the lengths fit");
    let least = (-2.0 * DEPTH / draws as f64).exp();
    for z in &mut spectrum {
        *z = if z.norm_sqr() > least { z.powf(draws as f64) / circle as f64 } else { Complex::ZERO };
    }
    spectrum
}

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
