//! A whole file, verified.

use super::Database;
use crate::error::{Error, Result};
use crate::monitor::Monitor;
use crate::store::{Damage, Shared, Status, Store};
use crate::table::Table;

/// The result of [`Database::check`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Checked {
    /// One row for each run and each comparison, with the columns of `minifield check`.
    pub table: Table,
    /// What is wrong, in words; `None` if the file is sound.
    pub damage: Option<String>,
}

/// On a run, or on a comparison.
struct Verdict {
    run: Option<i64>,
    comparison: Option<i64>,
    status: Status,
    fault: Option<Damage>,
}

impl Database {
    /// Verifies every page, row count and checksum, and says which runs and comparisons are sound.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the list of runs is itself damaged, so that no run can be vouched for.
    pub fn check(&self, monitor: &mut dyn Monitor) -> Result<Checked> {
        let shared = Shared::new(monitor);
        let monitor: &mut dyn Monitor = &mut &shared;
        let store = Store::read_unchecked(&self.access, &shared)?;
        let name = self.path().display();
        if let Some(Damage(fault)) = fault_of(store.verify_register())? {
            return Err(Error::Invalid(format!(
                "the list of runs in {name} is damaged ({fault}), so no run can be vouched for; restore the file from a copy"
            )));
        }
        let runs = store.runs()?;
        let studies = store.study_ids(&[])?;
        let steps = (runs.len() + studies.len()) as f64;
        let mut rows = Vec::new();
        for (done, run) in runs.iter().enumerate() {
            monitor.step("checking", done as f64 / steps)?;
            let fault = fault_of(store.verify_run(run.id))?;
            rows.push(Verdict { run: Some(run.id), comparison: None, status: run.status, fault });
        }
        for (done, &id) in studies.iter().enumerate() {
            monitor.step("checking", (runs.len() + done) as f64 / steps)?;
            let study = match Damage::found_by(store.study(id))? {
                Ok(study) => study,
                Err(damage) => {
                    for (id, status) in store.statuses_in(id)? {
                        rows.push(Verdict { run: None, comparison: Some(id), status, fault: Some(damage.clone()) });
                    }
                    continue;
                }
            };
            let of_network = fault_of(store.network(study.network))?;
            for comparison in &study.comparisons {
                let fault = fault_of(store.verify_comparison(&study, comparison))?.or(of_network.clone());
                rows.push(Verdict { run: None, comparison: Some(comparison.id), status: comparison.status, fault });
            }
        }
        let damaged = rows.iter().filter(|row| row.fault.is_some()).count();
        let (things, flags) =
            if studies.is_empty() { ("runs", "--run") } else { ("runs and comparisons", "--run or --comparison") };
        let in_pages = fault_of(store.verify_pages())?;
        let is_mendable = in_pages.is_none() && rows.iter().flat_map(|row| &row.fault).all(Damage::is_mended_by_resume);
        let advice = if is_mendable { Damage::advice_to_resume(self.path()) } else { "restore it from a copy".into() };
        let damage = match in_pages {
            _ if damaged > 0 => Some(format!("in {damaged} of its {} {things}", rows.len())),
            fault => fault.map(|Damage(fault)| format!("outside its {things} ({fault})")),
        };
        let table = Table::over(rows)
            .column("run_id", |row| row.run)
            .column("status", |row| row.status.to_string())
            .column("verdict", |row| if row.fault.is_some() { "damaged" } else { "sound" })
            .column("fault", |row| row.fault.clone().map(|Damage(fault)| fault))
            .column("comparison_id", |row| row.comparison)
            .finish();
        Ok(Checked {
            table,
            damage: damage.map(|place| {
                format!("{name} is damaged {place}; {advice}. The sound {things} can still be read, with {flags}")
            }),
        })
    }
}

fn fault_of<T>(verification: Result<T>) -> Result<Option<Damage>> {
    Ok(Damage::found_by(verification)?.err())
}
