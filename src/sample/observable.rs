//! What is measured at each sweep.

use crate::graph::Structure;

/// A column of the `sweeps` table. `observable as usize` is its place in [`Observable::ALL`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Observable {
    MaxDegree,
    SecondMoment,
    LeafShare,
    Acceptance,
    GiantNodes,
    GiantLinks,
    Triangles,
    Assortativity,
}

use Observable::*;

impl Observable {
    pub const ALL: [Self; 8] =
        [MaxDegree, SecondMoment, LeafShare, Acceptance, GiantNodes, GiantLinks, Triangles, Assortativity];
    pub const COUNT: usize = Self::ALL.len();

    pub fn name(self) -> &'static str {
        match self {
            MaxDegree => "max_degree",
            SecondMoment => "second_moment",
            LeafShare => "leaf_share",
            Acceptance => "acceptance",
            GiantNodes => "giant_nodes",
            GiantLinks => "giant_links",
            Triangles => "triangles",
            Assortativity => "assortativity",
        }
    }

    /// Whether it needs the whole graph, and so is measured only at a stride.
    pub fn is_strided(self) -> bool {
        matches!(self, GiantNodes | GiantLinks | Triangles | Assortativity)
    }

    /// Whether it is a property of the graph rather than of the sampler.
    pub fn is_physical(self) -> bool {
        self != Acceptance
    }

    /// The value at a sweep, if it is defined and was measured.
    pub fn value(
        self,
        histogram: &[(u32, u32)],
        acceptance: Option<f64>,
        structure: Option<&Structure>,
    ) -> Option<f64> {
        let mean = |term: fn(u64) -> u64| {
            let sums = histogram
                .iter()
                .fold((0, 0), |(sum, nodes), &(n, count)| (sum + term(n.into()) * u64::from(count), nodes + count));
            sums.0 as f64 / f64::from(sums.1)
        };
        match self {
            MaxDegree => histogram.last().map(|row| row.0.into()),
            SecondMoment => Some(mean(|n| n * n)),
            LeafShare => Some(mean(|n| u64::from(n == 1))),
            Acceptance => acceptance,
            GiantNodes => Some(structure?.giant_nodes),
            GiantLinks => structure?.giant_links,
            Triangles => Some(structure?.triangles as f64),
            Assortativity => structure?.assortativity,
        }
    }
}
