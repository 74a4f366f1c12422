//! Finishes registered runs: joins the sampling threads to the store and the monitor.

use super::chain_job::ChainJob;
use super::derive;
use crate::analysis::{Scope, Summary, summary_table};
use crate::error::{Error, Result};
use crate::jobs::{self, Budget, Ledger};
use crate::monitor::{Monitor, roughly};
use crate::platform::paths::shell_word;
use crate::sample::Batch;
use crate::store::{Share, Store};
use crate::table::{Table, two_digits};

/// The database as the scheduler's ledger.
struct Keeper<'a> {
    store: &'a Store<'a>,
    monitor: &'a mut dyn Monitor,
    is_stopped: bool,
}

impl Ledger<ChainJob<'_>> for Keeper<'_> {
    fn checkpoint(&mut self, job: &ChainJob) -> Result<Option<Vec<u8>>> {
        self.store.checkpoint(&job.stored)
    }

    fn keep(&mut self, job: &ChainJob, batch: Batch) -> Result {
        self.store.keep(&job.stored, &batch)
    }

    fn progress(&mut self, share: f64) -> bool {
        self.is_stopped |= self.monitor.step("sampling", share).is_err();
        !self.is_stopped
    }
}

/// Samples the chains of verified runs to their end. Asked to stop, it saves them, and fails with the way to go on.
pub(super) fn finish(store: &Store, chains: &[ChainJob], budget: Budget, monitor: &mut dyn Monitor) -> Result {
    let mut keeper = Keeper { store, monitor, is_stopped: false };
    let resume = format!("minifield resume --db {}", shell_word(store.path()));
    jobs::run(chains, budget, &mut keeper).map_err(|error| match error {
        Error::Io(kind, message) => Error::Io(kind, format!("{message}. `{resume}` goes on too")),
        other => other,
    })?;
    if keeper.is_stopped {
        return Err(Error::Interrupted(format!(
            "interrupted; every chain is saved. To go on, repeat the command or run: {resume}"
        )));
    }
    Ok(())
}

/// Finishes the runs with these ids, and returns their summary. A shard's part has none.
pub(super) fn finish_verified(store: &Store, ids: &[i64], budget: Budget, monitor: &mut dyn Monitor) -> Result<Table> {
    finish(store, &ChainJob::all(&store.chosen_runs(ids)?, store.path()), budget, monitor)?;
    derive::renew(store, monitor)?;
    let (complete, partial): (Vec<_>, Vec<_>) = Summary::load(store, ids)?.into_iter().partition(Summary::is_complete);
    if !partial.is_empty() {
        monitor.note(&format!(
            "this shard is done; {} of the runs have chains in other shards, which `minifield merge` adds",
            partial.len()
        ));
    }
    monitor.warnings(complete.iter().flat_map(|summary| summary.warnings(Scope::Everything)));
    Ok(summary_table(&complete))
}

/// How long chains of these seconds will take.
pub(super) fn forecast(chains: &[f64], threads: usize) -> String {
    let seconds = (chains.iter().sum::<f64>() / threads as f64).max(chains.iter().copied().fold(0.0, f64::max));
    match chains.len() {
        0 => "there is nothing to sample: the database has every run, or other shards do".into(),
        count => format!("{count} chains to sample on {threads} threads: roughly {}", roughly(seconds)),
    }
}

/// The same for these chains of these plans, from their start.
pub(super) fn forecast_of_shares(shares: &[Share], threads: usize) -> String {
    let chains = shares.iter().flat_map(|Share { plan, chains }| vec![plan.guessed_seconds(); chains.len()]);
    let time = forecast(&chains.collect::<Vec<_>>(), threads);
    match shares.iter().map(Share::guessed_mib_on_disk).sum::<f64>() {
        0.0 => time,
        mib @ ..1e4 => format!("{time}, and {} MiB on disk", two_digits(mib)),
        mib => format!("{time}, and {} GiB on disk", two_digits(mib / 1024.0)),
    }
}
