//! Between polars' frames and plain numbers.

use crate::error::{Result, invalid};
use crate::jobs::threads::{LINGERING, spawn_with_retries};
use polars::prelude::*;
use std::num::NonZeroUsize;
use std::sync::RwLock;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// polars starts a pool for computing and one for files, whatever it is asked to do.
const POOLS: usize = 2;

/// Comes before any frame. polars panics if it cannot start its threads, so this first tries as many of our own.
pub(crate) fn start_polars() -> Result {
    static STARTED_IN: AtomicU32 = AtomicU32::new(0);
    match STARTED_IN.load(Relaxed) {
        0 => {}
        process if process == std::process::id() => return Ok(()),
        _ => {
            return invalid(
                "this process is a fork of one that has made a fit or a report, and polars' threads do not survive a fork; start it by `spawn`",
            );
        }
    }
    check_thread_counts()?;
    let gate = RwLock::new(());
    std::thread::scope(|scope| {
        let closed = gate.write();
        let start = || std::thread::Builder::new().spawn_scoped(scope, || drop(gate.read()));
        let trials = (0..POOLS * polars_config::config().max_threads())
            .map(|_| spawn_with_retries(start))
            .collect::<Result<Vec<_>>>();
        drop(closed);
        trials.map(|trials| trials.into_iter().for_each(|trial| _ = trial.join()))
    })?;
    std::thread::sleep(LINGERING);
    rows(df!("one" => [1.0])?.lazy(), ["one"])?;
    STARTED_IN.store(std::process::id(), Relaxed);
    Ok(())
}

/// polars reads these from the environment as it starts, and panics unless they are positive.
fn check_thread_counts() -> Result {
    for name in ["POLARS_MAX_THREADS", "POLARS_ASYNC_THREAD_COUNT", "POLARS_MAX_BLOCKING_THREAD_COUNT"] {
        if std::env::var(name).is_ok_and(|count| count.parse::<NonZeroUsize>().is_err()) {
            return invalid(format!(
                "polars cannot start, as {name} is not a positive whole number; change it or unset it"
            ));
        }
    }
    Ok(())
}

/// Runs a query on the in-memory engine. `collect` would obey variables that ask for the streaming one, which is not built.
pub(super) fn collect(frame: LazyFrame) -> Result<DataFrame> {
    Ok(frame._collect_post_opt(|_, _, _, _| Ok(()))?)
}

pub(super) fn ln(value: Expr) -> Expr {
    value.log(lit(std::f64::consts::E))
}

pub(super) fn square(value: Expr) -> Expr {
    value.clone() * value
}

/// The mean of `value` with the column `weight`.
pub(super) fn weighted(value: Expr) -> Expr {
    (value * col("weight")).sum() / col("weight").sum()
}

/// The rows of some numeric columns, with NaN for null.
pub(super) fn rows<const N: usize>(frame: LazyFrame, columns: [&str; N]) -> Result<Vec<[f64; N]>> {
    let frame = collect(frame.select(columns.map(|name| col(name).cast(DataType::Float64))))?;
    let mut rows = vec![[f64::NAN; N]; frame.height()];
    for (at, name) in columns.into_iter().enumerate() {
        for (row, value) in rows.iter_mut().zip(frame[name].f64()?.iter()) {
            row[at] = value.unwrap_or(f64::NAN);
        }
    }
    Ok(rows)
}

/// Only for `?` inside the crate, and no part of its interface.
#[doc(hidden)]
impl From<polars::error::PolarsError> for crate::error::Error {
    fn from(error: polars::error::PolarsError) -> Self {
        Self::Failed(format!("the analysis failed: {error}"))
    }
}
