//! The table of `minifield comparisons`.

use super::register::from_json;
use crate::error::Result;
use crate::store::Store;
use crate::table::Table;
use rusqlite::Row;

impl Store<'_> {
    /// One row for each comparison.
    pub fn comparisons_table(&self) -> Result<Table> {
        struct Listed {
            id: i64,
            network: String,
            null: String,
            samples: i64,
            drawn: i64,
            seed: String,
            status: String,
            nodes: i64,
            links: i64,
            statistics: Vec<String>,
            standing_out: Option<i64>,
            study: i64,
            sampler_version: i64,
        }
        let sql = "SELECT c.*, nodes, links, statistics, own_statistics,
                       (SELECT coalesce(sum(samples), 0) FROM null_blocks WHERE comparison_id = c.comparison_id) AS drawn,
                       (SELECT sum(stands_out) FROM findings WHERE comparison_id = c.comparison_id) AS standing_out
                   FROM comparisons c JOIN studies USING (study_id) JOIN networks USING (network_id) ORDER BY comparison_id";
        let read = |row: &Row| {
            Ok(Listed {
                id: row.get("comparison_id")?,
                network: row.get("network")?,
                null: row.get("null_model")?,
                samples: row.get("samples")?,
                drawn: row.get("drawn")?,
                seed: row.get("seed")?,
                status: row.get("status")?,
                nodes: row.get("nodes")?,
                links: row.get("links")?,
                statistics: [from_json::<Vec<String>>(row, "statistics")?, from_json(row, "own_statistics")?].concat(),
                standing_out: row.get("standing_out")?,
                study: row.get("study_id")?,
                // Format 3 had one sampler of each null, and no such column.
                sampler_version: row.get("sampler_version").unwrap_or(1),
            })
        };
        let rows = if self.may_hold_comparisons()? { self.all(sql, [], read)? } else { Vec::new() };
        Ok(Table::over(rows)
            .column("comparison_id", |row| row.id)
            .column("network", |row| row.network.clone())
            .column("null_model", |row| row.null.clone())
            .column("samples", |row| row.samples)
            .column("drawn", |row| row.drawn)
            .column("seed", |row| row.seed.clone())
            .column("status", |row| row.status.clone())
            .column("standing_out", |row| row.standing_out)
            .column("nodes", |row| row.nodes)
            .column("links", |row| row.links)
            .column("study_id", |row| row.study)
            .column("statistics", |row| row.statistics.join(","))
            .column("sampler_version", |row| row.sampler_version)
            .finish())
    }
}
