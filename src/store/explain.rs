//! SQLite's errors in a user's terms.

use super::damage::damaged;
use crate::error::{Error, Result};
use rusqlite::ErrorCode;
use rusqlite::ffi::{
    SQLITE_IOERR_CHECKRESERVEDLOCK, SQLITE_IOERR_FSTAT, SQLITE_IOERR_LOCK, SQLITE_IOERR_RDLOCK, SQLITE_IOERR_READ,
    SQLITE_IOERR_SHORT_READ, SQLITE_IOERR_UNLOCK,
};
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
    let is_one_of =
        |codes: &[i32]| error.sqlite_error().is_some_and(|error| codes.contains(&error.extended_code.get()));
    match error.sqlite_error_code() {
        Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase) => {
            damaged(path, &format!("perhaps truncated: {error}"))
        }
        Some(ErrorCode::OutOfMemory) => Error::Failed(format!("the memory ran out while {name} was in use")),
        Some(ErrorCode::SystemIoFailure)
            if is_one_of(&[SQLITE_IOERR_READ, SQLITE_IOERR_SHORT_READ, SQLITE_IOERR_FSTAT]) =>
        {
            Error::Io(ErrorKind::Other, format!("cannot read {name} ({error}); its disk or its server may be failing"))
        }
        Some(ErrorCode::SystemIoFailure)
            if is_one_of(&[
                SQLITE_IOERR_LOCK,
                SQLITE_IOERR_RDLOCK,
                SQLITE_IOERR_UNLOCK,
                SQLITE_IOERR_CHECKRESERVEDLOCK,
            ]) =>
        {
            Error::Io(
                ErrorKind::Unsupported,
                format!("the file locks of {name} have failed ({error}); --no-locks does without them"),
            )
        }
        Some(ErrorCode::DiskFull | ErrorCode::SystemIoFailure) => Error::Io(
            ErrorKind::StorageFull,
            format!(
                "cannot write {name} ({error}): the disk may be full, or a quota or file-size limit reached. All that was \
             committed is kept; make room, then repeat the command"
            ),
        ),
        Some(ErrorCode::DatabaseBusy | ErrorCode::DatabaseLocked) => {
            Error::Io(ErrorKind::ResourceBusy, format!("another program has {name} locked; close it and try again"))
        }
        Some(ErrorCode::ReadOnly | ErrorCode::CannotOpen | ErrorCode::PermissionDenied) => Error::Io(
            ErrorKind::PermissionDenied,
            format!("cannot open or write {name} ({error}); check the permissions of the file and its folder"),
        ),
        _ => Error::Invalid(format!(
            "{name} does not hold what minifield wrote ({error}); it is damaged, or another program has changed it"
        )),
    }
}
