//! Graphs whose degrees force some of their links.

use super::lists::{Links, all_like, assert_drawn_by_weight, sorted};
use super::*;
use crate::rewire::problem::Problem;
use crate::rewire::split::split;
use rand::RngExt;

/// A small graph with a threshold between its hubs and the rest, and some noise.
fn nearly_nested(kind: Kind, nodes: u32, rng: &mut crate::random::Rng) -> Graph {
    let fitness: Vec<[f64; 2]> = (0..nodes).map(|_| [rng.random(), rng.random()]).collect();
    let second = usize::from(kind == Kind::Directed);
    let mut links = Vec::new();
    for (a, b) in (0..nodes).flat_map(|a| (0..nodes).map(move |b| (a, b))) {
        let may_link = match kind {
            Kind::TwoMode(first) => a < first && first <= b,
            _ => a < b || (kind == Kind::Directed && a != b),
        };
        if may_link && fitness[a as usize][0] + fitness[b as usize][second] + rng.random_range(-0.4..0.4) > 1.0 {
            links.push([a, b]);
        }
    }
    Graph::new(nodes, links)
}

#[test]
fn the_parts_together_have_exactly_the_graphs_of_the_whole_and_draw_them_uniformly() {
    let mut rng = crate::random::stream(1, "split");
    for (kind, nodes) in [(Kind::Undirected, 10), (Kind::Directed, 6), (Kind::TwoMode(5), 11)] {
        let mut splits = 0;
        let mut drawn = 0;
        for _ in 0..3000 {
            if splits >= 200 && drawn == 3 {
                break;
            }
            let graph = nearly_nested(kind, nodes, &mut rng);
            let rule = Rule::degrees(&graph, kind);
            let (problem, links) = Problem::of(rule.clone());
            let Some(split) = split(&problem, &links) else { continue };
            splits += 1;
            let all = all_like(&graph, kind);
            assert!(all.iter().all(|links| split.forced.iter().all(|link| links.contains(link))), "{graph:?}");
            if split.rules.len() > 1 && all.len() <= 24 && drawn < 3 {
                drawn += 1;
                let weights = all.into_iter().map(|links: Links| (links, 1.0));
                assert_drawn_by_weight(
                    each(&copies_on(None, &graph, rule, 1), 16_000, sorted),
                    weights,
                    &format!("{graph:?}"),
                );
            } else if splits <= 40 && all.len() <= 24 {
                let mut reached = each(&copies_on(None, &graph, rule, 1), 400, sorted);
                reached.sort_unstable();
                reached.dedup();
                assert!(reached.len() == all.len() && reached.iter().all(|links| all.contains(links)), "{graph:?}");
            }
        }
        assert!(splits >= 40 && drawn == 3, "{kind:?}: {splits}, {drawn}");
    }
}
