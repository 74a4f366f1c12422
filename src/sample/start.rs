//! The degrees that chains start from. They lie on every side of equilibrium, so that their agreement means something.

use super::landscape::peaks;
use crate::model::{
    DegreeCount, Ensemble, Histogram, Model, SEARCH_BUDGET, Search, Tilted, flat_degrees, is_graphical, tidy,
};

/// Even chains start with degrees as equal as can be, and odd ones with too many hubs that are too large.
pub(super) fn degrees(model: &Model, chain: u32) -> Histogram {
    (chain % 2 == 1).then(|| with_large_hubs(model)).flatten().unwrap_or_else(|| model.flat_degrees().clone())
}

/// Those two, and hubs at each peak of the weights, and at the largest allowed degree unless `has_no_star`.
pub(super) fn of_every_phase(model: &Model, has_no_star: bool) -> Vec<Histogram> {
    let mut starts = vec![degrees(model, 0), degrees(model, 1)];
    if !has_no_star {
        for hub in peaks(model).into_iter().chain([model.support().max]) {
            starts.extend(degrees_down_from(model, hub).find_map(|hub| with_hubs(model, hub, 1)));
        }
    }
    let mut distinct = Vec::new();
    for start in starts {
        if !distinct.contains(&start) {
            distinct.push(start);
        }
    }
    distinct
}

/// Degrees to try for a hub, from this one down to about half. The very degree may leave the other nodes a sum that they
/// cannot make.
pub(super) fn degrees_down_from(model: &Model, hub: u32) -> impl Iterator<Item = u32> {
    std::iter::successors(Some(hub), |&hub| Some(model.support().at_most(hub - hub.div_ceil(16)))).take(12)
}

fn with_large_hubs(model: &Model) -> Option<Histogram> {
    let (support, is_simple) = (model.support(), model.ensemble() == Ensemble::Simple);
    let natural = Tilted::new(model, support.max, 0.0).natural_cutoff(model.node_count());
    let structural =
        if is_simple { (model.ends().isqrt() as u32).max(2 * model.mean_degree() as u32) } else { u32::MAX - 1 };
    with_hubs(model, support.at_most((natural + natural / 2 + 1).min(structural + 1)), 4)
}

/// Nodes of degree `hub` that hold one part in `parts` of the spare ends, or as near to that as a graph allows.
fn with_hubs(model: &Model, hub: u32, parts: u64) -> Option<Histogram> {
    let (least, nodes) = (model.support().min, model.node_count());
    let spare = model.ends() - u64::from(nodes) * u64::from(least);
    let most = (spare / parts).checked_div((hub - least).into())?.clamp(1, (u64::from(nodes) / parts).max(1)) as u32;
    let fewer = |&hubs: &u32| (hubs > 1).then(|| hubs - hubs.div_ceil(8));
    let mut budget = SEARCH_BUDGET / 10;
    std::iter::successors(Some(most), fewer)
        .find_map(|hubs| completed(model, vec![DegreeCount::new(hub, hubs)], &mut budget))
}

/// These nodes, and the others as equal as can be, if a graph has such degrees.
pub(super) fn completed(model: &Model, mut some: Histogram, budget: &mut u64) -> Option<Histogram> {
    let nodes = model.node_count().checked_sub(some.iter().map(|row| row.nodes).sum())?;
    let ends = model.ends().checked_sub(some.iter().map(|row| row.ends()).sum())?;
    let Search::Found(rest) = flat_degrees(model.support(), nodes, ends, budget) else { return None };
    some.extend(rest);
    Some(tidy(some)).filter(|histogram| !model.ensemble().needs_graphical_degrees() || is_graphical(histogram))
}
