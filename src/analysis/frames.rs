//! Between polars' frames and plain numbers.

use crate::error::{Result, invalid};
use crate::jobs::threads::{LINGERING, spawn_with_retries};
use polars::prelude::*;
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
    let frame = frame.select(columns.map(|name| col(name).cast(DataType::Float64))).collect()?;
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
