//! The distribution of the components' sizes.

use super::aspect::Aspect;
use super::definition::{Compared, Definition, Measure, Networks, Parts};
use crate::graph::Survey;

pub(super) const DEFINITION: Definition = Definition {
    meaning: "For s = 1, 2, 4, …, the share of the nodes whose component has from s to 2s − 1 nodes. Directions do not count.",
    measure: Measure::Parts(Parts {
        keys,
        keys_in_runs: keys,
        absent: 0.0,
        why_none: "",
        label: |size| size.to_string(),
        measure,
        remarks: |_, _| Vec::new(),
    }),
    reads: Aspect::Links,
    stored: false,
    compared: Compared::WhenNamed(27, |_| 0.0),
    networks: Networks::All,
};

fn keys(graph: &Survey) -> Vec<u32> {
    let largest = graph.clusters().sizes().max().unwrap_or(1);
    (0..=largest.ilog2()).map(|octave| 1 << octave).collect()
}

fn measure(graph: &Survey, least_sizes: &[u32]) -> Vec<f64> {
    let mut nodes_by_octave = [0; u32::BITS as usize];
    for size in graph.clusters().sizes() {
        nodes_by_octave[size.ilog2() as usize] += size;
    }
    least_sizes.iter().map(|size| f64::from(nodes_by_octave[size.ilog2() as usize]) / f64::from(graph.nodes)).collect()
}
