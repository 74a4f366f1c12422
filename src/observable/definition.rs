//! What an observable's file says about it.

use super::aspect::Aspect;
use super::extent::Extent;
use crate::advice::Advice;
use crate::graph::{Kind, Survey};
use crate::model::DegreeCount;

/// How a value comes about. `None` means that it is undefined for this graph.
#[derive(Clone, Copy)]
pub(super) enum Measure {
    /// From the degrees alone. A run measures it at every sweep.
    Degrees(fn(&[DegreeCount]) -> Option<f64>),
    /// From the whole graph. A run measures it at a stride.
    Graph(fn(&Survey) -> Option<f64>),
    /// The same for a mean over the pairs that a path joins.
    JoinedPairs(fn(&Survey) -> Option<f64>),
    /// Several values from the whole graph.
    Parts(Parts),
    /// The kernel reports it: it describes the sampler, and not the graph.
    Sampler,
}

/// A statistic with parts, each known by a number.
#[derive(Clone, Copy)]
pub(crate) struct Parts {
    /// The parts that suit a network. Its copies are measured at the same ones.
    pub keys: fn(&Survey) -> Vec<u32>,
    /// Those that a run measures of one of its graphs.
    pub keys_in_runs: fn(&Survey) -> Vec<u32>,
    /// The value of a part that is not among a graph's keys: 0 for a distribution, and otherwise NaN.
    pub absent: f64,
    /// Why a network may have none.
    pub why_none: &'static str,
    /// What stands in the brackets of a part's name.
    pub label: fn(u32) -> String,
    /// A value for each key; NaN where it is undefined.
    pub measure: fn(&Survey, &[u32]) -> Vec<f64>,
    /// One for each key of a network, or none.
    pub remarks: fn(&Survey, &[u32]) -> Vec<Remark>,
}

/// What a part's row says of it.
pub(crate) struct Remark {
    pub text: String,
    pub is_a_test: bool,
}

/// Whether `compare` tests it, with its place among the rows.
#[derive(Clone, Copy)]
pub(super) enum Compared {
    Never,
    ByDefault(u8),
    /// With a rough guess at its seconds for one graph. A run's strides follow from that, so for a statistic that runs can
    /// measure it is part of their keys, and uses only operations that round exactly.
    WhenNamed(u8, fn(Extent) -> f64),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Networks {
    Undirected,
    Directed,
    TwoMode,
    WithoutDirections,
    All,
    WithGroups,
    Weighted,
    WeightedUndirected,
    WeightedTwoMode,
    WithPlaces,
}

impl Networks {
    pub fn include(self, network: &Survey) -> bool {
        let kind = network.kind;
        match self {
            Self::Undirected => kind == Kind::Undirected,
            Self::Directed => kind.is_directed(),
            Self::TwoMode => matches!(kind, Kind::TwoMode(_)),
            Self::WithoutDirections => !kind.is_directed(),
            Self::All => true,
            Self::WithGroups => network.groups.is_some(),
            Self::Weighted => network.link_weights.is_some(),
            Self::WeightedUndirected => network.link_weights.is_some() && kind == Kind::Undirected,
            Self::WeightedTwoMode => network.link_weights.is_some() && matches!(kind, Kind::TwoMode(_)),
            Self::WithPlaces => network.places.is_some(),
        }
    }

    /// With the flags that make a network such.
    pub fn in_words(self) -> String {
        let [directed, bipartite, weighted] = [Advice::DIRECTED, Advice::BIPARTITE, Advice::WEIGHTED];
        match self {
            Self::Undirected => format!("undirected networks of one mode, without {directed} or {bipartite}"),
            Self::Directed => format!("directed networks, with {directed}"),
            Self::TwoMode => format!("undirected networks of two modes, with {bipartite}"),
            Self::WithoutDirections => format!("networks without {directed}"),
            Self::All => "all networks".into(),
            Self::WithGroups => format!("networks with {}", Advice::option("groups")),
            Self::Weighted => format!("networks with {weighted}"),
            Self::WeightedUndirected => format!("undirected networks of one mode, with {weighted}"),
            Self::WeightedTwoMode => format!("undirected networks of two modes, with {bipartite} and {weighted}"),
            Self::WithPlaces => {
                format!("networks with {} or {}", Advice::option("positions"), Advice::option("distances"))
            }
        }
    }
}

pub(super) struct Definition {
    /// One line for the reader of a report.
    pub meaning: &'static str,
    pub measure: Measure,
    /// Its value follows from this alone.
    pub reads: Aspect,
    /// Whether every run measures it, as a column of the `sweeps` table. The others are stored by name.
    pub stored: bool,
    pub compared: Compared,
    /// The networks that it says something about.
    pub networks: Networks,
}
