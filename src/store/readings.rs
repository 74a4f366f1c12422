//! Reads a run's measurements for the analysis.

use super::{Run, Store};
use crate::failure::Outcome;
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
    pub fn series(&self, run: &Run) -> Outcome<Series> {
        let columns = Observable::stored().map(Observable::name).collect::<Vec<_>>().join(", ");
        let mut select = self.db.prepare_cached(&format!(
            "SELECT {columns} FROM sweeps WHERE run_id = ? AND chain = ? AND burn_in = 0 ORDER BY sweep"
        ))?;
        let mut series = Series::default();
        for chain in &run.chains {
            let mut values: [Vec<f64>; Observable::COUNT] = Default::default();
            let mut rows = select.query(params![run.id, chain.index])?;
            while let Some(row) = rows.next()? {
                for (column, observable) in Observable::stored().enumerate() {
                    let values = &mut values[observable as usize];
                    match row.get_ref(column)? {
                        ValueRef::Integer(value) => values.push(value as f64),
                        ValueRef::Real(value) if value.is_finite() => values.push(value),
                        _ => {}
                    }
                }
            }
            series
                .iter_mut()
                .zip(values)
                .filter(|(_, values)| !values.is_empty())
                .for_each(|(chains, values)| chains.push(values));
        }
        Ok(series)
    }

    pub fn degree_rows(&self, run: &Run) -> Outcome<DegreeRows> {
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
