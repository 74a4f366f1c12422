//! The null that keeps the number of links between each two degrees.
//!
//! Swaps of two ends of equal degree reach all such graphs (Czabarka et al., arXiv:1302.3548).

use super::definition::Definition;
use super::degrees::follows_from_degrees;
use super::original::Original;
use crate::graph::{Graph, Kind};
use crate::observable::Observable::{Assortativity, RichClub};
use crate::rewire::{BLOCK, Rule};

pub(super) const DEFINITION: Definition = Definition {
    graphs: "random graphs with the same joint degrees",
    kept: "these joint degrees",
    obstacle: |network| network.kind.is_directed().then_some("networks without directions"),
    may_be_connected: false,
    fixes: |observable| follows_from_degrees(observable) || matches!(observable, Assortativity | RichClub),
    block: BLOCK,
};

/// Above half density most swaps are refused, so the missing links are rewired instead. Their joint degrees fix those of the
/// links.
pub(super) fn is_dense(network: Original) -> bool {
    let nodes = network.graph.nodes();
    let pairs = match network.kind.first_mode() {
        Some(first) => first as usize * (nodes - first as usize),
        None => nodes * nodes.saturating_sub(1) / 2,
    };
    2 * network.graph.links().len() > pairs
}

pub(super) fn rules(network: Original) -> Vec<Rule> {
    let Original { graph, kind, .. } = network;
    vec![if is_dense(network) {
        Rule::joint_degrees(&complement(graph, kind), kind)
    } else {
        Rule::joint_degrees(graph, kind)
    }]
}

/// The links that a graph lacks. Each of its own has its lower node first.
pub(super) fn complement(graph: &Graph, kind: Kind) -> Graph {
    let nodes = graph.nodes() as u32;
    let mut sorted = graph.links().to_vec();
    sorted.sort_unstable();
    let mut present = sorted.into_iter().peekable();
    let mut missing = Vec::new();
    for a in 0..kind.first_mode().unwrap_or(nodes) {
        for b in kind.first_mode().unwrap_or(a + 1)..nodes {
            if present.next_if_eq(&[a, b]).is_none() {
                missing.push([a, b]);
            }
        }
    }
    Graph::new(nodes, missing)
}
