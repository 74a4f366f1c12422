//! ⟨n²⟩.

use super::aspect::Aspect;
use super::definition::{Compared, Definition, Measure, Networks};
use crate::model::mean_over_nodes;

pub(super) const DEFINITION: Definition = Definition {
    meaning: "The mean of the squared degrees.",
    measure: Measure::Degrees(|histogram| Some(mean_over_nodes(histogram, |n| n * n))),
    reads: Aspect::Degrees,
    stored: true,
    compared: Compared::ByDefault(2),
    networks: Networks::Undirected,
};
