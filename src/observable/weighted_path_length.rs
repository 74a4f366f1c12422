//! The mean distance, where heavier links are shorter.

use super::aspect::Aspect;
use super::definition::{Compared, Definition, Measure, Networks};
use super::extent::Extent;
use crate::graph::{Adjacency, Survey};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub(super) const DEFINITION: Definition = Definition {
    meaning: "The mean distance over the ordered pairs that a path joins, with 1/weight as a link's length.",
    measure: Measure::JoinedPairs(measure),
    reads: Aspect::LinkWeights,
    stored: false,
    compared: Compared::WhenNamed(16, seconds),
    networks: Networks::Weighted,
};

fn seconds(graph: Extent) -> f64 {
    const SECONDS_PER_NODE: f64 = 1e-7;
    const SECONDS_PER_LINK: f64 = 1e-8;
    graph.nodes * (SECONDS_PER_NODE * graph.nodes + SECONDS_PER_LINK * graph.links)
}

/// Dijkstra's algorithm from every node. The link weights must be above 0.
fn measure(graph: &Survey) -> Option<f64> {
    let weighted = graph.links.iter().zip(graph.link_weights?);
    let directions = if graph.kind.is_directed() { 1 } else { 2 };
    let steps = weighted.flat_map(|(&[a, b], weight)| {
        [(a, (b, weight.recip())), (b, (a, weight.recip()))].into_iter().take(directions)
    });
    let neighbours = Adjacency::of_entries(graph.nodes, steps);

    let mut sum = 0.0;
    let mut pairs = 0u64;
    let mut distances = vec![0.0; graph.nodes as usize];
    // The bits of positive numbers are in the order of the numbers.
    let mut nearest_first = BinaryHeap::new();
    for source in (0..graph.nodes).take_while(|_| (graph.keep_going)()) {
        distances.fill(f64::INFINITY);
        distances[source as usize] = 0.0;
        nearest_first.push(Reverse((0f64.to_bits(), source)));
        while let Some(Reverse((bits, node))) = nearest_first.pop() {
            let distance = f64::from_bits(bits);
            if distance > distances[node as usize] {
                continue;
            }
            sum += distance;
            pairs += u64::from(node != source);
            for &(neighbour, length) in neighbours.of(node) {
                let further = distance + length;
                if further < distances[neighbour as usize] {
                    distances[neighbour as usize] = further;
                    nearest_first.push(Reverse((further.to_bits(), neighbour)));
                }
            }
        }
    }
    Some(sum / pairs as f64)
}
