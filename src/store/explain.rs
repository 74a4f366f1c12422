//! SQLite's errors in a user's terms.

use super::open::PATIENCE;
use crate::error::{Error, Result};
use crate::files::shell_word;
use rusqlite::ErrorCode;
use std::{io::ErrorKind, path::Path};

/// An error inside the store. It leaves as an [`Error`], through [`explained`].
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub(super) enum Fault {
    Sqlite(#[from] rusqlite::Error),
    Explained(#[from] Error),
}

pub(super) type Attempt<T = ()> = Result<T, Fault>;

/// Fails with [`Error::Invalid`].
pub(super) fn refuse<T>(message: String) -> Attempt<T> {
    Err(Error::Invalid(message).into())
}

/// Does `work` on the database at `path`, and says what an error of SQLite means for that file.
pub(super) fn explained<T>(path: &Path, work: impl FnOnce() -> Attempt<T>) -> Result<T> {
    work().map_err(|fault| match fault {
        Fault::Sqlite(error) => explain(path, &error),
        Fault::Explained(error) => error,
    })
}

pub(super) fn explain(path: &Path, error: &rusqlite::Error) -> Error {
    let name = path.display();
    match error.sqlite_error_code() {
        Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase) => {
            Error::Invalid(format!("{name} is truncated or damaged ({error}); restore it from a copy"))
        }
        Some(ErrorCode::DiskFull | ErrorCode::SystemIoFailure) => Error::Io(
            ErrorKind::StorageFull,
            format!(
                "cannot write {name} ({error}): the disk may be full, or a quota or file-size limit reached. All that was \
             committed is kept; make room, then run `minifield resume --db {}` or repeat the command",
                shell_word(path)
            ),
        ),
        Some(ErrorCode::DatabaseBusy | ErrorCode::DatabaseLocked) => Error::Io(
            ErrorKind::ResourceBusy,
            format!("another program has kept {name} locked for {} s; close it and try again", PATIENCE.as_secs()),
        ),
        Some(ErrorCode::ReadOnly | ErrorCode::CannotOpen | ErrorCode::PermissionDenied) => Error::Io(
            ErrorKind::PermissionDenied,
            format!("cannot open or write {name} ({error}); check the permissions of the file and its folder"),
        ),
        _ => Error::Invalid(format!(
            "{name} does not hold what minifield wrote ({error}); was it changed by another program?"
        )),
    }
}
