//! The null that keeps the degrees, the set of link weights, and nearly each node's strength.
//!
//! It starts from a copy of the degrees null, and exchanges link weights by Metropolis on E = Σ (s_i − s_i,observed)² while
//! the temperature falls (Milisav et al., Nat. Comput. Sci. 5, 48). So it is an optimiser, and samples no stated distribution.
//! With directions, each node has a strength out and a strength in.

use super::{degrees, links};
use crate::error::{Error, Result};
use crate::graph::Graph;
use crate::null::definition::{Definition, Shade};
use crate::null::generator::{Drawn, Piloted, Request, Setup};
use crate::null::original::Original;
use crate::null::rewired::Rewired;
use crate::observable::Aspect;
use crate::random::{Rng, index_below, stream};
use rand::Rng as _;
use rand::seq::SliceRandom;
use statrs::statistics::Statistics;

pub(super) const DEFINITION: Definition = Definition {
    keeps: &[Aspect::Degrees],
    obstacle: links::lacks_link_weights,
    is_usual: |network| network.graph.link_weights().is_some(),
    may_be_connected: true,
    slowness: 20.0,
    graphs: "random graphs with the same degrees and nearly the same strengths",
    kept: "these degrees and link weights",
    method: "keeps every degree and the set of link weights, and anneals those toward each node's strength (after Milisav et al., 2025)",
    sources: &["F. Milisav et al., Nat. Comput. Sci. 5, 48 (2025)"],
    on_misses,
    shade: Shade::Black,
    shape: 1,
    ..Definition::with_pilot(pilot)
};

fn pilot(request: &Request) -> Result<Piloted> {
    let mut rewired = Rewired::new(request, degrees::rules(request.network, request.is_connected))?;
    let annealer = Annealer::new(request.network);
    let seed = request.seed;
    rewired.weigh = Box::new(move |number, copy, keep_going| {
        let mut rng = stream(seed, &format!("strengths {number}"));
        annealer.anneal(number, copy, &mut rng, keep_going).ok_or_else(Error::interrupted)
    });
    rewired.piloted(request)
}

/// The temperature falls by a constant factor from each sweep of the links to the next.
const SWEEPS: usize = 1000;
/// A small network gets more sweeps, up to this many exchanges in all.
const LEAST_EXCHANGES: usize = 200_000;
/// The last temperature would leave the strengths off by this share of their spread, if the link weights were continuous.
const AIM: f64 = 1e-4;
/// An error above this share of the spread is a warning.
const TOLERABLE: f64 = 0.05;
/// The values that stand for an exponential variable.
const QUANTILES: usize = 1 << 10;

/// Link weights and strengths are in units of the largest link weight, so that no square overflows.
struct Annealer {
    /// Rising. An exchange moves two links among these places.
    link_weights: Vec<f64>,
    unit: f64,
    /// What is added to a second end to give the place of its strength: N with directions, and otherwise 0.
    second_ends: u32,
    observed: Vec<f64>,
    /// The strengths of the link weights without their signs.
    sizes: Vec<f64>,
    /// The number of strengths that belong to some link, and their standard deviation.
    strengths: f64,
    spread: f64,
    first_temperature: f64,
    /// Of −ln u. Metropolis accepts an exchange if ΔE < −T ln u.
    quantiles: [f64; QUANTILES],
}

impl Annealer {
    fn new(network: Original) -> Self {
        let Original { graph, kind, .. } = network;
        let given = graph.link_weights().unwrap_or_default();
        let unit = given.iter().fold(f64::MIN_POSITIVE, |largest, weight| weight.abs().max(largest));
        let second_ends = if kind.is_directed() { graph.nodes() as u32 } else { 0 };
        let mut observed = vec![0.0; graph.nodes() + second_ends as usize];
        let mut sizes = observed.clone();
        let mut has_links = vec![false; observed.len()];
        for (&[a, b], weight) in graph.links().iter().zip(given) {
            for end in [a, b + second_ends] {
                observed[end as usize] += weight / unit;
                sizes[end as usize] += (weight / unit).abs();
                has_links[end as usize] = true;
            }
        }
        let strengths: Vec<f64> = observed.iter().zip(has_links).filter(|end| end.1).map(|end| *end.0).collect();
        let weight_spread = given.iter().map(|weight| weight / unit).population_std_dev();
        let mut link_weights = given.to_vec();
        link_weights.sort_by(f64::total_cmp);
        Self {
            link_weights,
            unit,
            second_ends,
            observed,
            sizes,
            strengths: strengths.len() as f64,
            // Where all the strengths are equal, as in a matrix of probabilities, the link weights give the scale.
            spread: Some(strengths.population_std_dev())
                .filter(|&spread| spread > 1e-3 * weight_spread)
                .unwrap_or(weight_spread),
            // An exchange of two random link weights costs about four times this.
            first_temperature: 2.0 * weight_spread.powi(2),
            quantiles: std::array::from_fn(|at| -((at as f64 + 0.5) / QUANTILES as f64).ln()),
        }
    }

    /// The copy with link weights, and how far its strengths are off. `None` if it was told to stop.
    fn anneal(&self, number: usize, copy: Graph, rng: &mut Rng, keep_going: &dyn Fn() -> bool) -> Option<Drawn> {
        let nodes = copy.nodes() as u32;
        let weights: Vec<f64> = self.link_weights.iter().map(|weight| weight / self.unit).collect();
        let mut ends: Vec<[u32; 2]> = copy.links().iter().map(|&[a, b]| [a, b + self.second_ends]).collect();
        ends.shuffle(rng);
        let (mut miss, mut relative_miss) = (0.0, 0.0);
        if self.link_weights.first() != self.link_weights.last() {
            let mut excess: Vec<f64> = self.observed.iter().map(|strength| -strength).collect();
            for (link, weight) in ends.iter().zip(&weights) {
                link.iter().for_each(|&end| excess[end as usize] += weight);
            }
            let sweeps = SWEEPS.max(LEAST_EXCHANGES / ends.len());
            // At the temperature T, each strength has the variance T/2.
            let last_temperature = (2.0 * (AIM * self.spread).powi(2)).min(AIM * self.first_temperature);
            let cooling = (last_temperature / self.first_temperature).powf(1.0 / sweeps as f64);
            let mut temperature = self.first_temperature;
            for _ in 0..sweeps {
                keep_going().then_some(())?;
                temperature *= cooling;
                self.sweep(&mut ends, &weights, &mut excess, temperature, rng);
            }
            miss = self.root_mean_square(excess.iter().copied()) / self.spread;
            relative_miss = self.root_mean_square(excess.iter().zip(&self.sizes).map(relative_excess));
        }
        // The order of the links should not give away their weights.
        let mut weighted: Vec<_> = ends.into_iter().zip(self.link_weights.iter().copied()).collect();
        weighted.sort_unstable_by_key(|link| link.0);
        let (links, link_weights) =
            weighted.into_iter().map(|([a, b], weight)| ([a, b - self.second_ends], weight)).unzip();
        let graph = Graph::new(nodes, links).with_link_weights(link_weights).ok()?;
        Some(Drawn { miss: Some(miss), relative_miss: Some(relative_miss), ..Drawn::new(number, graph) })
    }

    fn root_mean_square(&self, by_strength: impl Iterator<Item = f64>) -> f64 {
        (by_strength.map(|value| value * value).sum::<f64>() / self.strengths).sqrt()
    }

    /// Offers each link the weight that lies a fixed number of places above its own. That number is drawn evenly in its
    /// logarithm, so that every temperature finds differences of its own size.
    fn sweep(&self, ends: &mut [[u32; 2]], weights: &[f64], excess: &mut [f64], temperature: f64, rng: &mut Rng) {
        let octave = 1 << index_below(rng.next_u64(), (ends.len() - 1).ilog2() as usize + 1);
        let places = octave + index_below(rng.next_u64(), octave.min(ends.len() - octave));
        let mut local = rng.clone();
        for lighter in 0..ends.len() - places {
            let heavier = lighter + places;
            let [a, b] = ends[lighter].map(|end| end as usize);
            let [c, d] = ends[heavier].map(|end| end as usize);
            // a and b would gain this, and c and d lose it. A node of both links stays as it is.
            let gain = weights[heavier] - weights[lighter];
            let changed_ends = if (a == c) | (a == d) | (b == c) | (b == d) { 2.0 } else { 4.0 };
            let cost = gain * (2.0 * (excess[a] + excess[b] - excess[c] - excess[d]) + changed_ends * gain);
            if cost < temperature * self.quantiles[local.next_u64() as usize % QUANTILES] {
                excess[a] += gain;
                excess[b] += gain;
                excess[c] -= gain;
                excess[d] -= gain;
                ends.swap(lighter, heavier);
            }
        }
        *rng = local;
    }
}

/// E matches the strong nodes best, and may leave a weak one off by a large factor. The lengths of paths feel just those.
fn relative_excess((excess, size): (&f64, &f64)) -> f64 {
    (excess.abs() / size.max(f64::MIN_POSITIVE)).min(1.0)
}

/// The `errors` say how far each copy's strengths are off, as a share of their spread.
fn on_misses(errors: &[f64], setup: &mut Setup) {
    let Some(worst) = errors.iter().copied().reduce(f64::max) else { return };
    setup.notes.push(format!(
        "the strengths null anneals its link weights, and samples no stated distribution; its strengths are off by {:.3} % of their spread, and {:.3} % at worst",
        100.0 * errors.mean(),
        100.0 * worst
    ));
    let intolerable = errors.iter().filter(|&&error| error > TOLERABLE).count();
    if intolerable > 0 {
        setup.warnings.push(format!(
            "{intolerable} of the strengths null's copies miss the strengths by over {:.0} % of their spread, as happens where nodes have few links or a few link weights dominate; a difference from them may come from the strengths alone",
            100.0 * TOLERABLE
        ));
    }
}
