//! The giant component's nodes.

use super::aspect::Aspect;
use super::definition::{Compared, Definition, Measure, Networks};

pub(super) const DEFINITION: Definition = Definition {
    meaning: "The share of the nodes in the component with the most nodes.",
    measure: Measure::Graph(|graph| Some(graph.structure().giant_nodes)),
    reads: Aspect::Links,
    stored: true,
    compared: Compared::ByDefault(6),
    networks: Networks::All,
};
