//! Users' own SQL, within bounds of time and memory.

use super::Store;
use super::explain::{Attempt, explain, explained};
use super::heap_limit::limit_this_thread;
use super::refusal::{authorize, would_write};
use super::wait::Intent;
use crate::error::{Error, Result};
use crate::monitor::POLL;
use crate::table::{Cell, Table};
use rusqlite::hooks::{AuthAction, AuthContext};
use rusqlite::{Connection, ErrorCode, limits::Limit, types::ValueRef};
use std::collections::BTreeSet;
use std::path::Path;
use std::sync::mpsc::{RecvTimeoutError, SyncSender, sync_channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// Rows pass between the threads in parcels of about this many bytes.
const PARCEL_BYTES: u64 = 1 << 18;

/// For SQL that nests deeply.
pub(super) const STACK_BYTES: usize = 8 << 20;

type Parcel = Result<Vec<Vec<Cell>>>;

/// What a query may take.
#[derive(Clone, Copy)]
pub(crate) struct Bounds {
    pub timeout: Duration,
    /// In bytes. Half is for SQLite, and the rest for copies of the rows.
    pub memory: u64,
}

impl Bounds {
    /// The bytes of rows that may be held at once. Writing them makes up to three more copies.
    pub fn held(self) -> u64 {
        self.memory / 8
    }

    pub fn timed_out(self) -> Error {
        Error::Invalid(format!(
            "the query was still running after {} s; raise --timeout if it is meant to take longer",
            self.timeout.as_secs_f64()
        ))
    }

    pub fn exceeded(self, what: &str) -> Error {
        Error::TooLarge(format!(
            "{what} needs more than the {} MiB of memory that the query may use; ask for less, or raise --memory",
            self.memory >> 20
        ))
    }
}

impl Store<'_> {
    /// Runs one reading statement, and gives `take` its column names and its rows.
    ///
    /// It runs on a thread of its own, as SQLite cannot be stopped within one costly function.
    pub fn query<T>(
        mut self,
        sql: &str,
        bounds: Bounds,
        take: impl FnOnce(&[String], &mut dyn Iterator<Item = Vec<Cell>>) -> Result<T>,
    ) -> Result<T> {
        let path = self.access.path.clone();
        let columns = explained(&path, || self.admit(sql))?;
        let Self { db, waiter, claim, entry, .. } = self;
        let (interrupter, (sender, receiver), started) = (db.get_interrupt_handle(), sync_channel(1), Instant::now());
        let task = Arc::new(Mutex::new(Some((db, entry, sender, sql.to_owned(), path))));
        let worker = crate::jobs::threads::spawn_with_retries(|| {
            let task = task.clone();
            std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
                let Some((mut db, entry, sender, sql, path)) = task.lock().ok().and_then(|mut task| task.take()) else {
                    return;
                };
                let outcome = send_rows(&mut db, &sql, bounds, &path, &sender);
                drop((db, entry));
                _ = outcome.map_err(|error| sender.send(Err(error)));
            })
        })?;
        let next_parcel = || loop {
            if waiter.gives_up() {
                return Some(Err(Error::interrupted()));
            } else if started.elapsed() > bounds.timeout {
                return Some(Err(bounds.timed_out()));
            }
            match receiver.recv_timeout(POLL) {
                Err(RecvTimeoutError::Timeout) => {}
                received => return received.ok(),
            }
        };
        let mut fault = None;
        let parcels =
            std::iter::from_fn(next_parcel).map_while(|parcel| parcel.map_err(|error| fault = Some(error)).ok());
        let taken = take(&columns, &mut parcels.flatten().fuse());
        interrupter.interrupt();
        let has_ended = matches!(receiver.try_recv(), Err(std::sync::mpsc::TryRecvError::Disconnected));
        if has_ended && worker.join().is_err() {
            return Err(Error::Failed("the query's thread failed".into()));
        }
        drop(claim);
        fault.map_or(taken, Err)
    }

    /// Checks the statement and the tables that it reads, and returns its columns. The read that it begins stays open.
    fn admit(&mut self, sql: &str) -> Attempt<Vec<String>> {
        self.begin(Intent::Read)?.set_drop_behavior(rusqlite::DropBehavior::Ignore);
        if ["summaries", "results", "measurements"].iter().any(|name| sql.to_ascii_lowercase().contains(name)) {
            self.lend_later_tables()?;
        }
        super::functions::add_to(&self.db)?;
        self.db.set_limit(Limit::SQLITE_LIMIT_ATTACHED, 0)?;
        let read = Arc::new(Mutex::new(BTreeSet::new()));
        let heard = read.clone();
        self.db.authorizer(Some(move |context: AuthContext<'_>| {
            if let (AuthAction::Read { table_name, column_name }, Ok(mut read)) = (context.action, heard.lock()) {
                read.insert((table_name.to_ascii_lowercase(), column_name.to_owned()));
            }
            authorize(&context)
        }))?;
        let statement = self.db.prepare(sql).map_err(|error| self.refusal(sql, error))?;
        if !statement.readonly() {
            return Err(would_write().into());
        }
        let read = read.lock().unwrap_or_else(PoisonError::into_inner).clone();
        for table in
            self.all("SELECT name FROM sqlite_schema WHERE type = 'table'", [], |row| row.get::<_, String>(0))?
        {
            if read.iter().any(|(name, _)| *name == table) {
                self.verify_table(&table)?;
            }
        }
        for (table, column) in [("snapshots", "graph"), ("checkpoints", "state")] {
            if read.contains(&(table.into(), column.into())) {
                self.verify_blobs(table, column)?;
            }
        }
        Ok(statement.column_names().map(Into::into).collect())
    }

    /// Every column of every table and view.
    pub fn tables(&self) -> Result<Table> {
        let sql = "SELECT m.name, m.type, c.name, c.type FROM sqlite_schema m, pragma_table_info(m.name) c
                   WHERE m.type IN ('table', 'view') AND m.name NOT LIKE 'sqlite%' ORDER BY m.rowid, c.cid";
        let rows = self.all(sql, [], |row| <(String, String, String, String)>::try_from(row))?;
        Ok(Table::over(rows)
            .column("table", |(table, _, _, _)| table.clone())
            .column("kind", |(_, kind, _, _)| kind.clone())
            .column("column", |(_, _, column, _)| column.clone())
            .column("type", |(_, _, _, declared)| declared.clone())
            .finish())
    }
}

/// Sends the statement's rows, until they end or no one listens.
fn send_rows(db: &mut Connection, sql: &str, bounds: Bounds, path: &Path, sender: &SyncSender<Parcel>) -> Result {
    let failed = |error: rusqlite::Error| match error.sqlite_error_code() {
        // No one hears of the other cause of an interruption, the caller's own.
        Some(ErrorCode::OutOfMemory | ErrorCode::OperationInterrupted) => bounds.exceeded("a sort or a value"),
        Some(ErrorCode::TooBig) => Error::TooLarge("a value is longer than SQLite's limit of 10⁹ bytes".into()),
        Some(ErrorCode::DatabaseCorrupt | ErrorCode::SystemIoFailure | ErrorCode::DiskFull) => explain(path, &error),
        _ => Error::Invalid(format!("the SQL is wrong: {error}")),
    };
    limit_this_thread(db, bounds.memory / 2).map_err(failed)?;
    let mut statement = db.prepare(sql).map_err(failed)?;
    let columns = statement.column_count();
    let mut rows = statement.query([]).map_err(failed)?;
    let (mut parcel, mut bytes) = (Vec::new(), 0);
    while let Some(row) = rows.next().map_err(failed)? {
        let values = (0..columns).map(|column| row.get_ref(column)).collect::<Result<Vec<_>, _>>().map_err(failed)?;
        let text: usize =
            values.iter().map(|value| if let ValueRef::Text(text) = value { text.len() } else { 0 }).sum();
        if text as u64 > bounds.held() / 2 {
            return Err(bounds.exceeded("one row"));
        }
        let row: Vec<Cell> = values.into_iter().map(cell).collect();
        bytes += Cell::bytes_of(&row);
        parcel.push(row);
        if bytes >= PARCEL_BYTES {
            if sender.send(Ok(std::mem::take(&mut parcel))).is_err() {
                return Ok(());
            }
            bytes = 0;
        }
    }
    _ = sender.send(Ok(parcel));
    Ok(())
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
