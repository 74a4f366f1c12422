//! What a comparison is asked to do.

use super::statistic::Statistics;
use crate::error::Result;
use crate::graph::{Graph, Kind};
use crate::model::{Ensemble, Model, Weights};
use crate::monitor::Gauge;

/// How to sample.
pub(crate) struct Settings<'a> {
    pub kind: Kind,
    pub is_connected: bool,
    pub statistics: &'a Statistics,
    pub samples: usize,
    pub seed: u64,
    pub threads: usize,
    /// The ensemble's weights, if they are not to be fitted.
    pub weights: Option<Weights>,
    /// Whether to keep the samples' curves, for a report.
    pub profiles: bool,
    /// Counts the samples, and says when to give up.
    pub gauge: &'a Gauge,
}

/// The model that `--weights` gives for this network, if it has a graph.
pub(crate) fn model_for(graph: &Graph, weights: Weights) -> Result<Model> {
    Model::with_links(Ensemble::Simple, weights, graph.nodes(), graph.links().len())
}
