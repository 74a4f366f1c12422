//! Writes what chains make, and reads their checkpoints back.

use super::Store;
use super::explain::Attempt;
use super::runs::signed;
use crate::error::{Error, Result};
use crate::model::Ensemble;
use crate::observable::Observable;
use crate::sample::{Batch, Block, Plan, Sweep};
use rusqlite::params;
use std::path::Path;

/// A checkpoint is cut into parts of this size, as SQLite copies a value whole and limits its length.
const PART_BYTES: usize = 4 << 20;

/// A chain of a stored run that has sweeps to go.
pub(crate) struct OpenChain<'a> {
    pub run: i64,
    pub chain: u32,
    pub plan: &'a Plan,
    /// The sweeps that were stored when the command began.
    pub sweeps: u64,
}

impl Store<'_> {
    /// Stores a batch's rows and the checkpoint after them in one transaction.
    pub fn keep(&self, open: &OpenChain, batch: &Batch) -> Result {
        let (run, chain) = (open.run, open.chain);
        self.atomically(|| {
            let before = batch.total_sweeps - batch.sweeps.len() as u64;
            let advanced = self.db.execute(
                "UPDATE chains SET total_sweeps = ?, burn_in_sweeps = ?, moves = ?, finished = ?
                 WHERE run_id = ? AND chain = ? AND total_sweeps = ?",
                params![
                    batch.total_sweeps as i64,
                    signed(batch.burn_in),
                    signed(batch.moves),
                    batch.finished,
                    run,
                    chain,
                    before as i64
                ],
            )?;
            if advanced != 1 {
                return Err(Error::Failed(format!(
                    "another command has advanced or deleted chain {chain} of run {run}, so this one stops"
                ))
                .into());
            }
            if let Some(phases) = &batch.scouted {
                self.db.execute(
                    "INSERT INTO phases VALUES (?, ?, ?, ?)",
                    params![run, chain, phases.least_tau, phases.doubt],
                )?;
            }
            self.add_sweeps(open, &batch.sweeps)?;
            self.replace_blocks(open, &batch.blocks)?;
            self.add_measurements(run, chain, &batch.further)?;
            self.keep_snapshots(open, batch)?;
            self.db.execute("DELETE FROM checkpoints WHERE run_id = ? AND chain = ?", params![run, chain])?;
            for (part, bytes) in (0u32..).zip(batch.checkpoint.chunks(PART_BYTES)) {
                self.db.execute(
                    "INSERT INTO checkpoints VALUES (?, ?, ?, ?, ?)",
                    params![run, chain, part, crc32fast::hash(bytes), bytes],
                )?;
            }
            self.update_status(run)
        })
    }

    fn add_sweeps(&self, open: &OpenChain, sweeps: &[Sweep]) -> Attempt {
        let names: Vec<&str> = Observable::stored().map(Observable::name).collect();
        let mut insert = self.db.prepare_cached(&format!(
            "INSERT INTO sweeps (run_id, chain, sweep, burn_in, {}) VALUES (?, ?, ?, ?{})",
            names.join(", "),
            ", ?".repeat(names.len())
        ))?;
        insert.raw_bind_parameter(1, open.run)?;
        insert.raw_bind_parameter(2, open.chain)?;
        for sweep in sweeps {
            insert.raw_bind_parameter(3, sweep.number as i64)?;
            insert.raw_bind_parameter(4, sweep.burn_in)?;
            // SQLite stores NaN as NULL.
            for (column, observable) in (5..).zip(Observable::stored()) {
                insert.raw_bind_parameter(column, sweep.values[observable as usize])?;
            }
            insert.raw_execute()?;
        }
        Ok(())
    }

    fn replace_blocks(&self, open: &OpenChain, blocks: &[Block]) -> Attempt {
        let (run, chain) = (open.run, open.chain);
        // A block that still has the same number of sweeps is the same block.
        let stored = self.all(
            "SELECT sweeps FROM blocks WHERE run_id = ? AND chain = ? ORDER BY block",
            params![run, chain],
            |row| row.get::<_, i64>(0),
        )?;
        let same = stored.iter().zip(blocks).take_while(|(sweeps, block)| **sweeps as u64 == block.sweeps).count();
        for table in ["blocks", "degree_blocks", "correlation_blocks"] {
            self.db.execute(
                &format!("DELETE FROM {table} WHERE run_id = ? AND chain = ? AND block >= ?"),
                params![run, chain, same as i64],
            )?;
        }
        let is_multi = open.plan.model.ensemble() == Ensemble::Multi;
        let mut insert = self.db.prepare_cached("INSERT INTO degree_blocks VALUES (?, ?, ?, ?, ?, ?, ?)")?;
        for (index, block) in (0u32..).zip(blocks).skip(same) {
            self.db.prepare_cached("INSERT INTO blocks VALUES (?, ?, ?, ?)")?.execute(params![
                run,
                chain,
                index,
                block.sweeps as i64
            ])?;
            for (degree, &count) in &block.counts {
                let examined = is_multi.then(|| block.examined.get(degree).copied().unwrap_or(0));
                let clean = examined.map(|all| all - block.unclean.get(degree).copied().unwrap_or(0));
                insert.execute(params![run, chain, index, degree, count as i64, signed(examined), signed(clean)])?;
            }
            let mut insert = self.db.prepare_cached("INSERT INTO correlation_blocks VALUES (?, ?, ?, ?, ?, ?, ?)")?;
            for (degree, sums) in &block.correlations {
                insert.execute(params![
                    run,
                    chain,
                    index,
                    degree,
                    sums.nodes as i64,
                    sums.neighbour_degree,
                    sums.local_clustering
                ])?;
            }
        }
        Ok(())
    }

    /// The chain's state after its last stored sweep, if it has begun.
    pub fn checkpoint(&self, open: &OpenChain) -> Result<Option<Vec<u8>>> {
        let mut bytes = Vec::new();
        let sound = self.all(
            "SELECT checksum, state FROM checkpoints WHERE run_id = ? AND chain = ? ORDER BY part",
            params![open.run, open.chain],
            |row| {
                let part = row.get_ref(1)?.as_bytes()?;
                bytes.extend_from_slice(part);
                Ok(row.get::<_, i64>(0)? == i64::from(crc32fast::hash(part)))
            },
        )?;
        if sound.contains(&false) || (sound.is_empty() && open.sweeps > 0) {
            return Err(damaged_checkpoint(self.path(), open));
        }
        Ok((!sound.is_empty()).then_some(bytes))
    }
}

pub(crate) fn damaged_checkpoint(database: &Path, open: &OpenChain) -> Error {
    Error::Invalid(format!(
        "the checkpoint of chain {} of run {} in {} is damaged, so the run cannot go on; its rows can still be read. \
             Restore the file from a copy, or remove the run with `minifield delete --run {}`",
        open.chain,
        open.run,
        database.display(),
        open.run
    ))
}
