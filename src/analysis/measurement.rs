//! A user's own statistic over a run's snapshots.

use crate::stats::{Reading, Trace};
use crate::table::{Table, cells};

/// With fewer independent values, the error is itself too rough to quote.
const LEAST_EFFECTIVE: f64 = 20.0;
/// Snapshots are few, so this is wider than for sweeps.
const MOST_R_HAT: f64 = 1.1;

/// One row for values that are `stride` sweeps apart, and a warning if its error cannot be trusted.
pub(crate) fn measurement_table(trace: &Trace, stride: u64) -> (Table, Option<String>) {
    let reading = Reading::of(trace, stride);
    let of = |value: fn(&Reading) -> Option<f64>| reading.as_ref().and_then(value);
    let (error, ess, r_hat) = (of(|r| r.error), of(|r| r.ess), of(|r| r.r_hat));
    let row = cells![of(|r| Some(r.mean)), error, of(|r| r.tau), ess, r_hat, reading.map_or(0, |r| r.samples)];
    let doubt = if error != Some(0.0) && ess.is_none_or(|ess| ess < LEAST_EFFECTIVE) {
        Some("the snapshots are too few for an error that can be trusted; extend the run, or store more with --snapshot-every".into())
    } else {
        r_hat
            .filter(|&r_hat| r_hat > MOST_R_HAT)
            .map(|r_hat| format!("the chains disagree (R-hat {r_hat:.2}); extend the run"))
    };
    (Table::new("mean error tau ess r_hat samples", [row]), doubt)
}
