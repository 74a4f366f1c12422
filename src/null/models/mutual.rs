//! The null in which every node keeps its one-way links in and out, and its mutual pairs.
//!
//! Whether its moves reach every such graph is not known. It is uniform over those that they reach from the network, and p is
//! valid, since the network is one of them. Link weights stay among the one-way links, or among the mutual ones.

use crate::advice::Advice;
use crate::error::Result;
use crate::graph::{Graph, split_mutual};
use crate::null::definition::{Definition, Remedy, Shade};
use crate::null::generator::{Piloted, Request};
use crate::null::original::Original;
use crate::null::rewired::{Rewired, deal_within_classes, version_by_link_weights};
use crate::observable::{Aspect, Observable};
use crate::rewire::{Rule, trades_layers};
use hashbrown::HashSet;

pub(super) const DEFINITION: Definition = Definition {
    keeps: &[Aspect::Degrees, Aspect::MutualPairs],
    obstacle: |network| {
        (!network.kind.is_directed())
            .then(|| format!("directed networks; keep the directions with {}", Advice::DIRECTED))
    },
    version: |network| {
        if trades_layers(Rule::mutual_pairs(network.graph, network.kind)) {
            2
        } else {
            version_by_link_weights(network)
        }
    },
    graphs: "random graphs with the same one-way and mutual degrees",
    kept: "these one-way and mutual degrees",
    method: "keeps each node's one-way links in and out and its mutual pairs, and is uniform over the graphs that its moves reach (after Milo et al., 2002)",
    sources: &["R. Milo et al., Science 298, 824 (2002)"],
    remedy: Some(Remedy { statistic: Observable::Reciprocity, differ: differ_in_reciprocity, advice }),
    // No network has both this and the ensemble.
    shade: Shade::Colour(2),
    shape: 2,
    ..Definition::with_pilot(pilot)
};

fn pilot(request: &Request) -> Result<Piloted> {
    let Original { graph, kind, .. } = request.network;
    let mut rewired = Rewired::new(request, vec![Rule::mutual_pairs(graph, kind)])?;
    rewired.weigh = deal_within_classes(request, move |graph| {
        let links: HashSet<[u32; 2]> = graph.links().iter().copied().collect();
        let is_from_second_mode = |from: u32| kind.first_mode().is_some_and(|first| from >= first);
        graph.links().iter().map(|&[from, to]| (links.contains(&[to, from]), is_from_second_mode(from))).collect()
    });
    rewired.piloted(request)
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
