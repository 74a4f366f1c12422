//! Finishes registered runs: joins the sampler's pool to the store, the progress bar and the signals.

use super::flags::Output;
use super::signals::Stop;
use super::terminal::{self, Progress};
use crate::analysis::{Scope, Summary, summary_table};
use crate::failure::{Failure, Outcome};
use crate::files::shell_word;
use crate::sample::workers::{self, Batch, Job, Ledger, Resources};
use crate::store::{Run, Store};

struct Keeper<'a> {
    store: &'a Store,
    stop: &'a Stop,
    progress: Progress,
}

impl Ledger for Keeper<'_> {
    type Error = Failure;

    fn checkpoint(&mut self, job: &Job) -> Outcome<Option<Vec<u8>>> {
        self.store.checkpoint(job)
    }

    fn misfit(&self, job: &Job) -> Failure {
        self.store.damaged_checkpoint(job)
    }

    fn keep(&mut self, job: &Job, batch: Batch) -> Outcome {
        self.store.keep(job, &batch)
    }

    fn progress(&mut self, done: f64, total: f64) -> bool {
        self.progress.set(done, total);
        !self.stop.is_asked()
    }
}

/// The chains of these runs that have sweeps to go.
pub(super) fn jobs(runs: &[Run]) -> Vec<Job> {
    let unfinished =
        runs.iter().flat_map(|run| run.chains.iter().filter(|chain| !chain.finished).map(move |chain| (run, chain)));
    unfinished
        .map(|(run, chain)| Job { run: run.id, chain: chain.index, plan: run.plan.clone(), sweeps: chain.total_sweeps })
        .collect()
}

/// Samples the jobs to their end. After a signal it saves them, and fails with the way to go on.
pub(super) fn finish(store: &Store, jobs: &[Job], resources: Resources, stop: Stop) -> Outcome {
    // A damaged checkpoint is found before anything is written.
    jobs.iter().try_for_each(|job| store.checkpoint(job).map(drop))?;
    workers::run(jobs, resources, &mut Keeper { store, stop: &stop, progress: Progress::new("sampling") })?;
    stop.check(|| {
        format!(
            "interrupted; every chain is saved. To go on, repeat the command or run: minifield resume --db {}",
            shell_word(store.path())
        )
    })
}

/// Finishes the runs with these ids, and prints their summary. A shard's part has none.
pub(super) fn finish_and_summarise(
    store: &Store,
    ids: &[i64],
    resources: Resources,
    stop: Stop,
    output: &Output,
) -> Outcome {
    finish(store, &jobs(&store.chosen_runs(ids)?), resources, stop)?;
    let (complete, partial): (Vec<_>, Vec<_>) = Summary::load(store, ids)?.into_iter().partition(Summary::is_complete);
    terminal::note((!partial.is_empty()).then(|| {
        format!(
            "this shard is done; {} of the runs have chains in other shards, which `minifield merge` adds",
            partial.len()
        )
    }));
    terminal::warn(complete.iter().flat_map(|summary| summary.warnings(Scope::Everything)));
    output.print(&summary_table(&complete))
}
