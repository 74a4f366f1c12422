//! Reads a run's correlations by degree.

use super::{Run, Store};
use crate::error::Result;
use crate::sample::Correlations;

/// One row of `correlation_blocks`.
#[derive(Debug, Clone, Copy)]
pub(crate) struct CorrelationRow {
    pub chain: u32,
    pub block: u32,
    pub degree: u32,
    pub sums: Correlations,
}

impl Store<'_> {
    /// By chain, block and degree. A run from before format 3 has none.
    pub fn correlation_rows(&self, run: &Run) -> Result<Vec<CorrelationRow>> {
        self.consistently(|| {
            if self.columns("correlation_blocks")?.is_empty() {
                return Ok(Vec::new());
            }
            let sql = "SELECT chain, block, degree, nodes, neighbour_degree, local_clustering FROM correlation_blocks
                       WHERE run_id = ? ORDER BY chain, block, degree";
            let rows = self.all(sql, [run.id], |row| {
                let sums = Correlations {
                    nodes: row.get::<_, i64>(3)? as u64,
                    neighbour_degree: row.get(4)?,
                    local_clustering: row.get(5)?,
                };
                Ok(CorrelationRow { chain: row.get(0)?, block: row.get(1)?, degree: row.get(2)?, sums })
            })?;
            // A chain has every node and every link end of each graph that it measured, or nothing at all.
            for of_chain in rows.chunk_by(|a, b| a.chain == b.chain) {
                let index = of_chain[0].chain;
                let measured = run.chains.iter().find(|chain| chain.index == index).map_or(0, |chain| chain.measured());
                let graphs = u128::from(measured.div_ceil(run.plan.measure_every));
                let nodes: u128 = of_chain.iter().map(|row| u128::from(row.sums.nodes)).sum();
                let ends: u128 = of_chain.iter().map(|row| u128::from(row.sums.nodes) * u128::from(row.degree)).sum();
                let each_graph = [run.model().nodes(), 2 * run.model().links()];
                self.expect([nodes, ends] == each_graph.map(|count| count as u128 * graphs), || {
                    format!("the correlations of chain {index} of run {} do not add up", run.id)
                })?;
            }
            Ok(rows)
        })
    }
}
