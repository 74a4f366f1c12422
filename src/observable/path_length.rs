//! The mean distance.

use super::aspect::Aspect;
use super::definition::{Compared, Definition, Measure, Networks};
use crate::graph::Survey;

pub(super) const DEFINITION: Definition = Definition {
    meaning: "The mean distance over the ordered pairs that a path joins.",
    measure: Measure::JoinedPairs(measure),
    reads: Aspect::Links,
    stored: false,
    compared: Compared::WhenNamed(17, seconds),
    networks: Networks::All,
};

/// For all the distances.
pub(super) fn seconds(graph: &Survey) -> f64 {
    const SECONDS_PER_SOURCE_AND_LINK: f64 = 3e-10;
    SECONDS_PER_SOURCE_AND_LINK * f64::from(graph.nodes) * (f64::from(graph.nodes) + graph.links.len() as f64)
}

fn measure(graph: &Survey) -> Option<f64> {
    let sum: f64 = graph.distances().map(|(distance, pairs)| distance * pairs).sum();
    let joined: f64 = graph.distances().map(|(_, pairs)| pairs).sum();
    Some(sum / joined)
}
