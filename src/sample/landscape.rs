//! What can be told from a model's weights alone about how its degrees will mix.

use crate::model::{Ensemble, Model, Tilted};
use crate::theory::{Prediction, Setting};

/// Denser graphs refuse many moves as repeats, and may order their links in ways that no weights show.
const MOST_DENSITY: f64 = 0.25;
/// Up to this exponent, a power law has nodes at every scale between its leaves and its hubs, whatever the links.
const SHALLOW: f64 = 3.5;

/// Whether the model is known to have one phase, which a chain finds from any start. Any other has to be scouted.
pub(super) fn has_one_phase(model: &Model) -> bool {
    let (weights, support) = (model.weights(), model.support());
    if support.min == support.max || weights.is_poisson() {
        return true;
    }
    if model.ensemble() != Ensemble::Simple {
        // Without a cap, a surplus condenses on one node, which the offers provide for.
        let has_no_cap = weights.beta().is_some() && weights.max_degree().is_none();
        return has_no_cap || is_log_concave(model) || is_power_law_without_surplus(model);
    }
    mixes_at_any_size(model) || (is_sparse(model) && weights.beta().is_some() && has_hubs_of_every_size(model))
}

fn has_hubs_of_every_size(model: &Model) -> bool {
    matches!(Prediction::of_independent_nodes(&Setting::of(model)), Ok((_, None)))
}

/// Whether simple graphs have one phase with no thin place between their degrees, so that τ hardly grows with N.
fn mixes_at_any_size(model: &Model) -> bool {
    let is_shallow = model.weights().beta().is_some_and(|beta| beta <= SHALLOW);
    is_sparse(model)
        && (is_shallow
            || is_power_law_without_surplus(model)
            || is_log_concave(model)
            || has_narrow_degrees(model)
            || (model.weights().is_fitted() && has_hubs_of_every_size(model)))
}

fn is_sparse(model: &Model) -> bool {
    model.mean_degree() <= MOST_DENSITY * model.nodes() as f64
}

fn is_power_law_without_surplus(model: &Model) -> bool {
    model.weights().beta().is_some() && Setting::of(model).surplus().is_none_or(|surplus| surplus <= 2.0)
}

/// Such weights have one peak under every tilt.
fn is_log_concave(model: &Model) -> bool {
    let weights = model.weights();
    let bends_down = |(n, _): &(u32, u32)| {
        let [below, own, above] = [n.saturating_sub(1), *n, n + 1].map(|degree| weights.ln_weight(degree));
        *n == 0 || below + above <= 2.0 * own + 1e-9
    };
    match weights.table() {
        Some(rows) => model.support().gapped.is_none() && rows.iter().all(|row| bends_down(&(row.0, 1))),
        None => {
            weights.beta().is_none_or(|beta| beta <= 0.0)
                && model.support().grid(model.support().max).iter().all(bends_down)
        }
    }
}

/// A dip of ln p_n below its concave envelope, or a gap. No factor xⁿ moves it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Valley {
    /// In ln p_n.
    depth: f64,
    /// The first allowed degree from its deepest place on.
    pub bottom: u32,
    /// Where the weights meet their envelope again.
    pub peak: u32,
}

/// The degrees beyond the deepest valleys, at which hubs may form a phase that chains stay in.
pub(super) fn peaks(model: &Model) -> Vec<u32> {
    const LEAST_DEPTH: f64 = 4.0;
    valleys(model).into_iter().filter(|valley| valley.depth >= LEAST_DEPTH).map(|valley| valley.peak).collect()
}

/// The deepest valleys, deepest first.
pub(super) fn valleys(model: &Model) -> Vec<Valley> {
    const MOST: usize = 3;
    const LEAST_DEPTH: f64 = 1.0;
    /// A gap counts as deeper the wider it is.
    const DEPTH_PER_MISSING_DEGREE: f64 = 4.0;
    let support = model.support();
    let degrees: Vec<u32> = match model.weights().table() {
        Some(rows) => rows.iter().map(|row| row.0).filter(|n| (support.min..=support.max).contains(n)).collect(),
        None => support.grid(support.max).iter().map(|bin| bin.0).collect(),
    };
    let points: Vec<(f64, f64)> = degrees.iter().map(|&n| (n.into(), model.weights().ln_weight(n))).collect();
    let depth = |left: usize, at: usize, right: usize| {
        let [(a, low), (n, own), (b, high)] = [left, at, right].map(|index| points[index]);
        low + (high - low) * (n - a) / (b - a) - own
    };
    let mut envelope: Vec<usize> = Vec::new();
    for next in 0..points.len() {
        while matches!(envelope[..], [.., left, at] if depth(left, at, next) > 0.0) {
            envelope.pop();
        }
        envelope.push(next);
    }
    let mut valleys = Vec::new();
    for pair in envelope.windows(2) {
        let [left, right] = [pair[0], pair[1]];
        let step_to = |at: usize| degrees[at] - degrees[at - 1];
        let lowest = (left + 1..right).max_by(|&a, &b| depth(left, a, right).total_cmp(&depth(left, b, right)));
        let mut valley = Valley {
            depth: lowest.map_or(0.0, |at| depth(left, at, right)),
            bottom: degrees[lowest.unwrap_or(right)],
            peak: degrees[right],
        };
        if support.gapped.is_some()
            && let Some(widest) = (left + 1..=right).max_by_key(|&at| step_to(at)).filter(|&at| step_to(at) > 1)
        {
            let missing = degrees[right] - degrees[left] - (right - left) as u32;
            valley.depth += DEPTH_PER_MISSING_DEGREE * f64::from(missing);
            valley.bottom = degrees[widest];
        }
        if valley.depth >= LEAST_DEPTH {
            valleys.push(valley);
        }
    }
    valleys.sort_by(|a, b| b.depth.total_cmp(&a.depth));
    valleys.truncate(MOST);
    valleys
}

/// Whether the degrees spread about as little as Poisson's, yet are free to change. The paper's move then
/// mostly succeeds and crosses their range in a sweep or two, and trades would only cost more.
pub(super) fn has_narrow_degrees(model: &Model) -> bool {
    /// Smaller graphs refuse many of the paper's moves as repeats.
    const LEAST_NODES: u32 = 64;
    /// A largest degree beyond this many spreads from the mean is a tail, which single steps cross slowly.
    const MOST_SPREADS: f64 = 12.0;
    /// With less variance the degrees are nearly forced, and the move seldom succeeds.
    const LEAST_VARIANCE: f64 = 0.2;
    let (mean, nodes) = (model.mean_degree(), model.node_count());
    if model.support().without_valleys(model.weights()).gapped.is_some() || nodes < LEAST_NODES || !is_sparse(model) {
        return false;
    }
    let tilted = Tilted::new(model, model.support().max, 0.0);
    let is_light = f64::from(tilted.natural_cutoff(nodes)) <= mean + MOST_SPREADS * tilted.variance.sqrt();
    is_light && (LEAST_VARIANCE..=2.0 * mean).contains(&tilted.variance) && tilted.has_one_peak()
}
