//! Every sampler against exact values. All tests are seeded, and each kind has a control that must fail.

mod boxes;
mod first_graphs;
mod means;
mod mixture;
mod phases;
mod quenched;
mod rare_hubs;
mod resume;
mod states;

use super::{Chain, Goal, Length, Method, Phases, Plan};
use crate::model::{Ensemble, Model, Weights};
use crate::observable::Observable;
use crate::stats::Estimate;

const METHODS: [Method; 2] = [Method::Auto, Method::Metropolis];
const ENSEMBLES: [Ensemble; 3] = [Ensemble::Simple, Ensemble::Multi, Ensemble::Tree];

fn on(degrees: &[u32]) -> Weights {
    Weights::from_table(degrees.iter().map(|&n| (n, 1.0))).unwrap()
}

/// The estimates of a run, by observable.
fn estimates(plan: &Plan) -> [Option<Estimate>; Observable::COUNT] {
    let phases = Phases::of(plan, Goal::Means, &|| true).unwrap();
    let run = |index| {
        let mut chain = phases.chain(plan, index);
        std::iter::from_fn(|| (!chain.is_finished()).then(|| chain.advance()))
            .filter(|sweep| !sweep.burn_in)
            .collect::<Vec<_>>()
    };
    let rows: Vec<_> = (0..plan.chains).map(run).collect();
    Observable::ALL.map(|observable| {
        let values = |rows: &Vec<super::chain::Sweep>| {
            rows.iter().map(|row| row.values[observable as usize]).filter(|x| !x.is_nan()).collect::<Vec<_>>()
        };
        Estimate::of(&rows.iter().map(values).collect::<Vec<_>>())
    })
}

/// Two chains, one from each kind of start.
fn plan(model: Model, method: Method, sweeps: u64) -> Plan {
    Plan { chains: 2, length: Length::Sweeps(sweeps), ..Plan::new(model, 1).using(method).unwrap() }
}

/// How many errors, the estimate's and the reference's in quadrature, lie between the two.
fn pull(estimate: Option<Estimate>, reference: f64, error: f64) -> f64 {
    let estimate = estimate.unwrap();
    ((estimate.mean - reference) / estimate.error().unwrap().hypot(error)).abs()
}
