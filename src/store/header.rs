//! What a file's first bytes say. They are read here, since SQLite may change a file by opening it.

use super::schema::{APPLICATION_ID, MIGRATIONS};
use super::{Access, lock};
use crate::error::{Result, invalid};
use crate::files::SQLITE_MAGIC;
use crate::platform::paths::{are_same, folder_of, shell_word};
use std::fs;
use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The databases that this process has open. Closing a file frees all the process's locks on it, those of other
/// threads too, so only SQLite may open one of these again.
static OPEN: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn open_databases() -> MutexGuard<'static, Vec<PathBuf>> {
    OPEN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A place among the open databases.
pub(super) struct Entry(PathBuf);

impl Entry {
    /// Refuses a file that is not ours or cannot be locked, and with `must_exist` a missing or empty one.
    pub fn new(access: &Access, must_exist: bool) -> Result<Self> {
        let (path, mut open) = (&access.path, open_databases());
        if !open.iter().any(|other| are_same(other, path)) {
            if !is_ours(path)? && must_exist {
                return missing(path, &open);
            }
            if let (false, Ok(file)) = (access.without_locks, fs::File::open(path)) {
                lock::probe(&file, path)?;
            }
        }
        let path = crate::platform::paths::input_file(&Path::new(".").join(path));
        open.push(path.clone());
        Ok(Self(path))
    }
}

impl Drop for Entry {
    fn drop(&mut self) {
        let mut open = open_databases();
        if let Some(at) = open.iter().position(|path| *path == self.0) {
            open.swap_remove(at);
        }
    }
}

fn missing<T>(path: &Path, open: &[PathBuf]) -> Result<T> {
    let state = if path.exists() { "is empty" } else { "does not exist" };
    let nearby = Some(databases_beside(path, open).join(", ")).filter(|names| !names.is_empty());
    invalid(format!(
        "the database {} {state}; name another with --db{}, or fill it with `minifield run`, `reproduce` or `compare --db`",
        path.display(),
        nearby.map_or(String::new(), |names| format!(" (such as {names})"))
    ))
}

/// Up to three `.db` files of ours in the folder of `path`.
fn databases_beside(path: &Path, open: &[PathBuf]) -> Vec<String> {
    let entries = fs::read_dir(folder_of(path)).into_iter().flatten().flatten();
    let mut files: Vec<_> = entries.map(|entry| path.with_file_name(entry.file_name())).collect();
    files.retain(|file| file.extension().is_some_and(|extension| extension == "db"));
    files.sort();
    let is_database = |file: &&PathBuf| open.iter().any(|other| are_same(other, file)) || is_ours(file) == Ok(true);
    files.iter().filter(is_database).take(3).map(|file| shell_word(file)).collect()
}

/// False for a missing or empty file.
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
    if word(60) as usize > MIGRATIONS.len() {
        return invalid(format!(
            "{name} has format {}, from a newer minifield; this version reads up to format {}, so upgrade it",
            word(60),
            MIGRATIONS.len()
        ));
    }
    Ok(true)
}
