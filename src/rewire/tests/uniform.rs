//! Every structure gives each graph equally often.

use super::lists::{Links, all_like, assert_drawn_by_weight, sorted};
use super::*;
use crate::graph::Components;
use crate::random::stream;
use crate::rewire::mixing::Gap;
use crate::rewire::problem::Problem;
use rand::RngExt;

const COPIES: usize = 24_000;

fn ring(nodes: u32) -> Links {
    (0..nodes).map(|node| [node, (node + 1) % nodes]).collect()
}

/// With the number of graphs where it is known. In the others hardly two nodes have the same degrees, so that the
/// permutation of such nodes does not do the chain's work.
fn free_cases() -> Vec<(Graph, Kind, Option<usize>)> {
    let uneven = vec![[0, 1], [0, 2], [0, 3], [0, 4], [0, 5], [1, 2], [1, 3], [1, 6], [2, 4], [3, 5], [2, 7]];
    vec![
        (Graph::new(5, vec![[0, 1], [1, 2], [2, 3], [3, 0], [0, 4], [1, 4]]), Kind::Undirected, Some(7)),
        (Graph::new(6, ring(6)), Kind::Undirected, Some(70)),
        (Graph::new(8, uneven), Kind::Undirected, None),
        (Graph::new(3, ring(3)), Kind::Directed, Some(2)),
        (Graph::new(4, ring(4)), Kind::Directed, Some(9)),
        (Graph::new(5, vec![[0, 1], [1, 2], [2, 0], [0, 3], [3, 4], [4, 0], [1, 3]]), Kind::Directed, None),
        (Graph::new(4, vec![[0, 2], [1, 3]]), Kind::TwoMode(2), Some(2)),
        (Graph::new(8, vec![[0, 4], [0, 5], [0, 6], [1, 4], [1, 7], [2, 5], [2, 4], [3, 6]]), Kind::TwoMode(4), None),
    ]
}

#[test]
fn copies_are_uniform() {
    for (graph, kind, count) in free_cases() {
        let all = all_like(&graph, kind);
        assert!(count.is_none_or(|count| all.len() == count), "{graph:?}: {}", all.len());
        for structure in STRUCTURES {
            let copies = copies_on(Some(structure), &graph, Rule::degrees(&graph, kind), 1);
            assert!(copies.freedom == Freedom::Moves && copies.warning().is_none(), "{graph:?}");
            let weights = all.iter().map(|links| (links.clone(), 1.0));
            assert_drawn_by_weight(each(&copies, COPIES, sorted), weights, &format!("{structure:?} on {graph:?}"));
        }
    }
}

/// No pilot asks for near rounds on graphs as small as these.
#[test]
fn so_are_chains_with_near_rounds_and_no_permutation() {
    for (graph, kind, _) in free_cases().into_iter().filter(|(graph, ..)| graph.nodes() > 3) {
        let (problem, start) = Problem::of(Rule::degrees(&graph, kind));
        let all = all_like(&Graph::new(problem.nodes, start.clone()), kind);
        for structure in STRUCTURES {
            let (mut chain, mut rng) = (structure.chain(&problem, &start), stream(1, "near"));
            let next = |_| {
                Gap { rounds: 30, has_near_rounds: true }.pass(&mut *chain, &problem, &mut rng, &|| true);
                sorted(Graph::new(problem.nodes, chain.links().iter().map(|&link| problem.in_order(link)).collect()))
            };
            let weights = all.iter().map(|links| (links.clone(), 1.0));
            assert_drawn_by_weight((0..COPIES).map(next).collect(), weights, &format!("{structure:?} on {graph:?}"));
        }
    }
}

#[test]
fn connected_copies_are_uniform() {
    for (nodes, links, count) in [
        (6, ring(6), Some(60)),
        (7, vec![[0, 1], [1, 2], [2, 0], [0, 3], [3, 4], [4, 5], [1, 6]], None),
        (6, vec![[0, 1], [1, 2], [2, 3], [2, 4], [4, 5]], Some(12)),
    ] {
        let graph = Graph::new(nodes, links);
        let mut all = all_like(&graph, Kind::Undirected);
        all.retain(|links| Components::of(nodes, links).count == 1);
        assert!(count.is_none_or(|count| all.len() == count), "{graph:?}: {}", all.len());
        for structure in STRUCTURES.into_iter().chain([Structure::Connected { window: 3 }]) {
            let copies = copies_on(Some(structure), &graph, Rule::degrees(&graph, Kind::Undirected).connected(true), 1);
            let weights = all.iter().map(|links| (links.clone(), 1.0));
            assert_drawn_by_weight(each(&copies, COPIES, sorted), weights, &format!("{structure:?} on {graph:?}"));
        }
    }
}

fn random_graph(kind: Kind, nodes: u32, links: usize, rng: &mut crate::random::Rng) -> Graph {
    let link = |_| match kind {
        Kind::TwoMode(first) => [rng.random_range(0..first), rng.random_range(first..nodes)],
        _ => [0; 2].map(|_| rng.random_range(0..nodes)),
    };
    let mut graph = Graph::new(nodes, (0..links).map(link).collect());
    graph.make_simple(kind == Kind::Directed);
    graph
}

#[test]
fn a_network_is_called_the_only_one_exactly_when_it_is() {
    let mut rng = stream(1, "rigid");
    for (kind, nodes) in
        [(Kind::Undirected, 5), (Kind::Directed, 4), (Kind::TwoMode(3), 6)].into_iter().cycle().take(300)
    {
        let graph = random_graph(kind, nodes, 10, &mut rng);
        let expected = if all_like(&graph, kind).len() == 1 { Freedom::Rigid } else { Freedom::Moves };
        assert_eq!(copies_on(None, &graph, Rule::degrees(&graph, kind), 1).freedom, expected, "{graph:?}");
    }
}

#[test]
fn plain_and_native_instructions_give_the_same_copies_with_the_same_degrees() {
    let mut rng = stream(1, "instructions");
    for kind in [Kind::Undirected, Kind::Directed, Kind::TwoMode(70)] {
        let graph = random_graph(kind, 200, 6000, &mut rng);
        let [native, plain] = [Instructions::Native, Instructions::Plain].map(|instructions| {
            each(&copies_on(Some(Structure::Rows(instructions)), &graph, Rule::degrees(&graph, kind), 1), 16, |copy| {
                copy
            })
        });
        assert_eq!(native, plain);
        for mut copy in native {
            assert_eq!((copy.degrees(), copy.make_simple(kind == Kind::Directed).repeats), (graph.degrees(), 0));
            assert!(copy.links().len() == graph.links().len() && copy != graph);
        }
    }
}

#[test]
fn a_block_does_not_depend_on_those_before_it() {
    let graph = random_graph(Kind::Undirected, 100, 300, &mut stream(1, "blocks"));
    for structure in STRUCTURES {
        let fresh = || copies_on(Some(structure), &graph, Rule::degrees(&graph, Kind::Undirected), 1);
        let in_order = each(&fresh(), 4 * BLOCK, |copy| copy);
        let mut alone = Vec::new();
        let keep = |copy| {
            alone.push(copy);
            Ok(())
        };
        fresh().each_of_block(3, 5, &|| true, keep).unwrap();
        assert_eq!(alone, in_order[3 * BLOCK..][..5]);
    }
}

/// So many rules that none gets a pilot: the graph's own, and single links elsewhere.
#[test]
fn scraps_are_uniform() {
    let mut without_a_chain = 0;
    for (graph, kind, _) in free_cases() {
        let nodes = graph.nodes() as u32;
        let mut rules = vec![Rule::degrees(&graph, kind)];
        for pair in 0..70 {
            rules.push(Rule::degrees(&Graph::new(nodes + 140, vec![[nodes + 2 * pair, nodes + 2 * pair + 1]]), kind));
        }
        let copies = Copies::new(graph.nodes() + 140, rules, 1, &|| true).unwrap();
        assert!(copies.freedom == Freedom::Moves, "{graph:?}");
        without_a_chain += usize::from(copies.rounds() == 0);
        let own_links = |copy| sorted(copy)[..graph.links().len()].to_vec();
        let weights = all_like(&graph, kind).into_iter().map(|links| (links, 1.0));
        assert_drawn_by_weight(each(&copies, COPIES, own_links), weights, &format!("{graph:?}"));
    }
    assert!(without_a_chain >= 7, "{without_a_chain}");
}
