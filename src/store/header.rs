//! What a file's first bytes say. They are read here, since SQLite may change a file by opening it.

use super::schema::{APPLICATION_ID, MIGRATIONS};
use super::{Access, lock, other_sqlite};
use crate::error::{Error, Result, invalid};
use crate::files::SQLITE_MAGIC;
use crate::platform::guarded_file::GuardedFile;
use crate::platform::open_files::Locks;
use crate::platform::paths::{folder_of, shell_word};
use std::fs;
use std::io::ErrorKind;
use std::path::Path;

/// A database's file, held open beside SQLite's connection. There is none before the database is made.
pub(super) struct Entry(Option<GuardedFile>);

impl Entry {
    /// Refuses a file that is not ours or cannot be locked, and with `must_exist` a missing or empty one.
    pub fn new(access: &Access, must_exist: bool) -> Result<Self> {
        let path = &access.path;
        if !is_ours(path)? && must_exist {
            return missing(path);
        }
        let Ok(file) = GuardedFile::open(path) else { return Ok(Self(None)) };
        if !access.without_locks {
            lock::probe(file.file(), path)?;
        } else if is_in_wal_mode(&file) {
            return Err(wal_error(path, "cannot work with --no-locks"));
        }
        refuse_unseen_users(&file, access)?;
        Ok(Self(Some(file)))
    }

    pub fn is_in_wal_mode(&self) -> bool {
        self.0.as_ref().is_some_and(is_in_wal_mode)
    }

    /// Whether another copy of SQLite in this process has a read or a write open.
    pub fn is_locked_by_the_caller(&self) -> bool {
        // In WAL mode even an idle connection has a lock on the file.
        other_sqlite::is_expected()
            && !self.is_in_wal_mode()
            && self.0.as_ref().is_some_and(|file| file.locks() == Locks::OfThisProcess)
    }
}

fn is_in_wal_mode(file: &GuardedFile) -> bool {
    /// The place of the version that a reader needs, which is 2 for WAL.
    const READ_VERSION: usize = 19;
    file.start(READ_VERSION + 1).is_ok_and(|header| header.get(READ_VERSION) == Some(&2))
}

/// An SQLite that cannot see another's locks takes that one's journal for the remains of a crash, and undoes its work.
fn refuse_unseen_users(file: &GuardedFile, access: &Access) -> Result {
    let name = access.path.display();
    let message = match file.locks() {
        Locks::OfThisProcess | Locks::OfAnother if access.without_locks => format!(
            "another connection is reading or writing {name}, and --no-locks would not wait for it; close that, or leave the flag out"
        ),
        Locks::Unknown if other_sqlite::is_expected() && file.is_open_elsewhere() => format!(
            "this program also has {name} open in another way, as through sqlite3, and here the two cannot see each other's locks; close that first"
        ),
        _ => return Ok(()),
    };
    Err(Error::Io(ErrorKind::ResourceBusy, message))
}

fn missing<T>(path: &Path) -> Result<T> {
    let state = if path.exists() { "is empty" } else { "does not exist" };
    let nearby = Some(databases_beside(path).join(", ")).filter(|names| !names.is_empty());
    invalid(format!(
        "the database {} {state}; name another with --db{}, or fill it with `minifield run`, `reproduce` or `compare --db`",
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
    files.iter().filter(|file| is_ours(file) == Ok(true)).take(3).map(|file| shell_word(file)).collect()
}

/// False for a missing or empty file.
fn is_ours(path: &Path) -> Result<bool> {
    let name = path.display();
    if fs::metadata(path).is_ok_and(|found| !found.is_file()) || path.file_name().is_none() {
        return invalid(format!("`{name}` is not a file, so it cannot be a minifield database"));
    }
    let header = match GuardedFile::open(path).and_then(|file| file.start(100)) {
        Ok(header) if header.is_empty() => return Ok(false),
        Ok(header) => header,
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(false),
        Err(error) => return invalid(format!("cannot read {name}: {error}")),
    };
    if !header.starts_with(SQLITE_MAGIC) {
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
    refuse_newer(path, word(60) as usize)?;
    Ok(true)
}

pub(super) fn refuse_newer(path: &Path, format: usize) -> Result {
    if format <= MIGRATIONS.len() {
        return Ok(());
    }
    invalid(format!(
        "{} has format {format}, from a newer minifield; this version reads up to format {}, so upgrade it",
        path.display(),
        MIGRATIONS.len()
    ))
}

/// The error for a file in WAL mode, where the `obstacle` rules that mode out.
pub(super) fn wal_error(path: &Path, obstacle: &str) -> Error {
    let message = format!(
        "another program has switched {} to WAL mode, which {obstacle}. The way back, once that program is closed: \
         sqlite3 {} 'PRAGMA journal_mode = DELETE'",
        path.display(),
        shell_word(path)
    );
    Error::Io(ErrorKind::Unsupported, message)
}
