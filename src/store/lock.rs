//! One writer at a time: a lock on a file beside the database, which the system frees if the writer dies.

use crate::error::{Error, Result, invalid};
use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

pub(super) struct WriteLock {
    path: PathBuf,
    _file: File,
}

impl WriteLock {
    pub fn take(database: &Path) -> Result<Self> {
        let mut path = fs::canonicalize(database).unwrap_or_else(|_| database.into()).into_os_string();
        path.push("-lock");
        let path = PathBuf::from(path);
        loop {
            let file = File::options()
                .append(true)
                .create(true)
                .open(&path)
                .map_err(|error| Error::writing(database, &error))?;
            // Where the file system has no locks, each commit's check of its chain's progress still holds.
            if let Err(TryLockError::WouldBlock) = file.try_lock() {
                return invalid(format!(
                    "another minifield command is writing {}; wait for it, or use another --db and merge the two later",
                    database.display()
                ));
            }
            // The last holder may have removed the file between its opening and its locking.
            if is_at(&file, &path) {
                return Ok(Self { path, _file: file });
            }
        }
    }
}

#[cfg(unix)]
fn is_at(file: &File, path: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    matches!((file.metadata(), fs::metadata(path)), (Ok(held), Ok(named)) if held.ino() == named.ino())
}

#[cfg(not(unix))]
fn is_at(_: &File, path: &Path) -> bool {
    path.exists()
}

impl Drop for WriteLock {
    fn drop(&mut self) {
        _ = fs::remove_file(&self.path);
    }
}
