//! The null in which every node keeps its one-way links in and out, and its mutual pairs.
//!
//! Whether its moves reach every such graph is not known. It is uniform over those that they reach from the network, and p is
//! valid, since the network is one of them.

use crate::advice::Advice;
use crate::error::Result;
use crate::graph::{Graph, split_mutual};
use crate::null::definition::{Definition, Remedy, Shade};
use crate::null::generator::{Piloted, Request};
use crate::null::original::Original;
use crate::null::rewired::Rewired;
use crate::observable::{Aspect, Observable};
use crate::rewire::Rule;

pub(super) const DEFINITION: Definition = Definition {
    keeps: &[Aspect::Degrees, Aspect::MutualPairs],
    obstacle: |network| {
        (!network.kind.is_directed())
            .then(|| format!("directed networks; keep the directions with {}", Advice::DIRECTED))
    },
    graphs: "random graphs with the same one-way and mutual degrees",
    kept: "these one-way and mutual degrees",
    remedy: Some(Remedy { statistic: Observable::Reciprocity, differ: differ_in_reciprocity, advice }),
    // No network has both this and the ensemble.
    shade: Shade::Colour(2),
    shape: 2,
    ..Definition::with_pilot(pilot)
};

fn pilot(request: &Request) -> Result<Piloted> {
    Rewired::new(request, vec![Rule::mutual_pairs(request.network.graph, request.network.kind)])?.piloted(request)
}

fn advice() -> String {
    format!(
        "the network's reciprocity stands out, and that alone changes the counts of triads and cycles; {} keeps it",
        Advice::word("null", "mutual")
    )
}

/// Whether a network and one copy differ in their mutual pairs by more than two Poisson counts would.
fn differ_in_reciprocity(network: Original, copy: &Graph) -> bool {
    const SPREADS: f64 = 4.0;
    let [own, copied] = [network.graph, copy].map(|graph| split_mutual(graph.links()).mutual.len() as f64);
    (own - copied).abs() > SPREADS * (own + copied).sqrt()
}
