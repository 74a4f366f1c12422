//! Stored graphs.

use super::chains::OpenChain;
use super::damage::lacks_last_graph;
use super::explain::Attempt;
use super::{Run, Store};
use crate::error::{Result, invalid};
use crate::graph::Graph;
use crate::sample::Batch;
use rusqlite::{MAIN_DB, params};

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

impl Store<'_> {
    /// Adds a batch's graphs, and removes those that the chain no longer needs.
    pub(super) fn keep_snapshots(&self, open: &OpenChain, batch: &Batch) -> Attempt {
        let (run, chain, plan) = (open.run, open.chain, open.plan);
        let remove = |sweep: u64| {
            let sql = "DELETE FROM snapshots WHERE run_id = ? AND chain = ? AND sweep = ?";
            self.db.prepare_cached(sql)?.execute(params![run, chain, sweep as i64])
        };
        if batch.finished {
            remove(batch.total_sweeps)?;
        }
        batch.snapshots.iter().try_for_each(|(sweep, graph)| self.add_snapshot(run, chain, *sweep, graph))?;
        let Some(burn_in) = batch.burn_in.filter(|_| batch.finished || plan.snapshots.is_some()) else { return Ok(()) };

        let measured = batch.total_sweeps - burn_in;
        let sql = "SELECT sweep - ?3 FROM snapshots WHERE run_id = ?1 AND chain = ?2 AND sweep > ?3 ORDER BY sweep";
        let mut stored: Vec<u64> =
            self.all(sql, params![run, chain, burn_in as i64], |row| Ok(row.get::<_, i64>(0)? as u64))?;
        stored.retain(|&sweep| !batch.finished || sweep != measured);
        // Among them is the former last graph of a chain that was lengthened.
        let surplus = match plan.snapshot_every {
            Some(every) => stored.into_iter().filter(|sweep| !sweep.is_multiple_of(every)).collect(),
            None => plan.surplus_graphs(chain, &stored, measured, batch.finished),
        };
        for &sweep in &surplus {
            remove(burn_in + sweep)?;
        }
        if batch.finished && plan.snapshots.is_some() && !surplus.is_empty() {
            self.all("PRAGMA incremental_vacuum", [], |_| Ok(()))?;
        }
        Ok(())
    }

    fn add_snapshot(&self, run: i64, chain: u32, sweep: u64, graph: &Graph) -> Attempt {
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

    /// The chain and sweep of each of a run's snapshots, in order. They must be those that its chains have taken.
    pub fn snapshot_places(&self, run: &Run) -> Result<Vec<(u32, i64)>> {
        self.consistently(|| {
            let run = self.run(run.id)?;
            let sql = "SELECT chain, sweep FROM snapshots WHERE run_id = ? ORDER BY chain, sweep";
            let places: Vec<(u32, i64)> = self.all(sql, [run.id], |row| Ok((row.get(0)?, row.get(1)?)))?;
            let has = |chain, sweep: u64| places.binary_search(&(chain, sweep as i64)).is_ok();
            for chain in &run.chains {
                let (burn_in, every) = (chain.burn_in.unwrap_or(0), run.plan.snapshot_every.unwrap_or(u64::MAX).max(1));
                let has_all = (1..=chain.measured() / every).all(|count| has(chain.index, burn_in + count * every));
                self.expect(has_all, || format!("chain {} of run {} lacks a snapshot", chain.index, run.id))?;
            }
            if let Some(chain) = run.chains.iter().find(|chain| chain.finished && !has(chain.index, chain.total_sweeps))
            {
                return Err(lacks_last_graph(self.path(), run.id, chain.index).into());
            }
            Ok(places)
        })
    }

    /// Lets the finished chains that lack their last graph finish once more, which draws it from their checkpoint. The release
    /// of format 3 left such chains where a new goal needed no further sweep. Returns the runs that had any.
    pub fn reopen_chains_without_last_graph(&self, runs: &[i64]) -> Result<Vec<i64>> {
        const LACKS_IT: &str = "finished AND NOT EXISTS (SELECT 1 FROM snapshots s
                                WHERE (s.run_id, s.chain, s.sweep) = (chains.run_id, chains.chain, total_sweeps))";
        let mut lacking: Vec<i64> =
            self.all(&format!("SELECT DISTINCT run_id FROM chains WHERE {LACKS_IT}"), [], |row| row.get(0))?;
        lacking.retain(|run| runs.is_empty() || runs.contains(run));
        if !lacking.is_empty() {
            self.verify_pages()?;
            self.atomically(|| {
                for &run in &lacking {
                    self.db
                        .execute(&format!("UPDATE chains SET finished = 0 WHERE run_id = ? AND {LACKS_IT}"), [run])?;
                    self.update_status(run)?;
                }
                Ok(())
            })?;
        }
        Ok(lacking)
    }

    /// A run's snapshot: of the given chain or the first, at the given sweep or the latest.
    pub fn snapshot(&self, run: &Run, chain: Option<u32>, sweep: Option<i64>) -> Result<Option<Snapshot>> {
        self.consistently(|| {
            let mut places = self.snapshot_places(run)?;
            places.retain(|place| {
                chain.is_none_or(|chain| chain == place.0) && sweep.is_none_or(|sweep| sweep == place.1)
            });
            let place = places.into_iter().min_by_key(|&(chain, sweep)| (chain, std::cmp::Reverse(sweep)));
            Ok(place.map(|(chain, sweep)| self.snapshot_at(run, chain, sweep)).transpose()?)
        })
    }

    /// The snapshot at one of the [`Self::snapshot_places`].
    pub fn snapshot_at(&self, run: &Run, chain: u32, sweep: i64) -> Result<Snapshot> {
        let sql = "SELECT encoding, checksum, graph FROM snapshots WHERE run_id = ? AND chain = ? AND sweep = ?";
        let model = run.model();
        let found = self.all(sql, params![run.id, chain, sweep], |row| {
            let bytes = row.get_ref(2)?.as_bytes().unwrap_or_default();
            let sound = row.get::<_, String>(0)? == ENCODING
                && row.get::<_, i64>(1)? == i64::from(crc32fast::hash(bytes))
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
            Ok(sound.then_some(links))
        });
        match found?.pop().flatten() {
            Some(links) => Ok(Snapshot { chain, sweep, graph: Graph::new(model.node_count(), links) }),
            None => invalid(format!(
                "the snapshot of run {}, chain {chain}, sweep {sweep} in {} is damaged: it is gone or does not match its checksum; \
                 take another chain's, or restore the file from a copy",
                run.id,
                self.path().display()
            )),
        }
    }
}
