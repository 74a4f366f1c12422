//! The mean length of the links.

use super::aspect::Aspect;
use super::definition::{Compared, Definition, Measure, Networks};

pub(super) const DEFINITION: Definition = Definition {
    meaning: "The mean distance between the two ends of a link.",
    measure: Measure::Graph(|graph| Some(graph.places?.mean_length(&graph.links))),
    reads: Aspect::Lengths,
    stored: false,
    compared: Compared::ByDefault(40),
    networks: Networks::WithPlaces,
};
