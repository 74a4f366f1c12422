//! Stored runs, summaries and graphs, as they are.

use super::Database;
use crate::analysis::{Scope, Summary, runs_table, summary_table};
use crate::api::Destination;
use crate::error::{Result, invalid};
use crate::monitor::Monitor;
use crate::store::{Shared, Store};
use crate::table::Table;

impl Database {
    /// One row for each run, with the columns of `minifield runs`.
    pub fn runs(&self, monitor: &mut dyn Monitor) -> Result<Table> {
        Ok(runs_table(&Store::read(&self.access, &Shared::new(monitor))?.runs()?))
    }

    /// Each observable's mean and error, with the columns of `minifield summary`.
    pub fn summary(&self, runs: &[i64], monitor: &mut dyn Monitor) -> Result<Table> {
        let summaries = Summary::load(&Store::read(&self.access, &Shared::new(monitor))?, runs)?;
        monitor.warnings(summaries.iter().flat_map(|summary| summary.warnings(Scope::Everything)));
        Ok(summary_table(&summaries))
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
        let shared = Shared::new(monitor);
        let monitor: &mut dyn Monitor = &mut &shared;
        let store = Store::read(&self.access, &shared)?;
        out.must_hold(1, &[])?;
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
