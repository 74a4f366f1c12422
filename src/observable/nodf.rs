//! Nestedness, as NODF of Almeida-Neto et al. (Oikos 117, 1227).

use super::aspect::Aspect;
use super::definition::{Compared, Definition, Measure, Networks};
use super::extent::Extent;
use crate::graph::{Adjacency, Survey, each_overlap};

pub(super) const DEFINITION: Definition = Definition {
    meaning: "Nestedness from 0 to 100: over the pairs within each mode, the share of the poorer node's neighbours that the richer has too; 0 for equal degrees.",
    measure: Measure::Graph(measure),
    reads: Aspect::Links,
    stored: false,
    compared: Compared::WhenNamed(19, seconds),
    networks: Networks::TwoMode,
};

/// For all the shared neighbours, which take one step for each path of two links.
pub(super) fn seconds(graph: Extent) -> f64 {
    const SECONDS_PER_PATH: f64 = 4e-9;
    SECONDS_PER_PATH * graph.squared_degrees
}

fn measure(graph: &Survey) -> Option<f64> {
    let first = graph.kind.first_mode()?;
    let neighbours = Adjacency::both_ways(graph.nodes, &graph.links);
    let mut sum = 0.0;
    let mut pairs = 0.0;
    for mode in [0..first, first..graph.nodes] {
        let size = mode.len() as f64;
        pairs += size * (size - 1.0) / 2.0;
        each_overlap(&neighbours, mode, graph.keep_going, |[r_i, r_j], shared| {
            if r_i != r_j {
                sum += shared as f64 / r_i.min(r_j) as f64;
            }
        });
    }
    Some(100.0 * sum / pairs)
}
