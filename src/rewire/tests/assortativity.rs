//! Graphs of a given mean assortativity.

use super::lists::{all_like, assert_drawn_by_weight, sorted};
use super::*;
use crate::error::Error;

fn small() -> Graph {
    Graph::new(7, vec![[0, 1], [0, 2], [0, 3], [0, 4], [1, 2], [1, 5], [2, 6], [3, 4]])
}

fn coupled(graph: &Graph, aim: f64) -> Result<(Copies, crate::rewire::assortativity::Coupled), Error> {
    Copies::with_assortativity(graph.nodes(), Rule::degrees(graph, Kind::Undirected), aim, 1, &|| true)
}

#[test]
fn they_have_their_exact_weights_and_their_mean() {
    let graph = small();
    let (all, degrees) = (all_like(&graph, Kind::Undirected), graph.degrees());
    let assortativity = |links: &Vec<[u32; 2]>| Graph::new(7, links.clone()).structure().assortativity.unwrap();
    let free = all.iter().map(assortativity).sum::<f64>() / all.len() as f64;
    for aim in [free - 0.1, free + 0.15] {
        let (copies, found) = coupled(&graph, aim).unwrap();
        let weight = |links: &Vec<[u32; 2]>| {
            (found.coupling
                * links.iter().map(|&[a, b]| f64::from(degrees[a as usize] * degrees[b as usize])).sum::<f64>())
            .exp()
        };
        let exact = all.iter().map(|links| weight(links) * assortativity(links)).sum::<f64>()
            / all.iter().map(weight).sum::<f64>();
        assert!((exact - aim).abs() < 0.01, "{exact} for {aim}");
        let weights = all.iter().map(|links| (links.clone(), weight(links)));
        assert_drawn_by_weight(each(&copies, 24_000, sorted), weights, &format!("assortativity {aim}"));
    }
}

#[test]
fn a_mean_beyond_their_reach_is_refused_with_the_range() {
    let values: Vec<f64> = all_like(&small(), Kind::Undirected)
        .into_iter()
        .map(|links| Graph::new(7, links).structure().assortativity.unwrap())
        .collect();
    let [least, most] = [f64::min, f64::max].map(|extreme| values.iter().copied().reduce(extreme).unwrap());
    let error = coupled(&small(), 0.99).err().unwrap().to_string();
    assert!(error.contains(&format!("from {least:.3} to {most:.3}")), "{error}");
}
