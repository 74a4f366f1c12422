//! Stored graphs.

use super::explain::{Attempt, explain};
use super::{Run, Store};
use crate::Graph;
use crate::error::{Result, invalid};
use rusqlite::{MAIN_DB, OptionalExtension, params};

const ENCODING: &str = "u32le-pairs";

/// A stored graph, and where in its run it was taken.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Snapshot {
    /// From 0.
    pub chain: u32,
    /// From 1, burn-in included.
    pub sweep: i64,
    /// The graph after that sweep.
    pub graph: Graph,
}

/// Calls `take` with the encoded graph, a piece at a time.
fn encode(graph: &Graph, mut take: impl FnMut(&[u8]) -> rusqlite::Result<()>) -> rusqlite::Result<()> {
    graph
        .links()
        .as_flattened()
        .chunks(1 << 16)
        .try_for_each(|ends| take(ends.iter().map(|end| end.to_le_bytes()).collect::<Vec<_>>().as_flattened()))
}

impl Store {
    pub(super) fn add_snapshot(&self, run: i64, chain: u32, sweep: u64, graph: &Graph) -> Attempt {
        let mut checksum = crc32fast::Hasher::new();
        encode(graph, |bytes| {
            checksum.update(bytes);
            Ok(())
        })?;
        // Filling the blob in place spares two copies of it.
        self.db.prepare_cached("INSERT INTO snapshots VALUES (?, ?, ?, ?, ?, zeroblob(?))")?.execute(params![
            run,
            chain,
            sweep as i64,
            ENCODING,
            checksum.finalize(),
            8 * graph.links().len() as i64
        ])?;
        let mut blob = self.db.blob_open(MAIN_DB, "snapshots", "graph", self.db.last_insert_rowid(), false)?;
        let mut written = 0;
        encode(graph, |bytes| {
            written += bytes.len();
            blob.write_at(bytes, written - bytes.len())
        })?;
        Ok(blob.close()?)
    }

    /// The chain and sweep of each of a run's snapshots, in order.
    pub fn snapshot_places(&self, run: &Run) -> Result<Vec<(u32, i64)>> {
        let sql = "SELECT chain, sweep FROM snapshots WHERE run_id = ? ORDER BY chain, sweep";
        self.all(sql, [run.id], |row| Ok((row.get(0)?, row.get(1)?)))
    }

    /// A run's snapshot: of the given chain or the first, at the given sweep or the latest.
    pub fn snapshot(&self, run: &Run, chain: Option<u32>, sweep: Option<i64>) -> Result<Option<Snapshot>> {
        // The inner query sorts keys alone, not graphs.
        let sql = "SELECT chain, sweep, encoding, checksum, graph FROM snapshots WHERE rowid = (
                       SELECT rowid FROM snapshots
                       WHERE run_id = ?1 AND chain = coalesce(?2, chain) AND sweep = coalesce(?3, sweep)
                       ORDER BY chain, sweep DESC LIMIT 1)";
        let model = run.model();
        let found = self.db.query_row(sql, params![run.id, chain, sweep], |row| {
            let bytes = row.get_ref(4)?.as_bytes().unwrap_or_default();
            let sound = row.get::<_, String>(2)? == ENCODING
                && row.get::<_, i64>(3)? == i64::from(crc32fast::hash(bytes))
                && bytes.len() == 8 * model.links();
            let links: Vec<[u32; 2]> = bytes
                .as_chunks()
                .0
                .as_chunks()
                .0
                .iter()
                .map(|ends: &[[u8; 4]; 2]| ends.map(u32::from_le_bytes))
                .collect();
            let sound = sound && links.as_flattened().iter().all(|&end| end < model.node_count());
            Ok((row.get(0)?, row.get(1)?, sound.then_some(links)))
        });
        match found.optional().map_err(|error| explain(&self.path, &error))? {
            None => Ok(None),
            Some((chain, sweep, Some(links))) => {
                Ok(Some(Snapshot { chain, sweep, graph: Graph::new(model.node_count(), links) }))
            }
            Some((chain, sweep, None)) => invalid(format!(
                "the snapshot of run {}, chain {chain}, sweep {sweep} in {} is damaged: it does not match its checksum; \
                 take another chain's, or restore the file from a copy",
                run.id,
                self.path.display()
            )),
        }
    }
}
