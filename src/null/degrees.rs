//! The null in which every node keeps its degrees.

use super::definition::Definition;
use super::original::Original;
use crate::graph::Kind;
use crate::observable::Observable;
use crate::rewire::{BLOCK, Rule};

pub(super) const DEFINITION: Definition = Definition {
    graphs: "random graphs with the same degrees",
    kept: "these degrees",
    obstacle: |_| None,
    may_be_connected: true,
    fixes: follows_from_degrees,
    block: BLOCK,
};

pub(super) fn follows_from_degrees(observable: Observable) -> bool {
    !observable.is_strided()
}

pub(super) fn rules(network: Original, is_connected: bool) -> Vec<Rule> {
    match network.kind {
        // The links from each mode to the other are a problem of their own.
        Kind::DirectedTwoMode(_) => Rule::between_groups(network.graph, network.kind, |_| 0),
        kind => vec![Rule::degrees(network.graph, kind).connected(is_connected)],
    }
}
