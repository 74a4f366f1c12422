//! Runs chains side by side. Sampling threads hand batches to the calling thread, which keeps them.

use super::blocks::Block;
use super::chain::{Chain, Sweep};
use super::cost::Budget;
use super::plan::Plan;
use super::scouting::Phases;
use crate::Graph;
use crate::error::{Error, Result};
use crate::monitor::POLL;
use std::collections::{BTreeMap, VecDeque};
use std::panic::AssertUnwindSafe;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{SyncSender, sync_channel};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::{Duration, Instant};

/// A batch is handed over early when it holds this many rows, or this many links of snapshots.
const BATCH_ROWS: usize = 25_000;
const BATCH_LINKS: usize = 1 << 22;

/// One chain to finish.
#[derive(Debug, Clone)]
pub(crate) struct Job {
    pub run: i64,
    pub chain: u32,
    pub plan: Plan,
    /// Sweeps that it has made before.
    pub sweeps: u64,
}

/// What a chain has made since its last batch, and its state after that.
pub(crate) struct Batch {
    pub sweeps: Vec<Sweep>,
    pub snapshots: Vec<(u64, Graph)>,
    /// All the chain's blocks, which replace the earlier ones.
    pub blocks: Vec<Block>,
    pub checkpoint: Vec<u8>,
    pub total_sweeps: u64,
    pub burn_in: Option<u64>,
    pub moves: Option<u64>,
    pub finished: bool,
    /// In a chain's first batch: what the scouts found, if the model needed them.
    pub scouted: Option<Phases>,
}

/// Where chains come from and go to.
pub(crate) trait Ledger {
    fn checkpoint(&mut self, job: &Job) -> Result<Option<Vec<u8>>>;
    /// The error for a checkpoint that does not fit its job.
    fn misfit(&self, job: &Job) -> Error;
    /// Keeps a batch whole, or fails and keeps none of it.
    fn keep(&mut self, job: &Job, batch: Batch) -> Result;
    /// Told often: the work done and the work in all, in guessed seconds. Returns whether to go on.
    fn progress(&mut self, done: f64, total: f64) -> bool;
}

enum Message {
    Batch(Batch),
    Last(Batch),
    /// It was stopped before its first sweep.
    NotBegun,
    Misfit,
    Panicked,
}

struct Gauge {
    made: AtomicU64,
    expected: AtomicU64,
}

/// Finishes the jobs, longest first, or saves them where they are once the ledger says to stop.
pub(crate) fn run(jobs: &[Job], budget: Budget, ledger: &mut impl Ledger) -> Result {
    let mut order: Vec<usize> = (0..jobs.len()).collect();
    order.sort_by(|&a, &b| jobs[b].plan.guessed_seconds().total_cmp(&jobs[a].plan.guessed_seconds()));
    let mut waiting = VecDeque::from(order);
    let gauges: Vec<Gauge> = jobs
        .iter()
        .map(|job| Gauge { made: job.sweeps.into(), expected: job.plan.guessed_total().max(job.sweeps).into() })
        .collect();
    // Each run is scouted once, by the first of its chains to begin.
    let scouted: BTreeMap<i64, OnceLock<Option<Phases>>> = jobs.iter().map(|job| (job.run, OnceLock::new())).collect();
    let stop = AtomicBool::new(false);
    std::thread::scope(|scope| {
        let (sender, receiver) = sync_channel(0);
        let (mut running, mut memory) = (0, 0);
        let (mut arrived, mut is_crowded) = (None, false);
        // On an error the receiver is dropped, so no thread is left waiting for it.
        let mut steer = || loop {
            while let Some(&next) = waiting.front().filter(|_| running < budget.threads && !stop.load(Relaxed)) {
                let (job, gauge, stop) = (&jobs[next], &gauges[next], &stop);
                if running > 0 && (is_crowded || memory + job.plan.memory() > budget.memory) {
                    break;
                }
                let (checkpoint, phases) = (Arc::new(Mutex::new(ledger.checkpoint(job)?)), &scouted[&job.run]);
                let start = || {
                    let (checkpoint, sender) = (checkpoint.clone(), sender.clone());
                    std::thread::Builder::new().spawn_scoped(scope, move || {
                        let checkpoint = checkpoint.lock().expect("nothing panics under the lock").take();
                        let work = AssertUnwindSafe(|| work(next, job, checkpoint, phases, gauge, stop, &sender));
                        let outcome = std::panic::catch_unwind(work);
                        _ = sender.send((next, outcome.unwrap_or(Message::Panicked)));
                    })
                };
                if running == 0 {
                    if let Err(error) = crate::threads::insist(start) {
                        arrived.take().map_or(Ok(()), |(index, batch): (usize, _)| ledger.keep(&jobs[index], batch))?;
                        return Err(error);
                    }
                } else if start().is_err() {
                    // The system allows no more, so this chain waits for one of the others to end.
                    is_crowded = true;
                    break;
                }
                waiting.pop_front();
                (running, memory) = (running + 1, memory + job.plan.memory());
            }
            // The next chain is under way before the last one's batch is written.
            if let Some((index, batch)) = arrived.take() {
                ledger.keep(&jobs[index], batch)?;
            }
            let seconds = |count: fn(&Gauge) -> &AtomicU64| {
                let each = jobs.iter().zip(&gauges).map(|(job, gauge)| {
                    count(gauge).load(Relaxed).saturating_sub(job.sweeps) as f64 * job.plan.guessed_sweep_seconds()
                });
                each.sum()
            };
            if !ledger.progress(seconds(|gauge| &gauge.made), seconds(|gauge| &gauge.expected)) {
                stop.store(true, Relaxed);
            }
            if running == 0 {
                return Ok(());
            }
            match receiver.recv_timeout(POLL) {
                Ok((index, Message::Batch(batch))) => arrived = Some((index, batch)),
                Ok((index, Message::Last(batch))) => {
                    (running, memory) = (running - 1, memory - jobs[index].plan.memory());
                    (arrived, is_crowded) = (Some((index, batch)), false);
                }
                Ok((index, Message::NotBegun)) => (running, memory) = (running - 1, memory - jobs[index].plan.memory()),
                Ok((index, Message::Misfit)) => return Err(ledger.misfit(&jobs[index])),
                Ok((_, Message::Panicked)) => {
                    stop.store(true, Relaxed);
                    panic!("a sampling thread failed");
                }
                Err(_) => {}
            }
        };
        let outcome = steer();
        stop.store(true, Relaxed);
        outcome
    })
}

/// Advances one chain, and returns its last message.
fn work(
    index: usize,
    job: &Job,
    checkpoint: Option<Vec<u8>>,
    phases: &OnceLock<Option<Phases>>,
    gauge: &Gauge,
    stop: &AtomicBool,
    sender: &SyncSender<(usize, Message)>,
) -> Message {
    let mut scouted = None;
    let chain = match checkpoint {
        Some(bytes) => Chain::restore(&job.plan, &bytes).filter(|chain| chain.sweeps() == job.sweeps),
        None => {
            let Some(phases) = phases.get_or_init(|| Phases::of(&job.plan, &|| !stop.load(Relaxed))) else {
                return Message::NotBegun;
            };
            scouted = Some(phases.clone()).filter(|_| Phases::are_unknown(&job.plan.model));
            Some(phases.chain(&job.plan, job.chain))
        }
    };
    let Some(mut chain) = chain else { return Message::Misfit };
    let started = Instant::now();
    loop {
        let deadline = Instant::now() + checkpoint_interval(&job.plan, started.elapsed());
        let (mut sweeps, mut snapshots) = (Vec::new(), Vec::new());
        let is_over = |chain: &Chain| chain.is_finished() || stop.load(Relaxed);
        while !is_over(&chain)
            && sweeps.len() < BATCH_ROWS
            && snapshots.len() * job.plan.model.links() < BATCH_LINKS
            && Instant::now() < deadline
        {
            sweeps.push(chain.advance());
            if chain.snapshot_is_due() || chain.is_finished() {
                snapshots.push((chain.sweeps(), chain.graph()));
            }
            if sweeps.len() % 64 == 1 || job.plan.model.links() > 1000 || chain.is_finished() {
                gauge.made.store(chain.sweeps(), Relaxed);
                gauge.expected.store(chain.expected_sweeps(), Relaxed);
            }
        }
        let batch = Batch {
            sweeps,
            snapshots,
            blocks: chain.blocks().to_vec(),
            checkpoint: chain.save(),
            total_sweeps: chain.sweeps(),
            burn_in: chain.burn_in(),
            moves: chain.moves(),
            finished: chain.is_finished(),
            scouted: scouted.take(),
        };
        if is_over(&chain) {
            return Message::Last(batch);
        }
        _ = sender.send((index, Message::Batch(batch)));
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
