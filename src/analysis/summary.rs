//! A run's means, with errors that allow for autocorrelation.

use crate::error::Result;
use crate::monitor::Monitor;
use crate::observable::Observable;
use crate::sample::theory_of;
use crate::stats::{Measured, Reading};
use crate::store::{Further, Readings, Run, Status, Store};
use crate::table::Table;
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
        self.readings.of_sweeps[observable as usize].as_ref()
    }

    /// The readings that are stored by name.
    pub fn further(&self) -> &[Further] {
        &self.readings.further
    }

    /// Every reading, with its name.
    pub fn readings(&self) -> impl Iterator<Item = (&str, &Reading)> {
        let of_sweeps =
            Observable::stored().filter_map(|observable| Some((observable.name(), self.reading(observable)?)));
        of_sweeps.chain(self.further().iter().map(|further| (further.name.as_str(), &further.reading)))
    }

    pub fn named(&self, name: &str) -> Option<&Reading> {
        self.readings().find(|&(known, _)| known == name).map(|(_, reading)| reading)
    }

    /// The mean, if it has an error.
    pub fn mean(&self, observable: Observable) -> Option<Measured> {
        let reading = self.reading(observable)?;
        Some(Measured { value: reading.mean, error: reading.error? })
    }

    /// The theory of the run's model, where that applies.
    pub fn theory(&self) -> Option<&Prediction> {
        self.theory.get_or_init(|| theory_of(&Setting::of(self.run.model()), &|| true).ok()).as_ref()
    }

    /// Solves [`Self::theory`] now, where a stop can be heeded. An exact sum can take seconds.
    pub fn solve_theory(&self, task: &str, share: f64, monitor: &mut dyn Monitor) -> Result {
        let setting = Setting::of(self.run.model());
        let theory = monitor.polled(task, |_| share, |keep_going| theory_of(&setting, keep_going))?;
        _ = self.theory.set(theory.ok());
        Ok(())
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
    let mut rows = Vec::new();
    for summary in summaries {
        if summary.reading(Observable::MaxDegree).is_none() {
            rows.push((&summary.run, Observable::MaxDegree.name(), None));
        }
        rows.extend(summary.readings().map(|(name, reading)| (&summary.run, name, Some(reading))));
    }
    Table::over(rows)
        .column("run_id", |(run, _, _)| run.id)
        .column("observable", |&(_, name, _)| name)
        .column("mean", |(_, _, reading)| reading.map(|reading| reading.mean))
        .column("error", |(_, _, reading)| reading.and_then(|reading| reading.error))
        .column("tau", |(_, _, reading)| reading.and_then(|reading| reading.tau))
        .column("ess", |(_, _, reading)| reading.and_then(|reading| reading.ess))
        .column("r_hat", |(_, _, reading)| reading.and_then(|reading| reading.r_hat))
        .column("samples", |(_, _, reading)| reading.map_or(0, |reading| reading.samples))
        .column("status", |(run, _, _)| run.status.to_string())
        .column("ensemble", |(run, _, _)| run.model().ensemble().name())
        .column("weights", |(run, _, _)| run.model().weights().to_string())
        .column("nodes", |(run, _, _)| run.model().nodes())
        .column("mean_degree", |(run, _, _)| run.model().nominal_mean_degree())
        .finish()
}

/// One row per run. `sweeps` and `burn_in` are those of its longest chain so far.
pub(crate) fn runs_table<'a>(runs: impl IntoIterator<Item = &'a Run>) -> Table {
    Table::over(runs)
        .column("run_id", |run| run.id)
        .column("status", |run| run.status.to_string())
        .column("ensemble", |run| run.model().ensemble().name())
        .column("weights", |run| run.model().weights().to_string())
        .column("beta", |run| run.model().weights().beta())
        .column("nodes", |run| run.model().nodes())
        .column("links", |run| run.model().links())
        .column("method", |run| run.plan.method.name())
        .column("seed", |run| run.plan.seed.to_string())
        .column("chains", |run| run.plan.chains)
        .column("sweeps", |run| run.chains.iter().map(|chain| chain.measured()).max())
        .column("burn_in", |run| run.chains.iter().filter_map(|chain| chain.burn_in).max())
        .column("precision", |run| run.plan.length.precision())
        .column("version", |run| run.version.clone())
        .column("mean_degree", |run| run.model().nominal_mean_degree())
        .finish()
}
