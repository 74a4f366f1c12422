//! Users' own SQL.

use super::Database;
use crate::error::{Error, Result, invalid};
use crate::store::{Status, Store};
use crate::table::{Cell, write_rows};
use crate::{Monitor, Style, Table};
use std::io::{self, Seek, Write};
use std::time::Duration;

/// A [`Table`] is held in memory; CSV and JSON are not.
const MAX_TABLE_ROWS: usize = 1_000_000;

/// The options of [`Database::query`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct QueryOptions {
    /// When to give up; after a minute by default.
    pub timeout: Duration,
}

impl Default for QueryOptions {
    fn default() -> Self {
        Self { timeout: Duration::from_secs(60) }
    }
}

impl Database {
    /// Every column of every table and view.
    pub fn tables(&self) -> Result<Table> {
        Store::read(&self.path)?.tables()
    }

    /// The result of one reading statement, of up to a million rows.
    pub fn query(&self, sql: &str, options: &QueryOptions, monitor: &mut dyn Monitor) -> Result<Table> {
        self.with_rows(sql, options, monitor, |columns, rows| {
            let table = Table { columns: columns.to_vec(), rows: (&mut *rows).take(MAX_TABLE_ROWS).collect() };
            if rows.next().is_some() {
                return invalid(format!(
                    "the result has more than {MAX_TABLE_ROWS} rows; add LIMIT, or use --format csv"
                ));
            }
            Ok(table)
        })
    }

    /// Writes the result of one reading statement. CSV and JSON may have any number of rows.
    pub fn write_query(
        &self,
        sql: &str,
        options: &QueryOptions,
        style: Style,
        mut out: impl Write,
        monitor: &mut dyn Monitor,
    ) -> Result {
        if style == Style::Table {
            return self.query(sql, options, monitor)?.write(style, out);
        }
        // The result waits here, so that a slow reader of the output never holds up a run that is writing.
        let mut spool = tempfile::spooled_tempfile(16 << 20);
        self.with_rows(sql, options, monitor, |columns, rows| {
            write_rows(columns, rows, style, &mut spool).map_err(Error::in_output)
        })?;
        spool.rewind().and_then(|()| io::copy(&mut spool, &mut out)).map(drop).map_err(Error::in_output)
    }

    fn with_rows<T>(
        &self,
        sql: &str,
        options: &QueryOptions,
        monitor: &mut dyn Monitor,
        take: impl FnOnce(&[String], &mut dyn Iterator<Item = Vec<Cell>>) -> Result<T>,
    ) -> Result<T> {
        let store = Store::read(&self.path)?;
        let runs = store.runs().unwrap_or_default();
        let taken = store.query(sql, options.timeout, take)?;
        let unfinished: Vec<String> =
            runs.iter().filter(|run| run.status != Status::Complete).map(|run| run.id.to_string()).collect();
        if !unfinished.is_empty() {
            monitor.note(&format!(
                "these runs are unfinished, so their rows are not all there: {}",
                unfinished.join(", ")
            ));
        }
        Ok(taken)
    }
}
