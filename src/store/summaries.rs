//! The `summaries` table, which holds the readings of exactly the complete runs.

use super::explain::Attempt;
use super::measurements::Part;
use super::{Run, Status, Store};
use crate::error::Result;
use crate::observable::Observable;
use crate::stats::{Reading, Trace};
use rusqlite::params;

/// The first format that has the table.
pub(super) const FIRST_FORMAT: usize = 2;

/// All that is reported of a run.
#[derive(Debug, Clone)]
pub(crate) struct Readings {
    /// Of the columns of `sweeps`, by observable.
    pub of_sweeps: [Option<Reading>; Observable::COUNT],
    /// The measured ones by statistic and part, and then the derived ones.
    pub further: Vec<Further>,
}

impl Default for Readings {
    fn default() -> Self {
        Self { of_sweeps: std::array::from_fn(|_| None), further: Vec::new() }
    }
}

/// A reading that is stored by name.
#[derive(Debug, Clone)]
pub(crate) struct Further {
    /// As in `path_length` or `distances[3]`.
    pub name: String,
    /// Its definition, if it is derived.
    pub aggregate: Option<String>,
    pub reading: Reading,
}

impl Store<'_> {
    /// A run with its readings: the stored ones, or those of the sweeps that it has so far.
    pub fn run_with_readings(&self, id: i64) -> Result<(Run, Readings)> {
        self.consistently(|| {
            let run = self.run(id)?;
            let readings = match run.status == Status::Complete && self.format()? >= FIRST_FORMAT {
                true => self.stored_readings(&run)?,
                false => Readings { of_sweeps: self.readings_of_sweeps(&run)?, further: self.further_readings(&run)? },
            };
            Ok((run, readings))
        })
    }

    fn stored_readings(&self, run: &Run) -> Attempt<Readings> {
        let stored = |name: &str| {
            let sql = "SELECT samples, mean, error, tau, ess, r_hat FROM summaries WHERE run_id = ? AND observable = ?";
            let found = self.all(sql, params![run.id, name], |row| {
                Ok(Reading {
                    samples: row.get::<_, i64>("samples")? as u64,
                    mean: row.get("mean")?,
                    error: row.get("error")?,
                    tau: row.get("tau")?,
                    ess: row.get("ess")?,
                    r_hat: row.get("r_hat")?,
                })
            });
            found.map(|mut found| found.pop())
        };
        let mut readings = Readings::default();
        for observable in Observable::stored() {
            readings.of_sweeps[observable as usize] = stored(observable.name())?;
        }
        let measured = self.further_parts(run.id)?.into_iter().map(|part| (part.name, None));
        let derived = self.definitions(run.id)?.into_iter().map(|each| (each.name, Some(each.aggregate)));
        for (name, aggregate) in measured.chain(derived) {
            readings.further.extend(stored(&name)?.map(|reading| Further { name, aggregate, reading }));
        }
        Ok(readings)
    }

    fn readings_of_sweeps(&self, run: &Run) -> Attempt<[Option<Reading>; Observable::COUNT]> {
        let series = self.read_sweeps(run, &Observable::stored().collect::<Vec<_>>(), false)?;
        Ok(Observable::ALL.map(|observable| Reading::of(&series[observable as usize], run.stride(observable) as f64)))
    }

    /// The measured parts, but for any that `sweeps` has too, and more often.
    pub(super) fn further_parts(&self, run: i64) -> Attempt<Vec<Part>> {
        let mut parts = self.measured_parts(run)?;
        parts.retain(|part| Observable::stored().all(|column| column.name() != part.statistic));
        Ok(parts)
    }

    /// The statistics that were measured on a run's stored graphs, and not by its chains.
    pub fn measured_later(&self, run: &Run) -> Result<Vec<String>> {
        let mut names: Vec<String> =
            self.consistently(|| self.further_parts(run.id))?.into_iter().map(|part| part.statistic).collect();
        names.dedup();
        names.retain(|name| run.plan.statistics.iter().all(|(statistic, _)| statistic.name() != name));
        Ok(names)
    }

    fn further_readings(&self, run: &Run) -> Attempt<Vec<Further>> {
        self.verify_measurements(run)?;
        let mut readings = Vec::new();
        for parts in self.further_parts(run.id)?.chunk_by(|a, b| a.statistic == b.statistic) {
            let (mut graphs, mut gaps, mut span) = (0, 0, 0);
            for chain in &run.chains {
                let sweeps = self.measured_at(run.id, chain.index, &parts[0].statistic)?;
                graphs += sweeps.len() as u64;
                if let [first, .., last] = sweeps[..] {
                    gaps += sweeps.len() - 1;
                    span += last - first;
                }
            }
            let stride = span as f64 / gaps.max(1) as f64;
            for Part { name, .. } in parts {
                let mut trace = Trace::new(graphs);
                for chain in &run.chains {
                    self.each_value(run.id, chain.index, name, |_, value| trace.push(value))?;
                    trace.end_chain();
                }
                let reading = Reading::of_graphs(&trace, stride).filter(|reading| reading.mean.is_finite());
                readings.extend(reading.map(|reading| Further { name: name.clone(), aggregate: None, reading }));
            }
        }
        Ok(readings)
    }

    /// Replaces a run's rows: by new ones if it is complete, and otherwise by none. Derived values are only removed.
    pub(super) fn summarise(&self, run: i64) -> Attempt {
        self.db.execute("DELETE FROM summaries WHERE run_id = ?", [run])?;
        if !self.db.prepare_cached("SELECT 1 FROM runs WHERE run_id = ? AND status = 'complete'")?.exists([run])? {
            return Ok(());
        }
        for (observable, reading) in Observable::ALL.into_iter().zip(self.readings_of_sweeps(&self.run(run)?)?) {
            reading.map_or(Ok(()), |reading| self.add_reading(run, observable.name(), reading))?;
        }
        Ok(self.summarise_further(run)?)
    }

    /// The same for the rows that are stored by name.
    pub fn summarise_further(&self, run: i64) -> Result {
        self.atomically(|| {
            self.forget_further_readings(run)?;
            let run = self.run(run)?;
            if run.status == Status::Complete {
                for Further { name, reading, .. } in self.further_readings(&run)? {
                    self.add_reading(run.id, &name, reading)?;
                }
            }
            Ok(())
        })
    }

    pub(super) fn forget_further_readings(&self, run: i64) -> Attempt {
        let columns: Vec<String> = Observable::stored().map(|column| format!("'{}'", column.name())).collect();
        let sql = format!("DELETE FROM summaries WHERE run_id = ? AND observable NOT IN ({})", columns.join(", "));
        Ok(self.db.execute(&sql, [run]).map(drop)?)
    }

    pub(super) fn add_reading(&self, run: i64, name: &str, reading: Reading) -> Attempt {
        let Reading { samples, mean, error, tau, ess, r_hat } = reading;
        let mut insert = self.db.prepare_cached("INSERT INTO summaries VALUES (?, ?, ?, ?, ?, ?, ?, ?)")?;
        Ok(insert.execute(params![run, name, mean, error, tau, ess, r_hat, samples as i64]).map(drop)?)
    }

    pub(super) fn summarise_all(&self) -> Attempt {
        self.chosen_ids(&[])?.into_iter().try_for_each(|run| self.summarise(run))
    }

    /// Gives a reader of an older file this table, and the views of format 4, in memory.
    pub(super) fn lend_later_tables(&self) -> Attempt {
        if self.has_measurements()? {
            return Ok(());
        }
        self.db.pragma_update(None, "query_only", false)?;
        if self.format()? < FIRST_FORMAT {
            self.verify_register()?;
            self.db.execute_batch(
                "CREATE TEMP TABLE summaries (run_id, observable, mean, error, tau, ess, r_hat, samples)",
            )?;
            self.summarise_all()?;
        }
        self.db.execute_batch(include_str!("../../sql/migrations/004_for_readers.sql"))?;
        // Ours must not hide the user's own.
        for (kind, name) in [("VIEW", "results"), ("TABLE", "measurements")] {
            if self.db.prepare("SELECT 1 FROM main.sqlite_schema WHERE lower(name) = ?")?.exists([name])? {
                self.db.execute_batch(&format!("DROP {kind} temp.{name}"))?;
            }
        }
        Ok(self.db.pragma_update(None, "query_only", true)?)
    }
}
