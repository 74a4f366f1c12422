//! The nulls by name, and which of them suit a network.

use super::definition::Definition;
use super::original::Original;
use super::{degrees, ensemble, groups, joint, links, mutual, strengths};
use crate::error::{Result, invalid};
use crate::graph::{Components, Kind};
use crate::named::named_enum;
use crate::observable::Observable;

named_enum! {
    /// A null model. Its name says what it keeps.
    Null, "null models" {
        /// Every node keeps its degree
        Degrees = "degrees",
        /// The paper's ensemble, in which the degrees fluctuate
        Ensemble = "ensemble",
        /// The degrees, and the number of links between each two degrees
        Joint = "joint",
        /// Each node's number of neighbours in each group
        Groups = "groups",
        /// Each node's one-way links in and out, and its mutual pairs
        Mutual = "mutual",
        /// The links themselves; the link weights are permuted
        Links = "links",
        /// The degrees, the set of link weights, and nearly each node's strength
        Strengths = "strengths",
    }
}

impl Null {
    pub(super) fn definition(self) -> &'static Definition {
        match self {
            Self::Degrees => &degrees::DEFINITION,
            Self::Ensemble => &ensemble::DEFINITION,
            Self::Joint => &joint::DEFINITION,
            Self::Groups => &groups::DEFINITION,
            Self::Mutual => &mutual::DEFINITION,
            Self::Links => &links::DEFINITION,
            Self::Strengths => &strengths::DEFINITION,
        }
    }

    /// Its samples come in blocks of this many. Each is a function of the network, the seed and its number alone.
    pub(crate) fn block(self) -> usize {
        self.definition().block
    }

    /// Why it cannot be used, if it cannot.
    pub(super) fn obstacle(self, network: Original, is_connected: bool) -> Option<String> {
        let definition = self.definition();
        match (definition.obstacle)(network) {
            Some(networks) => Some(format!("the {self} null is for {networks}")),
            None if is_connected && !definition.may_be_connected => {
                Some(format!("the {self} null cannot keep its graphs connected, as --connected asks"))
            }
            None => None,
        }
    }

    /// Refuses a network or a flag that it does not suit.
    pub(crate) fn check(self, network: Original, is_connected: bool) -> Result {
        if let Some(obstacle) = self.obstacle(network, is_connected) {
            return invalid(obstacle);
        }
        if !is_connected {
            return Ok(());
        }
        if network.kind != Kind::Undirected {
            return invalid(
                "--connected is for undirected networks of one mode: for others, the moves are not known to reach every connected graph",
            );
        }
        match Components::of(network.graph.nodes() as u32, network.graph.links()).count {
            1 => Ok(()),
            pieces => invalid(format!(
                "--connected needs a connected network, but this one is in {pieces} pieces; keep its largest component, or leave the flag out"
            )),
        }
    }

    /// Whether it gives a statistic a meaning. The ensemble's nodes and links are not the network's, so they have no groups
    /// and no link weights of their own.
    pub(crate) fn tests(self, built_in: Option<Observable>) -> bool {
        let needs_the_network = |known: Observable| known == Observable::Homophily || known.reads_link_weights();
        self != Self::Ensemble || !built_in.is_some_and(needs_the_network)
    }

    pub(super) fn fixes(self, built_in: Option<Observable>) -> bool {
        built_in.is_some_and(self.definition().fixes)
    }
}
