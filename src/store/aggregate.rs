//! A user's SQL aggregate. It runs on a copy of a run's values in memory, so it can reach nothing else. There every number is
//! real, so that no division rounds.

use super::heap_limit::limit_this_thread;
use super::query::{Bounds, STACK_BYTES};
use super::waiter::Waiter;
use crate::error::{Error, Result, invalid};
use crate::jobs::threads::spawn_with_retries;
use crate::model::Model;
use crate::monitor::POLL;
use rusqlite::config::DbConfig;
use rusqlite::hooks::{AuthAction, AuthContext, Authorization};
use rusqlite::types::Value;
use rusqlite::{Connection, ErrorCode, OptionalExtension, params_from_iter};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex};
use std::time::Instant;

const EXAMPLE: &str = "as in variance(max_degree)/nodes";
/// Beside the measured ones.
const COUNTERS: [&str; 2] = ["chain", "sweep"];
const NO_BLOCK: i64 = -1;

/// One that has been found to be a single number over all the rows.
#[derive(Debug, Clone)]
pub(crate) struct Aggregate {
    sql: String,
    /// Those that it reads; at least one.
    pub columns: Vec<String>,
    /// Whether it calls `min` or `max`.
    pub takes_an_extreme: bool,
}

/// Values for an aggregate's columns, row after row.
pub(crate) struct Rows {
    pub values: Vec<f64>,
    /// By row, from 0.
    pub blocks: Vec<u32>,
}

fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

impl Aggregate {
    pub(super) fn new(text: &str, measured: &[String], bounds: Bounds, waiter: &dyn Waiter) -> Result<Self> {
        let lowercase = text.to_lowercase();
        let mut candidates: Vec<String> = measured.iter().map(String::as_str).chain(COUNTERS).map(Into::into).collect();
        candidates.retain(|name| lowercase.contains(&name.to_lowercase()));
        let mut text = text.to_owned();
        // SQL would take the brackets of a part for quotes.
        for part in candidates.iter().filter(|name| name.contains('[')) {
            text = text.replace(&quoted(part), part).replace(part, &quoted(part));
        }
        let sql = format!("SELECT (\n{text}\n) FROM run CROSS JOIN measured WHERE _block != ?1");
        let checked = bounded(bounds, waiter, move |db| Self::checked(db, sql, &candidates));
        checked.map_err(|error| match error {
            Error::Invalid(cause) if cause.starts_with("no such column") => {
                let whole: Vec<&str> = measured.iter().map(String::as_str).filter(|name| !name.contains('[')).collect();
                Error::Invalid(format!(
                    "{cause}; it may use nodes, links, mean_degree, beta, {} and any measured part",
                    whole.join(", ")
                ))
            }
            other => other,
        })
    }

    fn checked(db: &mut Connection, sql: String, candidates: &[String]) -> rusqlite::Result<Result<Self>> {
        make_tables(db, candidates, [Some(7.0); 4])?;
        let (heard, hearing) = channel();
        db.authorizer(Some(move |context: AuthContext<'_>| {
            match context.action {
                AuthAction::Read { table_name: "measured", column_name } => {
                    _ = heard.send(("column", column_name.to_owned()))
                }
                AuthAction::Function { function_name } => _ = heard.send(("function", function_name.to_lowercase())),
                AuthAction::Select => _ = heard.send(("select", String::new())),
                _ => {}
            }
            Authorization::Allow
        }))?;
        let statement = db.prepare(&sql)?;
        let heard: Vec<(&str, String)> = hearing.try_iter().collect();
        let has_heard = |kind: &str, name: &str| heard.iter().any(|each| each.0 == kind && each.1 == name);
        let is_one_expression =
            statement.column_count() == 1 && statement.parameter_count() == 1 && has_heard("column", "_block");
        if !is_one_expression || heard.iter().filter(|(kind, _)| *kind == "select").count() > 1 {
            return Ok(invalid(format!("it must be one expression, without SELECT, {EXAMPLE}")));
        }
        let columns: Vec<String> = candidates.iter().filter(|name| has_heard("column", name)).cloned().collect();
        if columns.is_empty() {
            return Ok(invalid(format!("it reads nothing that was measured; write it {EXAMPLE}")));
        }
        if !is_aggregate(db, &sql, candidates.len())? {
            return Ok(invalid(format!(
                "all that it reads of the sweeps must be within an aggregate such as avg or variance, {EXAMPLE}"
            )));
        }
        Ok(Ok(Self { sql, columns, takes_an_extreme: has_heard("function", "min") || has_heard("function", "max") }))
    }

    pub(super) fn evaluate(
        &self,
        model: &Model,
        rows: Rows,
        bounds: Bounds,
        waiter: &dyn Waiter,
    ) -> Result<(f64, Vec<f64>)> {
        let of_run = [
            Some(model.nodes() as f64),
            Some(model.links() as f64),
            Some(model.nominal_mean_degree()),
            model.weights().beta(),
        ];
        let Self { sql, columns, .. } = self.clone();
        bounded(bounds, waiter, move |db| {
            make_tables(db, &columns, of_run)?;
            fill(db, columns.len(), &rows)?;
            let blocks = rows.blocks.iter().max().map_or(0, |&last| i64::from(last) + 1);
            let without = |block| Ok(value_without(db, &sql, block)?.unwrap_or(f64::NAN));
            Ok(Ok((without(NO_BLOCK)?, (0..blocks).map(without).collect::<rusqlite::Result<_>>()?)))
        })
    }
}

fn make_tables(db: &Connection, columns: &[String], of_run: [Option<f64>; 4]) -> rusqlite::Result<()> {
    let columns: String = columns.iter().map(|name| format!(", {} REAL", quoted(name))).collect();
    db.execute_batch(&format!(
        "CREATE TABLE run (nodes REAL, links REAL, mean_degree REAL, beta REAL); CREATE TABLE measured (_block INTEGER{columns})"
    ))?;
    db.execute("INSERT INTO run VALUES (?, ?, ?, ?)", of_run).map(drop)
}

fn fill(db: &Connection, width: usize, rows: &Rows) -> rusqlite::Result<()> {
    let transaction = db.unchecked_transaction()?;
    db.execute("DELETE FROM measured", [])?;
    let mut insert = db.prepare(&format!("INSERT INTO measured VALUES (?{})", ", ?".repeat(width)))?;
    for (values, &block) in rows.values.chunks(width).zip(&rows.blocks) {
        insert.execute(params_from_iter([f64::from(block)].iter().chain(values)))?;
    }
    transaction.commit()
}

/// NaN if it is no finite number, and `None` if there is no row at all.
fn value_without(db: &Connection, sql: &str, block: i64) -> rusqlite::Result<Option<f64>> {
    let found = db.prepare_cached(sql)?.query_row([block], |row| row.get(0)).optional()?;
    Ok(found.map(|value| match value {
        Value::Integer(value) => value as f64,
        Value::Real(value) if value.is_finite() => value,
        _ => f64::NAN,
    }))
}

/// An aggregate gives a row even for no rows. SQLite also lets a bare column stand beside it, and takes any row's value
/// for that. So it must give the same for some rows in either order, too.
fn is_aggregate(db: &Connection, sql: &str, width: usize) -> rusqlite::Result<bool> {
    const ROWS: usize = 5;
    if value_without(db, sql, NO_BLOCK)?.is_none() {
        return Ok(false);
    }
    let in_order = |order: [usize; ROWS]| {
        let values =
            order.iter().flat_map(|row| (0..width).map(move |column| ((2 + row + ROWS * column) as f64).sqrt()));
        fill(db, width, &Rows { values: values.collect(), blocks: vec![0; ROWS] })?;
        value_without(db, sql, NO_BLOCK).map(|value| value.unwrap_or(f64::NAN))
    };
    let (forward, backward) = (in_order([0, 1, 2, 3, 4])?, in_order([4, 3, 2, 1, 0])?);
    let differ = (forward - backward).abs() > 1e-9 * forward.abs().max(1.0);
    Ok(!differ)
}

/// Does `work` on an empty database, on a thread of its own, as SQLite cannot be stopped within one costly function.
fn bounded<T: Send + 'static>(
    bounds: Bounds,
    waiter: &dyn Waiter,
    work: impl FnOnce(&mut Connection) -> rusqlite::Result<Result<T>> + Send + 'static,
) -> Result<T> {
    const STEPS_PER_CHECK: i32 = 1000;
    let is_abandoned = Arc::new(AtomicBool::new(false));
    let hears_it = is_abandoned.clone();
    let in_memory = move || {
        let mut db = Connection::open_in_memory()?;
        db.progress_handler(STEPS_PER_CHECK, Some(move || hears_it.load(Relaxed)))?;
        limit_this_thread(&mut db, bounds.memory / 2)?;
        // Otherwise a mistyped name in quotes would count as text.
        db.set_db_config(DbConfig::SQLITE_DBCONFIG_DQS_DML, false)?;
        db.pragma_update(None, "temp_store", "MEMORY")?;
        super::functions::add_to(&db)?;
        work(&mut db)
    };
    let (sender, receiver) = channel();
    let task = Arc::new(Mutex::new(Some((in_memory, sender))));
    spawn_with_retries(|| {
        let task = task.clone();
        std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
            if let Some((in_memory, sender)) = task.lock().ok().and_then(|mut task| task.take()) {
                _ = sender.send(in_memory());
            }
        })
    })?;
    let started = Instant::now();
    let outcome = loop {
        match receiver.recv_timeout(POLL) {
            Ok(outcome) => break outcome.unwrap_or_else(|error| Err(explained(error, bounds))),
            Err(RecvTimeoutError::Disconnected) => break Err(Error::Failed("the aggregate's thread failed".into())),
            Err(_) if waiter.gives_up() => break Err(Error::interrupted()),
            Err(_) if started.elapsed() > bounds.timeout => break Err(bounds.timed_out()),
            Err(_) => {}
        }
    };
    is_abandoned.store(true, Relaxed);
    outcome
}

fn explained(error: rusqlite::Error, bounds: Bounds) -> Error {
    match error {
        rusqlite::Error::SqlInputError { msg, .. } => Error::Invalid(msg),
        _ if matches!(
            error.sqlite_error_code(),
            Some(ErrorCode::OutOfMemory | ErrorCode::OperationInterrupted | ErrorCode::TooBig)
        ) =>
        {
            bounds.exceeded("it")
        }
        _ => Error::Invalid(error.to_string()),
    }
}
