//! Reads a run's measurements for the analysis.

use super::explain::Attempt;
use super::{Run, Store};
use crate::error::Result;
use crate::observable::Observable;
use rusqlite::{params, types::ValueRef};

/// By observable, then by chain: the measured values in order, without the NULLs.
pub(crate) type Series = [Vec<Vec<f64>>; Observable::COUNT];

/// A run's blocks and `degree_blocks`, column by column.
#[derive(Debug, Default)]
pub(crate) struct DegreeRows {
    /// (chain, sweeps) of each block, in order.
    pub blocks: Vec<(u32, u64)>,
    /// An index into `blocks`.
    pub block: Vec<u32>,
    pub degree: Vec<u32>,
    pub count: Vec<i64>,
    pub examined: Vec<i64>,
    pub clean: Vec<i64>,
}

impl Store {
    /// The series of the `wanted` observables. One that is newer than the file has no values.
    pub fn series(&self, run: i64, wanted: &[Observable]) -> Result<Series> {
        self.consistently(|| self.read_series(run, wanted))
    }

    fn read_series(&self, run: i64, wanted: &[Observable]) -> Attempt<Series> {
        let stored = self.columns("sweeps")?;
        let wanted: Vec<Observable> =
            wanted.iter().copied().filter(|each| stored.iter().any(|name| name == each.name())).collect();
        let columns = wanted.iter().map(|observable| observable.name()).collect::<Vec<_>>().join(", ");
        let mut select = self.db.prepare_cached(&format!(
            "SELECT {columns} FROM sweeps WHERE run_id = ? AND chain = ? AND burn_in = 0 ORDER BY sweep"
        ))?;
        let mut series = Series::default();
        for chain in
            self.all("SELECT chain FROM chains WHERE run_id = ? ORDER BY chain", [run], |row| row.get::<_, u32>(0))?
        {
            let mut values = vec![Vec::new(); wanted.len()];
            let mut rows = select.query(params![run, chain])?;
            while let Some(row) = rows.next()? {
                for (column, values) in values.iter_mut().enumerate() {
                    match row.get_ref(column)? {
                        ValueRef::Integer(value) => values.push(value as f64),
                        ValueRef::Real(value) if value.is_finite() => values.push(value),
                        _ => {}
                    }
                }
            }
            for (observable, values) in wanted.iter().zip(values).filter(|(_, values)| !values.is_empty()) {
                series[*observable as usize].push(values);
            }
        }
        Ok(series)
    }

    /// The names of a table's columns in this file.
    pub(super) fn columns(&self, table: &str) -> Result<Vec<String>> {
        self.all("SELECT name FROM pragma_table_info(?) ORDER BY cid", [table], |row| row.get(0))
    }

    pub fn degree_rows(&self, run: &Run) -> Result<DegreeRows> {
        self.consistently(|| self.read_degree_rows(run))
    }

    fn read_degree_rows(&self, run: &Run) -> Attempt<DegreeRows> {
        let blocks = self.all(
            "SELECT chain, block, sweeps FROM blocks WHERE run_id = ? ORDER BY chain, block",
            [run.id],
            |row| Ok((row.get::<_, u32>(0)?, row.get::<_, u32>(1)?, row.get::<_, i64>(2)?)),
        )?;
        let mut rows = DegreeRows::default();
        for (index, (chain, block, sweeps)) in (0..).zip(blocks) {
            rows.blocks.push((chain, sweeps as u64));
            let sql = "SELECT degree, count, coalesce(examined, 0), coalesce(clean, 0) FROM degree_blocks WHERE run_id = ? AND chain = ? AND block = ?";
            self.all(sql, params![run.id, chain, block], |row| {
                rows.block.push(index);
                rows.degree.push(row.get(0)?);
                rows.count.push(row.get(1)?);
                rows.examined.push(row.get(2)?);
                rows.clean.push(row.get(3)?);
                Ok(())
            })?;
        }
        Ok(rows)
    }
}
