//! A hub that few graphs have: runs must allow for it, and independent graphs must have it as often as the ensemble.

use super::mixture::Mixture;
use super::*;
use crate::sample::Sampler;
use crate::theory::{Prediction, Setting};

/// The weights of `tests/data/inputs/rare-hub-weights.txt`.
const RARE_HUB: Mixture = Mixture { share: 1e-5 / (1.0 + 1e-5), means: [3.0, 60.0], nodes: 500, links: 830 };
const WITHOUT_HUBS: Mixture = Mixture { share: 1e-30, ..RARE_HUB };
/// No other node comes near this degree, and no hub falls to it.
const VALLEY: u32 = 22;

#[test]
fn the_sum_over_classes_gives_the_reference_value() {
    let exact = RARE_HUB.exact();
    assert!((exact.second_moment - 14.3561).abs() < 1e-4 && (exact.hubs - 0.009).abs() < 5e-4, "{exact:?}");
}

#[test]
#[ignore = "slow"]
fn a_run_of_automatic_length_allows_for_a_rare_hub() {
    let found = estimates(&Plan::new(RARE_HUB.model(), 2))[Observable::SecondMoment as usize];
    assert!(pull(found, RARE_HUB.exact().second_moment, 0.0) < 4.0, "{found:?}");
    assert!(pull(found, WITHOUT_HUBS.exact().second_moment, 0.0) > 4.0, "the control passed: {found:?}");
}

#[test]
fn the_papers_move_is_not_trusted_with_a_rare_hub() {
    // Its valley is shallow enough for that move to be allowed.
    let mixture = Mixture { share: 1e-4, means: [3.0, 30.0], nodes: 200, links: 310 };
    let plan = Plan::new(mixture.model(), 1).using(Method::Metropolis).unwrap();
    assert!(Phases::of(&plan, Goal::Means, &|| true).unwrap().doubt.is_some());
}

#[test]
#[ignore = "takes about half a minute"]
fn independent_graphs_have_a_rare_hub_at_its_rate() {
    const GRAPHS: usize = 10_000;
    let graphs = Sampler::new(&RARE_HUB.model(), 1).take(GRAPHS);
    let hubs = graphs.map(|graph| graph.degrees().iter().filter(|&&n| n >= VALLEY).count()).sum::<usize>() as f64;
    let is_near = |expected: f64| (hubs - expected).abs() < 4.0 * expected.sqrt();
    let expected = GRAPHS as f64 * RARE_HUB.exact().hubs;
    assert!(is_near(expected) && !is_near(expected / 2.0) && !is_near(2.0 * expected), "{hubs} for {expected}");
}

#[test]
fn the_theory_of_a_mixture_is_within_its_bound_or_declines() {
    let mut predicted = 0;
    for (share, means) in [(0.01, [2.0, 14.0]), (0.02, [3.0, 20.0]), (0.05, [2.0, 10.0]), (0.003, [4.0, 25.0])] {
        for nodes in [100, 200, 400] {
            let links = (nodes as f64 * ((1.0 - share) * means[0] + share * means[1]) / 2.0).round() as u64;
            let mixture = Mixture { share, means, nodes, links };
            if let Ok(theory) = Prediction::of(&Setting::of(&mixture.model())) {
                let ratio = theory.second_moment / mixture.exact().second_moment;
                assert!((ratio - 1.0).abs() < 0.013, "{mixture:?}: {ratio}");
                predicted += 1;
            }
        }
    }
    assert!(predicted >= 6, "it declined all but {predicted}");
}
