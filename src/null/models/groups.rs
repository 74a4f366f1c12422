//! The null in which every node keeps its number of neighbours in each group.
//!
//! The links of each pair of groups are a problem of fixed degrees, so swaps reach every graph. They would not if only the
//! totals between groups were kept. Link weights stay with their pair of groups.

use crate::advice::Advice;
use crate::error::Result;
use crate::null::definition::{Definition, Shade};
use crate::null::generator::{Piloted, Request};
use crate::null::original::Original;
use crate::null::rewired::{Rewired, deal_between_nodes, version_by_link_weights};
use crate::observable::Aspect;
use crate::rewire::{Rule, splits_any};

pub(super) const DEFINITION: Definition = Definition {
    keeps: &[Aspect::Degrees, Aspect::Groups],
    obstacle: |network| {
        network.groups.is_none().then(|| format!("networks with groups; give them with {}", Advice::option("groups")))
    },
    is_usual: |network| network.groups.is_some(),
    version: |network| if splits_any(rules(network)) { 2 } else { version_by_link_weights(network) },
    graphs: "random graphs with the same degrees toward each group",
    kept: "these degrees toward each group",
    method: "keeps each node's number of neighbours in each group, and is uniform over all such simple graphs",
    shade: Shade::Colour(3),
    shape: 3,
    ..Definition::with_pilot(pilot)
};

fn pilot(request: &Request) -> Result<Piloted> {
    let network = request.network;
    let mut rewired = Rewired::new(request, rules(network))?;
    rewired.weigh = deal_between_nodes(request, network.groups.unwrap_or_default().to_vec());
    rewired.piloted(request)
}

fn rules(network: Original) -> Vec<Rule> {
    Rule::between_groups(network.graph, network.kind, |node| network.groups.map_or(0, |groups| groups[node as usize]))
}
