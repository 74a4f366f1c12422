//! Users' own SQL.

use super::Database;
use crate::error::{Error, Result, invalid};
use crate::monitor::Monitor;
use crate::store::{Bounds, Shared, Status, Store};
use crate::table::{Cell, Style, Table, write_rows};
use std::io::{self, Write};
use std::time::Duration;

/// A [`Table`] is held in memory; CSV and JSON are not.
const MAX_TABLE_ROWS: usize = 1_000_000;
const USUAL_MEMORY: u64 = 4 << 30;
/// This much of the output waits until the query has ended, so that a slow reader of it holds up no run, and a query
/// that fails prints nothing.
const HELD_OUTPUT: u64 = 64 << 20;

/// The options of [`Database::query`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct QueryOptions {
    /// When to give up; after a minute by default.
    pub timeout: Duration,
    /// The bytes to stay within; by default what is free, up to 4 GiB.
    pub memory: Option<u64>,
}

impl Default for QueryOptions {
    fn default() -> Self {
        Self { timeout: Duration::from_secs(60), memory: None }
    }
}

impl QueryOptions {
    pub(super) fn bounds(&self) -> Bounds {
        let memory = self.memory.unwrap_or_else(|| crate::platform::memory::free_memory().min(USUAL_MEMORY));
        Bounds { timeout: self.timeout, memory }
    }
}

impl Database {
    /// Every column of every table and view.
    pub fn tables(&self, monitor: &mut dyn Monitor) -> Result<Table> {
        Store::read(&self.access, &Shared::new(monitor))?.tables()
    }

    /// The result of one reading statement, of up to a million rows.
    pub fn query(&self, sql: &str, options: &QueryOptions, monitor: &mut dyn Monitor) -> Result<Table> {
        let bounds = options.bounds();
        self.with_rows(sql, bounds, monitor, |columns, rows| {
            let (mut table, mut bytes) = (Table { columns: columns.to_vec(), rows: Vec::new() }, 0);
            for row in rows {
                bytes += Cell::bytes_of(&row);
                if table.rows.len() == MAX_TABLE_ROWS {
                    return invalid(format!(
                        "the result has more than {MAX_TABLE_ROWS} rows; add LIMIT, or use --format csv"
                    ));
                } else if bytes > bounds.held() {
                    return Err(bounds.exceeded("the result, as a table and not as --format csv,"));
                }
                table.rows.push(row);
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
        out: impl Write,
        monitor: &mut dyn Monitor,
    ) -> Result {
        if style == Style::Table {
            return self.query(sql, options, monitor)?.write(style, out);
        }
        let bounds = options.bounds();
        let mut out = Held { bytes: Vec::new(), room: HELD_OUTPUT.min(bounds.held()) as usize, out };
        self.with_rows(sql, bounds, monitor, |columns, rows| {
            write_rows(columns, rows, style, &mut out).map_err(Error::in_output)
        })?;
        out.out.write_all(&out.bytes).and_then(|()| out.out.flush()).map_err(Error::in_output)
    }

    fn with_rows<T>(
        &self,
        sql: &str,
        bounds: Bounds,
        monitor: &mut dyn Monitor,
        take: impl FnOnce(&[String], &mut dyn Iterator<Item = Vec<Cell>>) -> Result<T>,
    ) -> Result<T> {
        let shared = Shared::new(monitor);
        let monitor: &mut dyn Monitor = &mut &shared;
        let store = Store::read_unchecked(&self.access, &shared)?;
        let runs = store.runs().unwrap_or_default();
        let studies = store.studies(&[]).unwrap_or_default();
        let taken = store.query(sql, bounds, take)?;
        let unfinished: Vec<String> =
            runs.iter().filter(|run| run.status != Status::Complete).map(|run| run.id.to_string()).collect();
        if !unfinished.is_empty() {
            monitor.note(&format!(
                "these runs are unfinished, so their rows are not all there: {}",
                unfinished.join(", ")
            ));
        }
        let comparisons = studies.iter().flat_map(|study| &study.comparisons);
        let unfinished: Vec<String> =
            comparisons.filter(|each| each.status != Status::Complete).map(|each| each.id.to_string()).collect();
        if !unfinished.is_empty() {
            monitor.note(&format!(
                "these comparisons are unfinished, so their rows are not all there: {}",
                unfinished.join(", ")
            ));
        }
        Ok(taken)
    }
}

/// Passes on only what it has no room for.
struct Held<W> {
    bytes: Vec<u8>,
    room: usize,
    out: W,
}

impl<W: Write> Write for Held<W> {
    fn write(&mut self, more: &[u8]) -> io::Result<usize> {
        if self.bytes.len() + more.len() > self.room {
            self.out.write_all(&self.bytes)?;
            self.bytes.clear();
        }
        self.bytes.extend_from_slice(more);
        Ok(more.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
