//! One chain of a stored run, as a job for the scheduler.

use crate::error::Result;
use crate::jobs::{Cost, Job, Supervisor};
use crate::sample::{Batch, Chain, Goal, Phases, Plan};
use crate::store::{OpenChain, Run, damaged_checkpoint};
use std::cell::Cell;
use std::path::Path;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

pub(super) struct ChainJob<'a> {
    pub stored: OpenChain<'a>,
    database: &'a Path,
    /// Shared by the chains of a run, of which the first to begin sends the scouts. `None` if it was stopped.
    phases: Arc<OnceLock<Option<Phases>>>,
}

impl<'a> ChainJob<'a> {
    /// The chains of these runs that have sweeps to go.
    pub fn all(runs: &'a [Run], database: &'a Path) -> Vec<Self> {
        let mut jobs = Vec::new();
        for run in runs {
            let phases = Arc::new(OnceLock::new());
            for chain in run.chains.iter().filter(|chain| !chain.finished) {
                let stored = OpenChain { run: run.id, chain: chain.index, plan: &run.plan, sweeps: chain.total_sweeps };
                jobs.push(Self { stored, database, phases: phases.clone() });
            }
        }
        jobs
    }

    /// The guessed seconds from the stored sweep to this one.
    fn seconds_to(&self, sweep: u64) -> f64 {
        sweep.saturating_sub(self.stored.sweeps) as f64 * self.stored.plan.guessed_sweep_seconds()
    }

    /// The sweeps of any scouts count as the chain's own.
    fn report_progress(&self, scouted: u64, done: u64, expected: u64, supervisor: &dyn Supervisor<Batch>) {
        supervisor.progress(self.seconds_to(scouted + done), self.seconds_to(scouted + expected));
    }
}

impl Job for ChainJob<'_> {
    type Batch = Batch;

    fn cost(&self) -> Cost {
        Cost { seconds: self.seconds_to(self.stored.plan.guessed_total()), memory: self.stored.plan.memory() }
    }

    fn work(&self, checkpoint: Option<Vec<u8>>, supervisor: &dyn Supervisor<Batch>) -> Result<Option<Batch>> {
        /// A sweep of a graph with fewer links is so quick that only one in `SWEEPS_PER_REPORT` is reported.
        const FEW_LINKS: usize = 1000;
        const SWEEPS_PER_REPORT: u64 = 64;

        let plan = self.stored.plan;
        let mut scouted = None;
        let scouts_sweeps = Cell::new(0);
        let keep_scouting = || {
            scouts_sweeps.set(scouts_sweeps.get() + 1);
            self.report_progress(scouts_sweeps.get(), 0, plan.guessed_total(), supervisor);
            !supervisor.should_stop()
        };
        let report = |chain: &Chain| {
            self.report_progress(scouts_sweeps.get(), chain.sweeps(), chain.expected_sweeps(), supervisor)
        };
        let mut chain = match checkpoint {
            Some(bytes) => Chain::restore(plan, &bytes)
                .filter(|chain| chain.sweeps() == self.stored.sweeps)
                .ok_or_else(|| damaged_checkpoint(self.database, &self.stored))?,
            None => {
                let Some(phases) = self.phases.get_or_init(|| Phases::of(plan, Goal::Means, &keep_scouting)) else {
                    return Ok(None);
                };
                scouted = Phases::are_unknown(&plan.model).then(|| phases.clone());
                phases.chain(plan, self.stored.chain)
            }
        };
        let started = Instant::now();
        loop {
            let deadline = Instant::now() + checkpoint_interval(plan, started.elapsed());
            let mut batch = Batch::sample(&mut chain, self.stored.chain, |chain| {
                if plan.model.links() > FEW_LINKS || chain.sweeps().is_multiple_of(SWEEPS_PER_REPORT) {
                    report(chain);
                }
                !supervisor.should_stop() && Instant::now() < deadline
            });
            batch.scouted = scouted.take();
            report(&chain);
            if batch.finished || supervisor.should_stop() {
                return Ok(Some(batch));
            }
            supervisor.hand_over(batch);
        }
    }
}

/// Soon at first, so that there is something to look at, and then every half minute. Large graphs wait
/// longer, up to a minute, so that saving them takes a few per cent of the time at most.
fn checkpoint_interval(plan: &Plan, running: Duration) -> Duration {
    const SOONEST: f64 = 1.0;
    const USUAL: f64 = 30.0;
    const LONGEST: f64 = 60.0;
    const SECONDS_PER_LINK: f64 = 4e-6;
    let affordable = (plan.model.links() as f64 * SECONDS_PER_LINK).min(LONGEST);
    Duration::from_secs_f64(running.as_secs_f64().clamp(SOONEST, USUAL).max(affordable))
}
