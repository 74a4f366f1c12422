//! Opens a database: checks that it is ours and whole, and brings its format up to date.

use super::access::Access;
use super::explain::{Attempt, explained, refuse};
use super::schema::{APPLICATION_ID, MIGRATIONS};
use super::waiter::Waiter;
use super::{Store, header::Entry, lock::Reservation, summaries};
use crate::error::Result;
use rusqlite::{Connection, OpenFlags};
use std::{fs, path::Path};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Reader,
    Writer,
    Creator,
}

impl<'a> Store<'a> {
    /// Opens an existing database, to read only.
    pub fn read(access: &Access, waiter: &'a dyn Waiter) -> Result<Self> {
        let store = Self::read_unchecked(access, waiter)?;
        store.verify_register()?;
        Ok(store)
    }

    /// The same for a caller that checks for itself what it reads.
    pub fn read_unchecked(access: &Access, waiter: &'a dyn Waiter) -> Result<Self> {
        Self::connect(access, Role::Reader, waiter)
    }

    /// Opens an existing database, as its only writer.
    pub fn change(access: &Access, waiter: &'a dyn Waiter) -> Result<Self> {
        Self::connect(access, Role::Writer, waiter)
    }

    /// Opens or creates a database, as its only writer.
    pub fn create(access: &Access, waiter: &'a dyn Waiter) -> Result<Self> {
        Self::connect(access, Role::Creator, waiter)
    }

    /// A writer brings an older file up to date. A reader takes it as it is.
    fn connect(access: &Access, role: Role, waiter: &'a dyn Waiter) -> Result<Self> {
        let (path, is_writer) = (&access.path, role != Role::Reader);
        let entry = Entry::new(access, role != Role::Creator)?;
        let claim = Reservation::take(access, is_writer)?;
        super::heap_limit::wrap_allocator();
        let db = explained(path, || {
            // Even a reader opens for writing where it may, to roll back the commit of a writer that was killed.
            let mut flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX;
            flags.set(OpenFlags::SQLITE_OPEN_CREATE, is_writer);
            // The dot keeps SQLite from reading a name such as `:memory:` or `file:x` as anything but a path.
            let name = Path::new(".").join(path);
            let db = match access.without_locks {
                true => Connection::open_with_flags_and_vfs(
                    name,
                    flags,
                    if cfg!(windows) { "win32-none" } else { "unix-none" },
                )?,
                false => Connection::open_with_flags(name, flags)?,
            };
            db.busy_timeout(crate::monitor::POLL)?;
            // On macOS only `fullfsync` brings a commit to the disk. Elsewhere it does nothing.
            db.execute_batch("PRAGMA foreign_keys = 1; PRAGMA trusted_schema = 0; PRAGMA fullfsync = 1")?;
            db.pragma_update(None, "query_only", !is_writer)?;
            Ok(db)
        })?;
        let store = Self { db, access: access.clone(), waiter, has_written: false.into(), claim, entry };
        let format = store.consistently(|| {
            let expected = store.number("page_count")? * store.number("page_size")?;
            let length = fs::metadata(path).map_or(0, |found| found.len());
            if length < expected as u64 {
                return refuse(format!(
                    "{} is truncated: it has {length} of its {expected} bytes; restore it from a copy",
                    path.display()
                ));
            }
            store.format()
        })?;
        if is_writer && format > 0 {
            store.verify_register()?;
        }
        if is_writer && format == 0 {
            explained(path, || store.lay_out())?;
        } else if is_writer && format < MIGRATIONS.len() {
            store.atomically(|| store.migrate(format))?;
        }
        Ok(store)
    }

    pub(super) fn number(&self, pragma: &str) -> rusqlite::Result<i64> {
        self.db.pragma_query_value(None, pragma, |row| row.get(0))
    }

    pub(super) fn format(&self) -> Attempt<usize> {
        Ok(self.number("user_version")? as usize)
    }

    /// Fills an empty file in one commit. The layout must be set before anything takes the lock for writing.
    fn lay_out(&self) -> Attempt {
        let transaction = self.db.unchecked_transaction()?;
        // Large pages suit the graphs. With auto_vacuum, deleting a run shrinks the file in place.
        self.db.execute_batch("PRAGMA page_size = 16384; PRAGMA auto_vacuum = INCREMENTAL")?;
        self.migrate(0)?;
        Ok(transaction.commit()?)
    }

    /// Within one commit, so that a kill or a full disk leaves the file as it was.
    fn migrate(&self, format: usize) -> Attempt {
        MIGRATIONS[format..].iter().try_for_each(|sql| self.db.execute_batch(sql))?;
        if format < summaries::FIRST_FORMAT {
            self.summarise_all()?;
        }
        self.db.pragma_update(None, "application_id", APPLICATION_ID)?;
        self.db.pragma_update(None, "user_version", MIGRATIONS.len() as i64)?;
        Ok(())
    }
}
