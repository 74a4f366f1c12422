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

/// Peels off the nodes of degree k or less for k = 0, 1, 2, … until none is left.
fn measure(graph: &Survey) -> Option<f64> {
    let pairs = graph.linked_pairs();
    let adjacency = Adjacency::both_ways(graph.nodes, &pairs);
    let mut degrees = degrees_of(graph.nodes, &pairs);
    let (mut left, mut core): (Vec<u32>, u32) = ((0..graph.nodes).collect(), 0);
    while let Some(least) = left.iter().map(|&node| degrees[node as usize]).min() {
        core = least;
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
    Some(core.into())
}
