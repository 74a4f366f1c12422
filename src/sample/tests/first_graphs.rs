//! The very first graph of a seed has the mean and the spread of a long run, in every observable.

use super::*;
use crate::graph::{Graph, Survey};
use crate::observable::{Subject, Values};
use crate::sample::{Direct, LEAST_DIRECT_NODES, Sampler};

const SEEDS: usize = 1000;

fn measured(graph: &Graph) -> Values {
    let survey = Survey::new(graph.nodes() as u32, graph.links());
    Subject { histogram: &graph.histogram(), graph: Some(&survey), acceptance: None }.measure(Observable::is_stored)
}

/// The largest pull of a mean or of a spread.
fn worst_pull(long_run: &[Option<Estimate>], graph: impl Fn(u64) -> Graph + Sync) -> f64 {
    let rows = crate::jobs::threads::map(SEEDS, 2, |seed| measured(&graph(seed as u64)));
    let mut worst = 0f64;
    for observable in Observable::stored().filter(|observable| observable.is_physical()) {
        let long_run = long_run[observable as usize].unwrap();
        let values: Vec<f64> = rows.iter().map(|row| row[observable as usize]).collect();
        let squares: Vec<f64> = values.iter().map(|value| (value - long_run.mean).powi(2)).collect();
        let Some(ess) = long_run.ess() else {
            assert!(squares.iter().all(|&square| square < 1e-20));
            continue;
        };
        // The long run's variance is as uncertain as that of its effective samples would be.
        let (first, squares) = (Estimate::of(&[values]).unwrap(), Estimate::of(&[squares]).unwrap());
        let share = 1.0 / SEEDS as f64 + 1.0 / ess;
        let pulls = [
            (first.mean - long_run.mean) / (long_run.variance * share).sqrt(),
            (squares.mean - long_run.variance) / (squares.variance * share).sqrt(),
        ];
        println!("{}: pulls {pulls:.1?}", observable.name());
        worst = worst.max(pulls[0].abs()).max(pulls[1].abs());
    }
    worst
}

fn first_graphs_are_typical(weights: &str, nodes: usize, links: usize, sweeps: u64) {
    let model = Model::with_links(Ensemble::Simple, weights.parse().unwrap(), nodes, links).unwrap();
    let long_run = estimates(&plan(model.clone(), Method::Auto, sweeps));
    println!("{model}");
    assert!(worst_pull(&long_run, |seed| Sampler::new(&model, seed).sample()) < 4.0, "{model}");
    let without_burn_in = |seed| {
        let mut chain = Chain::start(&Plan::new(model.clone(), seed), 0);
        chain.skip(2, &|| true);
        chain.graph()
    };
    assert!(worst_pull(&long_run, without_burn_in) > 10.0, "{model}: the control passed");
}

#[test]
fn of_a_small_graph() {
    first_graphs_are_typical("scale-free:2.5", 200, 200, 20_000);
}

#[test]
#[ignore = "takes about five minutes"]
fn calibration_of_critical_damped_condensed_and_dense_graphs() {
    // The first three are large enough to be drawn directly.
    first_graphs_are_typical("scale-free:2.1", 8192, 8192, 30_000);
    first_graphs_are_typical("scale-free:2.5", 8192, 6144, 30_000);
    first_graphs_are_typical("scale-free:3", 8192, 12_288, 20_000);
    first_graphs_are_typical("scale-free:4", 512, 1024, 30_000);
    first_graphs_are_typical("uniform:10-50", 80, 1200, 30_000);
}

/// Each mean must lie within 0.1 spreads of a long run's, and each spread within 10 %, beyond two errors of the comparison.
#[test]
#[ignore = "takes about six minutes"]
fn calibration_of_each_kind_of_direct_draw() {
    let file = |name: &str| format!("file:{}/tests/data/inputs/{name}-weights.txt", env!("CARGO_MANIFEST_DIR"));
    let sized = |ensemble, weights: &str| Model::new(ensemble, weights.parse().unwrap(), LEAST_DIRECT_NODES).unwrap();
    let mut models =
        vec![Model::with_mean_degree(Ensemble::Simple, "power:3.5".parse().unwrap(), LEAST_DIRECT_NODES, 6.0).unwrap()];
    for weights in
        ["uniform:3-3", "uniform:4-4", "poisson:4", "scale-free:2.2", &file("log-normal"), &file("one-two-five")]
    {
        models.push(sized(Ensemble::Simple, weights));
    }
    models.push(sized(Ensemble::Quenched, "power:2.6,min=2,max=sqrt"));
    for model in models {
        assert!(Direct::of(&model, Method::Auto).is_ok(), "{model}");
        let long_run = estimates(&Plan { measure_every: 4, ..plan(model.clone(), Method::Auto, 8000) });
        let rows = crate::jobs::threads::map(SEEDS, 2, |seed| measured(&Sampler::new(&model, seed as u64).sample()));
        for observable in
            [Observable::MaxDegree, Observable::SecondMoment, Observable::Assortativity, Observable::Triangles]
        {
            let Some(long_run) = long_run[observable as usize].filter(|estimate| estimate.ess().is_some()) else {
                continue;
            };
            let first = Estimate::of(&[rows.iter().map(|row| row[observable as usize]).collect::<Vec<_>>()]).unwrap();
            let error = (1.0 / SEEDS as f64 + 1.0 / long_run.ess().unwrap()).sqrt();
            let shift = (first.mean - long_run.mean) / long_run.variance.sqrt();
            let widening = (first.variance / long_run.variance).sqrt() - 1.0;
            println!("{model}, {}: {shift:+.3} ± {error:.3} spreads, {widening:+.3}", observable.name());
            assert!(shift.abs().max(widening.abs()) < 0.1 + 2.0 * error, "{model}, {}", observable.name());
        }
    }
}
