//! The weighted rich-club coefficient of Opsahl et al. (Phys. Rev. Lett. 101, 168702).

use super::aspect::Aspect;
use super::definition::{Compared, Definition, Measure, Networks, Parts};
use super::rich_club::CLUBS;
use crate::graph::{Survey, degrees_of};

pub(super) const DEFINITION: Definition = Definition {
    meaning: "The link weight among the nodes of degree above k, over that of as many of the heaviest links.",
    measure: Measure::Parts(Parts { measure, ..CLUBS }),
    reads: Aspect::LinkWeights,
    stored: false,
    compared: Compared::WhenNamed(42, |_| 0.0),
    networks: Networks::WeightedUndirected,
};

fn measure(graph: &Survey, keys: &[u32]) -> Vec<f64> {
    let weights = graph.link_weights.unwrap_or_default();
    let degrees = degrees_of(graph.nodes, &graph.links);
    let poorer_ends: Vec<u32> =
        graph.links.iter().map(|&[a, b]| degrees[a as usize].min(degrees[b as usize])).collect();
    let mut heaviest_first = weights.to_vec();
    heaviest_first.sort_unstable_by(|a, b| b.total_cmp(a));
    let share = |&k: &u32| {
        let mut links = 0;
        let mut in_the_club = 0.0;
        for (_, weight) in poorer_ends.iter().zip(weights).filter(|&(&degree, _)| degree > k) {
            links += 1;
            in_the_club += weight;
        }
        in_the_club / heaviest_first[..links].iter().sum::<f64>()
    };
    keys.iter().map(share).collect()
}
