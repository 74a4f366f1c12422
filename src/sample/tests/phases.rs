//! Weights with several phases, and with gaps: the right answer, or word that there is none.

use super::mixture::Mixture;
use super::*;
use crate::error::Error;
use crate::model::DegreeCount;
use crate::monitor::Messages;
use crate::sample::Sampler;

fn input(name: &str, nodes: usize) -> Model {
    let weights = format!("file:{}/tests/data/inputs/{name}", env!("CARGO_MANIFEST_DIR")).parse().unwrap();
    Model::new(Ensemble::Simple, weights, nodes).unwrap()
}

/// The mean number of nodes of degree `edge` or more, over two chains.
fn hubs(model: &Model, edge: u32, sweeps: u64) -> Option<Estimate> {
    let plan = plan(model.clone(), Method::Auto, sweeps);
    let phases = Phases::of(&plan, Goal::Means, &|| true).unwrap();
    assert_eq!(phases.doubt, None, "{model}");
    let count = |histogram: Vec<DegreeCount>| {
        histogram.iter().filter(|row| row.degree >= edge).map(|row| f64::from(row.nodes)).sum()
    };
    let series = crate::jobs::threads::map(2, 2, |index| {
        let mut chain = phases.chain(&plan, index as u32);
        chain.equilibrate(&|| true);
        let next = |_| {
            chain.skip(1, &|| true);
            count(chain.histogram())
        };
        (0..sweeps).map(next).collect::<Vec<f64>>()
    });
    Estimate::of(&series)
}

#[test]
#[ignore = "slow"]
fn two_peaks_get_their_exact_number_of_hubs() {
    let found = hubs(&input("two-peaks-weights.txt", 1000), 31, 3000);
    assert!(pull(found, 14.98, 0.005) < 4.0 && (found.unwrap().variance.sqrt() - 0.65).abs() < 0.05, "{found:?}");
    for (share, means, nodes, links, edge) in
        [(0.03, [1.0, 60.0], 200, 280, 15), (0.01, [2.0, 90.0], 300, 400, 22), (0.1, [0.5, 50.0], 150, 400, 12)]
    {
        let mixture = Mixture { share, means, nodes, links };
        let (model, exact) = (mixture.model(), mixture.exact().hubs);
        let found = hubs(&model, edge, 8000);
        println!("{model}: {found:?} for {exact}");
        assert!(pull(found, exact, 1e-3) < 4.0, "{model}: {found:?} for {exact}");
        let wrong = Mixture { share: 4.0 * share, ..mixture }.exact().hubs;
        assert!(pull(found, wrong, 1e-3) > 4.0, "{model}: the control passed");
    }
}

#[test]
#[ignore = "takes about half a minute"]
fn a_far_peak_gets_its_rare_phase_too() {
    let found = hubs(&input("far-peak-weights.txt", 1000), 31, 15_000);
    // Chains that kept their three hubs would have the error 0, and fail. The control has four times the odds of two.
    assert!(pull(found, 2.964, 5e-4) < 4.0 && pull(found, 2.870, 0.0) > 4.0, "{found:?}");
}

#[test]
fn a_star_that_no_chain_leaves_is_named() {
    for (weights, nodes) in [("power:10", 1000), ("power:30", 500)] {
        let model = Model::with_links(Ensemble::Simple, weights.parse().unwrap(), nodes, nodes).unwrap();
        match Sampler::new(&model, 1).try_sample(&mut Messages::default()) {
            Ok(graph) => assert!(graph.degrees().iter().any(|&n| n as usize > nodes - 30), "{model}"),
            Err(error) => assert!(matches!(&error, Error::Unreachable(text) if text.contains("on one hub")), "{error}"),
        }
    }
}

#[test]
fn any_gaps_are_sampled() {
    let sparse = Model::with_links(Ensemble::Simple, on(&[1, 2, 5]), 12, 12).unwrap();
    let found = estimates(&plan(sparse, Method::Auto, 60_000))[Observable::SecondMoment as usize];
    assert!(pull(found, 5.712_835, 0.0) < 4.0 && pull(found, 5.890_293, 0.0) > 4.0, "{found:?}");
    let karate = input("karate-degrees.txt", 34);
    let graph = Sampler::new(&karate, 1).try_sample(&mut Messages::default()).unwrap();
    assert!(graph.degrees().iter().all(|&n| karate.weights().ln_weight(n).is_finite()));
}

#[test]
fn several_condensates_are_drawn_independently() {
    let model = Model::with_links(Ensemble::Multi, "power:12,max=300".parse().unwrap(), 1000, 1000).unwrap();
    let histograms: Vec<_> = Sampler::new(&model, 1).take(2000).map(|graph| graph.histogram()).collect();
    let moments: Vec<f64> =
        histograms.iter().map(|histogram| crate::model::mean_over_nodes(histogram, |n| n * n)).collect();
    let found = Estimate::of(&[moments]);
    assert!(pull(found, 262.40, 0.005) < 4.0 && pull(found, 264.4, 0.0) > 4.0, "{found:?}");
    assert!(histograms.windows(2).all(|pair| pair[0] != pair[1]));
}
