//! The only code that speaks to SQLite.
//!
//! The file keeps SQLite's rollback journal rather than WAL: it works on network file systems, and between
//! two commits the database is one file.

mod chains;
mod explain;
mod functions;
mod lock;
mod merge;
mod open;
mod query;
mod readings;
mod runs;
mod snapshots;
mod summaries;

pub(crate) use runs::{Run, Status};
pub use snapshots::Snapshot;
pub(crate) use summaries::Readings;

use crate::error::Result;
use explain::{Attempt, explained};
use rusqlite::{Connection, Transaction, TransactionBehavior};
use std::path::{Path, PathBuf};

/// An open database.
pub(crate) struct Store {
    db: Connection,
    path: PathBuf,
    /// Held by the one command that may write. It goes after the connection does.
    _lock: Option<lock::WriteLock>,
}

impl Store {
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Runs `read` on one state of the database, whatever a writer does meanwhile.
    fn consistently<T>(&self, read: impl FnOnce() -> Attempt<T>) -> Result<T> {
        explained(&self.path, || {
            let _transaction = self.db.is_autocommit().then(|| self.db.unchecked_transaction()).transpose()?;
            read()
        })
    }

    /// Keeps all that `write` does, or none of it.
    fn atomically<T>(&self, write: impl FnOnce() -> Attempt<T>) -> Result<T> {
        explained(&self.path, || {
            let transaction = Transaction::new_unchecked(&self.db, TransactionBehavior::Immediate)?;
            let value = write()?;
            transaction.commit()?;
            Ok(value)
        })
    }

    fn all<T>(
        &self,
        sql: &str,
        parameters: impl rusqlite::Params,
        read: impl FnMut(&rusqlite::Row) -> rusqlite::Result<T>,
    ) -> Result<Vec<T>> {
        explained(&self.path, || {
            Ok(self.db.prepare_cached(sql)?.query_map(parameters, read)?.collect::<Result<_, _>>()?)
        })
    }
}
