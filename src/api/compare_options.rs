//! What a comparison may be asked.

use super::copies::Copies;
use super::resources::Resources;
use crate::model::Weights;
use crate::null::{Null, Statistic};

/// The options of [`Network::compare`](crate::Network::compare).
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct CompareOptions {
    /// The null models. If there are neither these nor `copies`: `degrees` and `ensemble`, with `groups` and `strengths` where
    /// the network has those.
    pub nulls: Vec<Null>,
    /// Independent graphs from each null, 200 by default.
    pub samples: usize,
    /// Whether the null holds only connected graphs.
    pub connected: bool,
    /// The names of our statistics to measure; by default the cheap ones that suit the network.
    pub statistics: Option<Vec<String>>,
    /// The caller's own statistics, which follow ours.
    pub own_statistics: Vec<Statistic>,
    /// The weights of [`Null::Ensemble`]; by default they are fitted to the network.
    pub weights: Option<Weights>,
    /// A folder to write a report into, which needs the feature `report`.
    pub report: Option<std::path::PathBuf>,
    /// Whether the report may replace files that no report of ours put in its folder.
    pub force: bool,
    /// By default one is drawn, and told in a note.
    pub seed: Option<u64>,
    /// The threads and memory.
    pub resources: Resources,
    /// The caller's own nulls, which follow ours.
    pub copies: Vec<Copies>,
}

impl Default for CompareOptions {
    fn default() -> Self {
        Self {
            nulls: Vec::new(),
            samples: 200,
            connected: false,
            statistics: None,
            own_statistics: Vec::new(),
            weights: None,
            report: None,
            force: false,
            seed: None,
            resources: Resources::default(),
            copies: Vec::new(),
        }
    }
}
