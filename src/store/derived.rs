//! The definitions of derived quantities, and the rows that they are worked out from.

use super::aggregate::{Aggregate, Rows};
use super::explain::Attempt;
use super::query::Bounds;
use super::{Run, Store};
use crate::error::Result;
use crate::observable::Observable;
use crate::stats::Reading;
use rusqlite::params;

/// A row of `derived_quantities`.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Definition {
    pub name: String,
    pub aggregate: String,
}

impl Store<'_> {
    pub fn definitions(&self, run: i64) -> Result<Vec<Definition>> {
        self.consistently(|| {
            if !self.has_measurements()? {
                return Ok(Vec::new());
            }
            let sql = "SELECT name, aggregate FROM derived_quantities WHERE run_id = ? ORDER BY name";
            Ok(self.all(sql, [run], |row| Ok(Definition { name: row.get(0)?, aggregate: row.get(1)? }))?)
        })
    }

    /// The complete runs that have a derived quantity without its value.
    pub fn runs_lacking_derived_values(&self) -> Result<Vec<i64>> {
        let sql = "SELECT DISTINCT run_id FROM derived_quantities d JOIN runs USING (run_id)
                   WHERE status = 'complete' AND (run_id, d.name) NOT IN (SELECT run_id, observable FROM summaries)";
        self.all(sql, [], |row| row.get(0))
    }

    /// Stores a definition in place of any of its name, with its value if it has one.
    pub fn define(&self, run: i64, Definition { name, aggregate }: &Definition, value: Option<Reading>) -> Result {
        self.atomically(|| {
            self.db
                .execute("INSERT OR REPLACE INTO derived_quantities VALUES (?, ?, ?)", params![run, name, aggregate])?;
            self.db.execute("DELETE FROM summaries WHERE run_id = ? AND observable = ?", params![run, name])?;
            value.map_or(Ok(()), |value| self.add_reading(run, name, value))
        })
    }

    /// The names of all that a run has measured.
    pub fn measured_names(&self, run: i64) -> Result<Vec<String>> {
        self.consistently(|| {
            let mut names: Vec<String> = Observable::stored().map(|column| column.name().into()).collect();
            names.extend(self.further_parts(run)?.into_iter().map(|part| part.name));
            Ok(names)
        })
    }

    /// Checks an aggregate over these `columns`.
    pub fn aggregate(&self, text: &str, columns: &[String], bounds: Bounds) -> Result<Aggregate> {
        Aggregate::new(text, columns, bounds, self.waiter)
    }

    /// Its value over all the rows, and without each block in turn; NaN where it has none.
    pub fn evaluate(&self, aggregate: &Aggregate, run: &Run, rows: Rows, bounds: Bounds) -> Result<(f64, Vec<f64>)> {
        aggregate.evaluate(run.model(), rows, bounds, self.waiter)
    }

    /// The measured sweeps at which any of the aggregate's columns has a value, with each chain as a block.
    pub fn rows_for(&self, aggregate: &Aggregate, run: &Run, bounds: Bounds) -> Result<Rows> {
        let width = aggregate.columns.len();
        if run.measured_sweeps().saturating_mul(8 * width as u64 + 4) > bounds.memory / 2 {
            return Err(bounds.exceeded("a copy of the run's sweeps"));
        }
        self.consistently(|| {
            let mut rows = Rows { values: Vec::new(), blocks: Vec::new() };
            for chain in &run.chains {
                let first = chain.total_sweeps - chain.measured() + 1;
                let mut values = vec![f64::NAN; width * chain.measured() as usize];
                for (column, name) in aggregate.columns.iter().enumerate() {
                    self.each_of_column(run.id, chain.index, name, |sweep, value| {
                        if let Some(slot) =
                            sweep.checked_sub(first).and_then(|row| values.get_mut(row as usize * width + column))
                        {
                            *slot = value;
                        }
                    })?;
                }
                for row in values.chunks(width).filter(|row| row.iter().any(|value| !value.is_nan())) {
                    rows.values.extend(row);
                    rows.blocks.push(chain.index);
                }
            }
            Ok(rows)
        })
    }

    fn each_of_column(&self, run: i64, chain: u32, name: &str, mut take: impl FnMut(u64, f64)) -> Attempt {
        if !self.columns("sweeps")?.iter().any(|column| column == name) {
            return self.each_value(run, chain, name, take);
        }
        let sql = format!("SELECT sweep, {name} FROM sweeps WHERE run_id = ? AND chain = ? AND {name} IS NOT NULL");
        self.all(&sql, params![run, chain], |row| {
            take(row.get::<_, i64>(0)? as u64, row.get(1)?);
            Ok(())
        })?;
        Ok(())
    }
}
