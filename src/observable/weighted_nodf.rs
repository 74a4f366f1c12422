//! Nestedness of link weights, as in Almeida-Neto and Ulrich (Environ. Model. Softw. 26, 173).

use super::aspect::Aspect;
use super::definition::{Compared, Definition, Measure, Networks};
use super::nodf::seconds;
use crate::graph::{Adjacency, Survey, degrees_of};

pub(super) const DEFINITION: Definition = Definition {
    meaning: "Nestedness from 0 to 100: over the pairs within each mode, the share of the poorer node's links that are lighter than the richer one's; 0 for equal degrees.",
    measure: Measure::Graph(measure),
    reads: Aspect::LinkWeights,
    stored: false,
    compared: Compared::WhenNamed(44, seconds),
    networks: Networks::WeightedTwoMode,
};

fn measure(graph: &Survey) -> Option<f64> {
    let first = graph.kind.first_mode()?;
    let degrees = degrees_of(graph.nodes, &graph.links);
    let weighted = graph.links.iter().zip(graph.link_weights?);
    let ends = weighted
        .flat_map(|(&[a, b], &weight)| [(a, (degrees[b as usize], weight)), (b, (degrees[a as usize], weight))]);
    let neighbours = Adjacency::of_entries(graph.nodes, ends);
    let mut sum = 0.0;
    for shared in (0..graph.nodes).take_while(|_| (graph.keep_going)()) {
        let links = neighbours.of(shared);
        for &(degree, weight) in links {
            let richer_and_heavier = links.iter().filter(|other| (other.0 > degree) & (other.1 > weight)).count();
            sum += richer_and_heavier as f64 / f64::from(degree);
        }
    }
    let pairs: f64 = [first, graph.nodes - first].map(f64::from).iter().map(|size| size * (size - 1.0) / 2.0).sum();
    Some(100.0 * sum / pairs)
}
