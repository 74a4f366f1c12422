//! What every null gives: a pilot's findings, and graphs in numbered blocks.

use super::original::Original;
use crate::error::Result;
use crate::graph::{BitRows, Graph, Kind};
use crate::model::Weights;
use crate::monitor::Gauge;
use crate::named::named_enum;
use std::sync::Arc;

/// What a null's pilot is given.
pub(crate) struct Request<'a> {
    pub network: Original<'a>,
    pub seed: u64,
    pub is_connected: bool,
    /// The ensemble's weights, if they are not to be fitted.
    pub weights: Option<&'a Weights>,
    /// For a null of the caller's.
    pub copies: Option<&'a GivenCopies>,
    /// The mean assortativity that the copies are to have.
    pub assortativity: Option<f64>,
    pub length_bins: Option<usize>,
    /// Whether something may read which node has which number. Our own statistics of the shape do not.
    pub needs_random_labels: bool,
    /// Whether only the neighbours that nodes of the first mode share will be counted, for which rows of bits will do.
    pub takes_bits: bool,
    /// Whether only the network's degrees were given, so that nothing is to be said of its links.
    pub is_arbitrary: bool,
    pub threads: usize,
    pub gauge: &'a Gauge,
}

impl<'a> Request<'a> {
    /// With no option set.
    pub fn plain(network: Original<'a>, seed: u64, gauge: &'a Gauge) -> Self {
        Self {
            network,
            seed,
            is_connected: false,
            weights: None,
            copies: None,
            assortativity: None,
            length_bins: None,
            needs_random_labels: true,
            takes_bits: false,
            is_arbitrary: false,
            threads: 1,
            gauge,
        }
    }

    pub fn keep_going(&self) -> impl Fn() -> bool {
        || self.gauge.keep_going()
    }
}

/// The copies of a null of the caller's, matched to one network.
#[derive(Clone)]
pub(crate) struct GivenCopies {
    /// By its number from 0.
    pub get: Arc<dyn Fn(usize) -> Result<Drawn> + Send + Sync>,
    /// How many of them are the null's samples.
    pub samples: usize,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

/// One graph of a null.
#[derive(Clone)]
pub(crate) struct Drawn {
    /// From 0.
    pub number: usize,
    pub graph: Graph,
    /// For a null that keeps something only nearly: how far this graph is off.
    pub miss: Option<f64>,
    /// The same, with each node's miss as a share of its own value.
    pub relative_miss: Option<f64>,
    /// Its own kind, if its nodes are not the network's. Its modes may then have other sizes.
    pub on_other_nodes: Option<Kind>,
    /// In place of the graph, which is then empty, if the request takes them.
    pub bits: Option<BitRows>,
}

impl Drawn {
    pub fn new(number: usize, graph: Graph) -> Self {
        Self { number, graph, miss: None, relative_miss: None, on_other_nodes: None, bits: None }
    }
}

/// A null's graphs. A block is a function of the network, the seed and its number alone, so blocks may be drawn in any order,
/// on any thread or machine. A shorter block is the start of a longer one.
pub(crate) trait Generator: Send + Sync {
    /// Gives `take` the first `count` graphs of a block.
    fn each_of_block(
        &self,
        block: usize,
        count: usize,
        keep_going: &dyn Fn() -> bool,
        take: &mut dyn FnMut(Drawn) -> Result,
    ) -> Result;

    /// A graph that costs nothing, if the pilot has left one. It has no link weights.
    fn at_the_pilots_end(&self) -> Option<Graph> {
        None
    }

    /// The engine's rounds between two graphs, if it makes any.
    fn rounds(&self) -> usize {
        0
    }
}

/// A null that is ready to be sampled.
pub(crate) struct Piloted {
    pub generator: Box<dyn Generator>,
    pub setup: Setup,
}

/// What a null's pilot or fit has found.
#[derive(Debug, Clone)]
pub(crate) struct Setup {
    pub room: Room,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
    /// Each degree with its weight in the ensemble, if they were fitted.
    pub fitted: Vec<(u32, f64)>,
}

impl Setup {
    pub fn of(room: Room) -> Self {
        Self { room, notes: Vec::new(), warnings: Vec::new(), fitted: Vec::new() }
    }
}

named_enum! {
    /// How much a null leaves to chance.
    Room, "kinds of room" {
        /// Its graphs differ widely
        Wide = "wide",
        /// Its graphs are few, or all much like the network
        Narrow = "narrow",
        /// Its chain was not shown to mix
        Unmixed = "unmixed",
        /// The links cannot move, but their weights can
        WeightsOnly = "weights only",
        /// No other graph was found, which is no proof
        NoneFound = "none found",
        /// The network is the only graph
        None = "none",
    }
}

impl Room {
    /// Of a null whose first copies differ from the network in at most `changed` of its `links`.
    pub(crate) fn by_changes(changed: usize, links: usize) -> Self {
        const FEW_LINKS: usize = 6;
        const SMALL_SHARE: f64 = 0.1;
        if changed <= FEW_LINKS || (changed as f64) < SMALL_SHARE * links as f64 { Self::Narrow } else { Self::Wide }
    }

    pub(crate) fn has_other_graphs(self) -> bool {
        !matches!(self, Self::NoneFound | Self::None)
    }
}
