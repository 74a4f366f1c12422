//! P₁.

use super::aspect::Aspect;
use super::definition::{Compared, Definition, Measure, Networks};
use crate::model::mean_over_nodes;

pub(super) const DEFINITION: Definition = Definition {
    meaning: "The share of the nodes that have degree 1.",
    measure: Measure::Degrees(|histogram| Some(mean_over_nodes(histogram, |n| u64::from(n == 1)))),
    reads: Aspect::Degrees,
    stored: true,
    compared: Compared::Never,
    networks: Networks::Undirected,
};
