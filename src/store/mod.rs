//! The only code that speaks to SQLite.
//!
//! The file keeps SQLite's rollback journal rather than WAL, which needs memory that all its users share. So machines
//! can share it, and between two commits the database is one file.

mod access;
mod aggregate;
mod chains;
mod comparisons;
mod correlations;
mod damage;
mod delete;
mod derived;
mod digest;
mod explain;
mod functions;
mod header;
mod heap_limit;
mod lock;
mod measurements;
mod merge;
mod open;
mod other_sqlite;
mod query;
mod readings;
mod refusal;
mod registration;
mod runs;
mod schema;
mod snapshots;
mod summaries;
mod tally;
mod verify;
mod wait;
mod waiter;

pub(crate) use access::Access;
pub(crate) use aggregate::Aggregate;
pub(crate) use chains::{OpenChain, damaged_checkpoint};
pub(crate) use comparisons::{Goal, NetworkRecord, StoredComparison, StoredSamples, StoredStudy, StudyRecord};
pub(crate) use correlations::CorrelationRow;
pub(crate) use damage::Damage;
pub(crate) use derived::Definition;
pub(crate) use merge::LeftBehind;
pub use other_sqlite::expect_another_sqlite;
pub(crate) use query::Bounds;
pub(crate) use registration::Share;
pub(crate) use runs::{Run, Status};
pub use snapshots::Snapshot;
pub(crate) use summaries::{Further, Readings};
pub(crate) use waiter::Shared;

use crate::error::Result;
use explain::{Attempt, explained};
use rusqlite::{Connection, Transaction};
use std::{cell::Cell, path::Path};
use wait::Intent;

/// An open database.
pub(crate) struct Store<'a> {
    db: Connection,
    access: Access,
    waiter: &'a dyn waiter::Waiter,
    /// Whether a command may have work that it would lose by giving up a wait.
    has_written: Cell<bool>,
    /// These two go after the connection does.
    claim: Option<lock::Reservation>,
    entry: header::Entry,
}

impl Store<'_> {
    pub fn path(&self) -> &Path {
        &self.access.path
    }

    fn begin(&self, intent: Intent) -> Attempt<Transaction<'_>> {
        let caller = wait::Caller {
            waiter: self.waiter,
            holds_the_lock: &|| self.entry.is_locked_by_the_caller(),
            has_work_to_lose: self.has_written.get(),
        };
        wait::begin(&self.db, intent, &self.access, &caller)
    }

    /// Runs `read` on one state of the database, whatever a writer does meanwhile.
    fn consistently<T>(&self, read: impl FnOnce() -> Attempt<T>) -> Result<T> {
        explained(self.path(), || {
            let _transaction = self.db.is_autocommit().then(|| self.begin(Intent::Read)).transpose()?;
            read()
        })
    }

    /// Keeps all that `write` does, or none of it. Within it, the store's own writes make no commit.
    pub fn in_one_commit<T>(&self, write: impl FnOnce() -> Result<T>) -> Result<T> {
        self.atomically(|| Ok(write()?))
    }

    fn atomically<T>(&self, write: impl FnOnce() -> Attempt<T>) -> Result<T> {
        explained(self.path(), || {
            if !self.db.is_autocommit() {
                return write();
            }
            let transaction = self.begin(Intent::Write)?;
            let value = write()?;
            transaction.commit()?;
            self.has_written.set(true);
            Ok(value)
        })
    }

    fn all<T>(
        &self,
        sql: &str,
        parameters: impl rusqlite::Params,
        read: impl FnMut(&rusqlite::Row) -> rusqlite::Result<T>,
    ) -> Result<Vec<T>> {
        self.consistently(|| Ok(self.db.prepare_cached(sql)?.query_map(parameters, read)?.collect::<Result<_, _>>()?))
    }
}
