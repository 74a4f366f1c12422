//! A whole file, verified.

use super::Database;
use crate::error::{Error, Result};
use crate::monitor::Monitor;
use crate::store::{Shared, Store};
use crate::table::Table;

/// The result of [`Database::check`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Checked {
    /// One row for each run, with the columns of `minifield check`.
    pub table: Table,
    /// What is wrong, in words; `None` if the file is sound.
    pub damage: Option<String>,
}

impl Database {
    /// Verifies every page, row count and checksum, and says which runs are sound.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the list of runs is itself damaged, so that no run can be vouched for.
    pub fn check(&self, monitor: &mut dyn Monitor) -> Result<Checked> {
        let shared = Shared::new(monitor);
        let monitor: &mut dyn Monitor = &mut &shared;
        let store = Store::read_unchecked(&self.access, &shared)?;
        let name = self.path().display();
        if let Some(fault) = fault_of(store.verify_register())? {
            return Err(Error::Invalid(format!(
                "the list of runs in {name} is damaged ({fault}), so no run can be vouched for; restore the file from a copy"
            )));
        }
        let runs = store.runs()?;
        let mut faults = Vec::new();
        for run in &runs {
            monitor.step("checking", faults.len() as f64 / runs.len() as f64)?;
            faults.push(fault_of(store.verify_run(run.id).map(drop))?);
        }
        let damaged = faults.iter().flatten().count();
        let table = Table::over(runs.iter().zip(faults))
            .column("run_id", |(run, _)| run.id)
            .column("status", |(run, _)| run.status.to_string())
            .column("verdict", |(_, fault)| if fault.is_some() { "damaged" } else { "sound" })
            .column("fault", |(_, fault)| fault.clone())
            .finish();
        let damage = match fault_of(store.verify_pages())? {
            _ if damaged > 0 => Some(format!("in {damaged} of its {} runs", runs.len())),
            fault => fault.map(|fault| format!("outside its runs ({fault})")),
        };
        Ok(Checked {
            table,
            damage: damage.map(|place| {
                format!(
                    "{name} is damaged {place}; restore it from a copy. The sound runs can still be read, with --run"
                )
            }),
        })
    }
}

/// The damage that a verification has found, without the advice that follows it.
fn fault_of(outcome: Result) -> Result<Option<String>> {
    match outcome {
        Ok(()) => Ok(None),
        Err(Error::Invalid(message)) => {
            let finding = message.split_once("; ").map_or(message.as_str(), |(finding, _)| finding);
            let inner = finding.split_once(" is damaged (").and_then(|(_, fault)| fault.strip_suffix(')'));
            Ok(Some(inner.unwrap_or(finding).into()))
        }
        Err(other) => Err(other),
    }
}
