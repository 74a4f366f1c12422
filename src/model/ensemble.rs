//! The kinds of graph, and what each graph weighs. See "Ensembles" in the manual.

use crate::named::named_enum;

named_enum! {
    /// The kind of graph. Nodes are labelled, and the numbers of nodes and links are fixed.
    Ensemble, "ensembles" {
        /// No loop and no repeated link. A graph weighs ∏ p_n n! over its nodes.
        Simple = "simple",
        /// Loops and repeats allowed. The weight is divided by 2 per loop and by m! per m-fold link or loop.
        Multi = "multi",
        /// Connected, with N − 1 links. A tree weighs ∏ p_n (n − 1)!.
        Tree = "tree",
        /// Molloy and Reed's simple graphs: degrees drawn from p_n, and then any simple graph that has them.
        Quenched = "quenched",
    }
}

impl Ensemble {
    /// Whether its graphs have no loop and no repeated link, and may have cycles.
    pub(crate) fn needs_graphical_degrees(self) -> bool {
        matches!(self, Self::Simple | Self::Quenched)
    }
}
