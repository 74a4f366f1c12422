//! The number of feed-forward loops.

use super::aspect::Aspect;
use super::definition::{Compared, Definition, Measure, Networks};

pub(super) const DEFINITION: Definition = Definition {
    meaning: "The ordered triples with a→b, b→c and a→c, whatever other links they have.",
    measure: Measure::Graph(|graph| Some(graph.motifs().feed_forward as f64)),
    reads: Aspect::Links,
    stored: false,
    compared: Compared::ByDefault(12),
    networks: Networks::Directed,
};
