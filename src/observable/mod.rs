//! The numbers that describe a graph. Each has a file of its name, which holds its one [`Definition`].

mod acceptance;
mod assortativity;
mod clustering;
mod cycles;
mod definition;
mod feed_forward;
mod giant_links;
mod giant_nodes;
mod leaf_share;
mod local_clustering;
mod max_core;
mod max_degree;
mod reciprocity;
mod second_moment;
mod squares;
mod triangles;

use crate::graph::{Kind, Survey};
use crate::model::DegreeCount;
use definition::{Definition, Measure, Networks};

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
                Measure::Graph(measure) => self.graph.and_then(measure),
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

    /// Those that `compare` tests in this kind of network, in the order of its rows.
    pub fn compared(kind: Kind) -> Vec<Self> {
        let suits = |networks| match kind {
            Kind::Undirected => [Networks::Undirected, Networks::WithoutDirections, Networks::All].contains(&networks),
            Kind::TwoMode(_) => [Networks::TwoMode, Networks::WithoutDirections, Networks::All].contains(&networks),
            Kind::Directed | Kind::DirectedTwoMode(_) => [Networks::Directed, Networks::All].contains(&networks),
        };
        let mut compared = Self::ALL.to_vec();
        compared
            .retain(|observable| observable.definition().compared.is_some() && suits(observable.definition().networks));
        compared.sort_by_key(|observable| observable.definition().compared);
        compared
    }

    pub fn is_stored(self) -> bool {
        self.definition().stored
    }

    /// Whether it needs the whole graph, and so is measured only at a stride.
    pub fn is_strided(self) -> bool {
        matches!(self.definition().measure, Measure::Graph(_))
    }

    /// Whether it is a property of the graph rather than of the sampler.
    pub fn is_physical(self) -> bool {
        !matches!(self.definition().measure, Measure::Sampler)
    }

    pub fn meaning(self) -> &'static str {
        self.definition().meaning
    }
}
