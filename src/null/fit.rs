//! Fits the ensemble's weights to a network by maximum likelihood.
//!
//! The network's own histogram will not do: it is already suppressed, and sampling would suppress it again. The theory
//! finds the weights that undo the suppression. Sampled graphs then check them, and any miss is added to the theory's aim.

use super::family::{Family, Solved};
use super::profile::degree_bin;
use super::{Settings, model_for};
use crate::error::{Error, Result};
use crate::graph::Graph;
use crate::jobs::threads;
use crate::model::{DegreeCount, Histogram, Model};
use crate::sample::{Chain, Plan};
use nalgebra::{DMatrix, DVector};

/// The tail ends at the network's largest degree if, without an end, this many nodes would lie beyond.
const MISSING_NODES: f64 = 2.5;
/// The fit is done when no feature misses the network's by more than this many of its spreads.
const CLOSE: f64 = 0.7;
/// A miss beyond this is a warning.
const FAR: f64 = 2.0;
const MOST_STEPS: u64 = 6;
const BURN_IN: u64 = 96;
const SWEEPS: usize = 100;
/// A range of degrees is missed when its counts differ by this factor, and by this many of a count's spreads.
const MISSED_FACTOR: f64 = 2.0;
const MISSED_SPREADS: f64 = 6.0;

pub(super) struct Fit {
    pub model: Model,
    pub description: String,
    pub warnings: Vec<String>,
}

pub(super) fn fit(graph: &Graph, settings: &Settings) -> Result<Fit> {
    let histogram = graph.histogram();
    let (mut family, largest) = (Family::new(&histogram), histogram[histogram.len() - 1].degree);
    let target = family.features(&histogram);
    if family.max > largest {
        family.max = family.solve(&histogram, target.clone()).map_or(largest, |solved| tail_end(&solved, largest));
    }
    let mut aim = target.clone();
    // The nearest so far: its distance, its model, whether it bends, and its samples.
    let mut best: Option<(f64, Model, bool, Vec<Histogram>)> = None;
    for step in 1..=MOST_STEPS {
        let (weights, bends) = family
            .solve(&histogram, aim.clone())
            .map_or_else(|| (Family::plain(&histogram), false), |solved| (solved.weights, solved.bends));
        let model = model_for(graph, weights)?;
        let sampled = sample(&model, step, settings)?;
        let features =
            DMatrix::from_columns(&sampled.iter().map(|histogram| family.features(histogram)).collect::<Vec<_>>());
        let (mut miss, variance): (DVector<f64>, _) = (&target - features.column_mean(), features.column_variance());
        miss.rows_range_mut(family.matched(bends)..).fill(0.0);
        // A count is never known better than to about one node.
        let spread = |at: usize| {
            (variance[at] + if at <= family.head.len() { 1.0 } else { 1e-12 * target[at].powi(2) + 1e-12 }).sqrt()
        };
        let distance = (0..miss.len()).map(|at| miss[at].abs() / spread(at)).fold(0.0, f64::max);
        if best.as_ref().is_none_or(|best| distance < best.0) {
            best = Some((distance, model, bends, sampled));
        }
        if distance < CLOSE {
            break;
        }
        aim += 0.7 * miss;
    }
    let (distance, model, bends, sampled) = best.expect("there is a first step");
    let tail = match (family.has_tail(), bends) {
        (false, _) => "and none is allowed above".into(),
        (true, bends) => format!(
            "and the rest follow a power law{}{}",
            if bends { " that bends down" } else { "" },
            if (family.max as usize) < graph.nodes() - 1 {
                format!(" and ends at {}", family.max)
            } else {
                String::new()
            }
        ),
    };
    let unconverged = (distance > FAR).then(|| {
        format!("the fit of the ensemble's weights did not converge ({distance:.1} spreads away), so its z and p are unreliable; give --weights instead")
    });
    Ok(Fit {
        model,
        description: format!(
            "the ensemble's weights were fitted to the network: each degree up to {} has its own, {tail}. A fitted null is conservative: it absorbs part of any anomaly in the degrees",
            family.head.end - 1
        ),
        warnings: unconverged.into_iter().chain(missed_degrees(&histogram, &sampled)).collect(),
    })
}

/// Where the tail should end, given its fit without an end. A steep power law may rise again far beyond the network's
/// `largest` degree, to a rare hub that nothing in the network speaks for. The tail then ends in that valley.
fn tail_end(endless: &Solved, largest: u32) -> u32 {
    let beyond: Vec<_> = endless.counts.iter().filter(|bin| bin.0 > largest).collect();
    if beyond.iter().map(|bin| bin.2).sum::<f64>() > MISSING_NODES {
        return largest;
    }
    let per_degree = |bin: &(u32, u32, f64)| bin.2 / f64::from(bin.1 - bin.0 + 1);
    match beyond.windows(2).find(|pair| per_degree(pair[1]) > per_degree(pair[0])) {
        Some(valley) => valley[0].1,
        None => beyond.last().map_or(largest, |bin| bin.1),
    }
}

/// Both chains start from flat degrees, where no hubs can be stuck.
fn sample(model: &Model, step: u64, settings: &Settings) -> Result<Vec<Histogram>> {
    let plan = Plan { burn_in: Some(BURN_IN), ..Plan::new(model.clone(), settings.seed.wrapping_add(step)) };
    let keep_going = || settings.gauge.keep_going();
    let chains = threads::map(2, settings.threads, |index| {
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
    let ranges = (0..)
        .step_by(2)
        .map(|bin| degree_bin(bin)..degree_bin(bin + 2))
        .take_while(|range| range.start <= own[own.len() - 1].degree);
    let counted = ranges.map(|range| {
        let count = |histogram: &[DegreeCount]| {
            histogram.iter().filter(|row| range.contains(&row.degree)).map(|row| f64::from(row.nodes)).sum::<f64>()
        };
        let (observed, mean) =
            (count(own), sampled.iter().map(|histogram| count(histogram)).sum::<f64>() / sampled.len() as f64);
        (range, observed, mean, (observed.max(mean) + 1.0) / (observed.min(mean) + 1.0))
    });
    let missed = counted.filter(|(_, observed, mean, factor)| {
        *factor > MISSED_FACTOR && (observed - mean).abs() > MISSED_SPREADS * observed.max(*mean).sqrt()
    });
    let (range, observed, mean, _) = missed.max_by(|a, b| a.3.total_cmp(&b.3))?;
    Some(format!(
        "the fitted ensemble misses the network's degrees: it has {mean:.1} nodes of degree {} to {}, and the network {observed}. No uncorrelated graph of this \
         family has such degrees, which is a finding in itself; but the other statistics may then differ from this null for that reason alone, so judge them \
         against the degrees null",
        range.start,
        range.end - 1
    ))
}
