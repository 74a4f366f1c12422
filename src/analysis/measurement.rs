//! Statistics of whole graphs, of which a run has far fewer values than sweeps.

use super::Summary;
use crate::observable::{Observable, statistic_of};
use crate::stats::{Reading, Trace, r_hat_by_chance};
use crate::store::Further;
use crate::table::Table;
use std::cmp::Ordering;

/// With fewer independent values, the error is itself too rough to quote.
const LEAST_EFFECTIVE: f64 = 20.0;
/// Snapshots are few, so this is wider than for sweeps.
const MOST_R_HAT: f64 = 1.1;
/// A jackknife then has ten blocks.
const LEAST_EFFECTIVE_FOR_DERIVED: f64 = 50.0;
const LEAST_TAUS: f64 = 20.0;

fn is_too_short(reading: &Reading, least: f64) -> bool {
    let is_constant = reading.error == Some(0.0) && reading.tau.is_none() && reading.samples >= 4;
    !is_constant && (reading.error.is_none() || reading.ess.is_none_or(|ess| ess < least))
}

impl Summary {
    /// At most one warning of each kind about the further statistics that are `wanted`.
    pub(super) fn doubts_about_further(&self, wanted: impl Fn(&str) -> bool) -> Vec<String> {
        let chains = self.run.chains.len();
        let shortest = self.run.chains.iter().map(|chain| chain.measured()).min().unwrap_or(0) as f64;
        let (mut too_few, mut too_few_graphs, mut disagreeing, mut patchy) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for parts in self.further().chunk_by(|a, b| statistic_of(&a.name) == statistic_of(&b.name)) {
            let statistic = statistic_of(&parts[0].name);
            // The rare parts of a distribution are always rough, so its largest one speaks for it.
            let named = parts.iter().filter(|part| wanted(&part.name));
            let largest = named.max_by(|a, b| {
                (a.reading.samples, a.reading.mean.abs())
                    .partial_cmp(&(b.reading.samples, b.reading.mean.abs()))
                    .unwrap_or(Ordering::Equal)
            });
            let Some(Further { aggregate, reading, .. }) = largest else { continue };
            let is_in_plan = self.run.plan.statistics.iter().any(|(planned, _)| planned.name() == statistic);
            let least = if aggregate.is_some() { LEAST_EFFECTIVE_FOR_DERIVED } else { LEAST_EFFECTIVE };
            // τ is never below half the sweeps between two values, so only one well above that was measured.
            let is_correlated = reading.ess.is_some_and(|ess| 3.0 * ess < reading.samples as f64);
            let is_slow = is_correlated && reading.tau.is_some_and(|tau| shortest < LEAST_TAUS * tau);
            if is_slow || is_too_short(reading, least) {
                if is_in_plan || is_slow || aggregate.is_some() { &mut too_few } else { &mut too_few_graphs }
                    .push(statistic);
            } else if reading
                .r_hat
                .zip(reading.ess)
                .is_some_and(|(r_hat, ess)| r_hat > r_hat_by_chance(chains, ess).max(MOST_R_HAT))
            {
                disagreeing.push(statistic);
            }
            if Observable::named(statistic).is_none() && parts.iter().any(|part| part.reading.samples < reading.samples)
            {
                patchy.push(statistic);
            }
        }
        let doubts = [
            (
                too_few,
                "there are too few independent values for an error that can be trusted; raise --sweeps, or lower --measure-every",
            ),
            (
                too_few_graphs,
                "there are too few stored graphs for an error that can be trusted; make the run with --snapshots 40, or with --statistics",
            ),
            (disagreeing, "the chains disagree; raise --burn-in and --sweeps"),
            (
                patchy,
                "some graphs lack some parts, and their means leave those graphs out; if a missing part means 0, return the 0",
            ),
        ];
        let found = doubts.into_iter().filter(|(names, _)| !names.is_empty());
        found.map(|(names, doubt)| format!("for {}, {doubt}", names.join(", "))).collect()
    }
}

/// One row for values that are `stride` sweeps apart, and a warning if its error cannot be trusted.
pub(crate) fn measurement_table(trace: &Trace, stride: u64) -> (Table, Option<String>) {
    let reading = Reading::of(trace, stride as f64);
    let doubt = if reading.is_none_or(|reading| is_too_short(&reading, LEAST_EFFECTIVE)) {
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
