//! The distribution of the distances.

use super::aspect::Aspect;
use super::definition::{Compared, Definition, Measure, Networks, Parts};
use super::extent::Extent;
use crate::graph::Survey;

pub(super) const DEFINITION: Definition = Definition {
    meaning: "Of the ordered pairs that a path joins, the share at each distance.",
    measure: Measure::Parts(Parts {
        keys,
        keys_in_runs: keys,
        absent: 0.0,
        why_none: "no path joins two nodes",
        label: |distance| distance.to_string(),
        measure,
        remarks: |_, _| Vec::new(),
    }),
    reads: Aspect::Links,
    stored: false,
    compared: Compared::WhenNamed(26, seconds),
    networks: Networks::All,
};

/// For all the distances.
pub(super) fn seconds(graph: Extent) -> f64 {
    const SECONDS_PER_SOURCE_AND_LINK: f64 = 3e-10;
    /// In a tree the searches seldom reach a node at the same step, and so share little work.
    const IN_A_TREE: f64 = 10.0;
    let slowness = if graph.is_tree { IN_A_TREE } else { 1.0 };
    slowness * SECONDS_PER_SOURCE_AND_LINK * graph.sources * (graph.nodes + graph.links)
}

fn keys(graph: &Survey) -> Vec<u32> {
    (1..=graph.distances().count() as u32).collect()
}

fn measure(graph: &Survey, distances: &[u32]) -> Vec<f64> {
    let pairs: Vec<f64> = graph.distances().map(|(_, pairs)| pairs).collect();
    let joined: f64 = pairs.iter().sum();
    distances.iter().map(|&distance| pairs.get(distance as usize - 1).map_or(0.0, |pairs| pairs / joined)).collect()
}
