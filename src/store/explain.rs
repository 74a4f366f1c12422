//! SQLite's errors in a user's terms.

use super::open::PATIENCE;
use crate::failure::Failure;
use crate::files::shell_word;
use rusqlite::ErrorCode;
use std::path::Path;

/// Says what an error of SQLite means for the database at `path`. Other failures pass through.
pub(crate) fn explain(path: &Path, failure: Failure) -> Failure {
    let Failure::Database(error) = failure else { return failure };
    let name = path.display();
    match error.sqlite_error_code() {
        Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase) => {
            Failure::Usage(format!("{name} is truncated or damaged ({error}); restore it from a copy"))
        }
        Some(ErrorCode::DiskFull | ErrorCode::SystemIoFailure) => Failure::Other(format!(
            "cannot write {name} ({error}): the disk may be full, or a quota or file-size limit reached. All that was \
             committed is kept; make room, then run `minifield resume --db {}` or repeat the command",
            shell_word(path)
        )),
        Some(ErrorCode::DatabaseBusy | ErrorCode::DatabaseLocked) => Failure::Other(format!(
            "another program has kept {name} locked for {} s; close it and try again",
            PATIENCE.as_secs()
        )),
        Some(ErrorCode::ReadOnly | ErrorCode::CannotOpen | ErrorCode::PermissionDenied) => Failure::Other(format!(
            "cannot open or write {name} ({error}); check the permissions of the file and its folder"
        )),
        _ => Failure::Usage(format!(
            "{name} does not hold what minifield wrote ({error}); was it changed by another program?"
        )),
    }
}
