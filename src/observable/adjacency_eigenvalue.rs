//! The spectral radius.

use super::aspect::Aspect;
use super::definition::{Compared, Definition, Measure, Networks};
use crate::graph::adjacency_eigenvalue;

const SECONDS_PER_LINK: f64 = 1e-7;

pub(super) const DEFINITION: Definition = Definition {
    meaning: "The largest eigenvalue of the adjacency matrix. Its inverse is the epidemic threshold in quenched mean field.",
    measure: Measure::Graph(|graph| Some(adjacency_eigenvalue(graph.nodes, &graph.links, graph.keep_going))),
    reads: Aspect::Links,
    stored: false,
    compared: Compared::WhenNamed(23, |graph| SECONDS_PER_LINK * graph.links),
    networks: Networks::WithoutDirections,
};
