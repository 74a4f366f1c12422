//! Deletes runs, on a nearly full disk too.

use super::explain::{Attempt, explained};
use super::merge::CHAIN_TABLES;
use super::{Run, Store};
use crate::error::{Error, Result};
use std::io::ErrorKind;

/// The tables that can be large, each with its key and the rows that take about a page.
const BULK: [(&str, &str, u32); 5] = [
    ("snapshots", "rowid", 1),
    ("checkpoints", "rowid", 1),
    ("sweeps", "run_id, chain, sweep", 200),
    ("degree_blocks", "run_id, chain, block, degree", 500),
    ("correlation_blocks", "run_id, chain, block, degree", 400),
];
const LARGEST_PIECE: u32 = 1 << 12;

fn is_full(error: &Error) -> bool {
    matches!(error, Error::Io(ErrorKind::StorageFull, _))
}

impl Store<'_> {
    /// Deletes runs with all their rows, and shrinks the file.
    ///
    /// A commit first copies the pages that it changes. Where the disk has no room for that, one small commit takes
    /// the runs off the register, and their rows follow in pieces. Rows that a kill then leaves go with the next delete.
    pub fn delete(&self, runs: &[Run]) -> Result {
        self.verify_pages()?;
        explained(self.path(), || Ok(self.db.pragma_update(None, "foreign_keys", false)?))?;
        let unregister = || -> Attempt {
            let small = CHAIN_TABLES.into_iter().filter(|table| BULK.iter().all(|bulk| bulk.0 != *table));
            for table in small.chain(["summaries", "run_weights", "runs"]) {
                for run in runs {
                    self.db.execute(&format!("DELETE FROM {table} WHERE run_id = ?"), [run.id])?;
                }
            }
            Ok(())
        };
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
                Err(_) => return Err(no_room("the runs are gone, and the next delete gives their space back")),
            }
        }
    }

    /// Gives back up to `pages` free pages, or else deletes about as many of rows that have no run. False if there
    /// was nothing to do.
    fn remove_piece(&self, pages: u32) -> Attempt<bool> {
        // Pages that are given back early may have to be moved twice, but they make room for the next commit.
        let free = self.number("freelist_count")?;
        if pages < LARGEST_PIECE && free > 0 && self.give_back(pages)? < free {
            return Ok(true);
        }
        for (table, key, rows) in BULK {
            let mut after = 0;
            let next = format!("SELECT min(run_id) FROM {table} WHERE run_id > ?");
            while let Some(run) = self.db.query_row(&next, [after], |row| row.get::<_, Option<i64>>(0))? {
                if !self.db.prepare_cached("SELECT 1 FROM runs WHERE run_id = ?")?.exists([run])? {
                    let sql = format!(
                        "DELETE FROM {table} WHERE ({key}) IN (SELECT {key} FROM {table} WHERE run_id = ? LIMIT ?)"
                    );
                    return Ok(self.db.execute(&sql, [run, (pages * rows).into()])? > 0);
                }
                after = run;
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
