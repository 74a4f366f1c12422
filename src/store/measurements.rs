//! The values of a run's further statistics, by name.

use super::digest::Digest;
use super::explain::Attempt;
use super::{Run, Store};
use crate::error::Result;
use crate::null::are_equal_values;
use crate::observable::{OfSweep, name_of_part, statistic_of};
use rusqlite::{OptionalExtension, Row, params};
use std::collections::HashSet;

/// The first format that has their tables.
pub(super) const FIRST_FORMAT: usize = 4;

/// A row of `measured_values`.
struct Value {
    name: String,
    sweep: i64,
    /// NaN where it is undefined.
    value: f64,
}

impl Value {
    fn read(row: &Row) -> rusqlite::Result<Self> {
        let value: Option<f64> = row.get("value")?;
        Ok(Self { name: row.get("name")?, sweep: row.get("sweep")?, value: value.unwrap_or(f64::NAN) })
    }

    fn checksum(&self) -> i64 {
        let mut digest = Digest::default();
        digest.text(&self.name);
        digest.count(self.sweep as usize);
        digest.real(self.value);
        digest.checksum()
    }
}

/// A row of `measured_parts`.
pub(super) struct Part {
    pub name: String,
    pub statistic: String,
}

const OF_CHAIN: &str =
    "SELECT name, sweep, value FROM measured_values WHERE run_id = ? AND chain = ? ORDER BY name, sweep";

impl Store<'_> {
    pub(super) fn has_measurements(&self) -> Attempt<bool> {
        Ok(self.format()? >= FIRST_FORMAT)
    }

    /// Adds values that `measure` has found. The means that they change are gone until [`Self::summarise_further`].
    pub fn keep_measurements(&self, run: i64, chain: u32, measured: &[OfSweep]) -> Result {
        self.atomically(|| {
            self.forget_further_readings(run)?;
            self.add_measurements(run, chain, measured)
        })
    }

    pub(super) fn add_measurements(&self, run: i64, chain: u32, measured: &[OfSweep]) -> Attempt {
        let mut known = HashSet::new();
        for OfSweep { statistic, sweep, measurement } in measured {
            let add = |name: String, value: f64| {
                let value = if value.is_finite() { value } else { f64::NAN };
                self.add_value(run, chain, &Value { name, sweep: *sweep as i64, value })
            };
            if measurement.number().is_none() {
                add(statistic.clone(), measurement.absent)?;
            }
            for (label, value) in &measurement.parts {
                let name = name_of_part(statistic, label);
                if known.insert((statistic, label)) {
                    let sql = "INSERT OR IGNORE INTO measured_parts VALUES (?, ?, ?, nullif(?, ''))";
                    self.db.prepare_cached(sql)?.execute(params![run, name, statistic, label])?;
                }
                add(name, *value)?;
            }
        }
        Ok(())
    }

    fn add_value(&self, run: i64, chain: u32, row: &Value) -> Attempt {
        let sql = "INSERT INTO measured_values VALUES (?, ?, ?, ?, ?)";
        self.db.prepare_cached(sql)?.execute(params![run, chain, row.name, row.sweep, row.value])?;
        self.add_to_checksum(run, chain, row.checksum())
    }

    fn add_to_checksum(&self, run: i64, chain: u32, term: i64) -> Attempt {
        let sql = "INSERT INTO measured_chains VALUES (?1, ?2, ?3) ON CONFLICT DO UPDATE SET checksum = checksum + ?3";
        self.db.prepare_cached(sql)?.execute(params![run, chain, term])?;
        Ok(())
    }

    /// Removes all of a run's values of one statistic.
    pub fn forget_statistic(&self, run: &Run, statistic: &str) -> Result {
        self.atomically(|| {
            self.forget_further_readings(run.id)?;
            for chain in &run.chains {
                // The names of its parts sort between the bracket and the next character.
                let sql = "DELETE FROM measured_values
                           WHERE run_id = ?1 AND chain = ?2 AND (name = ?3 OR name > ?3 || '[' AND name < ?3 || '\\')
                           RETURNING name, sweep, value";
                let gone =
                    self.all(sql, params![run.id, chain.index, statistic], |row| Ok(Value::read(row)?.checksum()))?;
                self.add_to_checksum(run.id, chain.index, -gone.iter().sum::<i64>())?;
            }
            self.db.execute(
                "DELETE FROM measured_parts WHERE run_id = ? AND observable = ?",
                params![run.id, statistic],
            )?;
            Ok(())
        })
    }

    /// The sweeps of a chain at which a statistic has been measured, in order.
    pub fn measured_at(&self, run: i64, chain: u32, statistic: &str) -> Result<Vec<i64>> {
        let sql = "SELECT sweep FROM measured_values WHERE run_id = ? AND chain = ? AND name = ? ORDER BY sweep";
        self.all(sql, params![run, chain, statistic], |row| row.get(0))
    }

    /// By statistic, and then by part.
    pub(super) fn measured_parts(&self, run: i64) -> Attempt<Vec<Part>> {
        if !self.has_measurements()? {
            return Ok(Vec::new());
        }
        let sql = "SELECT name, observable FROM measured_parts WHERE run_id = ? ORDER BY observable, part, name";
        Ok(self.all(sql, [run], |row| Ok(Part { name: row.get(0)?, statistic: row.get(1)? }))?)
    }

    /// Gives `take` a chain's defined values of one name in order, each with its sweep.
    pub(super) fn each_value(&self, run: i64, chain: u32, name: &str, mut take: impl FnMut(u64, f64)) -> Attempt {
        let mut select = self.db.prepare_cached(
            "SELECT g.sweep, CASE WHEN v.sweep IS NULL THEN g.value ELSE v.value END
             FROM measured_values g
             LEFT JOIN measured_values v ON (v.run_id, v.chain, v.name, v.sweep) = (?1, ?2, ?4, g.sweep)
             WHERE (g.run_id, g.chain, g.name) = (?1, ?2, ?3) ORDER BY g.sweep",
        )?;
        let mut rows = select.query(params![run, chain, statistic_of(name), name])?;
        while let Some(row) = rows.next()? {
            if let Some(value) = row.get(1)? {
                take(row.get::<_, i64>(0)? as u64, value);
            }
        }
        Ok(())
    }

    pub(super) fn verify_measurements(&self, run: &Run) -> Attempt {
        if !self.has_measurements()? {
            return Ok(());
        }
        for chain in &run.chains {
            let mut found = 0;
            self.all(OF_CHAIN, params![run.id, chain.index], |row| {
                Value::read(row).map(|row| found += row.checksum())
            })?;
            let sql = "SELECT checksum FROM measured_chains WHERE run_id = ? AND chain = ?";
            let stored = self.db.query_row(sql, params![run.id, chain.index], |row| row.get(0)).optional()?;
            self.expect(found == stored.unwrap_or(0), || {
                format!("the measurements of chain {} of run {} do not match their checksum", chain.index, run.id)
            })?;
        }
        Ok(())
    }

    /// Adds the values of another copy of a run that this one lacks. Returns a statistic in which the two disagree, if any.
    pub(super) fn merge_measurements(&self, run: i64, source: &Store, theirs: &Run) -> Attempt<Option<String>> {
        if !source.has_measurements()? {
            return Ok(None);
        }
        for chain in &theirs.chains {
            let mut new_graphs = HashSet::new();
            let mut select = source.db.prepare(OF_CHAIN)?;
            for row in select.query_map(params![theirs.id, chain.index], Value::read)? {
                let row = row?;
                let graph = (statistic_of(&row.name).to_owned(), row.sweep);
                let sql =
                    "SELECT name, sweep, value FROM measured_values WHERE (run_id, chain, name, sweep) = (?, ?, ?, ?)";
                match self.all(sql, params![run, chain.index, row.name, row.sweep], Value::read)?.pop() {
                    Some(ours) if are_equal_values(ours.value, row.value) => {}
                    // A graph's bare name comes before its parts.
                    None if row.name == graph.0 || new_graphs.contains(&graph) => {
                        self.add_value(run, chain.index, &row)?;
                        new_graphs.insert(graph);
                    }
                    _ => return Ok(Some(graph.0)),
                }
            }
        }
        let sql = "SELECT name, observable, part FROM measured_parts WHERE run_id = ?";
        for (name, statistic, part) in
            source.all(sql, [theirs.id], |row| <(String, String, rusqlite::types::Value)>::try_from(row))?
        {
            let sql = "INSERT OR IGNORE INTO measured_parts VALUES (?, ?, ?, ?)";
            self.db.prepare_cached(sql)?.execute(params![run, name, statistic, part])?;
        }
        Ok(None)
    }
}
