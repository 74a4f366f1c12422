//! The mean distance.

use super::aspect::Aspect;
use super::definition::{Compared, Definition, Measure, Networks};
use super::distances;
use super::extent::Extent;
use crate::graph::{Survey, mean_distance_in_forest};

pub(super) const DEFINITION: Definition = Definition {
    meaning: "The mean distance over the ordered pairs that a path joins.",
    measure: Measure::JoinedPairs(measure),
    reads: Aspect::Links,
    stored: false,
    compared: Compared::WhenNamed(17, seconds),
    networks: Networks::All,
};

fn seconds(graph: Extent) -> f64 {
    if graph.is_tree { 0.0 } else { distances::seconds(graph) }
}

pub(super) fn measure(graph: &Survey) -> Option<f64> {
    if !graph.kind.is_directed()
        && let Some(mean) = mean_distance_in_forest(graph.nodes, &graph.links)
    {
        return Some(mean);
    }
    let sum: f64 = graph.distances().map(|(distance, pairs)| distance * pairs).sum();
    let joined: f64 = graph.distances().map(|(_, pairs)| pairs).sum();
    Some(sum / joined)
}
