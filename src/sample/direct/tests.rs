//! The exact draws against full lists. Those that are right only for large N are in `tests/first_graphs.rs`.

use super::*;
use crate::model::Weights;
use crate::random::stream;
use crate::rewire::tests::lists::{Links, assert_drawn_by_weight};

fn drawn(model: Model, degrees: Degrees) -> Vec<Links> {
    let direct = Direct { model, degrees, has_no_parted_hubs: false };
    let mut rng = stream(1, "direct");
    let next = |_| {
        let mut links: Links = direct.graph(&mut rng).links().iter().map(|&[a, b]| [a.min(b), a.max(b)]).collect();
        links.sort_unstable();
        links
    };
    (0..200_000).map(next).collect()
}

/// With three links, loops and repeats included.
fn all_multigraphs(nodes: u32) -> Vec<Links> {
    let pairs: Links = (0..nodes).flat_map(|a| (a..nodes).map(move |b| [a, b])).collect();
    let mut all = Vec::new();
    for first in 0..pairs.len() {
        for second in first..pairs.len() {
            all.extend(pairs[second..].iter().map(|&third| vec![pairs[first], pairs[second], third]));
        }
    }
    all
}

fn factorial(n: usize) -> f64 {
    (1..=n).product::<usize>() as f64
}

#[test]
fn random_pairs_are_erdos_and_renyis_graph() {
    let model = Model::with_links(Ensemble::Simple, "poisson:1".parse().unwrap(), 5, 3).unwrap();
    let is_simple = |links: &Links| links.iter().all(|[a, b]| a != b) && links.windows(2).all(|two| two[0] != two[1]);
    let weights = all_multigraphs(5).into_iter().filter(is_simple).map(|links| (links, 1.0));
    assert_drawn_by_weight(drawn(model, Degrees::OfRandomPairs), weights, "G(5, 3)");
}

#[test]
fn multigraphs_have_their_exact_weights() {
    for p in [[1.0, 2.0, 1.5, 0.7, 0.4], [0.5, 2.0, 0.0, 1.0, 1.0]] {
        let weights = Weights::from_table((0..).zip(p)).unwrap();
        let model = Model::with_links(Ensemble::Multi, weights, 4, 3).unwrap();
        let weight = |links: &Links| {
            let of_node = |&n: &u32| p.get(n as usize).map_or(0.0, |p| p * factorial(n as usize));
            let repeats: f64 = links.chunk_by(|a, b| a == b).map(|copies| factorial(copies.len())).product();
            let loops = links.iter().filter(|[a, b]| a == b).count();
            degrees_of(4, links).iter().map(of_node).product::<f64>() / repeats / f64::from(1 << loops)
        };
        let mut weighed: Vec<(Links, f64)> =
            all_multigraphs(4).into_iter().map(|links| (links.clone(), weight(&links))).collect();
        weighed.retain(|&(_, weight)| weight > 0.0);
        let boxes = Boxes::new(&model, 4).unwrap();
        assert_drawn_by_weight(drawn(model, Degrees::Boxes(boxes)), weighed, &format!("{p:?}"));
    }
}

/// Bollobás and Wormald: the triangles of a large random d-regular graph are Poisson, with the mean (d − 1)³/6.
#[test]
fn regular_graphs_have_the_known_number_of_triangles() {
    const GRAPHS: usize = 1500;
    let model = Model::new(Ensemble::Simple, "uniform:4-4".parse().unwrap(), LEAST_DIRECT_NODES).unwrap();
    let direct = Direct::of(&model, Method::Auto).unwrap();
    let mut rng = stream(1, "regular");
    let mean = (0..GRAPHS).map(|_| direct.graph(&mut rng).structure().triangles as f64).sum::<f64>() / GRAPHS as f64;
    let pull = |expected: f64| (mean - expected).abs() / (expected / GRAPHS as f64).sqrt();
    assert!(pull(4.5) < 3.5 && pull(5.0) > 3.5, "{mean}");
}
