//! The numbers that describe a graph. Each has a file of its name, which holds its one [`Definition`].

mod acceptance;
mod adjacency_eigenvalue;
mod aspect;
mod assortativity;
mod c_score;
mod clustering;
mod component_sizes;
mod cycles;
mod definition;
mod distances;
mod efficiency;
mod extent;
mod feed_forward;
mod giant_links;
mod giant_nodes;
mod homophily;
mod leaf_share;
mod link_length;
mod local;
mod local_clustering;
mod max_core;
mod max_degree;
mod measurement;
mod nodf;
mod nonbacktracking_eigenvalue;
mod path_length;
mod percolation_threshold;
mod reciprocity;
mod rich_club;
mod second_moment;
mod small_world;
mod specialisation;
mod squares;
mod subjects;
mod triads;
mod triangles;
mod weighted_clustering;
mod weighted_nodf;
mod weighted_path_length;
mod weighted_rich_club;

use crate::error::{Result, invalid};
use crate::graph::{DegreeCounts, Survey, degrees_of};
use crate::model::DegreeCount;
use crate::text::excerpt;
pub(crate) use aspect::Aspect;
use definition::{Compared, Definition, Measure};
pub(crate) use definition::{Parts, Remark};
pub(crate) use extent::Extent;
pub(crate) use local::Local;
pub use measurement::Measurement;
pub(crate) use measurement::{OfSweep, name_of_part, statistic_of};
pub use subjects::Per;
pub(crate) use subjects::Subjects;

macro_rules! register {
    ($($variant:ident => $name:ident,)*) => {
        /// `observable as usize` is its place in [`Observable::ALL`] and in [`Values`].
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub(crate) enum Observable { $($variant),* }

        impl Observable {
            pub const COUNT: usize = [$(Self::$variant),*].len();
            pub const ALL: [Self; Self::COUNT] = [$(Self::$variant),*];

            /// Its name in SQL, in tables and in checkpoints.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => stringify!($name)),* }
            }

            fn definition(self) -> &'static Definition {
                match self { $(Self::$variant => &$name::DEFINITION),* }
            }
        }
    };
}

// In the order of a summary's rows.
register! {
    MaxDegree => max_degree,
    SecondMoment => second_moment,
    LeafShare => leaf_share,
    Acceptance => acceptance,
    GiantNodes => giant_nodes,
    GiantLinks => giant_links,
    Triangles => triangles,
    Clustering => clustering,
    Assortativity => assortativity,
    LocalClustering => local_clustering,
    MaxCore => max_core,
    Squares => squares,
    Reciprocity => reciprocity,
    FeedForward => feed_forward,
    Cycles => cycles,
    Homophily => homophily,
    WeightedClustering => weighted_clustering,
    WeightedPathLength => weighted_path_length,
    PathLength => path_length,
    Efficiency => efficiency,
    Nodf => nodf,
    CScore => c_score,
    RichClub => rich_club,
    Triads => triads,
    AdjacencyEigenvalue => adjacency_eigenvalue,
    NonbacktrackingEigenvalue => nonbacktracking_eigenvalue,
    PercolationThreshold => percolation_threshold,
    Distances => distances,
    ComponentSizes => component_sizes,
    LinkLength => link_length,
    SmallWorld => small_world,
    WeightedRichClub => weighted_rich_club,
    Specialisation => specialisation,
    WeightedNodf => weighted_nodf,
}

/// A value for each observable; NaN where it is undefined or was not measured.
pub(crate) type Values = [f64; Observable::COUNT];

/// What there is to measure at one moment.
pub(crate) struct Subject<'a> {
    pub histogram: &'a [DegreeCount],
    pub graph: Option<&'a Survey<'a>>,
    pub acceptance: Option<f64>,
}

impl Subject<'_> {
    /// The values of the `wanted` observables.
    pub fn measure(&self, wanted: impl Fn(Observable) -> bool) -> Values {
        Observable::ALL.map(|observable| {
            let value = match observable.definition().measure {
                _ if !wanted(observable) => None,
                Measure::Degrees(measure) => measure(self.histogram),
                Measure::Graph(measure) | Measure::JoinedPairs(measure) => self.graph.and_then(measure),
                Measure::Parts(_) => None,
                Measure::Sampler => self.acceptance,
            };
            value.unwrap_or(f64::NAN)
        })
    }
}

impl Observable {
    /// The columns of the `sweeps` table.
    pub fn stored() -> impl Iterator<Item = Self> + Clone {
        Self::ALL.into_iter().filter(|observable| observable.is_stored())
    }

    /// Those that `compare` knows, in the order of its rows.
    pub fn compared() -> Vec<Self> {
        let place = |observable: &Self| match observable.definition().compared {
            Compared::Never => None,
            Compared::ByDefault(place) | Compared::WhenNamed(place, _) => Some(place),
        };
        let mut compared: Vec<Self> = Self::ALL.into_iter().filter(|observable| place(observable).is_some()).collect();
        compared.sort_by_key(place);
        compared
    }

    /// In any letter case.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|known| known.name().eq_ignore_ascii_case(name))
    }

    /// The value of a statistic without parts; NaN where it is undefined.
    pub fn value(self, graph: &Survey) -> f64 {
        let value = match self.definition().measure {
            Measure::Degrees(measure) => measure(&DegreeCounts::of(degrees_of(graph.nodes, &graph.links)).histogram()),
            Measure::Graph(measure) | Measure::JoinedPairs(measure) => measure(graph),
            Measure::Parts(_) | Measure::Sampler => None,
        };
        value.unwrap_or(f64::NAN)
    }

    /// The named ones that a run's graphs have, once each and in the order of [`Self::ALL`].
    pub fn for_runs(names: &[String]) -> Result<Vec<Self>> {
        let bare = Survey::new(0, Vec::new());
        let mut offered = Self::ALL.to_vec();
        offered.retain(|known| known.is_physical() && known.suits(&bare));
        let mut wanted = Vec::new();
        for name in names {
            let cause = match Self::named(name) {
                Some(known) if offered.contains(&known) => {
                    wanted.push(known);
                    continue;
                }
                None if name.contains('[') => "; name it without the brackets, and it gives all its parts",
                _ => "",
            };
            let names: Vec<&str> = offered.iter().map(|known| known.name()).collect();
            return invalid(format!(
                "{} is no statistic of a run's graphs, which have {}{cause}",
                excerpt(name),
                names.join(", ")
            ));
        }
        offered.retain(|known| wanted.contains(known));
        Ok(offered)
    }

    /// Of the graph of one sweep.
    pub fn of_sweep(self, sweep: u64, graph: &Survey) -> OfSweep {
        let measurement = match self.parts() {
            Some(parts) => {
                let keys = (parts.keys_in_runs)(graph);
                let labels = keys.iter().copied().map(parts.label);
                Measurement { parts: labels.zip((parts.measure)(graph, &keys)).collect(), absent: parts.absent }
            }
            None => Measurement { parts: vec![(String::new(), self.value(graph))], absent: f64::NAN },
        };
        OfSweep { statistic: self.name().into(), sweep, measurement }
    }

    pub fn is_compared_by_default(self) -> bool {
        matches!(self.definition().compared, Compared::ByDefault(_))
    }

    /// A rough guess for one graph. Those that are compared by default cost about as much as a copy, and count as nothing.
    pub fn seconds(self, graph: Extent) -> f64 {
        if let Compared::WhenNamed(_, seconds) = self.definition().compared { seconds(graph) } else { 0.0 }
    }

    pub fn suits(self, network: &Survey) -> bool {
        self.definition().networks.include(network)
    }

    /// The networks that it suits, in words.
    pub fn networks(self) -> String {
        self.definition().networks.in_words()
    }

    pub fn reads(self) -> Aspect {
        self.definition().reads
    }

    pub fn reads_link_weights(self) -> bool {
        self.reads() == Aspect::LinkWeights
    }

    /// Whether its parts are clubs of the nodes above some degrees.
    pub fn has_clubs(self) -> bool {
        matches!(self, Self::RichClub | Self::WeightedRichClub)
    }

    /// Whether it takes the link weights for amounts, which must be above 0.
    pub fn needs_positive_link_weights(self) -> bool {
        matches!(self, Self::WeightedPathLength | Self::WeightedRichClub | Self::Specialisation | Self::WeightedNodf)
    }

    pub fn is_over_joined_pairs(self) -> bool {
        matches!(self.definition().measure, Measure::JoinedPairs(_))
    }

    pub fn parts(self) -> Option<Parts> {
        if let Measure::Parts(parts) = self.definition().measure { Some(parts) } else { None }
    }

    pub fn is_stored(self) -> bool {
        self.definition().stored
    }

    /// Whether it needs the whole graph, and so is measured only at a stride.
    pub fn is_strided(self) -> bool {
        matches!(self.definition().measure, Measure::Graph(_) | Measure::JoinedPairs(_) | Measure::Parts(_))
    }

    /// Whether it is a property of the graph rather than of the sampler.
    pub fn is_physical(self) -> bool {
        !matches!(self.definition().measure, Measure::Sampler)
    }

    pub fn meaning(self) -> &'static str {
        self.definition().meaning
    }
}
