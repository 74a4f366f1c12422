//! The degrees that chains start from. They lie on both sides of equilibrium, so that R-hat means something.

use crate::model::{DegreeCount, Histogram, SEARCH_BUDGET, Search, Tilted, flat_degrees, is_graphical, tidy};
use crate::{Ensemble, Model};

/// Even chains start with degrees as equal as can be, and odd ones with too many hubs that are too large.
pub(super) fn degrees(model: &Model, chain: u32) -> Histogram {
    (chain % 2 == 1).then(|| with_hubs(model)).flatten().unwrap_or_else(|| model.flat_degrees().clone())
}

fn with_hubs(model: &Model) -> Option<Histogram> {
    let (support, nodes, ends) = (model.support(), model.node_count(), model.ends());
    let is_simple = model.ensemble() == Ensemble::Simple;
    let natural = Tilted::new(model, support.max, 0.0).natural_cutoff(nodes);
    let structural = if is_simple { (ends.isqrt() as u32).max(2 * model.mean_degree() as u32) } else { u32::MAX };
    let hub = support.at_most((natural + natural / 2 + 1).min(structural + 1));
    let spare = ends - u64::from(nodes) * u64::from(support.min);
    let most = (spare / 4).checked_div((hub - support.min).into())?.clamp(1, (nodes / 4).max(1).into()) as u32;
    let mut budget = SEARCH_BUDGET / 10;
    std::iter::successors(Some(most), |&hubs| (hubs > 1).then_some(hubs / 2)).find_map(|hubs| {
        let rest = ends.checked_sub(u64::from(hubs) * u64::from(hub))?;
        let Search::Found(mut histogram) = flat_degrees(support, nodes - hubs, rest, &mut budget) else { return None };
        histogram.push(DegreeCount::new(hub, hubs));
        Some(tidy(histogram)).filter(|histogram| !is_simple || is_graphical(histogram))
    })
}
