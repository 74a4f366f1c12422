//! The null that keeps the links themselves, and permutes their weights.

use super::definition::Definition;
use crate::graph::Graph;
use crate::random::stream;
use crate::rewire::BLOCK;

pub(super) const DEFINITION: Definition = Definition {
    graphs: "the same links with their weights permuted",
    kept: "these links and link weights",
    obstacle: |network| {
        network.graph.link_weights().is_none().then_some("weighted networks; keep the link weights with --weighted")
    },
    may_be_connected: true,
    fixes: |observable| !observable.reads_link_weights(),
    block: BLOCK,
};

/// Gives the copy with this number the network's link weights, if it has any, in a random order.
pub(super) fn deal_link_weights(network: &Graph, copy: &mut Graph, seed: u64, number: usize) {
    if network.link_weights().is_some() {
        copy.deal_link_weights_of(network, &mut stream(seed, &format!("link weights {number}")));
    }
}
