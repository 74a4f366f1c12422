//! The global efficiency of Latora and Marchiori (Phys. Rev. Lett. 87, 198701).

use super::aspect::Aspect;
use super::definition::{Compared, Definition, Measure, Networks};
use super::distances::seconds;
use crate::graph::Survey;

pub(super) const DEFINITION: Definition = Definition {
    meaning: "The mean of 1/distance over all ordered pairs of different nodes; 0 where no path leads.",
    measure: Measure::Graph(measure),
    reads: Aspect::Links,
    stored: false,
    compared: Compared::WhenNamed(18, seconds),
    networks: Networks::All,
};

fn measure(graph: &Survey) -> Option<f64> {
    let nodes = f64::from(graph.nodes);
    let sum: f64 = graph.distances().map(|(distance, pairs)| pairs / distance).sum();
    Some(sum / (nodes * (nodes - 1.0)))
}
