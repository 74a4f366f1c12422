//! The null in which every node keeps its number of neighbours in each group.
//!
//! The links of each pair of groups are a problem of fixed degrees, so swaps reach every graph. They would not if only the
//! totals between groups were kept.

use super::definition::Definition;
use super::degrees::follows_from_degrees;
use super::original::Original;
use crate::observable::Observable::Homophily;
use crate::rewire::{BLOCK, Rule};

pub(super) const DEFINITION: Definition = Definition {
    graphs: "random graphs with the same degrees toward each group",
    kept: "these degrees toward each group",
    obstacle: |network| network.groups.is_none().then_some("networks with groups; give them with --groups"),
    may_be_connected: false,
    fixes: |observable| follows_from_degrees(observable) || observable == Homophily,
    block: BLOCK,
};

pub(super) fn rules(network: Original) -> Vec<Rule> {
    Rule::between_groups(network.graph, network.kind, |node| network.groups.map_or(0, |groups| groups[node as usize]))
}
