//! Means against the reference tables.

use super::*;
use crate::sample::kernels::KernelKind;

fn table(text: &str) -> impl Iterator<Item = Vec<&str>> {
    text.lines().skip(1).map(|line| line.split('\t').collect())
}

fn model(row: &[&str], links: &str) -> Model {
    let weights = format!("scale-free:{}", row[1]).parse().unwrap();
    Model::with_links(row[0].parse().unwrap(), weights, row[2].parse().unwrap(), links.parse().unwrap()).unwrap()
}

#[test]
fn every_ensemble_and_method_agrees_with_the_exact_means() {
    for row in table(include_str!("../../../tests/data/exact.tsv")) {
        for (method, sweeps) in [(Method::Auto, 20_000), (Method::Metropolis, 200_000)] {
            let found = estimates(&Plan { measure_every: 1000, ..plan(model(&row, row[3]), method, sweeps) });
            for (estimate, exact) in found.into_iter().zip(&row[4..]) {
                let pull = pull(estimate, exact.parse().unwrap(), 0.0);
                assert!(pull < 4.0, "{row:?} by {method}: {estimate:?}");
            }
        }
    }
}

#[test]
fn the_exact_means_reject_a_slightly_wrong_exponent() {
    for row in table(include_str!("../../../tests/data/exact.tsv")).filter(|row| row[1..3] == ["2.1", "12"]) {
        let found = estimates(&plan(model(&[row[0], "2.12", row[2]], row[3]), Method::Auto, 20_000));
        assert!(pull(found[Observable::LeafShare as usize], row[6].parse().unwrap(), 0.0) > 4.0, "{row:?}");
    }
}

fn agrees_with_the_large_means(sizes: std::ops::RangeInclusive<usize>, burn_in: Option<u64>, sweeps: u64) {
    let rows: Vec<_> = table(include_str!("../../../tests/data/large.tsv"))
        .filter(|row| sizes.contains(&row[2].parse().unwrap()))
        .collect();
    let mut runs = std::collections::HashMap::new();
    assert!(!rows.is_empty());
    for row in rows {
        let found = runs
            .entry(row[..3].to_vec())
            .or_insert_with(|| estimates(&Plan { burn_in, ..plan(model(&row, row[2]), Method::Auto, sweeps) }));
        let estimate = found[Observable::ALL.iter().position(|observable| observable.name() == row[3]).unwrap()];
        let pull = pull(estimate, row[4].parse().unwrap(), row[5].parse().unwrap());
        let tau = found[Observable::MaxDegree as usize].unwrap().tau.unwrap();
        println!(
            "{row:?}: {:.5} ± {:.5}, pull {pull:.1}, τ(max_degree) {tau:.2}",
            estimate.unwrap().mean,
            estimate.unwrap().error().unwrap()
        );
        let is_small_and_simple = row[0] == "simple" && row[2].parse::<u32>().unwrap() < 1 << 14;
        assert!(pull < 4.0 && (tau <= 2.0 || is_small_and_simple), "{row:?}: {estimate:?}, τ(max_degree) = {tau}");
    }
}

#[test]
fn auto_agrees_with_the_large_means() {
    agrees_with_the_large_means(0..=1 << 14, None, 1500);
}

#[test]
#[ignore = "takes about two minutes"]
fn auto_agrees_with_the_largest_means() {
    agrees_with_the_large_means(1 << 18..=1 << 20, Some(100), 120);
}

#[test]
fn poisson_weights_give_erdos_renyi() {
    // In G(N, L), three given pairs are all linked with the falling ratio of L to the number of pairs.
    let (nodes, links, pairs) = (30.0, 90.0, 435.0);
    let all_linked = |count: u8| (0..count).map(|i| (links - f64::from(i)) / (pairs - f64::from(i))).product::<f64>();
    let triangles = nodes * 29.0 * 28.0 / 6.0 * all_linked(3);
    let second_moment = 29.0 * all_linked(1) + 29.0 * 28.0 * all_linked(2);
    // As a table, the same weights go through trades rather than the direct draw.
    let listed =
        Weights::from_table((0..30).map(|n| (n, 1.0 / statrs::function::factorial::factorial(n.into())))).unwrap();
    let named: Weights = "poisson:1".parse().unwrap();
    for (weights, method) in [(&named, Method::Auto), (&named, Method::Metropolis), (&listed, Method::Auto)] {
        let model = Model::with_links(Ensemble::Simple, weights.clone(), 30, 90).unwrap();
        let found = estimates(&plan(model, method, 20_000));
        assert!(pull(found[Observable::Triangles as usize], triangles, 0.0) < 4.0, "{method}");
        assert!(pull(found[Observable::SecondMoment as usize], second_moment, 0.0) < 4.0, "{method}");
    }
}

#[test]
fn sparse_weights_are_right_in_multi() {
    let model = Model::with_links(Ensemble::Multi, on(&[1, 2, 5]), 12, 12).unwrap();
    assert!(
        pull(estimates(&plan(model, Method::Auto, 40_000))[Observable::SecondMoment as usize], 5.890_293, 0.0) < 4.0
    );
}

#[test]
fn the_papers_move_is_right_when_it_fetches_ahead() {
    // More links than fit in the cache, and weights that refuse most attempts. The multigraphs' theory is exact.
    let model = |weights: &str| Model::with_links(Ensemble::Multi, weights.parse().unwrap(), 20_000, 40_000).unwrap();
    let exact =
        |weights| crate::theory::Prediction::of(&crate::theory::Setting::of(&model(weights))).unwrap().second_moment;
    let found = estimates(&Plan { burn_in: Some(100), ..plan(model("power:0.5,max=9"), Method::Metropolis, 400) });
    let second_moment = found[Observable::SecondMoment as usize];
    assert!(found[Observable::Acceptance as usize].unwrap().mean < 0.7);
    assert!(
        pull(second_moment, exact("power:0.5,max=9"), 0.0) < 4.0
            && pull(second_moment, exact("power:0.55,max=9"), 0.0) > 4.0
    );
}

#[test]
fn default_lengths_give_errors_that_cover_the_exact_means() {
    let row =
        table(include_str!("../../../tests/data/exact.tsv")).find(|row| row[..3] == ["simple", "2.1", "20"]).unwrap();
    for method in METHODS {
        let runs: Vec<_> =
            (0..100).map(|seed| estimates(&Plan::new(model(&row, row[3]), seed).using(method).unwrap())).collect();
        for (column, exact) in row[4..].iter().enumerate() {
            let pulls = runs
                .iter()
                .map(|run| run[column].unwrap())
                .map(|found| (found.mean - exact.parse::<f64>().unwrap()) / found.error().unwrap());
            let pulls = Estimate::of(&[pulls.collect::<Vec<_>>()]).unwrap();
            println!(
                "{method} {}: mean {:.2}, spread {:.2}",
                Observable::ALL[column].name(),
                pulls.mean,
                pulls.variance.sqrt()
            );
            assert!(pulls.mean.abs() < 0.35 && (0.8..1.2).contains(&pulls.variance.sqrt()), "{method}: {pulls:?}");
        }
    }
}

#[test]
fn narrow_degrees_agree_between_trades_and_the_papers_move() {
    // From 64 nodes on, `auto` uses the paper's move here. A negligible far degree makes a gap, and so brings trades back.
    let narrow = Model::new(Ensemble::Simple, on(&[1, 2, 3, 4, 5]), 64).unwrap();
    let gapped = Weights::from_table([(1, 1.0), (2, 1.0), (3, 1.0), (4, 1.0), (5, 1.0), (7, 1e-30)]).unwrap();
    let models = [narrow, Model::new(Ensemble::Simple, gapped, 64).unwrap()];
    assert_eq!(
        models.each_ref().map(|model| KernelKind::of(model, Method::Auto)),
        [KernelKind::PaperAlone, KernelKind::AllMoves]
    );
    let [by_moves, by_trades] = models.map(|model| estimates(&plan(model, Method::Auto, 30_000)));
    for observable in
        [Observable::SecondMoment, Observable::LeafShare, Observable::Triangles, Observable::Assortativity]
    {
        let other = by_trades[observable as usize].unwrap();
        assert!(pull(by_moves[observable as usize], other.mean, other.error().unwrap()) < 4.0, "{observable:?}");
    }
}
