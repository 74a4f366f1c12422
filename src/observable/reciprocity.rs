//! The share of mutual links.

use super::aspect::Aspect;
use super::definition::{Compared, Definition, Measure, Networks};

pub(super) const DEFINITION: Definition = Definition {
    meaning: "The share of the links whose reverse exists.",
    measure: Measure::Graph(|graph| Some(graph.motifs().reciprocated as f64 / graph.links.len() as f64)),
    reads: Aspect::MutualPairs,
    stored: false,
    compared: Compared::ByDefault(11),
    networks: Networks::Directed,
};
