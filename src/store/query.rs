//! Users' own SQL, which may only read.

use super::Store;
use super::explain::{explain, explained};
use crate::error::{Error, Result};
use crate::table::{Cell, Table, cells};
use rusqlite::hooks::{AuthAction, AuthContext, Authorization};
use rusqlite::{ErrorCode, limits::Limit, types::ValueRef};
use std::fmt::Write;
use std::time::{Duration, Instant};

const READING_PRAGMAS: [&str; 7] =
    ["table_info", "table_xinfo", "table_list", "index_list", "index_info", "integrity_check", "quick_check"];
/// These only read when they have no argument.
const BARE_PRAGMAS: [&str; 6] =
    ["application_id", "user_version", "journal_mode", "page_count", "page_size", "freelist_count"];

impl Store {
    /// Runs one reading statement, and gives `take` its column names and its rows.
    pub fn query<T>(
        mut self,
        sql: &str,
        timeout: Duration,
        take: impl FnOnce(&[String], &mut dyn Iterator<Item = Vec<Cell>>) -> Result<T>,
    ) -> Result<T> {
        let (path, started) = (self.path.clone(), Instant::now());
        explained(&path, || {
            if sql.to_ascii_lowercase().contains("summaries") {
                self.lend_summaries()?;
            }
            super::functions::add_to(&self.db)?;
            self.db.set_limit(Limit::SQLITE_LIMIT_ATTACHED, 0)?;
            self.db.authorizer(Some(authorize))?;
            Ok(self.db.progress_handler(10_000, Some(move || started.elapsed() > timeout))?)
        })?;
        let refused = |error| self.refusal(sql, timeout, error);
        let mut statement = self.db.prepare(sql).map_err(refused)?;
        if !statement.readonly() {
            return Err(would_write());
        }
        let columns: Vec<String> = statement.column_names().map(Into::into).collect();

        let mut fault = None;
        let rows = statement
            .query_map([], |row| (0..columns.len()).map(|column| row.get_ref(column).map(cell)).collect())
            .map_err(refused)?;
        let taken = take(&columns, &mut rows.map_while(|row| row.map_err(|error| fault = Some(error)).ok()));
        fault.map_or(taken, |error| Err(refused(error)))
    }

    /// Every column of every table and view.
    pub fn tables(&self) -> Result<Table> {
        let sql = "SELECT m.name, m.type, c.name, c.type FROM sqlite_schema m, pragma_table_info(m.name) c
                   WHERE m.type IN ('table', 'view') AND m.name NOT LIKE 'sqlite%' ORDER BY m.rowid, c.cid";
        let text = |row: &rusqlite::Row, column| row.get::<_, String>(column);
        let rows = self.all(sql, [], |row| Ok(cells![text(row, 0)?, text(row, 1)?, text(row, 2)?, text(row, 3)?]))?;
        Ok(Table::new("table kind column type", rows))
    }

    fn refusal(&self, sql: &str, timeout: Duration, error: rusqlite::Error) -> Error {
        let message = match &error {
            rusqlite::Error::MultipleStatement => return Error::Invalid("give one SQL statement at a time".into()),
            rusqlite::Error::SqlInputError { msg, .. } => msg.clone(),
            other => other.to_string(),
        };
        match error.sqlite_error_code() {
            Some(ErrorCode::OperationInterrupted) => {
                return Error::Invalid(format!(
                    "the query was still running after {} s; raise --timeout if it is meant to take longer",
                    timeout.as_secs()
                ));
            }
            Some(ErrorCode::DatabaseCorrupt | ErrorCode::DatabaseBusy | ErrorCode::SystemIoFailure) => {
                return explain(&self.path, &error);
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

fn would_write() -> Error {
    Error::Invalid("query is read-only, and this statement would write or reach another file; use SELECT".into())
}

fn authorize(context: AuthContext<'_>) -> Authorization {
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

fn cell(value: ValueRef<'_>) -> Cell {
    match value {
        ValueRef::Null => Cell::Null,
        ValueRef::Integer(value) => value.into(),
        ValueRef::Real(value) => value.into(),
        ValueRef::Text(bytes) => String::from_utf8_lossy(bytes).into_owned().into(),
        ValueRef::Blob(bytes) => format!("<{} bytes, CRC-32 {}>", bytes.len(), crc32fast::hash(bytes)).into(),
    }
}
