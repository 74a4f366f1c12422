//! The weighted clustering of Onnela et al. (Phys. Rev. E 71, 065103).

use super::aspect::Aspect;
use super::definition::{Compared, Definition, Measure, Networks};
use crate::graph::{Survey, degrees_of, each_triangle};

pub(super) const DEFINITION: Definition = Definition {
    meaning: "Onnela's mean local clustering: a triangle counts the geometric mean of its link weights, over the largest link weight.",
    measure: Measure::Graph(measure),
    reads: Aspect::LinkWeights,
    stored: false,
    compared: Compared::ByDefault(15),
    networks: Networks::WeightedUndirected,
};

/// The mean over all nodes of c_i = 2 Σ (w_ij w_ik w_jk)^⅓ / [w_max n_i (n_i − 1)], with the sum over the triangles at i.
fn measure(graph: &Survey) -> Option<f64> {
    let weights = graph.link_weights?;
    let largest = weights.iter().copied().reduce(f64::max).filter(|&largest| largest > 0.0)?;
    let roots: Vec<f64> = weights.iter().map(|weight| (weight / largest).cbrt()).collect();
    let degrees = degrees_of(graph.nodes, &graph.links);
    let per_pair: Vec<f64> = degrees.iter().map(|&n| 2.0 / (f64::from(n) * (f64::from(n) - 1.0))).collect();
    let mut sum = 0.0;
    each_triangle(
        graph.nodes,
        &graph.links,
        |link, _| roots[link],
        graph.keep_going,
        |corners, [ab, ac, bc]| {
            sum += ab * ac * bc * corners.iter().map(|&corner| per_pair[corner as usize]).sum::<f64>();
        },
    );
    Some(sum / f64::from(graph.nodes))
}
