//! Which link ends may be exchanged.

use super::length_bins::LengthBins;
use crate::graph::{Graph, Kind};
use std::collections::BTreeMap;
use std::sync::Arc;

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

/// What a graph keeps beside each node's degrees.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Keeps {
    NothingElse,
    /// It stays in one piece.
    Connected,
    /// The number of links between each two degrees.
    JointDegrees,
    /// The number of links in each bin of length.
    Lengths,
    /// Each node's number of mutual pairs, and any two modes.
    MutualPairs {
        first_mode: Option<u32>,
    },
}

/// Links that exchange ends among themselves, and what else they keep.
#[derive(Debug, Clone)]
pub(crate) struct Rule {
    pub(super) links: Vec<[u32; 2]>,
    pub(super) ends: Ends,
    pub(super) keeps: Keeps,
    /// Whether the links of its copies have no order of their own, as in an undirected graph.
    pub(super) puts_lower_end_first: bool,
    /// If it keeps lengths.
    pub(super) bins: Option<Arc<LengthBins>>,
}

impl Rule {
    /// Every node keeps its degrees. A directed network of two modes needs [`between_groups`](Self::between_groups).
    pub fn degrees(graph: &Graph, kind: Kind) -> Self {
        let ends = match kind {
            Kind::Undirected => Ends::Alike,
            Kind::TwoMode(_) => Ends::TwoSided,
            Kind::Directed | Kind::DirectedTwoMode(_) => Ends::Directed,
        };
        Self {
            links: graph.links().to_vec(),
            ends,
            keeps: Keeps::NothingElse,
            puts_lower_end_first: ends == Ends::Alike,
            bins: None,
        }
    }

    /// The graph, which must be undirected and in one piece, also stays so.
    pub fn connected(self, is_connected: bool) -> Self {
        if is_connected { Self { keeps: Keeps::Connected, ..self } } else { self }
    }

    /// Only ends of equal degree are exchanged. The graph must have no directions.
    pub fn joint_degrees(graph: &Graph, kind: Kind) -> Self {
        Self { keeps: Keeps::JointDegrees, ..Self::degrees(graph, kind) }
    }

    /// Links change only within their bins. The graph must be undirected, and of one mode.
    pub fn lengths(graph: &Graph, bins: Arc<LengthBins>) -> Self {
        Self { keeps: Keeps::Lengths, bins: Some(bins), ..Self::degrees(graph, Kind::Undirected) }
    }

    /// One-way links exchange ends among themselves, and so do mutual pairs. The graph must be directed.
    pub fn mutual_pairs(graph: &Graph, kind: Kind) -> Self {
        Self { keeps: Keeps::MutualPairs { first_mode: kind.first_mode() }, ..Self::degrees(graph, kind) }
    }

    /// One rule for the links of each pair of groups. Any two modes split the groups further.
    pub fn between_groups(graph: &Graph, kind: Kind, group_of: impl Fn(u32) -> u32) -> Vec<Self> {
        let class_of = |node: u32| (kind.first_mode().is_some_and(|first| node >= first), group_of(node));
        let mut by_classes = BTreeMap::<_, Vec<[u32; 2]>>::new();
        for &[a, b] in graph.links() {
            let link = if kind.is_directed() || class_of(a) <= class_of(b) { [a, b] } else { [b, a] };
            by_classes.entry(link.map(class_of)).or_default().push(link);
        }
        let within = if kind.is_directed() { Ends::Directed } else { Ends::Alike };
        let mut rules = Vec::new();
        for ([from, to], links) in by_classes {
            let ends = if from == to { within } else { Ends::TwoSided };
            rules.push(Self {
                links,
                ends,
                keeps: Keeps::NothingElse,
                puts_lower_end_first: !kind.is_directed(),
                bins: None,
            });
        }
        rules
    }
}
