//! Degree correlations.

use super::aspect::Aspect;
use super::definition::{Compared, Definition, Measure, Networks};

pub(super) const DEFINITION: Definition = Definition {
    meaning: "Pearson's correlation of the degrees at the two ends of a link.",
    measure: Measure::Graph(|graph| graph.structure().assortativity),
    reads: Aspect::JointDegrees,
    stored: true,
    compared: Compared::ByDefault(5),
    networks: Networks::WithoutDirections,
};
