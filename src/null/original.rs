//! The network that a null is made from.

use crate::graph::{Graph, Kind, Places, Survey};
use std::sync::Arc;

#[derive(Clone, Copy)]
pub(crate) struct Original<'a> {
    /// It is simple, and its links are sorted.
    pub graph: &'a Graph,
    pub kind: Kind,
    /// By node.
    pub groups: Option<&'a [u32]>,
    pub places: Option<&'a Arc<Places>>,
}

impl<'a> Original<'a> {
    /// A graph on the network's nodes, to be measured.
    pub fn survey(self, graph: &'a Graph) -> Survey<'a> {
        let mut survey = Survey::new(graph.nodes() as u32, graph.links());
        survey.kind = self.kind;
        survey.link_weights = graph.link_weights();
        survey.groups = self.groups;
        survey.places = self.places.map(Arc::as_ref);
        survey
    }

    pub fn has_unequal_link_weights(self) -> bool {
        self.graph.link_weights().is_some_and(|weights| weights.iter().any(|&weight| weight != weights[0]))
    }
}
