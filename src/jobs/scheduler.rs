//! List scheduling, longest job first, within a budget of threads and memory.
//!
//! Each running job has a thread of its own. The calling thread goes round one loop:
//!
//! 1. It starts waiting jobs, in their order, while the next one fits the budget.
//! 2. It gives the ledger the batch that came in last. This follows step 1, so that no core idles during the write.
//! 3. It tells the ledger of the progress, and hears whether to stop.
//! 4. It waits for the next message from a job, for at most [`POLL`].
//!
//! After a request to stop no job is started, and each running one returns a last batch, which is kept. After an
//! error the running jobs are stopped too, but their batches are dropped: they resume from their last kept ones.
//!
//! Where the system gives no thread at all, the calling thread does each job itself.

use super::job::{Budget, Job, Ledger, Supervisor};
use super::threads::spawn_with_retries;
use crate::error::Result;
use crate::monitor::POLL;
use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, Scope};
use std::time::Instant;

/// Finishes the jobs, or saves them where they are once the ledger says to stop.
pub(crate) fn run<J: Job>(jobs: &[J], budget: Budget, ledger: &mut impl Ledger<J>) -> Result {
    let mut longest_first: Vec<usize> = (0..jobs.len()).collect();
    longest_first.sort_by(|&a, &b| jobs[b].cost().seconds.total_cmp(&jobs[a].cost().seconds));
    let board = Board {
        stop: AtomicBool::new(false),
        progress: jobs.iter().map(|job| Mutex::new(Progress { done: 0.0, total: job.cost().seconds })).collect(),
    };
    thread::scope(|scope| {
        // A channel of no capacity makes a job wait until its batch is taken.
        let (outbox, inbox) = sync_channel(0);
        let mut scheduler = Scheduler {
            jobs,
            budget,
            board: &board,
            scope,
            outbox,
            inbox,
            waiting: longest_first.into(),
            running: Vec::new(),
            of_the_others: Progress { done: 0.0, total: jobs.iter().map(|job| job.cost().seconds).sum() },
            memory_in_use: 0,
            is_out_of_threads: false,
            has_no_threads: false,
        };
        scheduler.run(ledger)
    })
}

/// What the scheduler and the jobs' threads both see.
struct Board {
    stop: AtomicBool,
    /// By job.
    progress: Vec<Mutex<Progress>>,
}

/// In guessed seconds.
#[derive(Clone, Copy)]
struct Progress {
    done: f64,
    total: f64,
}

impl Progress {
    fn plus(self, other: Self) -> Self {
        Self { done: self.done + other.done, total: self.total + other.total }
    }

    fn share(self) -> f64 {
        if self.total > 0.0 { self.done / self.total } else { 1.0 }
    }
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// From a job's thread to the scheduler. `job` is a place in the list of jobs.
enum Message<Batch> {
    Batch {
        job: usize,
        batch: Batch,
    },
    /// The job's thread ends, with what [`Job::work`] returned or with its panic.
    Ended {
        job: usize,
        outcome: thread::Result<Result<Option<Batch>>>,
    },
}

/// A job's end of the line to the scheduler.
struct Worker<'a, Batch> {
    job: usize,
    board: &'a Board,
    outbox: SyncSender<Message<Batch>>,
}

impl<Batch> Supervisor<Batch> for Worker<'_, Batch> {
    fn should_stop(&self) -> bool {
        self.board.stop.load(Relaxed)
    }

    fn hand_over(&self, batch: Batch) {
        // It fails only when the scheduler has given up, and then the job is told to stop.
        _ = self.outbox.send(Message::Batch { job: self.job, batch });
    }

    fn progress(&self, done: f64, total: f64) {
        *locked(&self.board.progress[self.job]) = Progress { done, total };
    }
}

/// The scheduler's own thread, while it does a job itself.
struct StandIn<'a, J, L> {
    job: &'a J,
    ledger: RefCell<&'a mut L>,
    stop: &'a AtomicBool,
    of_the_others: Progress,
    progress: Cell<Progress>,
    last_asked: Cell<Instant>,
    /// The ledger's first error.
    kept: RefCell<Result>,
}

impl<J: Job, L: Ledger<J>> Supervisor<J::Batch> for StandIn<'_, J, L> {
    fn should_stop(&self) -> bool {
        if self.last_asked.get().elapsed() >= POLL {
            let goes_on = self.ledger.borrow_mut().progress(self.of_the_others.plus(self.progress.get()).share());
            self.stop.fetch_or(!goes_on, Relaxed);
            self.last_asked.set(Instant::now());
        }
        self.stop.load(Relaxed)
    }

    fn hand_over(&self, batch: J::Batch) {
        let mut kept = self.kept.borrow_mut();
        if kept.is_ok() {
            *kept = self.ledger.borrow_mut().keep(self.job, batch);
            self.stop.fetch_or(kept.is_err(), Relaxed);
        }
    }

    fn progress(&self, done: f64, total: f64) {
        self.progress.set(Progress { done, total });
    }
}

struct Scheduler<'scope, 'env, J: Job> {
    jobs: &'env [J],
    budget: Budget,
    board: &'env Board,
    scope: &'scope Scope<'scope, 'env>,
    outbox: SyncSender<Message<J::Batch>>,
    inbox: Receiver<Message<J::Batch>>,
    waiting: VecDeque<usize>,
    running: Vec<usize>,
    /// Summed over the jobs that wait or have ended, which may be very many.
    of_the_others: Progress,
    memory_in_use: u64,
    /// The system has refused a thread, so the next job waits until a running one has ended.
    is_out_of_threads: bool,
    /// It has refused even one.
    has_no_threads: bool,
}

impl<J: Job> Scheduler<'_, '_, J> {
    fn run(&mut self, ledger: &mut impl Ledger<J>) -> Result {
        let mut arrived = None;
        loop {
            let started = self.start_what_fits(ledger);
            // Even if a job could not start, the work of another is not lost.
            if let Some((job, batch)) = arrived.take() {
                ledger.keep(&self.jobs[job], batch)?;
            }
            started?;
            let all = self.running.iter().fold(self.of_the_others, |all, &job| all.plus(self.progress_of(job)));
            if !ledger.progress(all.share()) {
                self.board.stop.store(true, Relaxed);
            }
            if !self.running.is_empty() {
                arrived = self.next_batch()?;
            } else if !self.board.stop.load(Relaxed)
                && let Some(job) = self.waiting.pop_front()
            {
                self.do_here(job, ledger)?;
            } else {
                return Ok(());
            }
        }
    }

    fn progress_of(&self, job: usize) -> Progress {
        *locked(&self.board.progress[job])
    }

    fn do_here(&mut self, job: usize, ledger: &mut impl Ledger<J>) -> Result {
        let checkpoint = ledger.checkpoint(&self.jobs[job])?;
        self.of_the_others.total -= self.jobs[job].cost().seconds;
        let stand_in = StandIn {
            job: &self.jobs[job],
            ledger: ledger.into(),
            stop: &self.board.stop,
            of_the_others: self.of_the_others,
            progress: self.progress_of(job).into(),
            last_asked: Instant::now().into(),
            kept: Ok(()).into(),
        };
        if let Some(last_batch) = self.jobs[job].work(checkpoint, &stand_in)? {
            stand_in.hand_over(last_batch);
        }
        self.of_the_others = self.of_the_others.plus(stand_in.progress.get());
        stand_in.kept.into_inner()
    }

    fn start_what_fits(&mut self, ledger: &mut impl Ledger<J>) -> Result {
        while let Some(&next) = self.waiting.front()
            && self.may_start(next)
        {
            let checkpoint = ledger.checkpoint(&self.jobs[next])?;
            // A thread that fails to start drops its closure, so the checkpoint is kept outside for the next try.
            let checkpoint = Arc::new(Mutex::new(checkpoint));
            if self.running.is_empty() {
                self.has_no_threads = spawn_with_retries(|| self.spawn(next, checkpoint.clone())).is_err();
            } else {
                self.is_out_of_threads = self.spawn(next, checkpoint).is_err();
            }
            if self.has_no_threads || self.is_out_of_threads {
                break;
            }
            self.waiting.pop_front();
            self.running.push(next);
            self.of_the_others.total -= self.jobs[next].cost().seconds;
            self.memory_in_use += self.jobs[next].cost().memory;
        }
        Ok(())
    }

    /// A job that runs alone always fits, since callers refuse any that is too large by itself.
    fn may_start(&self, job: usize) -> bool {
        let has_thread = self.running.len() < self.budget.threads && !self.is_out_of_threads;
        let has_memory = self.memory_in_use + self.jobs[job].cost().memory <= self.budget.memory;
        !self.board.stop.load(Relaxed)
            && !self.has_no_threads
            && (self.running.is_empty() || (has_thread && has_memory))
    }

    fn spawn(&self, job: usize, checkpoint: Arc<Mutex<Option<Vec<u8>>>>) -> std::io::Result<()> {
        let jobs = self.jobs;
        let worker = Worker { job, board: self.board, outbox: self.outbox.clone() };
        let work = move || {
            let checkpoint = locked(&checkpoint).take();
            let outcome = catch_unwind(AssertUnwindSafe(|| jobs[job].work(checkpoint, &worker)));
            _ = worker.outbox.send(Message::Ended { job, outcome });
        };
        thread::Builder::new().spawn_scoped(self.scope, work).map(drop)
    }

    /// Waits for a message, and returns its batch with the job's place, if it brings one.
    fn next_batch(&mut self) -> Result<Option<(usize, J::Batch)>> {
        match self.inbox.recv_timeout(POLL) {
            Ok(Message::Batch { job, batch }) => Ok(Some((job, batch))),
            Ok(Message::Ended { job, outcome }) => {
                self.running.retain(|&other| other != job);
                self.of_the_others = self.of_the_others.plus(self.progress_of(job));
                self.memory_in_use -= self.jobs[job].cost().memory;
                self.is_out_of_threads = false;
                let last_batch = outcome.unwrap_or_else(|panic| resume_unwind(panic))?;
                Ok(last_batch.map(|batch| (job, batch)))
            }
            Err(_timeout) => Ok(None),
        }
    }
}

/// However the scheduler ends, the jobs stop. Its inbox closes with it, so none is left waiting to hand over a batch.
impl<J: Job> Drop for Scheduler<'_, '_, J> {
    fn drop(&mut self) {
        self.board.stop.store(true, Relaxed);
    }
}
