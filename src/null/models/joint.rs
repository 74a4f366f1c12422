//! The null that keeps the number of links between each two degrees.
//!
//! Swaps of two ends of equal degree reach all such graphs (Czabarka et al., arXiv:1302.3548). Link weights stay with their pair
//! of degrees.

use crate::error::Result;
use crate::graph::{Graph, Kind};
use crate::null::definition::{Definition, Shade};
use crate::null::generator::{Piloted, Request};
use crate::null::original::Original;
use crate::null::rewired::{Rewired, deal_between_nodes, version_by_link_weights};
use crate::observable::Aspect;
use crate::rewire::{Rule, splits_any};

pub(super) const DEFINITION: Definition = Definition {
    keeps: &[Aspect::JointDegrees],
    classes: Some(super::degrees::classes),
    obstacle: |network| network.kind.is_directed().then(|| "networks without directions".into()),
    version: |network| if splits_any(rules(network)) { 2 } else { version_by_link_weights(network) },
    graphs: "random graphs with the same joint degrees",
    kept: "these joint degrees",
    method: "keeps every degree and the number of links between each two degrees, and is uniform over all such simple graphs (Stanton and Pinar, 2012)",
    sources: &["I. Stanton and A. Pinar, ACM J. Exp. Algorithmics 17, 3.5 (2012)"],
    shade: Shade::Colour(4),
    shape: 4,
    ..Definition::with_pilot(pilot)
};

fn pilot(request: &Request) -> Result<Piloted> {
    let network = request.network;
    let mut rewired = Rewired::new(request, rules(network))?;
    rewired.weigh = deal_between_nodes(request, network.graph.degrees());
    if is_dense(network) {
        let kind = network.kind;
        rewired.restore = Box::new(move |missing| complement(&missing, kind));
    }
    rewired.piloted(request)
}

fn rules(network: Original) -> Vec<Rule> {
    let Original { graph, kind, .. } = network;
    match is_dense(network) {
        true => vec![Rule::joint_degrees(&complement(graph, kind), kind)],
        false => vec![Rule::joint_degrees(graph, kind)],
    }
}

/// Above half density most swaps are refused, so the missing links are rewired instead. Their joint degrees fix those of the
/// links.
fn is_dense(network: Original) -> bool {
    let nodes = network.graph.nodes();
    let pairs = match network.kind.first_mode() {
        Some(first) => first as usize * (nodes - first as usize),
        None => nodes * nodes.saturating_sub(1) / 2,
    };
    2 * network.graph.links().len() > pairs
}

/// The links that a graph lacks. Each of its own has its lower node first.
pub(in crate::null) fn complement(graph: &Graph, kind: Kind) -> Graph {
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
