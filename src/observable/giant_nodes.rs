//! The giant component's nodes.

use super::definition::{Definition, Measure, Networks};

pub(super) const DEFINITION: Definition = Definition {
    meaning: "The share of the nodes in the component with the most nodes.",
    measure: Measure::Graph(|graph| Some(graph.structure().giant_nodes)),
    stored: true,
    compared: Some(6),
    networks: Networks::All,
};
