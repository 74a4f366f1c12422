//! Finishes registered runs: joins the sampling threads to the store and the monitor.

use crate::analysis::{Scope, Summary, summary_table};
use crate::error::{Error, Result};
use crate::monitor::roughly;
use crate::platform::paths::shell_word;
use crate::sample::workers::{self, Batch, Job, Ledger};
use crate::sample::{Budget, Plan};
use crate::store::{Run, Store};
use crate::{Monitor, Table};
use std::collections::BTreeSet;

struct Keeper<'a> {
    store: &'a Store<'a>,
    monitor: &'a mut dyn Monitor,
    is_stopped: bool,
}

impl Ledger for Keeper<'_> {
    fn checkpoint(&mut self, job: &Job) -> Result<Option<Vec<u8>>> {
        self.store.checkpoint(job)
    }

    fn misfit(&self, job: &Job) -> Error {
        self.store.damaged_checkpoint(job)
    }

    fn keep(&mut self, job: &Job, batch: Batch) -> Result {
        self.store.keep(job, &batch)
    }

    fn progress(&mut self, done: f64, total: f64) -> bool {
        self.is_stopped |= self.monitor.step("sampling", if total > 0.0 { done / total } else { 1.0 }).is_err();
        !self.is_stopped
    }
}

/// The chains of these runs that have sweeps to go.
pub(super) fn jobs(runs: &[Run]) -> Vec<Job> {
    let mut jobs = Vec::new();
    for run in runs {
        for chain in run.chains.iter().filter(|chain| !chain.finished) {
            jobs.push(Job { run: run.id, chain: chain.index, plan: run.plan.clone(), sweeps: chain.total_sweeps });
        }
    }
    jobs
}

/// Samples the jobs to their end. Asked to stop, it saves them, and fails with the way to go on.
pub(super) fn finish(store: &Store, jobs: &[Job], budget: Budget, monitor: &mut dyn Monitor) -> Result {
    // Damage is found before anything is written.
    jobs.iter().try_for_each(|job| store.checkpoint(job).map(drop))?;
    let begun: BTreeSet<i64> = jobs.iter().filter(|job| job.sweeps > 0).map(|job| job.run).collect();
    begun.into_iter().try_for_each(|run| store.verify_rows(run))?;
    let mut keeper = Keeper { store, monitor, is_stopped: false };
    let resume = format!("minifield resume --db {}", shell_word(store.path()));
    workers::run(jobs, budget, &mut keeper).map_err(|error| match error {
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
pub(super) fn finish_and_summarise(
    store: &Store,
    ids: &[i64],
    budget: Budget,
    monitor: &mut dyn Monitor,
) -> Result<Table> {
    finish(store, &jobs(&store.chosen_runs(ids)?), budget, monitor)?;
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
pub(super) fn forecast_of_shares(shares: &[(Plan, Vec<u32>)], threads: usize) -> String {
    let chains = shares.iter().flat_map(|(plan, chains)| vec![plan.guessed_seconds(); chains.len()]);
    forecast(&chains.collect::<Vec<_>>(), threads)
}
