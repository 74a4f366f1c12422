//! Which link ends may be exchanged.

use crate::graph::{Graph, Kind};

/// What the two ends of a link are.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Ends {
    /// Any end may take the place of any other.
    Alike,
    /// The first ends are on one set of nodes, and the second ends on another.
    TwoSided,
    /// A link goes from its first end to its second, and its reverse is another link.
    Directed,
}

/// Links that exchange ends among themselves, and what else they keep.
#[derive(Debug, Clone)]
pub(crate) struct Rule {
    pub(super) links: Vec<[u32; 2]>,
    pub(super) ends: Ends,
    pub(super) is_connected: bool,
}

impl Rule {
    /// Every node keeps its degrees.
    pub fn degrees(graph: &Graph, kind: Kind) -> Self {
        let ends = match kind {
            Kind::Undirected => Ends::Alike,
            Kind::TwoMode(_) => Ends::TwoSided,
            Kind::Directed | Kind::DirectedTwoMode(_) => Ends::Directed,
        };
        Self { links: graph.links().to_vec(), ends, is_connected: false }
    }

    /// The graph, which must be undirected and in one piece, also stays so.
    pub fn connected(self, is_connected: bool) -> Self {
        Self { is_connected, ..self }
    }
}
