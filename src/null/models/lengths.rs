//! The null that keeps the degrees, and the number of links in each bin of length (after Betzel and Bassett, PNAS 115, E4880).
//!
//! It is uniform over the graphs that its swaps reach. Link weights stay in their bins.

use crate::advice::Advice;
use crate::error::{Result, invalid};
use crate::graph::{Kind, Places};
use crate::null::definition::{Definition, Shade};
use crate::null::generator::{Generator, Piloted, Request};
use crate::null::original::Original;
use crate::null::rewired::{Rewired, deal_within_classes};
use crate::observable::Aspect;
use crate::rewire::{BLOCK, LengthBins, Rule};
use statrs::statistics::Statistics;
use std::sync::Arc;

pub(super) const DEFINITION: Definition = Definition {
    keeps: &[Aspect::Degrees],
    nearly_keeps: Some(Aspect::Lengths),
    obstacle,
    is_usual: |network| network.places.is_some(),
    slowness: 12.0,
    graphs: "random graphs with the same degrees and nearly the same lengths of links",
    kept: "these degrees and these numbers of links in each bin of length",
    method: "keeps every degree and the number of links in each bin of length, and is uniform over the graphs that such swaps reach (after Betzel and Bassett, 2018)",
    sources: &["R. F. Betzel and D. S. Bassett, PNAS 115, E4880 (2018)"],
    shade: Shade::Colour(4),
    shape: 4,
    ..Definition::with_pilot(pilot)
};

const USUAL_BINS: usize = 10;

fn obstacle(network: Original) -> Option<String> {
    if network.places.is_none() {
        return Some(format!(
            "networks whose nodes have places; give them with {} or {}",
            Advice::option("positions"),
            Advice::option("distances")
        ));
    }
    (network.kind != Kind::Undirected).then(|| "undirected networks of one mode".into())
}

fn pilot(request: &Request) -> Result<Piloted> {
    let graph = request.network.graph;
    let Some(places) = request.network.places else { return invalid("the nodes have no places") };
    let count = request.length_bins.unwrap_or(USUAL_BINS);
    let bins = Arc::new(LengthBins::new(places.clone(), graph.links(), count));
    let mut rewired = Rewired::new(request, vec![Rule::lengths(graph, bins.clone())])?;
    rewired.weigh =
        deal_within_classes(request, move |graph| graph.links().iter().map(|&link| bins.of(link)).collect());
    let mut piloted = rewired.piloted(request)?;
    piloted.setup.notes.push(format!("the lengths null keeps the number of links in each of {count} bins of length"));
    piloted.setup.warnings.extend(drift(request, places, &*piloted.generator, count)?);
    Ok(piloted)
}

/// Within a bin the copies' links run longer than the network's, and most of all in the last, which is open.
fn drift(request: &Request, places: &Places, generator: &dyn Generator, bins: usize) -> Result<Option<String>> {
    const TOLERABLE: f64 = 0.03;
    const SPREADS: f64 = 4.0;
    let mut lengths = Vec::new();
    generator.each_of_block(0, BLOCK, &request.keep_going(), &mut |copy| {
        lengths.push(places.mean_length(copy.graph.links()));
        Ok(())
    })?;
    let own = places.mean_length(request.network.graph.links());
    let excess = (&lengths).mean() - own;
    let is_far = excess.abs() > (TOLERABLE * own).max(SPREADS * lengths.std_dev());
    Ok(is_far.then(|| {
        format!(
            "with {bins} bins, the mean length of the copies' links is off by {:+.0} %, which alone may explain a finding against the lengths null; see whether it \
             stays with more {}",
            100.0 * excess / own,
            Advice::option("length-bins")
        )
    }))
}
