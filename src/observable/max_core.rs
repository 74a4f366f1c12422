//! The deepest core.

use super::aspect::Aspect;
use super::definition::{Compared, Definition, Measure, Networks};
use crate::graph::{Adjacency, Survey, degrees_of};

pub(super) const DEFINITION: Definition = Definition {
    meaning: "The largest k with a k-core: a set of nodes that each have k or more neighbours in it.",
    measure: Measure::Graph(measure),
    reads: Aspect::Links,
    stored: false,
    compared: Compared::ByDefault(9),
    networks: Networks::Undirected,
};

fn measure(graph: &Survey) -> Option<f64> {
    Some(cores(graph).into_iter().max().unwrap_or(0).into())
}

/// By node. It peels off the nodes of degree k or less for k = 0, 1, 2, … until none is left.
pub(super) fn cores(graph: &Survey) -> Vec<u32> {
    let pairs = graph.linked_pairs();
    let adjacency = Adjacency::both_ways(graph.nodes, &pairs);
    let mut degrees = degrees_of(graph.nodes, &pairs);
    let mut left: Vec<u32> = (0..graph.nodes).collect();
    while let Some(core) = left.iter().map(|&node| degrees[node as usize]).min() {
        let mut peeled: Vec<u32> = left.iter().copied().filter(|&node| degrees[node as usize] == core).collect();
        while let Some(node) = peeled.pop() {
            for &other in adjacency.of(node) {
                let degree = &mut degrees[other as usize];
                if *degree > core {
                    *degree -= 1;
                    peeled.extend((*degree == core).then_some(other));
                }
            }
        }
        left.retain(|&node| degrees[node as usize] > core);
    }
    degrees
}
