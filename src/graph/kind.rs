//! What a network's links mean.

use super::Graph;

/// The kind of a simple network.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Kind {
    /// The two ends of a link are alike.
    #[default]
    Undirected,
    /// A link goes from its first end to its second.
    Directed,
    /// This many nodes, the first ones, are of one kind, and the others of a second. A link's first end is of the first.
    TwoMode(u32),
    /// The same two modes, with links that go from either to the other.
    DirectedTwoMode(u32),
}

impl Kind {
    pub(crate) fn of(is_directed: bool, first_mode: Option<u32>) -> Self {
        match (is_directed, first_mode) {
            (false, None) => Self::Undirected,
            (true, None) => Self::Directed,
            (false, Some(first)) => Self::TwoMode(first),
            (true, Some(first)) => Self::DirectedTwoMode(first),
        }
    }

    /// Whether its links have directions.
    #[must_use]
    pub fn is_directed(self) -> bool {
        matches!(self, Self::Directed | Self::DirectedTwoMode(_))
    }

    /// The number of nodes in the first mode, if there are two.
    #[must_use]
    pub fn first_mode(self) -> Option<u32> {
        match self {
            Self::TwoMode(first) | Self::DirectedTwoMode(first) => Some(first),
            Self::Undirected | Self::Directed => None,
        }
    }
}

impl Graph {
    /// As [`simplify`](Self::simplify), but it keeps the two directions of a link apart.
    pub(crate) fn simplify_directed(&mut self) -> (usize, usize) {
        self.link_weights = None;
        let all = self.links.len();
        self.links.retain(|[a, b]| a != b);
        let without_loops = self.links.len();
        self.links.sort_unstable_by_key(|&[a, b]| u64::from(a) << 32 | u64::from(b));
        self.links.dedup();
        (all - without_loops, without_loops - self.links.len())
    }
}

/// The connected components, with each node's side of its component if that has no odd cycle.
pub(crate) struct Components {
    /// By node: another of its component, or itself; and whether that one is on the other side.
    parents: Vec<(u32, bool)>,
    pub count: u32,
    pub has_odd_cycle: bool,
}

impl Components {
    pub fn of(nodes: u32, links: &[[u32; 2]]) -> Self {
        let mut found =
            Self { parents: (0..nodes).map(|node| (node, false)).collect(), count: nodes, has_odd_cycle: false };
        links.iter().for_each(|&link| _ = found.join(link));
        found
    }

    /// Adds a link, and returns whether it joined two components.
    pub fn join(&mut self, link: [u32; 2]) -> bool {
        let [(a, side_a), (b, side_b)] = link.map(|end| self.root_and_side(end));
        if a == b {
            self.has_odd_cycle |= side_a == side_b;
        } else {
            self.parents[a.max(b) as usize] = (a.min(b), side_a == side_b);
            self.count -= 1;
        }
        a != b
    }

    /// The first node of this one's component, and whether this one is on the other side from it.
    pub fn root_and_side(&mut self, mut node: u32) -> (u32, bool) {
        let mut side = false;
        while self.parents[node as usize].0 != node {
            let (parent, step) = self.parents[node as usize];
            let (above, next_step) = self.parents[parent as usize];
            self.parents[node as usize] = (above, step ^ next_step);
            (node, side) = (above, side ^ step ^ next_step);
        }
        (node, side)
    }
}
