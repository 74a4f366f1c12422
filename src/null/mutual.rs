//! The null in which every node keeps its one-way links in and out, and its mutual pairs.
//!
//! Whether its moves reach every such graph is not known. It is uniform over those that they reach from the network, and p is
//! valid, since the network is one of them.

use super::definition::Definition;
use super::original::Original;
use crate::graph::{Graph, split_mutual};
use crate::observable::Observable::Reciprocity;
use crate::rewire::{BLOCK, Rule};

pub(super) const DEFINITION: Definition = Definition {
    graphs: "random graphs with the same one-way and mutual degrees",
    kept: "these one-way and mutual degrees",
    obstacle: |network| {
        (!network.kind.is_directed()).then_some("directed networks; keep the directions with --directed")
    },
    may_be_connected: false,
    fixes: |observable| observable == Reciprocity,
    block: BLOCK,
};

pub(super) const ADVICE: &str = "the network's reciprocity stands out, and that alone changes the counts of triads and cycles; --null mutual keeps it";

pub(super) fn rules(network: Original) -> Vec<Rule> {
    vec![Rule::mutual_pairs(network.graph, network.kind)]
}

/// Whether a network and one copy differ in their mutual pairs by more than two Poisson counts would.
pub(super) fn differ_in_reciprocity(network: &Graph, copy: &Graph) -> bool {
    const SPREADS: f64 = 4.0;
    let [own, copied] = [network, copy].map(|graph| split_mutual(graph.links()).mutual.len() as f64);
    (own - copied).abs() > SPREADS * (own + copied).sqrt()
}
