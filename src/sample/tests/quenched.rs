//! The quenched ensemble against exact sums and full lists.

use super::*;
use crate::graph::{Graph, Kind, Survey, havel_hakimi};
use crate::random::stream;
use crate::rewire::tests::lists::{Links, all_like, assert_drawn_by_weight, sorted};
use crate::rewire::{Rule, rewired};
use crate::sample::{Sampler, theory_of};
use crate::theory::Setting;

fn model(ensemble: Ensemble, weights: &str, nodes: usize, links: usize) -> Model {
    Model::with_links(ensemble, weights.parse().unwrap(), nodes, links).unwrap()
}

#[test]
fn its_means_are_the_exact_ones_and_those_of_simple_graphs_are_not() {
    use Observable::{Assortativity, LeafShare, MaxDegree, SecondMoment, Triangles};
    for line in include_str!("../../../tests/data/quenched.tsv").lines().skip(1) {
        let row: Vec<&str> = line.split('\t').collect();
        let worst_pull = |ensemble| {
            let model =
                model(ensemble, &format!("scale-free:{}", row[1]), row[2].parse().unwrap(), row[3].parse().unwrap());
            let found = estimates(&Plan {
                measure_every: if row[2] == "7" { 5 } else { 1000 },
                ..plan(model, Method::Auto, 10_000)
            });
            let known = [MaxDegree, SecondMoment, LeafShare, Triangles, Assortativity].into_iter().zip(&row[4..]);
            known
                .filter_map(|(observable, exact)| Some(pull(found[observable as usize], exact.parse().ok()?, 0.0)))
                .fold(0.0, f64::max)
        };
        assert!(worst_pull(Ensemble::Quenched) < 4.0 && worst_pull(Ensemble::Simple) > 6.0, "{row:?}");
    }
}

/// Each labelled graph weighs ∏ p_n, over the number of graphs with its degrees.
fn weighted_list(model: &Model) -> Vec<(Links, f64)> {
    let nodes = model.node_count();
    let mut list = Vec::new();
    for code in 0..nodes.pow(nodes) {
        let degrees: Vec<u32> = (0..nodes).map(|node| code / nodes.pow(node) % nodes).collect();
        let weight: f64 = degrees.iter().map(|&n| model.weights().ln_weight(n).exp()).product();
        if u64::from(degrees.iter().sum::<u32>()) == model.ends() && weight > 0.0 {
            // Any multigraph with these degrees tells the list what they are.
            let ends: Vec<u32> =
                (0..).zip(&degrees).flat_map(|(node, &n)| std::iter::repeat_n(node, n as usize)).collect();
            let graphs = all_like(&Graph::new(nodes, ends.as_chunks().0.to_vec()), Kind::Undirected);
            let each = weight / graphs.len() as f64;
            list.extend(graphs.into_iter().map(|links| (links, each)));
        }
    }
    list
}

#[test]
fn its_graphs_have_their_exact_weights_and_simple_graphs_do_not() {
    let drawn = |ensemble| {
        let of_seed = |seed: usize| {
            let in_order = |graph: Graph| {
                sorted(Graph::new(6, graph.links().iter().map(|&[a, b]| [a.min(b), a.max(b)]).collect()))
            };
            Sampler::new(&model(ensemble, "power:1,min=1,max=5", 6, 4), seed as u64)
                .take(20_000)
                .map(in_order)
                .collect::<Vec<_>>()
        };
        crate::jobs::threads::map(2, 2, of_seed).concat()
    };
    let list = weighted_list(&model(Ensemble::Quenched, "power:1,min=1,max=5", 6, 4));
    assert_drawn_by_weight(drawn(Ensemble::Quenched), list.clone(), "quenched");
    let simple = drawn(Ensemble::Simple);
    assert!(std::panic::catch_unwind(|| assert_drawn_by_weight(simple, list, "the control")).is_err());
}

#[test]
fn rare_simple_graphs_are_refused_and_the_theory_declines_sooner() {
    let quenched = |weights, nodes, links| model(Ensemble::Quenched, weights, nodes, links);
    let refusal = crate::sample::check_drawable(&quenched("power:4", 1000, 5000)).unwrap_err();
    assert!(refusal.to_string().contains("have a simple graph"), "{refusal}");
    assert!(Plan::new(quenched("uniform:1-3", 100, 100), 1).using(Method::Metropolis).is_err());
    let theory = |model: &Model| theory_of(&Setting::of(model), &|| true);
    assert!(theory(&quenched("scale-free:2.1", 12, 16)).is_err());
    let model = quenched("scale-free:2.5", 500, 500);
    let found = estimates(&Plan { measure_every: 1000, ..plan(model.clone(), Method::Auto, 5000) })
        [Observable::MaxDegree as usize];
    assert!(pull(found, theory(&model).unwrap().max_degree, 0.0) < 4.0, "{found:?}");
}

#[test]
#[ignore = "takes about half a minute"]
fn its_wiring_does_not_move_with_ten_times_the_rounds() {
    const GRAPHS: usize = 40;
    /// Over ten times the rounds that a graph gets, its pilot's included.
    const MORE_ROUNDS: usize = 1500;
    let model = model(Ensemble::Quenched, "scale-free:2.1", 1 << 16, 1 << 16);
    let measured = |links: &[[u32; 2]]| {
        let structure = Survey::new(model.node_count(), links).structure().clone();
        [structure.assortativity.unwrap(), structure.triangles as f64]
    };
    let graphs: Vec<Graph> = Sampler::new(&model, 1).take(GRAPHS).collect();
    let changes = crate::jobs::threads::map(GRAPHS, 2, |at| {
        let (graph, mut rng) = (&graphs[at], stream(at as u64, "longer"));
        let orderly = Graph::new(model.node_count(), havel_hakimi(&graph.histogram()));
        let [longer, unmixed] = [(graph, MORE_ROUNDS), (&orderly, 2)]
            .map(|(start, rounds)| measured(&rewired(Rule::degrees(start, Kind::Undirected), rounds, &mut rng)));
        // Relative changes, since the graphs' own values scatter widely.
        [measured(graph.links()), unmixed]
            .map(|own| [0, 1].map(|at| (own[at] - longer[at]) / (own[at].abs() + longer[at].abs() + 1e-9)))
    });
    for observable in 0..2 {
        let [ours, control] = [0, 1].map(|which| {
            pull(Estimate::of(&[changes.iter().map(|change| change[which][observable]).collect::<Vec<_>>()]), 0.0, 0.0)
        });
        println!("pulls of {ours:.1}, and {control:.1} after two rounds");
        assert!(ours < 4.0 && control > 4.0, "{ours} and {control}");
    }
}
