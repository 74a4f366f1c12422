//! The mean local clustering.

use super::definition::{Definition, Measure, Networks};
use crate::graph::{Adjacency, Survey, degrees_of};

pub(super) const DEFINITION: Definition = Definition {
    meaning: "The mean over all nodes of the share of linked pairs of neighbours; 0 below degree 2.",
    measure: Measure::Graph(measure),
    stored: false,
    compared: Some(8),
    networks: Networks::Undirected,
};

fn measure(graph: &Survey) -> Option<f64> {
    let degrees = degrees_of(graph.nodes, &graph.links);
    // Links point to the higher degree, which keeps the lists short and finds each triangle once.
    let rank = |node: u32| (degrees[node as usize], node);
    let upward: Vec<[u32; 2]> =
        graph.links.iter().map(|&[a, b]| if rank(a) < rank(b) { [a, b] } else { [b, a] }).collect();
    let higher = Adjacency::new(graph.nodes, upward.iter().copied());
    let (mut triangles, mut marked_by) = (vec![0u64; degrees.len()], vec![u32::MAX; degrees.len()]);
    for a in 0..graph.nodes {
        higher.of(a).iter().for_each(|&b| marked_by[b as usize] = a);
        for &b in higher.of(a) {
            for &c in higher.of(b).iter().filter(|&&c| marked_by[c as usize] == a) {
                [a, b, c].into_iter().for_each(|corner| triangles[corner as usize] += 1);
            }
        }
    }
    let share = |(&triangles, &degree): (&u64, &u32)| {
        2.0 * triangles as f64 / (f64::from(degree) * (f64::from(degree) - 1.0)).max(1.0)
    };
    Some(triangles.iter().zip(&degrees).map(share).sum::<f64>() / f64::from(graph.nodes))
}
