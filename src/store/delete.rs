//! Deletes runs and comparisons, on a nearly full disk too.

use super::Store;
use super::explain::{Attempt, explained};
use super::merge::CHAIN_TABLES;
use crate::error::{Error, Result};
use std::io::ErrorKind;

/// A table that can be large.
struct Bulk {
    table: &'static str,
    /// The register that its rows belong to, and the column that says to whom.
    owners: &'static str,
    owner: &'static str,
    key: &'static str,
    /// The rows that take about a page.
    rows: u32,
}

const BULK: [Bulk; 15] = {
    const fn of_runs(table: &'static str, key: &'static str, rows: u32) -> Bulk {
        Bulk { table, owners: "runs", owner: "run_id", key, rows }
    }
    const fn of_comparisons(table: &'static str, key: &'static str, rows: u32) -> Bulk {
        Bulk { table, owners: "comparisons", owner: "comparison_id", key, rows }
    }
    const fn of_networks(table: &'static str, key: &'static str, rows: u32) -> Bulk {
        Bulk { table, owners: "networks", owner: "network_id", key, rows }
    }
    [
        of_runs("snapshots", "rowid", 1),
        of_runs("checkpoints", "rowid", 1),
        of_runs("sweeps", "run_id, chain, sweep", 200),
        of_runs("measured_values", "run_id, chain, name, sweep", 400),
        of_runs("degree_blocks", "run_id, chain, block, degree", 500),
        of_runs("correlation_blocks", "run_id, chain, block, degree", 400),
        of_comparisons("null_values", "comparison_id, place, sample", 700),
        of_comparisons("null_curves", "comparison_id, sample, degree", 300),
        of_comparisons("null_extras", "comparison_id, sample, place", 400),
        of_comparisons("null_sums", "rowid", 1),
        of_comparisons("findings", "comparison_id, place", 100),
        of_comparisons("strength_errors", "comparison_id, sample", 700),
        of_networks("network_nodes", "network_id, node", 400),
        of_networks("network_places", "rowid", 4),
        of_networks("network_links", "network_id, source, target", 700),
    ]
};
const LARGEST_PIECE: u32 = 1 << 12;

fn is_full(error: &Error) -> bool {
    matches!(error, Error::Io(ErrorKind::StorageFull, _))
}

impl Store<'_> {
    /// Deletes runs and comparisons with all their rows, and shrinks the file.
    ///
    /// A commit first copies the pages that it changes. Where the disk has no room for that, one small commit takes
    /// them off the register, and their rows follow in pieces. Rows that a kill then leaves go with the next delete.
    pub fn delete(&self, runs: &[i64], comparisons: &[i64]) -> Result {
        self.verify_pages()?;
        explained(self.path(), || Ok(self.db.pragma_update(None, "foreign_keys", false)?))?;
        let unregister = || self.unregister(runs, comparisons);
        let at_once = self.atomically(|| {
            unregister()?;
            while self.remove_piece(LARGEST_PIECE)? {}
            Ok(())
        });
        if !at_once.as_ref().is_err_and(is_full) {
            return at_once;
        }
        let no_room = |state: &str| {
            let name = self.path().display();
            Error::Io(ErrorKind::StorageFull, format!("the disk of {name} is too full even to delete; {state}"))
        };
        self.atomically(unregister).map_err(|error| {
            if is_full(&error) { no_room("nothing has changed. Free 1 MiB, and repeat the command") } else { error }
        })?;
        let mut piece = 1;
        loop {
            match self.atomically(|| self.remove_piece(piece)) {
                Ok(false) => return Ok(()),
                Ok(true) => piece = LARGEST_PIECE.min(2 * piece),
                Err(error) if !is_full(&error) => return Err(error),
                Err(_) if piece > 1 => piece = piece.div_ceil(4),
                Err(_) => return Err(no_room("they are gone, and the next delete gives their space back")),
            }
        }
    }

    /// Leaves only the rows of the [`BULK`]. A study and a network go with their last comparison.
    fn unregister(&self, runs: &[i64], comparisons: &[i64]) -> Attempt {
        let small = CHAIN_TABLES.into_iter().filter(|table| BULK.iter().all(|bulk| bulk.table != *table));
        for table in small.chain([
            "summaries",
            "measured_parts",
            "measured_chains",
            "derived_quantities",
            "run_statistics",
            "run_weights",
            "runs",
        ]) {
            for run in runs {
                self.db.execute(&format!("DELETE FROM {table} WHERE run_id = ?"), [run])?;
            }
        }
        if comparisons.is_empty() {
            return Ok(());
        }
        for table in ["fitted_weights", "null_blocks", "comparisons"] {
            for comparison in comparisons {
                self.db.execute(&format!("DELETE FROM {table} WHERE comparison_id = ?"), [comparison])?;
            }
        }
        self.db.execute_batch(
            "DELETE FROM study_observables WHERE study_id NOT IN (SELECT study_id FROM comparisons);
             DELETE FROM studies WHERE study_id NOT IN (SELECT study_id FROM comparisons);
             DELETE FROM networks WHERE network_id NOT IN (SELECT network_id FROM studies)",
        )?;
        Ok(())
    }

    /// Gives back up to `pages` free pages, or else deletes about as many of rows that have no owner. False if there
    /// was nothing to do.
    fn remove_piece(&self, pages: u32) -> Attempt<bool> {
        // Pages that are given back early may have to be moved twice, but they make room for the next commit.
        let free = self.number("freelist_count")?;
        if pages < LARGEST_PIECE && free > 0 && self.give_back(pages)? < free {
            return Ok(true);
        }
        for Bulk { table, owners, owner, key, rows } in BULK {
            let mut after = 0;
            let next = format!("SELECT min({owner}) FROM {table} WHERE {owner} > ?");
            while let Some(id) = self.db.query_row(&next, [after], |row| row.get::<_, Option<i64>>(0))? {
                if !self.db.prepare_cached(&format!("SELECT 1 FROM {owners} WHERE {owner} = ?"))?.exists([id])? {
                    let sql = format!(
                        "DELETE FROM {table} WHERE ({key}) IN (SELECT {key} FROM {table} WHERE {owner} = ? LIMIT ?)"
                    );
                    return Ok(self.db.execute(&sql, [id, (pages * rows).into()])? > 0);
                }
                after = id;
            }
        }
        Ok(free > 0 && self.give_back(pages)? < free)
    }

    /// Returns the free pages that remain.
    fn give_back(&self, pages: u32) -> Attempt<i64> {
        self.all(&format!("PRAGMA incremental_vacuum({pages})"), [], |_| Ok(()))?;
        Ok(self.number("freelist_count")?)
    }
}
