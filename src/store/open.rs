//! Opens a database: checks that it is ours and whole, and brings its format up to date.

use super::access::Access;
use super::explain::{Attempt, explained, refuse};
use super::header::{Entry, refuse_newer, wal_error};
use super::schema::{APPLICATION_ID, MIGRATIONS};
use super::waiter::Waiter;
use super::{Store, lock::Reservation, summaries};
use crate::error::{Error, Result};
use rusqlite::{Connection, OpenFlags};
use std::{fs, io::ErrorKind, path::Path};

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

    /// Refuses a file that is missing, or is not ours.
    pub fn look_at(access: &Access) -> Result {
        Entry::new(access, true).map(drop)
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
        let is_in_wal_mode = entry.is_in_wal_mode();
        let blame_wal = |error| match error {
            Error::Io(ErrorKind::PermissionDenied, _) if is_in_wal_mode => {
                wal_error(path, "needs the right to write in its folder, and on its -wal and -shm files")
            }
            other => other,
        };
        let db = explained(path, || connection(access, is_writer)).map_err(blame_wal)?;
        let store = Self { db, access: access.clone(), waiter, has_written: false.into(), claim, entry };
        let format = store.consistently(|| store.format_if_whole()).map_err(blame_wal)?;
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

    fn format_if_whole(&self) -> Attempt<usize> {
        let expected = (self.number("page_count")? * self.number("page_size")?) as u64;
        // In WAL mode the latest pages lie in a file of their own, the header's among them.
        if !self.entry.is_in_wal_mode()
            && let Ok(length) = fs::metadata(self.path()).map(|found| found.len())
            && length < expected
        {
            let name = self.path().display();
            return refuse(format!(
                "{name} is truncated: it has {length} of its {expected} bytes; restore it from a copy"
            ));
        }
        let format = self.format()?;
        refuse_newer(self.path(), format)?;
        Ok(format)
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

fn connection(access: &Access, is_writer: bool) -> Attempt<Connection> {
    // Even a reader opens for writing where it may, to roll back the commit of a writer that was killed.
    let mut flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX;
    flags.set(OpenFlags::SQLITE_OPEN_CREATE, is_writer);
    // The dot keeps SQLite from reading a name such as `:memory:` or `file:x` as anything but a path.
    let name = Path::new(".").join(&access.path);
    let db = if access.without_locks {
        Connection::open_with_flags_and_vfs(name, flags, if cfg!(windows) { "win32-none" } else { "unix-none" })?
    } else {
        Connection::open_with_flags(name, flags)?
    };
    db.busy_timeout(crate::monitor::POLL)?;
    // On macOS only `fullfsync` brings a commit to the disk. Elsewhere it does nothing.
    db.execute_batch("PRAGMA foreign_keys = 1; PRAGMA trusted_schema = 0; PRAGMA fullfsync = 1")?;
    // A statement's own journal would otherwise go to the temporary folder, which may be small or full.
    db.pragma_update(None, "temp_store", "MEMORY")?;
    db.pragma_update(None, "query_only", !is_writer)?;
    Ok(db)
}
