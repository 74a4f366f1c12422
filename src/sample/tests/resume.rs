//! A chain that is saved and restored goes on exactly as one that is not.

use super::*;

#[test]
fn restoring_at_every_sweep_changes_nothing() {
    let all = ENSEMBLES.into_iter().flat_map(|ensemble| METHODS.map(|method| (ensemble, method, "scale-free:2.5")));
    for (ensemble, method, weights) in all.chain([
        (Ensemble::Simple, Method::Auto, "poisson:3"),
        (Ensemble::Simple, Method::Auto, "power:9"),
        (Ensemble::Multi, Method::Auto, "power:9,max=90"),
    ]) {
        let model = Model::with_mean_degree(ensemble, weights.parse().unwrap(), 300, 2.0).unwrap();
        let plan = Plan { burn_in: Some(30), ..plan(model, method, 70) };
        let (mut straight, mut restored) = (Chain::start(&plan, 1), Chain::start(&plan, 1));
        while !straight.is_finished() {
            restored = Chain::restore(&plan, &restored.save()).unwrap();
            assert_eq!(straight.advance().values.map(f64::to_bits), restored.advance().values.map(f64::to_bits));
        }
        assert_eq!((straight.save(), straight.graph()), (restored.save(), restored.graph()));
        assert_eq!(straight.blocks().iter().map(|block| block.sweeps).sum::<u64>(), 70);
        assert!(Chain::restore(&plan, straight.save().split_last().unwrap().1).is_none());
    }
}
