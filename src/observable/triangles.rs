//! The number of triangles.

use super::aspect::Aspect;
use super::definition::{Compared, Definition, Measure, Networks};

pub(super) const DEFINITION: Definition = Definition {
    meaning: "The triples of nodes that are linked pairwise.",
    measure: Measure::Graph(|graph| Some(graph.structure().triangles as f64)),
    reads: Aspect::Links,
    stored: true,
    compared: Compared::ByDefault(3),
    networks: Networks::Undirected,
};
