//! The theory against its reference values, against exact sums, and against sampled graphs.

use super::*;
use crate::model::{Ensemble, Links, Model, Term};
use crate::sample::Sampler;

fn rows(table: &str) -> impl Iterator<Item = Vec<&str>> {
    table.lines().skip(1).map(|line| line.split('\t').collect())
}

fn setting(ensemble: &str, weights: &str, nodes: &str, links: &str) -> Setting {
    let links = Links::Count(links.parse().unwrap());
    Setting::new(ensemble.parse().unwrap(), &weights.parse().unwrap(), nodes.parse().unwrap(), links).unwrap().0
}

/// `right` holds ⟨n_max⟩, and may go on with ⟨n²⟩ and P₁.
fn assert_near(setting: &Setting, right: &[&str], tolerance: f64) {
    let found = Prediction::of(setting).unwrap();
    for (found, right) in [found.max_degree, found.second_moment, found.probability(1)].into_iter().zip(right) {
        let right: f64 = right.parse().unwrap();
        assert!((found - right).abs() <= tolerance * right, "{setting}: {found} for {right}");
    }
}

#[test]
fn the_reference_values_are_met() {
    for row in rows(include_str!("../../tests/data/theory.tsv")) {
        assert_near(&setting("simple", row[0], row[1], row[2]), &row[3..], 1e-3);
    }
    for row in rows(include_str!("../../tests/data/exact.tsv")).filter(|row| row[0] != "simple") {
        assert_near(&setting(row[0], &format!("scale-free:{}", row[1]), row[2], row[3]), &row[4..], 3e-6);
    }
    for row in rows(include_str!("../../tests/data/large.tsv")).filter(|row| row[0] == "multi") {
        assert_near(&setting(row[0], &format!("scale-free:{}", row[1]), row[2], row[2]), &row[4..5], 2e-3);
    }
    let several_condensates = Prediction::of(&setting("multi", "power:12,max=300", "1000", "1000")).unwrap();
    assert!((several_condensates.second_moment - 262.40).abs() < 0.005);
}

#[test]
fn the_distribution_has_the_right_norm_and_mean() {
    for (ensemble, weights, links) in
        [("simple", "scale-free:2.1", "1000000"), ("simple", "poisson:300", "90000000"), ("multi", "power:4", "560000")]
    {
        let setting = setting(ensemble, weights, "1000000", links);
        let found = Prediction::of(&setting).unwrap();
        let moment =
            |power| (0..=found.last_degree()).map(|n| found.probability(n) * (n as f64).powi(power)).sum::<f64>();
        assert!(
            (moment(0) - 1.0).abs() < 1e-3 && (moment(1) / moment(0) / setting.mean_degree() - 1.0).abs() < 1e-4,
            "{setting}"
        );
    }
}

#[test]
#[ignore = "slow"]
fn sampled_graphs_follow_the_theory_and_not_the_papers_c() {
    for (weights, links) in
        [("scale-free:2.1", 4096), ("scale-free:3", 4096), ("scale-free:4", 8192), ("power:1.5", 8192)]
    {
        let model = Model::with_links(Ensemble::Simple, weights.parse().unwrap(), 4096, links).unwrap();
        let (mut top, mut moment) = (0.0, 0.0);
        for degrees in Sampler::new(&model, 1).take(400).map(|graph| graph.degrees()) {
            top += f64::from(*degrees.iter().max().unwrap()) / 400.0;
            moment += degrees.iter().map(|&n| f64::from(n * n)).sum::<f64>() / 4096.0 / 400.0;
        }
        let theory = Prediction::of(&Setting::of(&model)).unwrap();
        let agrees = |second_moment: f64| (second_moment / moment - 1.0).abs() < 0.015;
        assert!(
            agrees(theory.second_moment) && (theory.max_degree / top - 1.0).abs() < 0.04,
            "{model}: {top} {moment}"
        );

        let suppressed =
            |n: u32| Term { degree: n.into(), ln_weight: model.weights().ln_weight(n) - f64::from(n * n) / 8192.0 };
        let terms: Vec<Term> = (1..2048).map(suppressed).collect();
        let slope = crate::model::centring_slope(&terms, model.mean_degree(), 0.0);
        let sum = |power| terms.iter().map(|term| term.degree.powi(power) * term.ln_tilted(slope).exp()).sum::<f64>();
        assert!(!agrees(sum(2) / sum(0)), "{model}: the control with c = 1 passed");
    }
}

#[test]
fn it_declines_where_runs_show_it_to_be_wrong() {
    let file = |name: &str| format!("file:{}/tests/data/inputs/{name}-weights.txt", env!("CARGO_MANIFEST_DIR"));
    for (weights, nodes, links) in [
        ("scale-free:2.1", "30", "30"),
        ("scale-free:2.1", "1000", "650"),
        ("scale-free:8", "3000", "4500"),
        ("power:5", "1000", "750"),
        ("power:10", "1000", "1000"),
        ("uniform:0-200", "200", "8000"),
        (&file("two-peaks"), "1000", "1980"),
        (&file("far-peak"), "1000", "2245"),
    ] {
        assert!(Prediction::of(&setting("simple", weights, nodes, links)).is_err(), "{weights} {nodes} {links}");
    }
}

#[test]
fn the_few_nodes_that_hold_a_surplus_have_their_whole_degree() {
    // Two ends are left over: one node of degree 3, or far more often two of degree 2.
    let nearly_all_leaves = Prediction::of(&setting("simple", "uniform:1-10", "10000", "5001")).unwrap();
    assert!((2.0..2.01).contains(&nearly_all_leaves.max_degree), "{}", nearly_all_leaves.max_degree);
    // Ten are: exactly one node of degree 14.
    let two_degrees = crate::model::Weights::from_table([(4, 1.0), (14, 1.0)]).unwrap();
    let one_hub =
        Prediction::of(&Setting::new(Ensemble::Simple, &two_degrees, 1000, Links::Count(2005)).unwrap().0).unwrap();
    assert!((one_hub.max_degree - 14.0).abs() < 1e-3 && (one_hub.second_moment - 16.18).abs() < 1e-6);
}
