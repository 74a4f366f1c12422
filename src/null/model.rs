//! A null in a comparison, and what follows from its definition.

use super::definition::{Definition, Shade};
use super::generator::Room;
use super::given::GivenNull;
use super::models::Null;
use super::original::Original;
use crate::advice::Advice;
use crate::error::{Result, invalid};
use crate::graph::{Components, Kind};
use crate::observable::{Aspect, Observable};
use std::fmt;

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum NullModel {
    BuiltIn(Null),
    Given(GivenNull),
}

impl From<Null> for NullModel {
    fn from(null: Null) -> Self {
        Self::BuiltIn(null)
    }
}

impl fmt::Display for NullModel {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name())
    }
}

impl NullModel {
    pub fn name(&self) -> &str {
        match self {
            Self::BuiltIn(null) => null.name(),
            Self::Given(given) => &given.name,
        }
    }

    pub fn given(&self) -> Option<&GivenNull> {
        if let Self::Given(given) = self { Some(given) } else { None }
    }

    pub fn definition(&self) -> &'static Definition {
        match self {
            Self::BuiltIn(null) => null.definition(),
            Self::Given(given) => given.definition(),
        }
    }

    /// The samples of a block.
    pub fn block(&self) -> usize {
        self.definition().block
    }

    /// Of the sampler that it now has for this network.
    pub fn sampler_version(&self, network: Original) -> u32 {
        (self.definition().version)(network)
    }

    /// Ends the sentence "Nothing stands out against …".
    pub fn graphs(&self) -> String {
        match self {
            Self::BuiltIn(null) => null.definition().graphs.into(),
            Self::Given(given) => format!("the copies called {}", given.name),
        }
    }

    /// Its colour and the shape of its markers.
    pub fn look(&self) -> (Shade, usize) {
        /// No built-in null has one of these colours with its shape.
        const OF_THE_GIVEN: [(Shade, usize); 5] =
            [(Shade::Colour(5), 1), (Shade::Colour(3), 4), (Shade::Colour(4), 2), (Shade::Grey, 3), (Shade::Black, 0)];
        match self {
            Self::BuiltIn(null) => (null.definition().shade, null.definition().shape),
            Self::Given(given) => OF_THE_GIVEN[given.place % OF_THE_GIVEN.len()],
        }
    }

    pub fn keeps(&self, aspect: Aspect) -> bool {
        self.definition().keeps.iter().any(|kept| kept.settles(aspect))
    }

    /// Whether its links are uniform among all that have the network's degrees.
    pub fn keeps_only_degrees(&self) -> bool {
        self.definition().keeps == [Aspect::Degrees] && self.definition().nearly_keeps.is_none()
    }

    /// Whether its graphs are on the network's own nodes.
    pub fn keeps_the_nodes(&self) -> bool {
        !self.definition().lacks.contains(&Aspect::LinkedNodes)
    }

    /// Whether it bins the links by their lengths.
    pub fn takes_length_bins(&self) -> bool {
        self.definition().nearly_keeps == Some(Aspect::Lengths)
    }

    /// Whether a statistic has a row under it. `None` is one of the caller's, which may read anything.
    pub fn tests(&self, built_in: Option<Observable>) -> bool {
        built_in.is_none_or(|statistic| !self.definition().lacks.contains(&statistic.reads()))
    }

    /// Whether a statistic has the network's value in all its graphs.
    pub fn fixes(&self, built_in: Option<Observable>) -> bool {
        built_in.is_some_and(|statistic| self.keeps(statistic.reads()))
    }

    /// A rough guess at the seconds for this many graphs. Shards are dealt by it.
    pub fn seconds(&self, network: Original, graphs: usize) -> f64 {
        const SECONDS_PER_LINK: f64 = 1e-7;
        SECONDS_PER_LINK * self.definition().slowness * (graphs * network.graph.links().len()) as f64
    }

    /// What is to be said if it leaves little to chance.
    pub fn room_in_words(&self, room: Room) -> Option<String> {
        let kept = self.definition().kept;
        match room {
            Room::Wide | Room::Unmixed => None,
            Room::Narrow => Some(format!(
                "the graphs that have {kept} are few, or much alike: a copy differs from the network in a few links, or under a tenth of them"
            )),
            Room::WeightsOnly => {
                Some(format!("only one graph has the links that the {self} null allows, so only their weights move"))
            }
            Room::NoneFound => Some(format!("no other graph was found that has {kept}")),
            Room::None => Some(format!("only one graph has {kept}")),
        }
    }

    /// Why it cannot be used, if it cannot.
    pub(super) fn obstacle(&self, network: Original, is_connected: bool) -> Option<String> {
        let definition = self.definition();
        match (definition.obstacle)(network) {
            Some(networks) => Some(format!("the {self} null is for {networks}")),
            None if is_connected && !definition.may_be_connected => {
                Some(format!("the {self} null cannot keep its graphs connected, as {} asks", Advice::CONNECTED))
            }
            None => None,
        }
    }

    /// Refuses a network or a flag that it does not suit.
    pub fn check(&self, network: Original, is_connected: bool) -> Result {
        if let Some(obstacle) = self.obstacle(network, is_connected) {
            return invalid(obstacle);
        }
        if !is_connected {
            return Ok(());
        }
        let connected = Advice::CONNECTED;
        if network.kind != Kind::Undirected {
            return invalid(format!(
                "{connected} is for undirected networks of one mode: for others, the moves are not known to reach every connected graph"
            ));
        }
        match Components::of(network.graph.nodes() as u32, network.graph.links()).count {
            1 => Ok(()),
            pieces => invalid(format!(
                "{connected} needs a connected network, but this one is in {pieces} pieces; keep its largest component, or leave the flag out"
            )),
        }
    }
}
