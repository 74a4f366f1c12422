//! What the cost of a statistic depends on.

use crate::graph::{Survey, degrees_of};

/// The size of a graph, which a run knows before it has one.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Extent {
    pub nodes: f64,
    pub links: f64,
    /// The nodes from which distances are measured.
    pub sources: f64,
    /// Σ n² over the nodes.
    pub squared_degrees: f64,
    /// Whether it is known to be one.
    pub is_tree: bool,
}

impl Extent {
    pub fn of(graph: &Survey) -> Self {
        Self {
            nodes: graph.nodes.into(),
            links: graph.links.len() as f64,
            sources: graph.nodes.min(graph.most_sources).into(),
            squared_degrees: degrees_of(graph.nodes, &graph.links).iter().map(|&n| f64::from(n).powi(2)).sum(),
            is_tree: false,
        }
    }
}
