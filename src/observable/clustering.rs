//! The global clustering coefficient.

use super::aspect::Aspect;
use super::definition::{Compared, Definition, Measure, Networks};

pub(super) const DEFINITION: Definition = Definition {
    meaning: "Transitivity: three times the triangles, over the paths of two links.",
    measure: Measure::Graph(|graph| graph.structure().clustering),
    reads: Aspect::Links,
    stored: false,
    compared: Compared::ByDefault(4),
    networks: Networks::Undirected,
};
