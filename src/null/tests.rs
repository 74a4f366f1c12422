//! Each kind of null against the full list of its graphs, by χ², and the statistics against their definitions.

use super::copies::{Copies, LANES};
use super::*;
use crate::graph::Components;
use crate::graph::Kind;
use crate::monitor::Gauge;
use statrs::distribution::{ChiSquared, ContinuousCDF};
use std::collections::BTreeMap;

type Links = Vec<[u32; 2]>;

/// Every simple graph of this kind with the degrees of `like`.
fn all_like(like: &Graph, kind: Kind, is_connected: bool) -> Vec<Links> {
    let nodes = like.nodes() as u32;
    let may_link = |&[a, b]: &[u32; 2]| match kind {
        Kind::Undirected => a < b,
        Kind::Directed => a != b,
        Kind::TwoMode(first) => a < first && first <= b,
    };
    let pairs: Links = (0..nodes).flat_map(|a| (0..nodes).map(move |b| [a, b])).filter(may_link).collect();
    let degrees = |links: &[[u32; 2]]| {
        let mut degrees = vec![[0; 2]; nodes as usize];
        links.iter().for_each(|&[a, b]| {
            degrees[a as usize][0] += 1;
            degrees[b as usize][usize::from(kind == Kind::Directed)] += 1;
        });
        degrees
    };
    let masks = (0..1u32 << pairs.len()).filter(|mask| mask.count_ones() as usize == like.links().len());
    let graphs = masks
        .map(|mask| (0..).zip(&pairs).filter(|(at, _)| mask >> at & 1 == 1).map(|(_, pair)| *pair).collect::<Links>());
    graphs
        .filter(|links| {
            degrees(links) == degrees(like.links()) && (!is_connected || Components::of(nodes, links).count == 1)
        })
        .collect()
}

#[test]
fn every_kind_of_copy_is_uniform() {
    let ring = |nodes: u32| (0..nodes).map(|node| [node, (node + 1) % nodes]).collect::<Links>();
    for (nodes, links, kind, is_connected, count) in [
        (5, vec![[0, 1], [1, 2], [2, 3], [3, 0], [0, 4], [1, 4]], Kind::Undirected, false, 7),
        (6, ring(6), Kind::Undirected, false, 70),
        (6, ring(6), Kind::Undirected, true, 60),
        (7, vec![[0, 1], [1, 2], [2, 0], [0, 3], [3, 4], [4, 5], [1, 6]], Kind::Undirected, true, 0),
        (6, vec![[0, 1], [1, 2], [2, 3], [2, 4], [4, 5]], Kind::Undirected, true, 12),
        (3, ring(3), Kind::Directed, false, 2),
        (4, ring(4), Kind::Directed, false, 9),
        (5, vec![[0, 1], [1, 2], [2, 0], [0, 3], [3, 4], [4, 0], [1, 3]], Kind::Directed, false, 0),
        (7, vec![[0, 3], [0, 4], [0, 5], [1, 3], [1, 6], [2, 4], [2, 3]], Kind::TwoMode(3), false, 0),
    ] {
        let (graph, gauge) = (Graph::new(nodes, links), Gauge::default());
        let mut visits: BTreeMap<Links, f64> =
            all_like(&graph, kind, is_connected).into_iter().map(|links| (links, 0.0)).collect();
        assert!(visits.len() > 1 && (count == 0 || visits.len() == count), "{graph:?}: {}", visits.len());
        let copies = Copies::new(&graph, kind, is_connected, 1, &gauge).unwrap();
        assert!(!copies.is_unique && copies.warning.is_none(), "{graph:?}");
        for mut lane in (0..LANES).map(|index| copies.lane(index)) {
            for _ in 0..3000 {
                let mut links = lane.next(&gauge).unwrap().graph().links().to_vec();
                links.sort_unstable();
                *visits.get_mut(&links).expect("a copy has other degrees") += 1.0;
            }
        }
        let p_value = |skew: f64| {
            let weights = || [1.0, skew].into_iter().cycle().take(visits.len());
            let scale = visits.values().sum::<f64>() / weights().sum::<f64>();
            let chi2 = visits
                .values()
                .zip(weights())
                .map(|(seen, weight)| (seen - weight * scale).powi(2) / (weight * scale))
                .sum();
            ChiSquared::new(visits.len() as f64 - 1.0).unwrap().sf(chi2)
        };
        assert!(p_value(1.0) > 1e-4 && p_value(1.2) < 1e-6, "{graph:?}: {}", p_value(1.0));
    }
}

#[test]
fn uniqueness_and_the_statistics_equal_their_definitions() {
    use rand::{RngExt, SeedableRng};
    let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
    for (kind, nodes) in
        [(Kind::Undirected, 5), (Kind::Directed, 4), (Kind::TwoMode(3), 6)].into_iter().cycle().take(900)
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
        assert_eq!(
            unique::is_unique(&crate::graph::Slots::new(&graph, kind)),
            all_like(&graph, kind, false).len() == 1,
            "{graph:?}"
        );

        let has = |a: u32, b: u32| {
            graph.links().contains(&[a, b]) || (kind != Kind::Directed && graph.links().contains(&[b, a]))
        };
        let count = |test: &dyn Fn([u32; 4]) -> bool| {
            (0..nodes.pow(4)).filter(|code| test([0, 1, 2, 3].map(|at| code / nodes.pow(at) % nodes))).count() as f64
        };
        let (degrees, statistics) = (graph.degrees(), Statistics::new(kind, None, &[]).unwrap());
        let is_core = |set: u32, k: usize| {
            (0..nodes)
                .filter(|a| set >> a & 1 == 1)
                .all(|a| (0..nodes).filter(|&b| set >> b & 1 == 1 && has(a, b)).count() >= k)
        };
        for (name, found) in statistics.names().zip(statistics.measure(&graph).unwrap()) {
            let right = match name {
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
                _ => continue,
            };
            assert!((found - right).abs() < 1e-12, "{name} of {graph:?}");
        }
    }
}
