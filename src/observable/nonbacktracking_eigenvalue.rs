//! The growth rate of the walks that never turn back.

use super::aspect::Aspect;
use super::definition::{Compared, Definition, Measure, Networks};
use crate::graph::nonbacktracking_eigenvalue;

const SECONDS_PER_LINK: f64 = 1e-7;

pub(super) const DEFINITION: Definition = Definition {
    meaning: "The largest eigenvalue of Hashimoto's non-backtracking matrix. Its inverse is a lower bound on the percolation threshold.",
    measure: Measure::Graph(|graph| Some(nonbacktracking_eigenvalue(graph.nodes, &graph.links, graph.keep_going))),
    reads: Aspect::Links,
    stored: false,
    compared: Compared::WhenNamed(24, |graph| SECONDS_PER_LINK * graph.links),
    networks: Networks::WithoutDirections,
};
