//! Opens a database: checks that it is ours and whole, and brings its format up to date.

use super::explain::{Attempt, explained, refuse};
use super::{Store, lock::WriteLock, summaries};
use crate::error::{Result, invalid};
use crate::files::{folder_of, shell_word};
use rusqlite::{Connection, OpenFlags};
use std::io::{ErrorKind, Read};
use std::{fs, path::Path, time::Duration};

/// "mfld".
const APPLICATION_ID: u32 = 0x6d66_6c64;
/// Entry `i` takes a file from format `i` to format `i + 1`. Released entries never change.
const MIGRATIONS: &[&str] = &[
    concat!(include_str!("../../sql/migrations/001_tables.sql"), include_str!("../../sql/migrations/001_views.sql")),
    include_str!("../../sql/migrations/002_summaries.sql"),
];
/// How long a reader waits for a commit, and a commit for the readers.
pub(super) const PATIENCE: Duration = Duration::from_secs(900);

impl Store {
    /// Opens an existing database, to read only.
    pub fn read(path: &Path) -> Result<Self> {
        require(path)?;
        let store = Self::connect(path, None)?;
        explained(path, || Ok(store.db.pragma_update(None, "query_only", true)?))?;
        Ok(store)
    }

    /// Opens an existing database, as its only writer.
    pub fn change(path: &Path) -> Result<Self> {
        require(path)?;
        Self::connect(path, Some(WriteLock::take(path)?))
    }

    /// Opens or creates a database, as its only writer.
    pub fn create(path: &Path) -> Result<Self> {
        is_ours(path)?;
        Self::connect(path, Some(WriteLock::take(path)?))
    }

    /// A writer brings an older file up to date. A reader takes it as it is.
    fn connect(path: &Path, lock: Option<WriteLock>) -> Result<Self> {
        let is_writer = lock.is_some();
        let db = explained(path, || {
            // Even a reader opens for writing where it may, to roll back the commit of a writer that was killed.
            let mut flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX;
            flags.set(OpenFlags::SQLITE_OPEN_CREATE, is_writer);
            // The dot keeps SQLite from reading a name such as `:memory:` or `file:x` as anything but a path.
            let db = Connection::open_with_flags(Path::new(".").join(path), flags)?;
            db.busy_timeout(PATIENCE)?;
            db.pragma_update(None, "foreign_keys", true)?;
            db.pragma_update(None, "trusted_schema", false)?;
            Ok(db)
        })?;
        let store = Self { db, path: path.into(), _lock: lock };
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
        if is_writer && format < MIGRATIONS.len() {
            explained(path, || store.migrate(format))?;
        }
        Ok(store)
    }

    fn number(&self, pragma: &str) -> rusqlite::Result<i64> {
        self.db.pragma_query_value(None, pragma, |row| row.get(0))
    }

    pub(super) fn format(&self) -> Attempt<usize> {
        Ok(self.number("user_version")? as usize)
    }

    /// One commit, so that a kill or a full disk leaves the file as it was.
    fn migrate(&self, format: usize) -> Attempt {
        let transaction = self.db.unchecked_transaction()?;
        if format == 0 {
            // Large pages suit the graphs. With auto_vacuum, deleting a run shrinks the file in place.
            self.db.execute_batch("PRAGMA page_size = 16384; PRAGMA auto_vacuum = INCREMENTAL")?;
        }
        MIGRATIONS[format..].iter().try_for_each(|sql| self.db.execute_batch(sql))?;
        if format < summaries::FIRST_FORMAT {
            self.summarise_all()?;
        }
        self.db.pragma_update(None, "application_id", APPLICATION_ID)?;
        self.db.pragma_update(None, "user_version", MIGRATIONS.len() as i64)?;
        Ok(transaction.commit()?)
    }
}

fn require(path: &Path) -> Result {
    if is_ours(path)? {
        return Ok(());
    }
    let state = if path.exists() { "is empty" } else { "does not exist" };
    let nearby = Some(databases_beside(path).join(", ")).filter(|names| !names.is_empty());
    invalid(format!(
        "the database {} {state}; name another with --db{}, or fill it with `minifield run` or `minifield reproduce`",
        path.display(),
        nearby.map_or(String::new(), |names| format!(" (such as {names})"))
    ))
}

/// Up to three `.db` files of ours in the folder of `path`.
fn databases_beside(path: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder_of(path)).into_iter().flatten().flatten();
    let mut files: Vec<_> = entries.map(|entry| path.with_file_name(entry.file_name())).collect();
    files.retain(|file| file.extension().is_some_and(|extension| extension == "db"));
    files.sort();
    files.iter().filter(|file| matches!(is_ours(file), Ok(true))).take(3).map(|file| shell_word(file)).collect()
}

/// False for a missing or empty file. The header is read here, since SQLite may change a file by opening it.
fn is_ours(path: &Path) -> Result<bool> {
    let name = path.display();
    let mut header = Vec::new();
    if fs::metadata(path).is_ok_and(|found| !found.is_file()) || path.file_name().is_none() {
        return invalid(format!("`{name}` is not a file, so it cannot be a minifield database"));
    }
    match fs::File::open(path).and_then(|file| file.take(100).read_to_end(&mut header)) {
        Ok(0) => return Ok(false),
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(false),
        Err(error) => return invalid(format!("cannot read {name}: {error}")),
        Ok(_) => {}
    }
    if !header.starts_with(b"SQLite format 3\0") {
        return invalid(format!("{name} is not a minifield database, nor any SQLite file; name another with --db"));
    }
    if header.len() < 100 {
        return invalid(format!("{name} is truncated within its header; restore it from a copy"));
    }
    let word = |at: usize| u32::from_be_bytes([header[at], header[at + 1], header[at + 2], header[at + 3]]);
    if word(68) != APPLICATION_ID {
        return invalid(format!(
            "{name} is another program's SQLite file, not a minifield database; name another with --db"
        ));
    }
    if word(60) as usize > MIGRATIONS.len() {
        return invalid(format!(
            "{name} has format {}, from a newer minifield; this version reads up to format {}, so upgrade it",
            word(60),
            MIGRATIONS.len()
        ));
    }
    Ok(true)
}
