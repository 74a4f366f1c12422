//! Who may use a database, by a `-lock` file beside it.
//!
//! Where the file system has locks, the one writer locks that file, and the system frees it if the writer dies. Where
//! it has none, the one user creates the file and signs it.

use super::Access;
use crate::error::{Error, Result, invalid};
use crate::platform::open_files::{is_at, try_record_lock};
use crate::platform::paths::{REMOVE, followed, shell_word};
use crate::platform::process::{host_name, may_be_running};
use serde::{Deserialize, Serialize};
use std::fs::{self, File, TryLockError};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

pub(super) struct Reservation {
    path: PathBuf,
    _file: File,
}

/// The signature of a command that runs without locks.
#[derive(Serialize, Deserialize)]
struct Holder {
    host: String,
    process: i32,
    slurm_job: Option<String>,
    restarts: u32,
}

impl Holder {
    fn this() -> Self {
        Self {
            host: host_name(),
            process: std::process::id() as i32,
            slurm_job: std::env::var("SLURM_JOB_ID").ok(),
            restarts: std::env::var("SLURM_RESTART_COUNT").ok().and_then(|count| count.parse().ok()).unwrap_or(0),
        }
    }

    /// Known only on its own machine, or to its own job once Slurm has started that again.
    fn has_ended(&self) -> bool {
        let this = Self::this();
        (self.host == this.host && !may_be_running(self.process))
            || (self.slurm_job.is_some() && self.slurm_job == this.slurm_job && self.restarts < this.restarts)
    }
}

/// Fails if the file system of `file` has no locks.
pub(super) fn probe(file: &File, database: &Path) -> Result {
    try_record_lock(file).map_err(|error| {
        let message = format!(
            "the file system of {} has no working file locks ({error}). Add --no-locks, which lets one command at a time \
             use the database, or keep it on another disk",
            database.display()
        );
        Error::Io(ErrorKind::Unsupported, message)
    })
}

impl Reservation {
    /// `None` for a reader that needs none.
    pub fn take(access: &Access, is_writer: bool) -> Result<Option<Self>> {
        let mut path = followed(&access.path).into_os_string();
        path.push("-lock");
        let (path, database) = (PathBuf::from(path), access.path.as_path());
        clear_signature(&path, database)?;
        match (access.without_locks, is_writer) {
            (false, false) => Ok(None),
            (false, true) => Self::by_lock(path, database).map(Some),
            (true, _) => Self::by_signature(path, database, is_writer),
        }
    }

    fn by_lock(path: PathBuf, database: &Path) -> Result<Self> {
        loop {
            let file = match File::options().read(true).append(true).create(true).open(&path) {
                // One that another user has left can be locked all the same.
                Err(error) if error.kind() == ErrorKind::PermissionDenied && path.exists() => File::open(&path),
                opened => opened,
            };
            let file = file.map_err(|error| unusable(&path, database, &error))?;
            // Where only this kind of lock fails, each commit's check of its chain's progress still holds.
            if let Err(TryLockError::WouldBlock) = file.try_lock() {
                return invalid(format!(
                    "another minifield command is writing {}; wait for it, or use another --db and merge the two later",
                    database.display()
                ));
            }
            // The last holder may have removed the file between its opening and its locking.
            if is_at(&file, &path) {
                let probed = probe(&file, database);
                let claim = Self { path, _file: file };
                return probed.map(|()| claim);
            }
        }
    }

    fn by_signature(path: PathBuf, database: &Path, is_writer: bool) -> Result<Option<Self>> {
        match File::create_new(&path) {
            Ok(mut file) => {
                let signed = file.write_all(&serde_json::to_vec(&Holder::this()).unwrap_or_default());
                // Unsigned, as on a full disk, it still keeps out every other command that has no locks.
                _ = signed.and_then(|()| file.sync_all());
                Ok(Some(Self { path, _file: file }))
            }
            Err(error) if error.kind() == ErrorKind::AlreadyExists => in_use("", &path, database),
            // A reader that cannot write in the folder cannot undo a commit either.
            Err(error)
                if !is_writer
                    && matches!(error.kind(), ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem) =>
            {
                Ok(None)
            }
            Err(error) => Err(unusable(&path, database, &error)),
        }
    }
}

/// Removes the signature of a command that has ended, and refuses that of any other.
fn clear_signature(path: &Path, database: &Path) -> Result {
    let is_signed = fs::metadata(path).is_ok_and(|found| found.is_file() && found.len() > 0);
    let Some(file) = is_signed.then(|| File::open(path).ok()).flatten() else { return Ok(()) };
    match serde_json::from_reader::<_, Holder>(std::io::BufReader::new(&file)) {
        Ok(holder) if !holder.has_ended() => {
            in_use(&format!(" (process {} on {})", holder.process, holder.host), path, database)
        }
        // Another command may have replaced it meanwhile.
        Ok(_) if is_at(&file, path) => {
            _ = fs::remove_file(path);
            Ok(())
        }
        Ok(_) => in_use("", path, database),
        Err(_) => invalid(format!("{} is not minifield's lock, but has its name; move it away", path.display())),
    }
}

/// The error for a lock file that cannot be made or opened.
fn unusable(path: &Path, database: &Path, error: &std::io::Error) -> Error {
    let (lock, name) = (path.display(), database.display());
    let message = if path.exists() {
        format!(
            "cannot open the lock file {lock} ({error}), which another user may have left. If no command is using {name}: {REMOVE} {}",
            shell_word(path)
        )
    } else {
        format!("cannot write {name}, as its lock file {lock} cannot be made beside it: {error}")
    };
    Error::Io(error.kind(), message)
}

fn in_use<T>(who: &str, path: &Path, database: &Path) -> Result<T> {
    invalid(format!(
        "another minifield command{who} is using {}, and without locks only one may. If that command has ended: {REMOVE} {}",
        database.display(),
        shell_word(path)
    ))
}

impl Drop for Reservation {
    fn drop(&mut self) {
        _ = fs::remove_file(&self.path);
    }
}
