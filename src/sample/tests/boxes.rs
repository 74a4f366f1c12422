//! Balls in boxes against an exact convolution, with and without a condensate.

use super::*;

/// ⟨n²⟩ of one box: p_n times the weight of the other N − 1 boxes holding the rest.
fn exact_second_moment(model: &Model) -> f64 {
    let ends = model.ends() as usize;
    let tilted = crate::model::Tilted::new(model, model.support().max, 0.0);
    let weight = |n: u32| tilted.probability(model, n);
    let p: Vec<f64> = (0..=ends as u32)
        .map(|n| if (model.support().min..=model.support().max).contains(&n) { weight(n) } else { 0.0 })
        .collect();
    let convolve =
        |a: &[f64], b: &[f64]| (0..=ends).map(|sum| (0..=sum).map(|n| a[n] * b[sum - n]).sum()).collect::<Vec<f64>>();
    let boxes = model.nodes() - 1;
    let others = (0..boxes.ilog2()).rev().fold(p.clone(), |power, bit| {
        let squared = convolve(&power, &power);
        if boxes >> bit & 1 == 1 { convolve(&squared, &p) } else { squared }
    });
    let moment = |power| (0..=ends).map(|n| (n as f64).powi(power) * p[n] * others[ends - n]).sum::<f64>();
    moment(2) / moment(0)
}

#[test]
fn degrees_are_exact_and_quick_to_decorrelate_in_every_phase() {
    for (ensemble, spec, nodes, links) in [
        (Ensemble::Multi, "scale-free:3", 1000, 700),
        (Ensemble::Multi, "scale-free:3", 1000, 2000),
        (Ensemble::Multi, "scale-free:4", 2000, 2200),
        (Ensemble::Multi, "scale-free:8", 2000, 2200),
        (Ensemble::Multi, "scale-free:2.001", 1000, 1000),
        (Ensemble::Multi, "power:1.5", 500, 2000),
        (Ensemble::Multi, "power:3,max=200", 1000, 1200),
        (Ensemble::Multi, "power:8,max=150", 1000, 800),
        (Ensemble::Multi, "power:20,max=70", 300, 400),
        (Ensemble::Tree, "power:9,max=400", 1000, 999),
        (Ensemble::Multi, "uniform:0-100", 100, 2500),
        (Ensemble::Multi, "poisson:40", 100, 1000),
        (Ensemble::Tree, "power:3.5", 2000, 1999),
        (Ensemble::Tree, "poisson:4", 1000, 999),
    ] {
        let model = Model::with_links(ensemble, spec.parse().unwrap(), nodes, links).unwrap();
        let exact = exact_second_moment(&model);
        let found = estimates(&Plan { measure_every: 1000, ..plan(model, Method::Auto, 3000) });
        let (second_moment, tau) = (found[Observable::SecondMoment as usize], found[0].unwrap().tau.unwrap());
        assert!(
            pull(second_moment, exact, 0.0) < 4.0 && tau < 2.0,
            "{spec} {links}: {second_moment:?} for {exact}, τ = {tau}"
        );
        assert!(pull(second_moment, exact * 1.05, 0.0) > 4.0, "{spec} {links}: the control passed");
    }
}
