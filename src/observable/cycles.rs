//! The number of directed triangles.

use super::aspect::Aspect;
use super::definition::{Compared, Definition, Measure, Networks};

pub(super) const DEFINITION: Definition = Definition {
    meaning: "The cycles a→b→c→a, each once, whatever other links they have.",
    measure: Measure::Graph(|graph| Some(graph.motifs().cycles as f64)),
    reads: Aspect::Links,
    stored: false,
    compared: Compared::ByDefault(13),
    networks: Networks::Directed,
};
