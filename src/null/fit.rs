//! Fits the ensemble's weights to a network by maximum likelihood.
//!
//! The network's own histogram will not do: it is already suppressed, and sampling would suppress it again. The theory
//! finds the weights that undo the suppression. Sampled graphs then check them, and any miss is added to the theory's aim:
//! a stochastic approximation. `docs/samplers.md` describes the null.

use super::family::{BinCount, Family, Solved};
use super::profile::degree_bin;
use crate::advice::Advice;
use crate::error::{Error, Result};
use crate::graph::{DegreeCounts, Graph};
use crate::jobs::threads;
use crate::model::{DegreeCount, Ensemble, FittedTail, Histogram, Model, Weights};
use crate::monitor::Gauge;
use crate::random::stream;
use crate::sample::{Chain, Direct, Plan};
use nalgebra::{DMatrix, DVector};
use rand::RngExt;

/// The tail ends at the network's largest degree if, without an end, this many nodes would lie beyond.
const MISSING_NODES: f64 = 2.5;
/// The fit is done when no feature misses the network's by more than this many of its spreads.
const CLOSE: f64 = 0.7;
/// A miss beyond this is a warning.
const FAR: f64 = 2.0;
const MOST_STEPS: u64 = 6;
/// The share of a sampled miss that is added to the aim.
const GAIN: f64 = 0.7;
/// Of each of the two chains that check a step.
const BURN_IN: u64 = 96;
const SWEEPS: usize = 100;
/// A range of degrees is missed when its counts differ by this factor, and by this many of a count's spreads.
const MISSED_FACTOR: f64 = 2.0;
const MISSED_SPREADS: f64 = 6.0;

pub(super) struct FittedEnsemble {
    pub model: Model,
    pub description: String,
    pub warnings: Vec<String>,
}

/// The weights of one step, and how their graphs compare with the network.
struct Trial {
    model: Model,
    /// `None` if the theory failed, and the weights are the network's own counts.
    tail: Option<FittedTail>,
    sampled: Vec<Histogram>,
    /// The network's features, less their mean in the samples.
    miss: DVector<f64>,
    /// The largest miss, in spreads of its feature.
    distance: f64,
}

/// The ensemble of these weights at the network's size, if it has a graph.
pub(super) fn model_for(graph: &Graph, weights: Weights) -> Result<Model> {
    Model::with_links(Ensemble::Simple, weights, graph.nodes(), graph.links().len())
}

pub(super) fn fit(graph: &Graph, seed: u64, threads: usize, gauge: &Gauge) -> Result<FittedEnsemble> {
    let own = graph.histogram();
    let histogram = if has_a_star(graph) { without_stars(graph, seed) } else { own.clone() };
    let largest = histogram[histogram.len() - 1].degree;
    let mut family = Family::new(&histogram);
    let target = family.features(&histogram);
    if family.max > largest {
        family.max = family.solve(&histogram, target.clone()).map_or(largest, |endless| tail_end(&endless, largest));
    }

    let try_aim = |aim: &DVector<f64>, step: u64| -> Result<Trial> {
        let (weights, tail) = match family.solve(&histogram, aim.clone()) {
            Some(solved) => (solved.weights, Some(solved.tail)),
            None => (Family::plain(&histogram), None),
        };
        let model = model_for(graph, weights)?;
        let sampled = sample(&model, seed.wrapping_add(step), threads, gauge)?;
        Ok(Trial::new(&family, &target, model, tail, sampled))
    };
    let mut best = try_aim(&target, 1)?;
    let first_counts = family.has_a_narrow_tail(largest).then(|| family.solve(&histogram, target.clone())).flatten();
    let mut aim = &target + GAIN * &best.miss;
    for step in 2..=MOST_STEPS {
        let collapses = |first: &Solved| {
            family.solve(&histogram, aim.clone()).is_some_and(|solved| solved.has_lost_a_degree_of(first))
        };
        if best.distance < CLOSE || first_counts.as_ref().is_some_and(collapses) {
            break;
        }
        let trial = try_aim(&aim, step)?;
        aim += GAIN * &trial.miss;
        if trial.distance < best.distance {
            best = trial;
        }
    }

    let mut warnings = Vec::new();
    if best.distance > FAR {
        warnings.push(format!(
            "the fit of the ensemble's weights did not converge ({:.1} spreads away), so its z and p are unreliable; give {weights} instead",
            best.distance, weights = Advice::option("weights")));
    }
    warnings.extend(missed_degrees(&own, &best.sampled));
    let mut description = describe(&family, best.tail, graph.nodes());
    if has_a_star(graph) {
        description +=
            ". No node of it is linked to most others, so the fit first dealt such nodes' link ends to the rest";
    }
    Ok(FittedEnsemble { description, model: best.model, warnings })
}

/// Whether the first version of this fit might have given other weights.
pub(super) fn has_changed_for(graph: &Graph) -> bool {
    let histogram = graph.histogram();
    let family = Family::new(&histogram);
    has_a_star(graph) || family.has_a_gap || family.has_a_narrow_tail(histogram[histogram.len() - 1].degree)
}

/// Whether a large, sparse network has a node that is linked to most others. Only a tail that bends up would give one.
fn has_a_star(graph: &Graph) -> bool {
    const LEAST_NODES: usize = 1000;
    const MOST_DENSITY: f64 = 0.05;
    let nodes = graph.nodes();
    let is_sparse = 2.0 * graph.links().len() as f64 <= MOST_DENSITY * (nodes as f64).powi(2);
    nodes >= LEAST_NODES && is_sparse && graph.degrees().iter().any(|&degree| 2 * degree as usize > nodes)
}

/// The degrees after each such node has given all its ends but one to random nodes.
fn without_stars(graph: &Graph, seed: u64) -> Histogram {
    let mut degrees = graph.degrees();
    let mut spare_ends = 0;
    for degree in degrees.iter_mut().filter(|degree| 2 * **degree as usize > graph.nodes()) {
        spare_ends += u64::from(std::mem::replace(degree, 1)) - 1;
    }
    let mut rng = stream(seed, "ends of stars");
    for _ in 0..spare_ends {
        degrees[rng.random_range(0..graph.nodes())] += 1;
    }
    DegreeCounts::of(degrees).histogram()
}

impl Trial {
    fn new(
        family: &Family,
        target: &DVector<f64>,
        model: Model,
        tail: Option<FittedTail>,
        sampled: Vec<Histogram>,
    ) -> Self {
        let bends = tail.is_some_and(|tail| tail.bend > 0.0);
        let features: Vec<DVector<f64>> = sampled.iter().map(|histogram| family.features(histogram)).collect();
        let features = DMatrix::from_columns(&features);
        let variance = features.column_variance();
        let mut miss = target - features.column_mean();
        miss.rows_range_mut(family.matched(bends)..).fill(0.0);
        let mut distance = 0f64;
        for at in 0..miss.len() {
            // A count is never known better than to about one node, and a sum no better than its rounding.
            let least_variance = if family.is_count(at) { 1.0 } else { 1e-12 * target[at].powi(2) + 1e-12 };
            distance = distance.max(miss[at].abs() / (variance[at] + least_variance).sqrt());
        }
        Self { model, tail, sampled, miss, distance }
    }
}

fn describe(family: &Family, tail: Option<FittedTail>, nodes: usize) -> String {
    let head = family.head.end - 1;
    let shape = match tail {
        None => "each degree up to its largest has its own".into(),
        Some(_) if !family.has_tail() => format!("each degree up to {head} has its own, and none is allowed above"),
        Some(FittedTail { exponent, bend, .. }) => {
            let bend = if bend > 0.0 {
                format!(" that bends down by exp[−(n/{:.0})²]", bend.sqrt().recip())
            } else {
                String::new()
            };
            let end =
                if (family.max as usize) < nodes - 1 { format!("ends at {}", family.max) } else { "has no end".into() };
            format!(
                "each degree up to {head} has its own, and the tail follows a power law{bend} and {end}. Its exponent, in n^−β times any factor xⁿ, is β = {:.2}; that belongs to the weights, and is not the slope of the network's tail",
                -exponent
            )
        }
    };
    format!(
        "the ensemble's weights were fitted to the network: {shape}. A fitted null is conservative: it absorbs part of any anomaly in the degrees"
    )
}

/// Where the tail should end, given its fit without an end. A steep power law may rise again far beyond the network's
/// `largest` degree, to a rare hub that nothing in the network speaks for. The tail then ends in that valley.
fn tail_end(endless: &Solved, largest: u32) -> u32 {
    let beyond: Vec<_> = endless.counts.iter().filter(|bin| bin.first > largest).collect();
    if beyond.iter().map(|bin| bin.nodes).sum::<f64>() > MISSING_NODES {
        return largest;
    }
    let per_degree = |bin: &BinCount| bin.nodes / bin.width();
    match beyond.windows(2).find(|pair| per_degree(pair[1]) > per_degree(pair[0])) {
        Some(valley) => valley[0].last,
        None => beyond.last().map_or(largest, |bin| bin.last),
    }
}

/// The degrees of graphs as the null will draw them. Any chains start from flat degrees, where no hubs can be stuck.
fn sample(model: &Model, seed: u64, threads: usize, gauge: &Gauge) -> Result<Vec<Histogram>> {
    let plan = Plan { burn_in: Some(BURN_IN), ..Plan::new(model.clone(), seed) };
    let keep_going = || gauge.keep_going();
    if let Ok(direct) = Direct::of(model, plan.method) {
        let mut rng = plan.stream(0, "fitted degrees");
        let draws = (0..2 * SWEEPS).map(|_| keep_going().then(|| direct.degrees(&mut rng)));
        return draws.collect::<Option<_>>().ok_or_else(Error::interrupted);
    }
    let chains = threads::map(2, threads, |index| {
        // Even chains start flat, and these two are none of the null's own.
        let mut chain = Chain::start(&plan, 100 + 2 * index as u32);
        chain.equilibrate(&keep_going);
        let next = |_| {
            chain.skip(1, &keep_going);
            chain.histogram()
        };
        (0..SWEEPS).map(next).collect::<Vec<_>>()
    });
    if keep_going() { Ok(chains.concat()) } else { Err(Error::interrupted()) }
}

/// Says where the null's P_n is furthest from the network's, if that is far.
fn missed_degrees(own: &[DegreeCount], sampled: &[Histogram]) -> Option<String> {
    let largest = own[own.len() - 1].degree;
    let mut worst = None;
    let mut worst_factor = MISSED_FACTOR;
    for range in
        (0..).step_by(2).map(|bin| degree_bin(bin)..degree_bin(bin + 2)).take_while(|range| range.start <= largest)
    {
        let count = |histogram: &[DegreeCount]| -> f64 {
            histogram.iter().filter(|row| range.contains(&row.degree)).map(|row| row.nodes).sum::<u32>().into()
        };
        let observed = count(own);
        let mean = sampled.iter().map(|histogram| count(histogram)).sum::<f64>() / sampled.len() as f64;
        let factor = (observed.max(mean) + 1.0) / (observed.min(mean) + 1.0);
        let is_beyond_chance = (observed - mean).abs() > MISSED_SPREADS * observed.max(mean).sqrt();
        if is_beyond_chance && factor > worst_factor {
            worst = Some((range, observed, mean));
            worst_factor = factor;
        }
    }
    let (range, observed, mean) = worst?;
    Some(format!(
        "the fitted ensemble misses the network's degrees: it has {mean:.1} nodes of degree {} to {}, and the network {observed}. No uncorrelated graph of this \
         family has such degrees, which is a finding in itself; but the other statistics may then differ from this null for that reason alone, so judge them \
         against the degrees null",
        range.start,
        range.end - 1
    ))
}
