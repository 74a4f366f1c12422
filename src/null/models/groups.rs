//! The null in which every node keeps its number of neighbours in each group.
//!
//! The links of each pair of groups are a problem of fixed degrees, so swaps reach every graph. They would not if only the
//! totals between groups were kept. Link weights stay with their pair of groups.

use crate::advice::Advice;
use crate::error::Result;
use crate::null::definition::{Definition, Shade};
use crate::null::generator::{Piloted, Request};
use crate::null::rewired::{Rewired, deal_between_nodes, version_by_link_weights};
use crate::observable::Aspect;
use crate::rewire::Rule;

pub(super) const DEFINITION: Definition = Definition {
    keeps: &[Aspect::Degrees, Aspect::Groups],
    obstacle: |network| {
        network.groups.is_none().then(|| format!("networks with groups; give them with {}", Advice::option("groups")))
    },
    is_usual: |network| network.groups.is_some(),
    version: version_by_link_weights,
    graphs: "random graphs with the same degrees toward each group",
    kept: "these degrees toward each group",
    shade: Shade::Colour(3),
    shape: 3,
    ..Definition::with_pilot(pilot)
};

fn pilot(request: &Request) -> Result<Piloted> {
    let network = request.network;
    let group_of = |node: u32| network.groups.map_or(0, |groups| groups[node as usize]);
    let mut rewired = Rewired::new(request, Rule::between_groups(network.graph, network.kind, group_of))?;
    rewired.weigh = deal_between_nodes(request, network.groups.unwrap_or_default().to_vec());
    if !network.kind.is_directed() {
        let nodes = network.graph.nodes() as u32;
        rewired.restore = Box::new(move |graph| graph.renumbered(nodes, |[a, b]| [a.min(b), a.max(b)]));
    }
    rewired.piloted(request)
}
