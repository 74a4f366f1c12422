//! The statistics against their definitions.

use super::plain::Plain;
use crate::graph::{Graph, Kind, Places};
use crate::null::{Column, Columns, Original, Statistics};
use crate::observable::Observable;

#[test]
fn the_statistics_equal_their_definitions() {
    use rand::{RngExt, SeedableRng};
    let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
    // The threshold is a mean over random orders, so its own file holds each order to the definition.
    let mut exact = Observable::compared();
    exact.retain(|&statistic| statistic != Observable::PercolationThreshold);
    let mut untested = exact.clone();
    for (kind, nodes) in [(Kind::Undirected, 5), (Kind::Undirected, 7), (Kind::Directed, 4), (Kind::TwoMode(3), 6)]
        .into_iter()
        .cycle()
        .take(900)
    {
        let mut link = |_| {
            if kind == Kind::TwoMode(3) {
                [rng.random_range(0..3), rng.random_range(3..6)]
            } else {
                [0; 2].map(|_| rng.random_range(0..nodes))
            }
        };
        let mut graph = Graph::new(nodes, (0..10).map(&mut link).collect());
        _ = if kind == Kind::Directed { graph.simplify_directed() } else { graph.simplify() };
        let has = |a: u32, b: u32| {
            graph.links().contains(&[a, b]) || (kind != Kind::Directed && graph.links().contains(&[b, a]))
        };
        let count = |test: &dyn Fn([u32; 4]) -> bool| {
            (0..nodes.pow(4)).filter(|code| test([0, 1, 2, 3].map(|at| code / nodes.pow(at) % nodes))).count() as f64
        };
        let degrees = graph.degrees();
        let weights = graph.links().iter().map(|_| rng.random_range(0.1..5.0)).collect();
        let graph = graph.clone().with_link_weights(weights).unwrap();
        let groups: Vec<u32> = (0..nodes).map(|_| rng.random_range(0..2)).collect();
        let places =
            Places::Positions((0..nodes).map(|node| [node.into(), (node * node % 5).into(), 0.0]).collect()).into();
        let network = Original { graph: &graph, kind, groups: Some(&groups), places: Some(&places) };
        let survey = network.survey(&graph);
        let suiting = exact.iter().copied().filter(|statistic| statistic.suits(&survey));
        let statistics = Statistics { built_in: suiting.collect(), local: Vec::new(), custom: Vec::new() };
        let plain = Plain::of(network);
        let is_core = |set: u32, k: usize| {
            (0..nodes)
                .filter(|a| set >> a & 1 == 1)
                .all(|a| (0..nodes).filter(|&b| set >> b & 1 == 1 && has(a, b)).count() >= k)
        };
        for Column { name, observed: found, built_in } in
            Columns::of(network, 0, &statistics, &Default::default(), &|| true).unwrap().list
        {
            let right = match name.as_str() {
                "reciprocity" => {
                    count(&|[a, b, c, d]| c + d == 0 && has(a, b) && has(b, a)) / graph.links().len() as f64
                }
                "feed_forward" => count(&|[a, b, c, d]| d == 0 && has(a, b) && has(b, c) && has(a, c)),
                "cycles" => count(&|[a, b, c, d]| d == 0 && has(a, b) && has(b, c) && has(c, a)) / 3.0,
                "squares" => {
                    count(&|[a, b, c, d]| a != c && b != d && has(a, b) && has(b, c) && has(c, d) && has(d, a)) / 8.0
                }
                "max_core" => {
                    (0..nodes as usize).rfind(|&k| (1..1 << nodes).any(|set| is_core(set, k))).unwrap() as f64
                }
                "local_clustering" => {
                    let share = |(node, &n): (u32, &u32)| {
                        count(&|[a, b, c, d]| (a, d) == (node, 0) && has(a, b) && has(a, c) && has(b, c))
                            / f64::from(n * n - n).max(1.0)
                    };
                    (0..).zip(&degrees).map(share).sum::<f64>() / f64::from(nodes)
                }
                _ => plain.value(&name),
            };
            assert!(
                (found - right).abs() < 1e-9 || (found.is_nan() && !right.is_finite()),
                "{name} of {graph:?}: {found}, {right}"
            );
            untested.retain(|&statistic| Some(statistic) != built_in || found == 0.0 || found.is_nan());
        }
    }
    assert_eq!(untested, []);
}
