//! The copies of a network under a null, and what is to be said of them.

use super::choice::Null;
use super::links::deal_link_weights;
use super::original::Original;
use super::strengths::Annealer;
use super::{degrees, groups, joint, mutual};
use crate::error::{Error, Result, invalid};
use crate::graph::{Components, Graph};
use crate::named::named_enum;
use crate::random::stream;
use crate::rewire::{BLOCK, Copies, Freedom, Rule};

named_enum! {
    /// How much a null leaves to chance.
    Room, "kinds of room" {
        /// Its graphs differ widely
        Wide = "wide",
        /// Its graphs are few, or all much like the network
        Narrow = "narrow",
        /// The links cannot move, but their weights can
        WeightsOnly = "weights only",
        /// No other graph was found, which is no proof
        NoneFound = "none found",
        /// The network is the only graph
        None = "none",
    }
}

impl Room {
    /// What is to be said of a null that has little.
    pub(crate) fn in_words(self, null: Null) -> Option<String> {
        let kept = null.definition().kept;
        match self {
            Self::Wide => None,
            Self::Narrow => Some(format!(
                "the graphs that have {kept} are few, or much alike: a copy differs from the network in a few links, or under a tenth of them"
            )),
            Self::WeightsOnly => {
                Some(format!("only one graph has the links that the {null} null allows, so only their weights move"))
            }
            Self::NoneFound => Some(format!("no other graph was found that has {kept}")),
            Self::None => Some(format!("only one graph has {kept}")),
        }
    }

    pub(crate) fn has_other_graphs(self) -> bool {
        !matches!(self, Self::NoneFound | Self::None)
    }
}

/// One copy.
pub(crate) struct Drawn {
    /// From 0.
    pub number: usize,
    pub graph: Graph,
    /// Under the strengths null: how far they are off, as a share of their spread.
    pub strength_error: Option<f64>,
}

pub(crate) struct NetworkCopies<'a> {
    network: Original<'a>,
    null: Null,
    /// `None` if the links stay as they are.
    rewiring: Option<Copies>,
    annealer: Option<Annealer>,
    seed: u64,
}

impl<'a> NetworkCopies<'a> {
    /// The null must have passed its [`check`](Null::check).
    pub fn new(
        network: Original<'a>,
        null: Null,
        is_connected: bool,
        seed: u64,
        keep_going: &dyn Fn() -> bool,
    ) -> Result<Self> {
        let rules = match null {
            Null::Degrees | Null::Strengths => Some(degrees::rules(network, is_connected)),
            Null::Joint => Some(joint::rules(network)),
            Null::Groups => Some(groups::rules(network)),
            Null::Mutual => Some(mutual::rules(network)),
            Null::Links => None,
            Null::Ensemble => {
                return invalid(
                    "the ensemble's graphs are no copies of the network's nodes; `minifield generate` draws them",
                );
            }
        };
        let rewiring = rules.map(|rules| Copies::new(network.graph.nodes(), rules, seed, keep_going)).transpose()?;
        let annealer = (null == Null::Strengths).then(|| Annealer::new(network));
        Ok(Self { network, null, rewiring, annealer, seed })
    }

    /// The most random copies whose mean assortativity is `aim`, and a note on them.
    pub fn with_assortativity(
        network: Original<'a>,
        aim: f64,
        seed: u64,
        keep_going: &dyn Fn() -> bool,
    ) -> Result<(Self, String)> {
        let rule = Rule::degrees(network.graph, network.kind);
        let (copies, found) = Copies::with_assortativity(network.graph.nodes(), rule, aim, seed, keep_going)?;
        let note = format!(
            "a graph weighs exp(J Σ n_i n_j) over its links, with the coupling J = {:e}; the mean assortativity is then {}",
            found.coupling, found.assortativity
        );
        Ok((Self { network, null: Null::Degrees, rewiring: Some(copies), annealer: None, seed }, note))
    }

    /// Gives `take` the first `count` copies of a block.
    pub fn each_of_block(
        &self,
        block: usize,
        count: usize,
        keep_going: &dyn Fn() -> bool,
        mut take: impl FnMut(Drawn) -> Result,
    ) -> Result {
        let mut number = block * BLOCK;
        self.each_wiring(block, count, keep_going, |mut graph| {
            let mut strength_error = None;
            if let Some(annealer) = &self.annealer {
                let mut rng = stream(self.seed, &format!("strengths {number}"));
                let (annealed, error) = annealer.anneal(graph, &mut rng, keep_going).ok_or_else(Error::interrupted)?;
                graph = annealed;
                strength_error = Some(error);
            } else {
                deal_link_weights(self.network.graph, &mut graph, self.seed, number);
            }
            take(Drawn { number, graph, strength_error })?;
            number += 1;
            Ok(())
        })
    }

    /// The same before they get their link weights.
    fn each_wiring(
        &self,
        block: usize,
        count: usize,
        keep_going: &dyn Fn() -> bool,
        mut take: impl FnMut(Graph) -> Result,
    ) -> Result {
        match &self.rewiring {
            Some(copies) => copies.each_of_block(block, count, keep_going, |graph| take(self.as_the_network(graph))),
            None => (0..count).try_for_each(|_| take(self.network.graph.clone())),
        }
    }

    /// Makes a graph of the engine's into one of the network's kind.
    fn as_the_network(&self, graph: Graph) -> Graph {
        let kind = self.network.kind;
        match self.null {
            Null::Joint if joint::is_dense(self.network) => joint::complement(&graph, kind),
            Null::Groups if !kind.is_directed() => {
                graph.renumbered(self.network.graph.nodes() as u32, |[a, b]| [a.min(b), a.max(b)])
            }
            _ => graph,
        }
    }

    /// A copy that costs no rounds, without link weights.
    pub fn at_the_pilots_end(&self) -> Option<Graph> {
        self.rewiring.as_ref().map(|copies| self.as_the_network(copies.start()))
    }

    /// The rounds between two copies.
    pub fn rounds(&self) -> usize {
        self.rewiring.as_ref().map_or(0, Copies::rounds)
    }

    pub fn room(&self, keep_going: &dyn Fn() -> bool) -> Result<Room> {
        let weights_move = self.network.has_unequal_link_weights();
        Ok(match self.rewiring.as_ref().map(|copies| copies.freedom) {
            None if !weights_move => Room::None,
            None | Some(Freedom::Some) if self.is_narrow(keep_going)? => Room::Narrow,
            None | Some(Freedom::Some) => Room::Wide,
            Some(_) if weights_move => Room::WeightsOnly,
            Some(Freedom::NoneFound) => Room::NoneFound,
            Some(Freedom::None) => Room::None,
        })
    }

    /// Whether no copy of the first block differs from the network in more than a few links, or a small share of them.
    fn is_narrow(&self, keep_going: &dyn Fn() -> bool) -> Result<bool> {
        const FEW_LINKS: usize = 6;
        const SMALL_SHARE: f64 = 0.1;
        /// The links that a first glance looks at.
        const GLANCE: usize = 1000;
        let network = self.network.graph;
        let is_new = |link: &&[u32; 2]| network.links().binary_search(link).is_err();
        let are_few = |changed: usize, of: usize| changed <= FEW_LINKS || (changed as f64) < SMALL_SHARE * of as f64;
        if let Some(copy) = self.at_the_pilots_end() {
            let glanced = copy.links().iter().step_by(1 + copy.links().len() / GLANCE);
            if !are_few(glanced.clone().filter(is_new).count(), glanced.count()) {
                return Ok(false);
            }
        }
        let mut most_changed = 0;
        let mut number = 0;
        self.each_wiring(0, BLOCK, keep_going, |mut copy| {
            let changed = if self.rewiring.is_some() {
                copy.links().iter().filter(is_new).count()
            } else {
                deal_link_weights(network, &mut copy, self.seed, number);
                let pairs = copy.link_weights().into_iter().flatten().zip(network.link_weights().into_iter().flatten());
                pairs.filter(|(new, old)| new != old).count()
            };
            most_changed = most_changed.max(changed);
            number += 1;
            Ok(())
        })?;
        Ok(are_few(most_changed, network.links().len()))
    }

    /// Why the copies cannot be trusted, if the pilot gave up.
    pub fn mixing_warning(&self) -> Option<String> {
        self.rewiring.as_ref()?.warning()
    }

    /// The warning for a network without odd cycles whose copies have them.
    pub fn two_mode_warning(&self, keep_going: &dyn Fn() -> bool) -> Result<Option<String>> {
        let is_odd = |graph: &Graph| Components::of(graph.nodes() as u32, graph.links()).has_odd_cycle;
        if self.network.kind.first_mode().is_some() || is_odd(self.network.graph) {
            return Ok(None);
        }
        let mut are_all_odd = true;
        self.each_wiring(0, BLOCK, keep_going, |copy| {
            are_all_odd &= is_odd(&copy);
            Ok(())
        })?;
        Ok(are_all_odd.then(|| "the network has no cycle of odd length, while its copies nearly always do. If it links two kinds of node, add --bipartite, or the null will differ from it for that reason alone".into()))
    }
}
