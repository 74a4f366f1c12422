//! The giant component's links.

use super::aspect::Aspect;
use super::definition::{Compared, Definition, Measure, Networks};

pub(super) const DEFINITION: Definition = Definition {
    meaning: "The share of the links in the component with the most nodes.",
    measure: Measure::Graph(|graph| graph.structure().giant_links),
    reads: Aspect::Links,
    stored: true,
    compared: Compared::ByDefault(7),
    networks: Networks::All,
};
