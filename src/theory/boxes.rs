//! Multigraphs and trees as balls in boxes: their degrees are N independent draws from p_n, given the sum 2L.
//!
//! With Z_N the N-fold convolution of p, the exact distribution is P_n = p_n Z_{N−1}(2L − n) / Z_N(2L). See "Multigraphs
//! and trees" in `docs/theory.md`. The convolutions are done by FFT where that is safe, and most of this file sees to it:
//!
//! - The weights are tilted by xⁿ, which changes no P_n, until 2L is their typical sum. Otherwise rounding would swamp it.
//! - An FFT of length M adds the sums that differ by M. M is taken so long that this aliasing is negligible.
//!
//! Degrees count from the least allowed one here.

use super::convolution::Convolver;
use super::largest::mean_largest;
use super::{Declined, NEGLIGIBLE_NODES, Setting};
use crate::model::{Ensemble, MAX_LINKS, Term, centring_slope, ln_sum, ln_tilted_sum};

/// The longest FFT, which takes about half a gigabyte.
const LONGEST_FFT: usize = 1 << 24;
/// The largest sum for which direct convolutions take only seconds.
const LARGEST_DIRECT: usize = 5000;
/// Z_N(2L) must be this many times its rounding error.
const LEAST_SIGNAL: f64 = 1e5;
/// Parts of the ensemble below exp(−this) are left out.
const DEPTH: f64 = 32.0;
/// A further tilt damps the aliased sums by exp(−this).
const DAMPING: f64 = 16.0;
/// Weights below exp(−this) count as none, since products of two would underflow.
const VANISHING: f64 = 340.0;

#[derive(Debug, Clone)]
pub(super) struct ExactDistribution {
    nodes: f64,
    least: u64,
    /// P_n from the degree `least` on.
    probabilities: Vec<f64>,
    /// ⟨n_max⟩.
    pub max_degree: f64,
}

impl ExactDistribution {
    pub fn probability(&self, degree: u64) -> f64 {
        degree.checked_sub(self.least).and_then(|at| self.probabilities.get(at as usize)).copied().unwrap_or(0.0)
    }

    pub fn second_moment(&self) -> f64 {
        (self.least..).zip(&self.probabilities).map(|(n, p)| (n as f64).powi(2) * p).sum()
    }

    /// The degree beyond which there are only [`NEGLIGIBLE_NODES`].
    pub fn last_degree(&self) -> u64 {
        let beyond = nodes_beyond(&self.probabilities, self.nodes);
        self.least + beyond.partition_point(|&nodes| nodes > NEGLIGIBLE_NODES) as u64
    }
}

/// For each degree, the mean number of nodes with a larger one.
fn nodes_beyond(probabilities: &[f64], nodes: f64) -> Vec<f64> {
    let mut beyond = vec![0.0; probabilities.len()];
    for at in (1..beyond.len()).rev() {
        beyond[at - 1] = beyond[at] + nodes * probabilities[at];
    }
    beyond
}

/// Once `keep_going` says no, no further convolution is made.
pub(super) fn solve(setting: &Setting, keep_going: &dyn Fn() -> bool) -> Result<ExactDistribution, Declined> {
    let ways = ways_to_convolve(Boxes::new(setting)?);
    if ways.is_empty() {
        return Err(too_large());
    }
    for (boxes, mut convolver) in ways.into_iter().take_while(|_| keep_going()) {
        // Z_{N−1}(2L − n), by n.
        let others = convolver.chances(&boxes.p, boxes.nodes - 1, boxes.total);
        let joint = |(p, &chance): (&f64, &f64)| if chance > others.noise { p * chance } else { 0.0 };
        let mut probabilities: Vec<f64> = boxes.p.iter().zip(&others.from_total_down).map(joint).collect();
        // Z_N(2L).
        let partition_sum: f64 = probabilities.iter().sum();
        if partition_sum > LEAST_SIGNAL * others.noise {
            probabilities.iter_mut().for_each(|p| *p /= partition_sum);
            let beyond = nodes_beyond(&probabilities, setting.nodes);
            let none_above = |degree: usize| {
                let can_hold_all = degree as u64 * boxes.nodes >= boxes.total as u64;
                if can_hold_all && keep_going() {
                    convolver.chance(&boxes.p[..=degree], boxes.nodes, boxes.total) / partition_sum
                } else {
                    0.0
                }
            };
            let max_degree = f64::from(boxes.least) + mean_largest(&boxes.p, boxes.total, &beyond, none_above);
            return Ok(ExactDistribution {
                nodes: setting.nodes,
                least: boxes.least.into(),
                probabilities,
                max_degree,
            });
        }
    }
    Err("the sum 2L is so unlikely under these weights that rounding would swamp the answer".into())
}

/// The ways that are free of aliasing, quickest first. A later one may keep a signal that an earlier one loses.
fn ways_to_convolve(boxes: Boxes) -> Vec<(Boxes, Convolver)> {
    let mut ways = Vec::new();
    let undamped_length = boxes.alias_free_length();
    // A heavy tail needs a very long FFT, unless a further tilt damps the large sums.
    if let Some(length) = fft_lengths().find(|&length| length > 3 * boxes.total)
        && undamped_length.is_none_or(|undamped| length < undamped)
    {
        ways.push((boxes.damped(DAMPING / length as f64), Convolver::fft(length)));
    }
    if let Some(length) = undamped_length {
        ways.push((boxes.clone(), Convolver::fft(length)));
    }
    if boxes.total <= LARGEST_DIRECT {
        ways.push((boxes, Convolver::Direct));
    }
    ways
}

/// The weights of one box, tilted so that the sum of N draws is centred on `total`.
#[derive(Clone)]
pub(crate) struct Boxes {
    pub nodes: u64,
    /// The least degree, from which `p` and `total` count.
    pub least: u32,
    /// 2L − N · `least`.
    pub total: usize,
    /// Normalised.
    pub p: Vec<f64>,
}

impl Boxes {
    pub fn new(setting: &Setting) -> Result<Self, Declined> {
        let weights = &setting.weights;
        let nodes = setting.nodes;
        let (min, max) = weights.range();
        // Quenched degrees are those of a multigraph, as far as they have a simple graph.
        let simple_limit = (setting.ensemble == Ensemble::Quenched).then_some(nodes as u32 - 1);
        let max = max.into_iter().chain(simple_limit).min();
        let least = if setting.ensemble == Ensemble::Tree { 1 } else { min };
        let total = setting.ends - nodes * f64::from(least);
        if total < 0.0 {
            return Err("there are too few links".into());
        }
        if setting.ends > 2.0 * f64::from(MAX_LINKS) {
            return Err(too_large());
        }

        // The tilt, and the largest degree that matters, come from coarse sums.
        let possible = max.map_or(total, |max| total.min(max.saturating_sub(least).into())) as usize;
        let mut terms = coarse_terms(possible, |n| weights.ln_weight(least + n as u32), weights.table().is_some());
        let is_falling = weights.beta().is_some_and(|beta| beta > 0.0);
        let likely = if is_falling { largest_likely(&terms, nodes, total) } else { possible as f64 };
        terms.retain(|term| term.degree <= likely);
        let slope = centring_slope(&terms, total / nodes, 0.0);
        let ln_norm = ln_tilted_sum(&terms, slope);
        let last_alive = terms.iter().rposition(|term| term.ln_tilted(slope) - ln_norm > -VANISHING);
        let first_vanishing = terms.get(last_alive.map_or(0, |last| last + 1));
        let top = first_vanishing.map_or(likely, |term| term.degree);
        if top >= LONGEST_FFT as f64 {
            return Err(too_large());
        }

        let ln_weights = weights.ln_weights(least + top as u32);
        let tilted = || (0u32..).zip(&ln_weights[least as usize..]).map(|(n, ln_p)| ln_p + slope * f64::from(n));
        let ln_norm = ln_sum(tilted());
        let mut p: Vec<f64> =
            tilted().map(|ln_p| if ln_p - ln_norm < -VANISHING { 0.0 } else { (ln_p - ln_norm).exp() }).collect();
        p.truncate(p.iter().rposition(|&p| p > 0.0).map_or(1, |last| last + 1));
        Ok(Self { nodes: nodes as u64, least, total: total as usize, p })
    }

    /// The same with p_n exp(−`rate` n).
    fn damped(&self, rate: f64) -> Self {
        let p: Vec<f64> = (0u32..).zip(&self.p).map(|(n, p)| p * (-rate * f64::from(n)).exp()).collect();
        let norm: f64 = p.iter().sum();
        Self { p: p.into_iter().map(|p| p / norm).collect(), ..*self }
    }

    /// The shortest FFT in which the sums that alias onto the wanted ones are negligible, by Chernoff's bound.
    fn alias_free_length(&self) -> Option<usize> {
        let terms = coarse_terms(self.p.len() - 1, |n| self.p[n].ln(), self.p.contains(&0.0));
        let total = self.total as f64;
        let is_negligible = |sum: f64| chernoff_exponent(&terms, self.nodes as f64, sum) > DEPTH;
        // The wanted sums go from `total` down by the largest degree.
        let is_enough = |&length: &usize| {
            is_negligible(total + (length - self.p.len()) as f64) && is_negligible(total - length as f64)
        };
        fft_lengths().filter(|&length| length > self.p.len()).find(is_enough)
    }
}

/// The lengths that transform quickly, rising: 2^k and 3 · 2^k.
fn fft_lengths() -> impl Iterator<Item = usize> {
    (2..=LONGEST_FFT.ilog2()).flat_map(|power| [1 << power, 3 << (power - 1)]).filter(|&length| length <= LONGEST_FFT)
}

fn too_large() -> Declined {
    "the exact sum is too long at this size".into()
}

/// The allowed degrees up to `top`, in bins of 0.2 % of their distance from either end, unless the weights are rough.
fn coarse_terms(top: usize, ln_weight: impl Fn(usize) -> f64, is_rough: bool) -> Vec<Term> {
    let mut terms = Vec::new();
    let mut first = 0;
    while first <= top {
        let half_width = if is_rough { 0 } else { first.min(top - first) / 1024 };
        let middle = first + half_width;
        let width = 2 * half_width + 1;
        terms.push(Term { degree: middle as f64, ln_weight: ln_weight(middle) + (width as f64).ln() });
        first += width;
    }
    terms.retain(|term| term.ln_weight.is_finite());
    terms
}

/// −ln of Chernoff's bound on the chance that `nodes` draws sum to `sum`, or to something further from their mean.
fn chernoff_exponent(terms: &[Term], nodes: f64, sum: f64) -> f64 {
    if sum < nodes * terms[0].degree || sum > nodes * terms[terms.len() - 1].degree {
        return f64::INFINITY;
    }
    let slope = centring_slope(terms, sum / nodes, 0.0);
    slope * sum - nodes * (ln_tilted_sum(terms, slope) - ln_tilted_sum(terms, 0.0))
}

/// For falling weights: a degree so large that the other nodes cannot make do with what it leaves. Cutting the weights
/// there keeps a condensate at their end, where the tilt lifts it above the rounding.
fn largest_likely(terms: &[Term], nodes: f64, total: f64) -> f64 {
    let ln_norm = ln_tilted_sum(terms, 0.0);
    let usual_sum = nodes * terms.iter().map(|term| term.degree * (term.ln_weight - ln_norm).exp()).sum::<f64>();
    let cost_of_shortage = |sum: f64| if sum >= usual_sum { 0.0 } else { chernoff_exponent(terms, nodes, sum) };
    let allowed = cost_of_shortage(total) + DEPTH;
    let first_unlikely = terms.partition_point(|term| cost_of_shortage(total - term.degree) < allowed);
    terms[first_unlikely.min(terms.len() - 1)].degree
}
