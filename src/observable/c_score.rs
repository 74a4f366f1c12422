//! The checkerboard score of Stone and Roberts (Oecologia 85, 74).

use super::aspect::Aspect;
use super::definition::{Compared, Definition, Measure, Networks};
use super::nodf::seconds;
use crate::graph::{Adjacency, Survey, each_overlap};

pub(super) const DEFINITION: Definition = Definition {
    meaning: "The mean of (r_i − S_ij)(r_j − S_ij) over the pairs of the first mode, with r their degrees and S their shared neighbours.",
    measure: Measure::Graph(measure),
    reads: Aspect::Links,
    stored: false,
    compared: Compared::WhenNamed(20, seconds),
    networks: Networks::TwoMode,
};

/// Every pair counts r_i r_j at first. The few that share neighbours are then corrected.
fn measure(graph: &Survey) -> Option<f64> {
    let first = graph.kind.first_mode()?;
    let neighbours = Adjacency::both_ways(graph.nodes, &graph.links);
    let squares: u64 = (0..first).map(|node| (neighbours.of(node).len() as u64).pow(2)).sum();
    let mut sum = ((graph.links.len() as u64).pow(2) - squares) / 2;
    each_overlap(&neighbours, 0..first, graph.keep_going, |[r_i, r_j], shared| {
        sum -= r_i * r_j - (r_i - shared) * (r_j - shared);
    });
    let size = f64::from(first);
    Some(sum as f64 / (size * (size - 1.0) / 2.0))
}
