//! A run's means, with errors that allow for autocorrelation.

use crate::error::Result;
use crate::observable::Observable;
use crate::stats::{Measured, Reading};
use crate::store::{Readings, Run, Status, Store};
use crate::table::{Table, cells};
use crate::theory::{Prediction, Setting};
use std::sync::OnceLock;

#[derive(Debug, Clone)]
pub(crate) struct Summary {
    pub run: Run,
    readings: Readings,
    theory: OnceLock<Option<Prediction>>,
}

impl Summary {
    /// The summaries of the runs with these ids, or of all if none is given. A writer waits for one run at most.
    pub fn load(store: &Store, ids: &[i64]) -> Result<Vec<Self>> {
        store.chosen_ids(ids)?.into_iter().map(|id| Self::of_run(store, id)).collect()
    }

    pub fn of_run(store: &Store, id: i64) -> Result<Self> {
        let (run, readings) = store.run_with_readings(id)?;
        Ok(Self { run, readings, theory: OnceLock::new() })
    }

    pub fn is_complete(&self) -> bool {
        self.run.status == Status::Complete
    }

    pub fn reading(&self, observable: Observable) -> Option<&Reading> {
        self.readings[observable as usize].as_ref()
    }

    /// The mean, if it has an error.
    pub fn mean(&self, observable: Observable) -> Option<Measured> {
        let reading = self.reading(observable)?;
        Some(Measured { value: reading.mean, error: reading.error? })
    }

    /// The theory of the run's model, where that applies.
    pub fn theory(&self) -> Option<&Prediction> {
        self.theory.get_or_init(|| Prediction::of(&Setting::of(self.run.model())).ok()).as_ref()
    }

    /// The theory's mean of an observable, if it has one.
    pub fn predicted(&self, observable: Observable) -> Option<f64> {
        match observable {
            Observable::MaxDegree => Some(self.theory()?.max_degree),
            Observable::SecondMoment => Some(self.theory()?.second_moment),
            Observable::LeafShare => Some(self.theory()?.probability(1)),
            _ => None,
        }
    }

    /// τ in sweeps, with Madras and Sokal's error for a window of 6τ.
    pub fn tau(&self, observable: Observable) -> Option<Measured> {
        let reading = self.reading(observable)?;
        let value = reading.tau?;
        Some(Measured { value, error: value * (12.0 / reading.ess?).sqrt() })
    }

    /// The largest τ of the observables that the degrees decide.
    pub fn slowest_degree_tau(&self) -> f64 {
        let of_degrees =
            Observable::ALL.into_iter().filter(|observable| observable.is_physical() && !observable.is_strided());
        of_degrees.filter_map(|observable| self.reading(observable)?.tau).fold(0.5, f64::max)
    }

    /// The relative error of ⟨n_max⟩.
    pub fn precision(&self) -> Option<f64> {
        self.mean(Observable::MaxDegree).map(|mean| if mean.error == 0.0 { 0.0 } else { mean.error / mean.value })
    }
}

/// One row per run and observable. A run with no measurements yet gets one row, without values.
pub(crate) fn summary_table(summaries: &[Summary]) -> Table {
    let rows = summaries.iter().flat_map(|summary| {
        let shown =
            |observable: &Observable| summary.reading(*observable).is_some() || *observable == Observable::MaxDegree;
        Observable::ALL.into_iter().filter(shown).map(|observable| {
            let reading = summary.reading(observable);
            let of = |value: fn(&Reading) -> Option<f64>| reading.and_then(value);
            cells![
                summary.run.id,
                observable.name(),
                of(|r| Some(r.mean)),
                of(|r| r.error),
                of(|r| r.tau),
                of(|r| r.ess),
                of(|r| r.r_hat),
                reading.map_or(0, |r| r.samples),
                summary.run.status.to_string(),
                summary.run.model().ensemble().to_string(),
                summary.run.model().weights().to_string(),
                summary.run.model().nodes()
            ]
        })
    });
    Table::new("run_id observable mean error tau ess r_hat samples status ensemble weights nodes", rows)
}

/// One row per run. `sweeps` and `burn_in` are those of its longest chain so far.
pub(crate) fn runs_table<'a>(runs: impl IntoIterator<Item = &'a Run>) -> Table {
    let row = |run: &Run| {
        let (model, plan, chains) = (run.model(), &run.plan, || run.chains.iter());
        cells![
            run.id,
            run.status.to_string(),
            model.ensemble().to_string(),
            model.weights().to_string(),
            model.weights().beta(),
            model.nodes(),
            model.links(),
            plan.method.to_string(),
            plan.seed.to_string(),
            plan.chains,
            chains().map(|chain| chain.measured()).max(),
            chains().filter_map(|chain| chain.burn_in).max(),
            plan.length.precision(),
            run.version.as_str()
        ]
    };
    Table::new(
        "run_id status ensemble weights beta nodes links method seed chains sweeps burn_in precision version",
        runs.into_iter().map(row),
    )
}
