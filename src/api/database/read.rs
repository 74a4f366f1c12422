//! Stored runs, summaries and graphs, as they are.

use super::Database;
use crate::analysis::{Scope, Summary, runs_table, summary_table};
use crate::error::{Error, Result, invalid};
use crate::store::Store;
use crate::{Destination, Monitor, Snapshot, Table};

impl Database {
    /// One row for each run, with the columns of `minifield runs`.
    pub fn runs(&self) -> Result<Table> {
        Ok(runs_table(&Store::read(&self.path)?.runs()?))
    }

    /// Each observable's mean and error, with the columns of `minifield summary`.
    pub fn summary(&self, runs: &[i64], monitor: &mut dyn Monitor) -> Result<Table> {
        let summaries = Summary::load(&Store::read(&self.path)?, runs)?;
        monitor.warnings(summaries.iter().flat_map(|summary| summary.warnings(Scope::Everything)));
        Ok(summary_table(&summaries))
    }

    /// A run's stored graphs, by chain and then by sweep. Each is read when it is asked for, and no writer has to wait
    /// between two.
    pub fn snapshots(&self, run: i64) -> Result<impl Iterator<Item = Result<Snapshot>> + Send + use<>> {
        let store = Store::read(&self.path)?;
        let run = store.run(run)?;
        Ok(store.snapshot_places(&run)?.into_iter().map(move |(chain, sweep)| {
            let found = store.snapshot(&run, Some(chain), Some(sweep))?;
            found.ok_or_else(|| Error::Failed(format!("another command has changed the snapshots of {run}")))
        }))
    }

    /// Writes a stored graph: that of the given chain or the first, at the given sweep or the latest.
    pub fn export(
        &self,
        run: i64,
        chain: Option<u32>,
        sweep: Option<i64>,
        out: &Destination,
        monitor: &mut dyn Monitor,
    ) -> Result {
        let store = Store::read(&self.path)?;
        if crate::files::are_same(&self.path, &out.path) {
            return invalid("--out names the database itself");
        }
        let run = store.run(run)?;
        let Some(snapshot) = store.snapshot(&run, chain, sweep)? else {
            return invalid(format!(
                "{run} is {}, and has no such snapshot; to list them: minifield query \"SELECT run_id, chain, sweep FROM snapshots\"",
                run.status
            ));
        };
        let which = format!("chain {}, sweep {}", snapshot.chain, snapshot.sweep);
        monitor.notes(out.write_sample(&snapshot.graph, &run.plan, &which)?);
        Ok(())
    }
}
