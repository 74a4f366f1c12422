//! The visited graphs against the exact weight of every labelled graph, by χ².

use super::*;
use crate::graph::{Structure, degrees_of};
use crate::stats::chi2_tail;
use statrs::function::factorial::factorial;
use std::collections::BTreeMap;

type Links = Vec<[u32; 2]>;

fn sorted(links: &[[u32; 2]]) -> Links {
    let mut links: Links = links.iter().map(|&[a, b]| [a.min(b), a.max(b)]).collect();
    links.sort_unstable();
    links
}

/// Every labelled graph of a size, loops and repeats allowed or not.
fn all_graphs(nodes: u32, links: usize, multi: bool) -> Vec<Links> {
    let pairs: Links = (0..nodes).flat_map(|a| (a + u32::from(!multi)..nodes).map(move |b| [a, b])).collect();
    (0..links).fold(vec![Vec::new()], |graphs, _| {
        let longer = graphs.iter().flat_map(|graph: &Links| {
            let later =
                pairs.iter().filter(|&pair| graph.last().is_none_or(|last| pair > last || multi && pair == last));
            later.map(|pair| [&graph[..], &[*pair]].concat())
        });
        longer.collect()
    })
}

/// The weights from the ensembles' definitions, with p_n multiplied by `distortion` at odd n.
fn exact(model: &Model, distortion: f64) -> BTreeMap<Links, f64> {
    let (nodes, is_tree) = (model.node_count(), model.ensemble() == Ensemble::Tree);
    let graphs = all_graphs(nodes, model.links(), model.ensemble() == Ensemble::Multi).into_iter();
    let weighted = graphs.filter(|links| !is_tree || Structure::of(nodes, links).giant_nodes == 1.0).map(|links| {
        let node = |&n: &u32| {
            model.weights().ln_weight(n).exp()
                * factorial(u64::from(n) - u64::from(is_tree))
                * distortion.powi(n as i32 % 2)
        };
        let loops = links.iter().filter(|[a, b]| a == b).count() as i32;
        let repeats: f64 = links.chunk_by(|a, b| a == b).map(|same| factorial(same.len() as u64)).product();
        let weight = degrees_of(nodes, &links).iter().map(node).product::<f64>() / 2f64.powi(loops) / repeats;
        (links, weight)
    });
    weighted.filter(|graph| graph.1 > 0.0).collect()
}

/// The p-value of the visits. Graphs expected fewer than ten times share a cell.
fn p_value(visits: &BTreeMap<Links, f64>, weights: &BTreeMap<Links, f64>) -> f64 {
    assert!(visits.keys().all(|graph| weights.contains_key(graph)), "a graph without weight was visited");
    let scale = visits.values().sum::<f64>() / weights.values().sum::<f64>();
    let cells = weights.iter().map(|(graph, weight)| (visits.get(graph).copied().unwrap_or(0.0), weight * scale));
    let (mut cells, rare): (Vec<_>, Vec<_>) = cells.partition(|cell| cell.1 >= 10.0);
    cells.extend(rare.into_iter().reduce(|a, b| (a.0 + b.0, a.1 + b.1)));
    chi2_tail(cells.iter().map(|(seen, expected)| (seen - expected).powi(2) / expected).sum(), cells.len() - 1)
}

fn visits(model: &Model, method: Method) -> BTreeMap<Links, f64> {
    let mut chain = Chain::start(&Plan::new(model.clone(), 2).using(method).unwrap(), 1);
    chain.equilibrate(&|| true);
    let mut visits = BTreeMap::new();
    for _ in 0..30_000 {
        chain.skip(chain.gap(), &|| true);
        *visits.entry(sorted(chain.graph().links())).or_default() += 1.0;
    }
    visits
}

#[test]
fn visited_graphs_have_their_exact_weights_and_not_wrong_ones() {
    let spec = |spec: &str| spec.parse::<Weights>().unwrap();
    for (ensemble, weights, nodes, links) in [
        (Ensemble::Simple, spec("scale-free:2.5"), 5, 5),
        (Ensemble::Simple, spec("poisson:2"), 5, 3),
        (Ensemble::Simple, spec("uniform:0-3"), 5, 3),
        (Ensemble::Simple, spec("uniform:2-4"), 6, 8),
        (Ensemble::Multi, spec("scale-free:3"), 4, 4),
        (Ensemble::Multi, spec("uniform:0-3"), 3, 3),
        (Ensemble::Tree, spec("power:2"), 6, 5),
    ] {
        let model = Model::with_links(ensemble, weights, nodes, links).unwrap();
        for method in METHODS {
            let visits = visits(&model, method);
            assert!(p_value(&visits, &exact(&model, 1.0)) > 1e-4, "{model} by {method}");
            assert!(p_value(&visits, &exact(&model, 1.4)) < 1e-6, "{model} by {method}: the control passed");
        }
    }
}

#[test]
fn auto_crosses_gaps_and_moves_forced_degrees() {
    for (ensemble, degrees, nodes, links) in [
        (Ensemble::Simple, &[1, 3, 5][..], 6, 6),
        (Ensemble::Simple, &[0, 1, 4], 8, 4),
        (Ensemble::Simple, &[1, 2, 5], 7, 6),
        (Ensemble::Simple, &[1, 2, 3, 5], 6, 6),
        (Ensemble::Simple, &[2], 6, 6),
        (Ensemble::Multi, &[1, 5], 4, 4),
        (Ensemble::Multi, &[1, 2, 5], 4, 4),
        (Ensemble::Tree, &[1, 2, 5], 6, 5),
    ] {
        let model = Model::with_links(ensemble, on(degrees), nodes, links).unwrap();
        let (visits, exact) = (visits(&model, Method::Auto), exact(&model, 1.0));
        assert!(p_value(&visits, &exact) > 1e-4, "{model} on {degrees:?}");
        if nodes >= 7 {
            // These have several histograms, with a gap between them. A chain that kept to one would be rejected.
            let top = |links: &Links| degrees_of(nodes as u32, links).into_iter().max();
            assert!(visits.keys().map(top).min() < visits.keys().map(top).max(), "{model} on {degrees:?}");
            let skewed = exact
                .iter()
                .map(|(links, weight)| (links.clone(), weight * if top(links) > Some(3) { 2.0 } else { 1.0 }));
            assert!(p_value(&visits, &skewed.collect()) < 1e-6, "{model} on {degrees:?}: the control passed");
        }
    }
}

#[test]
fn gap_weights_give_the_exact_number_of_triangles() {
    // Degrees 1 and 5 at N = 20: the six hubs form a graph H, and the 14 leaves fill their other ends or
    // pair off. Each H counts once for each way to place the leaves.
    let (mut total, mut triangles) = (0.0, 0.0);
    for hubs in (8..=15).flat_map(|links| all_graphs(6, links, false)) {
        let paired = 14 - (30 - 2 * hubs.len() as u64);
        let places: f64 = degrees_of(6, &hubs).iter().map(|&n| factorial(u64::from(5 - n))).product();
        let weight = 1.0 / (places * factorial(paired / 2) * 2f64.powi(paired as i32 / 2));
        total += weight;
        triangles += weight * Structure::of(6, &hubs).triangles as f64;
    }
    let model = Model::with_links(Ensemble::Simple, on(&[1, 5]), 20, 22).unwrap();
    let found = estimates(&plan(model.clone(), Method::Auto, 100_000));
    assert!(pull(found[Observable::Triangles as usize], triangles / total, 0.0) < 4.0);
    assert!(Plan::new(model, 1).using(Method::Metropolis).unwrap_err().to_string().contains("cannot move"));
}

#[test]
fn every_small_model_exists_exactly_when_a_graph_does_and_then_samples() {
    for (ensemble, nodes) in ENSEMBLES.into_iter().flat_map(|ensemble| (2..=5).map(move |nodes| (ensemble, nodes))) {
        for links in 0..=if ensemble == Ensemble::Multi { 4 } else { 10 } {
            let graphs = all_graphs(nodes, links, ensemble == Ensemble::Multi);
            let fits = |graph: &&Links| {
                ensemble != Ensemble::Tree
                    || (links + 1 == nodes as usize && Structure::of(nodes, graph).giant_nodes == 1.0)
            };
            let masks: Vec<u32> = graphs
                .iter()
                .filter(fits)
                .map(|graph| degrees_of(nodes, graph).iter().fold(0, |mask, n| mask | 1 << n))
                .collect();
            for allowed in 1u32..64 {
                let degrees: Vec<u32> = (0..6).filter(|n| allowed >> n & 1 == 1).collect();
                let exists = masks.iter().any(|mask| mask & !allowed == 0);
                match Model::with_links(ensemble, on(&degrees), nodes as usize, links) {
                    Ok(model) => {
                        for plan in METHODS.iter().filter_map(|&method| Plan::new(model.clone(), 3).using(method).ok())
                        {
                            let mut chain = Chain::start(&Plan { burn_in: Some(4), ..plan }, allowed % 3);
                            (0..10).for_each(|_| _ = chain.advance());
                            let graph = chain.graph();
                            assert!(graph.degrees().iter().all(|n| degrees.contains(n)), "{model} on {degrees:?}");
                            assert!(
                                graphs.iter().filter(fits).any(|known| *known == sorted(graph.links())),
                                "{model} on {degrees:?}"
                            );
                        }
                    }
                    Err(crate::error::Error::Impossible(_)) => {
                        assert!(!exists, "{ensemble} {degrees:?} {nodes} {links}")
                    }
                    Err(error) => panic!("{error}"),
                }
            }
        }
    }
}
