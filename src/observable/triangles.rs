//! The number of triangles.

use super::definition::{Definition, Measure, Networks};

pub(super) const DEFINITION: Definition = Definition {
    meaning: "The triples of nodes that are linked pairwise.",
    measure: Measure::Graph(|graph| Some(graph.structure().triangles as f64)),
    stored: true,
    compared: Some(3),
    networks: Networks::Undirected,
};
