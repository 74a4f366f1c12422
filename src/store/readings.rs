//! Reads a run's measurements for the analysis.

use super::explain::Attempt;
use super::{Run, Store};
use crate::error::Result;
use crate::observable::Observable;
use crate::stats::Trace;
use rusqlite::{params, types::ValueRef};

/// By observable: the measured values in order, without the NULLs.
pub(crate) type Traces = [Trace; Observable::COUNT];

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

impl Store<'_> {
    /// The series of the `wanted` observables. One that is newer than the file has no values.
    pub fn series(&self, run: i64, wanted: &[Observable]) -> Result<Traces> {
        self.consistently(|| self.read_sweeps(&self.run(run)?, wanted, false))
    }

    /// Fails unless it finds exactly the sweeps that the chains have made: the measured ones, or all `with_burn_in`.
    pub(super) fn read_sweeps(&self, run: &Run, wanted: &[Observable], with_burn_in: bool) -> Attempt<Traces> {
        let stored = self.columns("sweeps")?;
        let wanted: Vec<Observable> =
            wanted.iter().copied().filter(|each| stored.iter().any(|name| name == each.name())).collect();
        let columns: String = wanted.iter().map(|observable| format!(", {}", observable.name())).collect();
        let mut select = self.db.prepare_cached(&format!(
            "SELECT sweep{columns} FROM sweeps WHERE run_id = ? AND chain = ? AND (burn_in = 0 OR ?) ORDER BY sweep"
        ))?;
        let mut series = Observable::ALL.map(|observable| Trace::new(run.measured_sweeps() / run.stride(observable)));
        for chain in &run.chains {
            let mut last = if with_burn_in { 0 } else { chain.total_sweeps - chain.measured() };
            let mut rows = select.query(params![run.id, chain.index, with_burn_in])?;
            let fault = |last: u64| format!("chain {} of run {} lacks sweep {}", chain.index, run.id, last + 1);
            while let Some(row) = rows.next()? {
                self.expect(row.get_ref(0)? == ValueRef::Integer(last as i64 + 1), || fault(last))?;
                last += 1;
                for (column, &observable) in (1..).zip(&wanted) {
                    match row.get_ref(column)? {
                        ValueRef::Integer(value) => series[observable as usize].push(value as f64),
                        ValueRef::Real(value) if value.is_finite() => series[observable as usize].push(value),
                        _ => {}
                    }
                }
            }
            self.expect(last == chain.total_sweeps, || fault(last))?;
            series.iter_mut().for_each(Trace::end_chain);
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
            let first = rows.count.len();
            let sql = "SELECT degree, count, coalesce(examined, 0), coalesce(clean, 0) FROM degree_blocks WHERE run_id = ? AND chain = ? AND block = ?";
            self.all(sql, params![run.id, chain, block], |row| {
                rows.block.push(index);
                rows.degree.push(row.get(0)?);
                rows.count.push(row.get(1)?);
                rows.examined.push(row.get(2)?);
                rows.clean.push(row.get(3)?);
                Ok(())
            })?;
            // Every sweep counts each node and each end of a link once.
            let (mut nodes, mut ends) = (0, 0);
            for (&degree, &count) in rows.degree[first..].iter().zip(&rows.count[first..]) {
                nodes += i128::from(count);
                ends += i128::from(count) * i128::from(degree);
            }
            let each_sweep = [run.model().nodes(), 2 * run.model().links()];
            self.expect([nodes, ends] == each_sweep.map(|count| count as i128 * i128::from(sweeps)), || {
                format!("the degrees of block {block} of chain {chain} of run {} do not add up", run.id)
            })?;
        }
        Ok(rows)
    }
}
