//! The mean local clustering.

use super::aspect::Aspect;
use super::definition::{Compared, Definition, Measure, Networks};
use crate::graph::Survey;

pub(super) const DEFINITION: Definition = Definition {
    meaning: "The mean over all nodes of the share of linked pairs of neighbours; 0 below degree 2.",
    measure: Measure::Graph(measure),
    reads: Aspect::Links,
    stored: false,
    compared: Compared::ByDefault(8),
    networks: Networks::Undirected,
};

pub(super) fn measure(graph: &Survey) -> Option<f64> {
    let sum: f64 = graph.structure().by_degree.iter().map(|sums| sums.local_clustering()).sum();
    Some(sum / f64::from(graph.nodes))
}
