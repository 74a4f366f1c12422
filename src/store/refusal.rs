//! Which of users' SQL may run, and why the rest does not.

use super::Store;
use super::explain::explain;
use crate::error::Error;
use rusqlite::ErrorCode;
use rusqlite::hooks::{AuthAction, AuthContext, Authorization};
use std::fmt::Write;

const READING_PRAGMAS: [&str; 7] =
    ["table_info", "table_xinfo", "table_list", "index_list", "index_info", "integrity_check", "quick_check"];
/// These only read when they have no argument.
const BARE_PRAGMAS: [&str; 6] =
    ["application_id", "user_version", "journal_mode", "page_count", "page_size", "freelist_count"];

impl Store<'_> {
    /// The error for a statement that SQLite cannot prepare.
    pub(super) fn refusal(&self, sql: &str, error: rusqlite::Error) -> Error {
        let message = match &error {
            rusqlite::Error::MultipleStatement => return Error::Invalid("give one SQL statement at a time".into()),
            rusqlite::Error::SqlInputError { msg, .. } => msg.clone(),
            other => other.to_string(),
        };
        match error.sqlite_error_code() {
            Some(ErrorCode::DatabaseCorrupt | ErrorCode::DatabaseBusy | ErrorCode::SystemIoFailure) => {
                return explain(self.path(), &error);
            }
            _ if message.contains("authoriz")
                || message.contains("may not be modified")
                || message.contains("cannot modify") =>
            {
                return would_write();
            }
            _ => {}
        }
        let schema = self.tables().map(|table| table.rows).unwrap_or_default();
        let tables = || schema.chunk_by(|a, b| a[0] == b[0]).map(|rows| (rows[0][0].shown(), rows));
        let mut message = format!("the SQL is wrong: {message}");
        if message.contains("no such table") {
            _ = write!(
                message,
                "\nthe tables and views are: {}",
                tables().map(|table| table.0).collect::<Vec<_>>().join(", ")
            );
        } else if message.contains("no such column") {
            let sql = sql.to_ascii_lowercase();
            for (name, rows) in tables()
                .filter(|(name, _)| sql.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == name))
            {
                _ = write!(
                    message,
                    "\n{name} has: {}",
                    rows.iter().map(|row| row[2].shown()).collect::<Vec<_>>().join(", ")
                );
            }
        }
        Error::Invalid(message)
    }
}

pub(super) fn would_write() -> Error {
    Error::Invalid("query is read-only, and this statement would write or reach another file; use SELECT".into())
}

pub(super) fn authorize(context: &AuthContext<'_>) -> Authorization {
    let among = |names: &[&str], name: &str| names.iter().any(|known| known.eq_ignore_ascii_case(name));
    let allowed = match context.action {
        AuthAction::Select | AuthAction::Read { .. } | AuthAction::Function { .. } | AuthAction::Recursive => true,
        AuthAction::Pragma { pragma_name, pragma_value } => {
            among(&READING_PRAGMAS, pragma_name) || (pragma_value.is_none() && among(&BARE_PRAGMAS, pragma_name))
        }
        // SQLite asks this of itself when it sets up a table-valued function. A real update is not read-only.
        AuthAction::Update { table_name, .. } => table_name == "sqlite_master",
        _ => false,
    };
    if allowed { Authorization::Allow } else { Authorization::Deny }
}
