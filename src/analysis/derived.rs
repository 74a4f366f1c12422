//! An aggregate of a run's sweeps, with its error. See "Derived quantities" in `docs/errors.md`.

use super::Summary;
use crate::error::Result;
use crate::stats::{Reading, blocks_of, jackknife_error};
use crate::store::{Aggregate, Bounds, Store};

/// `None` if it has no value. Its τ and effective size are those of the slowest of its columns.
pub(crate) fn derived_reading(
    store: &Store,
    summary: &Summary,
    aggregate: &Aggregate,
    bounds: Bounds,
) -> Result<Option<Reading>> {
    let mut rows = store.rows_for(aggregate, &summary.run, bounds)?;
    let count = rows.blocks.len();
    let readings = || aggregate.columns.iter().filter_map(|name| summary.named(name));
    let ess = readings().filter_map(|reading| reading.ess).reduce(f64::min);
    let tau_in_rows = match ess {
        // Where no τ shows, only whole chains are known to be independent.
        _ if readings().any(|reading| reading.tau.is_none() && reading.error != Some(0.0)) => f64::INFINITY,
        Some(ess) => count as f64 / (2.0 * ess),
        None => 0.5,
    };
    rows.blocks = blocks_of(&rows.blocks, tau_in_rows);
    let mut shares = vec![0.0; rows.blocks.iter().max().map_or(0, |&last| last as usize + 1)];
    for &block in &rows.blocks {
        shares[block as usize] += 1.0 / count as f64;
    }
    let (whole, without) = store.evaluate(aggregate, &summary.run, rows, bounds)?;
    Ok(whole.is_finite().then(|| Reading {
        samples: readings().map(|reading| reading.samples).min().unwrap_or(count as u64),
        mean: whole,
        error: jackknife_error(whole, &without, &shares),
        tau: readings().filter_map(|reading| reading.tau).reduce(f64::max),
        ess,
        r_hat: None,
    }))
}
