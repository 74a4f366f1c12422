//! Stored graphs, and the caller's own statistics on them.

use super::Database;
use crate::analysis::{Scope, Summary, measurement_table};
use crate::error::{Result, invalid};
use crate::graph::Graph;
use crate::monitor::{Messages, Monitor};
use crate::stats::Trace;
use crate::store::{Access, Run, Shared, Snapshot, Store};
use crate::table::Table;

/// A run's stored graphs, by chain and then by sweep. Each is read when it is asked for, and nothing stays open
/// between two.
#[derive(Debug)]
pub struct Snapshots {
    access: Access,
    run: Run,
    places: std::vec::IntoIter<(u32, i64)>,
}

impl Snapshots {
    /// The kind of graph that they are.
    #[must_use]
    pub fn ensemble(&self) -> crate::model::Ensemble {
        self.run.model().ensemble()
    }

    /// As [`Iterator::next`], but `monitor` hears of a wait for another program, and can end it.
    pub fn next_with(&mut self, monitor: &mut dyn Monitor) -> Option<Result<Snapshot>> {
        let ((chain, sweep), shared) = (self.places.next()?, Shared::new(monitor));
        Some(Store::read_unchecked(&self.access, &shared).and_then(|store| store.snapshot_at(&self.run, chain, sweep)))
    }
}

impl Iterator for Snapshots {
    type Item = Result<Snapshot>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_with(&mut Messages::default())
    }
}

impl Database {
    /// A run's stored graphs.
    pub fn snapshots(&self, run: i64, monitor: &mut dyn Monitor) -> Result<Snapshots> {
        let shared = Shared::new(monitor);
        let store = Store::read(&self.access, &shared)?;
        let run = store.run(run)?;
        Ok(Snapshots { access: self.access.clone(), places: store.snapshot_places(&run)?.into_iter(), run })
    }

    /// One row of `mean`, `error`, `tau` in sweeps, `ess`, `r_hat` and `samples`, for `statistic` over a run's stored
    /// graphs. The error allows for their autocorrelation.
    ///
    /// # Errors
    /// Any error of `statistic`, and [`Error::Invalid`](crate::Error::Invalid) if a value is not finite.
    pub fn measure(
        &self,
        run: i64,
        mut statistic: impl FnMut(Graph) -> Result<f64>,
        monitor: &mut dyn Monitor,
    ) -> Result<Table> {
        let summary = Summary::of_run(&Store::read(&self.access, &Shared::new(monitor))?, run)?;
        let mut snapshots = self.snapshots(run, monitor)?;
        let count = snapshots.places.len();
        if count == 0 {
            return invalid(format!("{} has no snapshots yet", summary.run));
        }
        let (mut trace, mut last_chain) = (Trace::new(count as u64), None);
        while let Some(Snapshot { chain, sweep, graph }) = snapshots.next_with(monitor).transpose()? {
            monitor.step("measuring", 1.0 - (snapshots.places.len() + 1) as f64 / count as f64)?;
            if last_chain.replace(chain) != Some(chain) {
                trace.end_chain();
            }
            match statistic(graph)? {
                value if value.is_finite() => trace.push(value),
                value => {
                    return invalid(format!(
                        "the statistic is {value} at sweep {sweep} of chain {chain}, so it has no mean"
                    ));
                }
            }
        }
        let stride = summary.run.plan.snapshot_every.unwrap_or(match summary.run.plan.snapshots {
            Some(_) => summary.run.measured_sweeps() / count as u64,
            None => 1,
        });
        let (table, doubt) = measurement_table(&trace, stride);
        monitor.warnings(summary.warnings(Scope::Sweeps).into_iter().chain(doubt));
        Ok(table)
    }
}
