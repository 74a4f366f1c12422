//! What a comparison may be asked.

use super::copies::Copies;
use super::only::nodes_named;
use super::resources::Resources;
use super::{Destination, Network, limits};
use crate::advice::Advice;
use crate::error::{Result, invalid};
use crate::model::Weights;
use crate::monitor::Monitor;
use crate::null::{Choices, Null, Original, Statistic, Statistics};
use crate::observable::{Observable, Per};

/// The options of [`Network::compare`](crate::Network::compare).
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct CompareOptions {
    /// The null models. If there are neither these nor `copies`: `degrees` and `ensemble`, with `groups`, `strengths` and `lengths`
    /// where the network has groups, link weights and places.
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
    /// The bins of [`Null::Lengths`], 10 by default.
    pub length_bins: Option<usize>,
    /// The k of the rich clubs, the same in every network. By default each has its own.
    pub club_degrees: Vec<u32>,
    /// What a row is about. Nodes and pairs want more `samples`: [`for_each`](Self::for_each) sets both.
    pub per: Per,
    /// The names of the nodes to test, alone or in pairs; by default all.
    pub only: Option<Vec<String>>,
    /// Where to write the pairs that stand out above their mean.
    pub backbone: Option<Destination>,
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
            length_bins: None,
            club_degrees: Vec::new(),
            per: Per::Network,
            only: None,
            backbone: None,
        }
    }
}

impl CompareOptions {
    /// The defaults for rows of this kind. Nodes and pairs get 1000 samples.
    #[must_use]
    pub fn for_each(per: Per) -> Self {
        let usual = Self::default();
        Self { per, samples: if per == Per::Network { usual.samples } else { 1000 }, ..usual }
    }

    pub(super) fn choices(&self, network: &Network, monitor: &mut dyn Monitor) -> Result<Choices> {
        if self.only.is_some() && self.per == Per::Network {
            return invalid(format!(
                "{} names the nodes to test, so it needs {} or pair",
                Advice::option("only"),
                Advice::word("per", "node")
            ));
        }
        let only = self.only.as_ref().map(|names| nodes_named(network, names, monitor)).transpose()?;
        let mut club_degrees = self.club_degrees.clone();
        club_degrees.sort_unstable();
        club_degrees.dedup();
        limits::within("the number of club degrees", Some(club_degrees.len()), limits::CLUBS)?;
        Ok(Choices { length_bins: self.length_bins, club_degrees, per: self.per, only })
    }

    pub(super) fn statistics_of(&self, network: Original) -> Result<Statistics> {
        let (named, own) = (self.statistics.as_deref(), &self.own_statistics);
        match self.per {
            Per::Network => Statistics::new(network, named, &self.implied_statistics(), own),
            per => Statistics::local(network, per, named, own),
        }
    }

    /// The statistics that the other options ask for, beside the usual ones.
    fn implied_statistics(&self) -> Vec<Observable> {
        let specialities = self.nulls.iter().filter_map(|null| null.definition().speciality.as_ref());
        let clubs = Observable::ALL.into_iter().filter(|ours| ours.has_clubs() && !self.club_degrees.is_empty());
        specialities.flat_map(|speciality| speciality.statistics).copied().chain(clubs).collect()
    }
}
