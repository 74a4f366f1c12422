//! What a statistic reads of a network, and what a null keeps of it. A null fixes the statistics whose aspect it keeps.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Aspect {
    /// How many nodes have each degree.
    Degrees,
    /// How many links join each two degrees.
    JointDegrees,
    /// How many pairs are linked both ways.
    MutualPairs,
    /// The shape of the graph, whatever its nodes are called.
    Links,
    /// That shape, with the weight on each link.
    LinkWeights,
    /// How many links join each two groups.
    Groups,
    /// How long the links are.
    Lengths,
    /// Which nodes are linked.
    LinkedNodes,
}

impl Aspect {
    /// Whether two graphs that agree in this also agree in the `other`.
    pub fn settles(self, other: Self) -> bool {
        match self {
            Self::LinkedNodes => other != Self::LinkWeights,
            Self::LinkWeights => other == self || Self::Links.settles(other),
            Self::Links => matches!(other, Self::Links | Self::MutualPairs | Self::JointDegrees | Self::Degrees),
            Self::JointDegrees => matches!(other, Self::JointDegrees | Self::Degrees),
            Self::Degrees | Self::MutualPairs | Self::Groups | Self::Lengths => other == self,
        }
    }
}
