//! A user's own statistic over a run's snapshots.

use crate::stats::{Reading, Trace};
use crate::table::Table;

/// With fewer independent values, the error is itself too rough to quote.
const LEAST_EFFECTIVE: f64 = 20.0;
/// Snapshots are few, so this is wider than for sweeps.
const MOST_R_HAT: f64 = 1.1;

/// One row for values that are `stride` sweeps apart, and a warning if its error cannot be trusted.
pub(crate) fn measurement_table(trace: &Trace, stride: u64) -> (Table, Option<String>) {
    let reading = Reading::of(trace, stride);
    let is_constant = reading.is_some_and(|reading| reading.error == Some(0.0));
    let is_too_short = reading.and_then(|reading| reading.ess).is_none_or(|ess| ess < LEAST_EFFECTIVE);
    let doubt = if is_too_short && !is_constant {
        Some("the snapshots are too few for an error that can be trusted; extend the run, or store more with --snapshot-every".into())
    } else {
        let r_hat = reading.and_then(|reading| reading.r_hat).filter(|&r_hat| r_hat > MOST_R_HAT);
        r_hat.map(|r_hat| format!("the chains disagree (R-hat {r_hat:.2}); extend the run"))
    };
    let table = Table::over([reading])
        .column("mean", |reading| reading.map(|reading| reading.mean))
        .column("error", |reading| reading.and_then(|reading| reading.error))
        .column("tau", |reading| reading.and_then(|reading| reading.tau))
        .column("ess", |reading| reading.and_then(|reading| reading.ess))
        .column("r_hat", |reading| reading.and_then(|reading| reading.r_hat))
        .column("samples", |reading| reading.map_or(0, |reading| reading.samples))
        .finish();
    (table, doubt)
}
