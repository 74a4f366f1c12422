//! Multigraphs and trees, whose degrees are N draws from p_n with the sum 2L. Degrees count from the least here.

use super::convolution::Powers;
use super::{Declined, NEGLIGIBLE_NODES, Setting};
use crate::model::{Ensemble, MAX_LINKS, centring_slope, ln_sum};
use std::collections::HashMap;

/// The longest Fourier transform, which takes about half a gigabyte.
const LONGEST_CIRCLE: usize = 1 << 24;
/// The largest sum for which direct convolutions take only seconds.
const LARGEST_DIRECT: usize = 5000;
/// The chance of the sum 2L must be this many times its rounding error.
const LEAST_SIGNAL: f64 = 1e5;
/// Parts of the ensemble below exp(−this) are left out.
const DEPTH: f64 = 32.0;
/// Damping leaves exp(−this) of a sum that comes round the circle.
const DAMPING: f64 = 16.0;
/// Weights below exp(−this) count as none, since products of two would underflow.
const VANISHING: f64 = 340.0;

/// P_n from the degree `least` on.
#[derive(Debug, Clone)]
pub(super) struct Distribution {
    least: u64,
    nodes: f64,
    probabilities: Vec<f64>,
}

impl Distribution {
    pub fn probability(&self, degree: u64) -> f64 {
        degree.checked_sub(self.least).and_then(|at| self.probabilities.get(at as usize)).copied().unwrap_or(0.0)
    }

    pub fn second_moment(&self) -> f64 {
        (self.least..).zip(&self.probabilities).map(|(n, p)| (n as f64).powi(2) * p).sum()
    }

    pub fn last_degree(&self) -> u64 {
        self.least + self.nodes_beyond().partition_point(|&nodes| nodes > NEGLIGIBLE_NODES) as u64
    }

    /// For each degree, the mean number of nodes with a larger one.
    fn nodes_beyond(&self) -> Vec<f64> {
        let mut beyond = vec![0.0; self.probabilities.len()];
        for at in (1..beyond.len()).rev() {
            beyond[at - 1] = beyond[at] + self.nodes * self.probabilities[at];
        }
        beyond
    }
}

/// The weights of one box, tilted so that the sum of N draws is centred on `total`.
#[derive(Clone)]
pub(crate) struct Boxes {
    pub nodes: u64,
    /// The least degree, from which `p` and `total` count.
    pub least: u32,
    pub total: usize,
    pub p: Vec<f64>,
}

impl Boxes {
    pub fn new(setting: &Setting) -> Result<Self, Declined> {
        let (weights, nodes) = (&setting.weights, setting.nodes);
        let (min, max) = weights.range();
        let least = if setting.ensemble == Ensemble::Tree { 1 } else { min };
        let total = setting.ends - nodes * f64::from(least);
        if total < 0.0 {
            return Err("there are too few links".into());
        }
        if setting.ends > 2.0 * f64::from(MAX_LINKS) {
            return Err(too_large());
        }
        let top = max.map_or(total, |max| total.min((max - least).into())) as u32;
        let mut terms = coarse(top as usize, |n| weights.ln_weight(least + n as u32), weights.table().is_some());
        let top = if weights.beta().is_some_and(|beta| beta > 0.0) {
            largest_likely(&terms, nodes, total)
        } else {
            top.into()
        };
        terms.retain(|term| term.0 <= top);
        let slope = centring_slope(&terms, total / nodes, 0.0);
        let ln_norm = ln_sum(terms.iter().map(|(n, ln_p)| ln_p + slope * n));
        let beyond =
            terms.iter().rposition(|(n, ln_p)| ln_p + slope * n - ln_norm > -VANISHING).map_or(0, |last| last + 1);
        let top = terms.get(beyond).map_or(top, |term| term.0);
        if top >= LONGEST_CIRCLE as f64 {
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

    fn damped(&self, rate: f64) -> Self {
        let p: Vec<f64> = (0u32..).zip(&self.p).map(|(n, p)| p * (-rate * f64::from(n)).exp()).collect();
        let norm: f64 = p.iter().sum();
        Self { p: p.into_iter().map(|p| p / norm).collect(), ..*self }
    }

    /// The length of a circle on which other sums do not reach the wanted ones, by Chernoff's bound.
    fn circle(&self) -> Option<usize> {
        let terms = coarse(self.p.len() - 1, |n| self.p[n].ln(), self.p.contains(&0.0));
        let (nodes, total) = (self.nodes as f64, self.total as f64);
        let is_remote = |sum: f64| rarity(&terms, nodes, sum) > DEPTH;
        let is_enough =
            |&length: &usize| is_remote(total + (length - self.p.len()) as f64) && is_remote(total - length as f64);
        lengths().filter(|&length| length > self.p.len()).find(is_enough)
    }
}

/// The lengths that transform quickly, rising.
fn lengths() -> impl Iterator<Item = usize> {
    (2..=LONGEST_CIRCLE.ilog2())
        .flat_map(|power| [1 << power, 3 << (power - 1)])
        .filter(|&length| length <= LONGEST_CIRCLE)
}

fn too_large() -> Declined {
    "the exact sum is too long at this size".into()
}

/// (n, ln weight) of the degrees up to `top`, in bins unless the weights are `rough`.
fn coarse(top: usize, ln_weight: impl Fn(usize) -> f64, rough: bool) -> Vec<(f64, f64)> {
    let (mut terms, mut first) = (Vec::new(), 0);
    while first <= top {
        let half = if rough { 0 } else { first.min(top - first) / 1024 };
        terms.push(((first + half) as f64, ln_weight(first + half) + (2.0 * half as f64 + 1.0).ln()));
        first += 2 * half + 1;
    }
    terms.retain(|term| term.1.is_finite());
    terms
}

/// −ln of Chernoff's bound on the chance that `nodes` draws sum to `sum`, or to something further from their mean.
fn rarity(terms: &[(f64, f64)], nodes: f64, sum: f64) -> f64 {
    if sum < nodes * terms[0].0 || sum > nodes * terms[terms.len() - 1].0 {
        return f64::INFINITY;
    }
    let ln_norm = |slope: f64| ln_sum(terms.iter().map(|(n, ln_p)| ln_p + slope * n));
    let slope = centring_slope(terms, sum / nodes, 0.0);
    slope * sum - nodes * (ln_norm(slope) - ln_norm(0.0))
}

/// For falling weights: a degree so large that the other nodes cannot make do with what it leaves. Cutting the weights
/// there keeps a condensate at their end, where the tilt lifts it above the rounding.
fn largest_likely(terms: &[(f64, f64)], nodes: f64, total: f64) -> f64 {
    let ln_norm = ln_sum(terms.iter().map(|term| term.1));
    let usual = nodes * terms.iter().map(|(n, ln_p)| n * (ln_p - ln_norm).exp()).sum::<f64>();
    let shortage = |sum: f64| if sum >= usual { 0.0 } else { rarity(terms, nodes, sum) };
    let allowed = shortage(total) + DEPTH;
    terms[terms.partition_point(|term| shortage(total - term.0) < allowed).min(terms.len() - 1)].0
}

/// P_n and ⟨n_max⟩.
pub(super) fn solve(setting: &Setting) -> Result<(Distribution, f64), Declined> {
    let boxes = Boxes::new(setting)?;
    let transform = |circle| Powers::Transform(circle, Box::new(realfft::RealFftPlanner::new()));
    let (wide, mut ways) = (boxes.circle(), Vec::new());
    // A heavy tail needs a very long circle, unless a further tilt damps the sums that would come round it.
    if let Some(short) =
        lengths().find(|&length| length > 3 * boxes.total).filter(|&short| wide.is_none_or(|wide| short < wide))
    {
        ways.push((boxes.damped(DAMPING / short as f64), transform(short)));
    }
    ways.extend(wide.map(|wide| (boxes.clone(), transform(wide))));
    ways.extend((boxes.total <= LARGEST_DIRECT).then_some((boxes, Powers::Direct)));
    if ways.is_empty() {
        return Err(too_large());
    }
    for (boxes, mut powers) in ways {
        let others = powers.chances(&boxes.p, boxes.nodes - 1, boxes.total);
        let joint = |(p, &chance): (&f64, &f64)| if chance > others.noise { p * chance } else { 0.0 };
        let mut probabilities: Vec<f64> = boxes.p.iter().zip(&others.from_total_down).map(joint).collect();
        let whole: f64 = probabilities.iter().sum();
        if whole > LEAST_SIGNAL * others.noise {
            probabilities.iter_mut().for_each(|p| *p /= whole);
            let distribution = Distribution { least: boxes.least.into(), nodes: setting.nodes, probabilities };
            let beyond = distribution.nodes_beyond();
            let largest = Largest { boxes: &boxes, powers, whole, beyond, known: HashMap::new() }.mean();
            return Ok((distribution, f64::from(boxes.least) + largest));
        }
    }
    Err("the sum 2L is so unlikely under these weights that rounding would swamp the answer".into())
}

/// The distribution of the largest degree.
struct Largest<'a> {
    boxes: &'a Boxes,
    powers: Powers,
    /// The chance of the sum 2L.
    whole: f64,
    beyond: Vec<f64>,
    known: HashMap<usize, f64>,
}

impl Largest<'_> {
    /// With fewer nodes than this beyond a degree, two are too rare to count.
    const SINGLE: f64 = 1e-4;
    /// The error allowed in the sum over one stretch of degrees, over its first degree.
    const TOLERANCE: f64 = 3e-5;
    /// Shorter stretches are summed term by term.
    const SHORT: usize = 8;

    /// The chance that it exceeds `degree`.
    fn exceeds(&mut self, degree: usize) -> f64 {
        let Boxes { nodes, total, p, .. } = self.boxes;
        let degree = p[..=degree].iter().rposition(|&p| p > 0.0).unwrap_or(0);
        *self.known.entry(degree).or_insert_with(|| match degree as u64 * nodes < *total as u64 {
            true => 1.0,
            false => 1.0 - self.powers.chance(&p[..=degree], *nodes, *total) / self.whole,
        })
    }

    fn mean(&mut self) -> f64 {
        // No two nodes can hold more than half each.
        let end = self.beyond.partition_point(|&nodes| nodes > Self::SINGLE).min(self.boxes.total / 2);
        let (mut sum, mut to) = (self.beyond[end..].iter().sum::<f64>(), end);
        while to > 0 && self.exceeds(to) < 1.0 - 1e-7 {
            sum += self.sum(to / 2, to);
            to /= 2;
        }
        sum + to as f64
    }

    /// Of [`Self::exceeds`] over `from..to`, by Simpson's rule where that is safe.
    fn sum(&mut self, from: usize, to: usize) -> f64 {
        if to - from < Self::SHORT {
            return (from..to).map(|degree| self.exceeds(degree)).sum();
        }
        let (middle, allowed) = (from.midpoint(to), Self::TOLERANCE * from as f64);
        let (fall, width) = (self.exceeds(from) - self.exceeds(to), (to - from) as f64);
        if fall * width < allowed {
            return width * self.exceeds(from).midpoint(self.exceeds(to));
        }
        if !self.boxes.p[from..to].contains(&0.0) {
            let (rough, fine) = (self.parabola(from, to), self.parabola(from, middle) + self.parabola(middle, to));
            if (fine - rough).abs() < 4.0 * allowed {
                return fine + (fine - rough) / 15.0;
            }
        }
        self.sum(from, middle) + self.sum(middle, to)
    }

    /// The same sum over the parabola through both ends and the middle.
    fn parabola(&mut self, from: usize, to: usize) -> f64 {
        let middle = from.midpoint(to);
        let [first, centre, last] = [from, middle, to].map(|degree| self.exceeds(degree));
        let (width, along) = ((to - from) as f64, (middle - from) as f64);
        let bend = (first + (last - first) * along / width - centre) / (along * (width - along));
        width * first + (last - first) * (width - 1.0) / 2.0 - bend * width * (width * width - 1.0) / 6.0
    }
}
