//! The number of cycles of four links.

use super::aspect::Aspect;
use super::definition::{Compared, Definition, Measure, Networks};
use crate::graph::{Adjacency, Survey};

pub(super) const DEFINITION: Definition = Definition {
    meaning: "The cycles of four links.",
    measure: Measure::Graph(measure),
    reads: Aspect::Links,
    stored: false,
    compared: Compared::ByDefault(10),
    networks: Networks::TwoMode,
};

/// Each cycle is counted from its corner of the highest degree, by the pairs of paths to the opposite corner.
fn measure(graph: &Survey) -> Option<f64> {
    let adjacency = Adjacency::both_ways(graph.nodes, &graph.links);
    let rank = |node: u32| (adjacency.of(node).len(), node);
    let (mut squares, mut paths) = (0, vec![(u32::MAX, 0u64); graph.nodes as usize]);
    for corner in 0..graph.nodes {
        let is_lower = |node: &&u32| rank(**node) < rank(corner);
        for &between in adjacency.of(corner).iter().filter(is_lower) {
            for &opposite in adjacency.of(between).iter().filter(is_lower) {
                let (from, count) = paths[opposite as usize];
                let earlier = if from == corner { count } else { 0 };
                squares += earlier;
                paths[opposite as usize] = (corner, earlier + 1);
            }
        }
    }
    Some(squares as f64)
}
