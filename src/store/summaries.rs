//! The `summaries` table, which holds the readings of exactly the complete runs.

use super::explain::Attempt;
use super::{Run, Status, Store};
use crate::error::Result;
use crate::observable::Observable;
use crate::stats::Reading;
use rusqlite::params;

/// The first format that has the table.
pub(super) const FIRST_FORMAT: usize = 2;

/// By observable.
pub(crate) type Readings = [Option<Reading>; Observable::COUNT];

impl Store<'_> {
    /// A run with its readings: the stored ones, or those of the sweeps that it has so far.
    pub fn run_with_readings(&self, id: i64) -> Result<(Run, Readings)> {
        self.consistently(|| {
            let run = self.run(id)?;
            let is_stored = run.status == Status::Complete && self.format()? >= FIRST_FORMAT;
            Ok((run, if is_stored { self.stored_readings(id)? } else { self.work_out_readings(id)? }))
        })
    }

    fn stored_readings(&self, run: i64) -> Attempt<Readings> {
        let mut readings = Readings::default();
        let sql = "SELECT samples, mean, error, tau, ess, r_hat FROM summaries WHERE run_id = ? AND observable = ?";
        for observable in Observable::stored() {
            let mut found = self.all(sql, params![run, observable.name()], |row| {
                Ok(Reading {
                    samples: row.get::<_, i64>("samples")? as u64,
                    mean: row.get("mean")?,
                    error: row.get("error")?,
                    tau: row.get("tau")?,
                    ess: row.get("ess")?,
                    r_hat: row.get("r_hat")?,
                })
            })?;
            readings[observable as usize] = found.pop();
        }
        Ok(readings)
    }

    fn work_out_readings(&self, run: i64) -> Attempt<Readings> {
        let run = self.run(run)?;
        let series = self.read_sweeps(&run, &Observable::stored().collect::<Vec<_>>(), false)?;
        Ok(Observable::ALL.map(|observable| Reading::of(&series[observable as usize], run.stride(observable))))
    }

    /// Replaces a run's rows: by new ones if it is complete, and otherwise by none.
    pub(super) fn summarise(&self, run: i64) -> Attempt {
        self.db.execute("DELETE FROM summaries WHERE run_id = ?", [run])?;
        if !self.db.prepare_cached("SELECT 1 FROM runs WHERE run_id = ? AND status = 'complete'")?.exists([run])? {
            return Ok(());
        }
        let mut insert = self.db.prepare_cached("INSERT INTO summaries VALUES (?, ?, ?, ?, ?, ?, ?, ?)")?;
        for (observable, reading) in Observable::ALL.into_iter().zip(self.work_out_readings(run)?) {
            if let Some(Reading { samples, mean, error, tau, ess, r_hat }) = reading {
                insert.execute(params![run, observable.name(), mean, error, tau, ess, r_hat, samples as i64])?;
            }
        }
        Ok(())
    }

    pub(super) fn summarise_all(&self) -> Attempt {
        self.chosen_ids(&[])?.into_iter().try_for_each(|run| self.summarise(run))
    }

    /// Gives a reader of an older file the table, in memory.
    pub(super) fn lend_summaries(&self) -> Attempt {
        if self.format()? < FIRST_FORMAT {
            self.verify_register()?;
            self.db.execute_batch(
                "PRAGMA query_only = 0;
                 CREATE TEMP TABLE summaries (run_id, observable, mean, error, tau, ess, r_hat, samples)",
            )?;
            self.summarise_all()?;
            self.db.pragma_update(None, "query_only", true)?;
        }
        Ok(())
    }
}
