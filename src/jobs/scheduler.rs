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

use super::job::{Budget, Job, Ledger, Supervisor};
use super::threads::spawn_with_retries;
use crate::error::Result;
use crate::monitor::POLL;
use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, Scope};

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
            running: 0,
            memory_in_use: 0,
            is_out_of_threads: false,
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

impl Board {
    fn share_done(&self) -> f64 {
        let mut all = Progress { done: 0.0, total: 0.0 };
        for job in &self.progress {
            let job = *locked(job);
            all.done += job.done;
            all.total += job.total;
        }
        if all.total > 0.0 { all.done / all.total } else { 1.0 }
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

struct Scheduler<'scope, 'env, J: Job> {
    jobs: &'env [J],
    budget: Budget,
    board: &'env Board,
    scope: &'scope Scope<'scope, 'env>,
    outbox: SyncSender<Message<J::Batch>>,
    inbox: Receiver<Message<J::Batch>>,
    waiting: VecDeque<usize>,
    running: usize,
    memory_in_use: u64,
    /// The system has refused a thread, so the next job waits until a running one has ended.
    is_out_of_threads: bool,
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
            if !ledger.progress(self.board.share_done()) {
                self.board.stop.store(true, Relaxed);
            }
            if self.running == 0 {
                return Ok(());
            }
            arrived = self.next_batch()?;
        }
    }

    fn start_what_fits(&mut self, ledger: &mut impl Ledger<J>) -> Result {
        while let Some(&next) = self.waiting.front()
            && self.may_start(next)
        {
            let checkpoint = ledger.checkpoint(&self.jobs[next])?;
            // A thread that fails to start drops its closure, so the checkpoint is kept outside for the next try.
            let checkpoint = Arc::new(Mutex::new(checkpoint));
            if self.running == 0 {
                spawn_with_retries(|| self.spawn(next, checkpoint.clone()))?;
            } else if self.spawn(next, checkpoint).is_err() {
                self.is_out_of_threads = true;
                break;
            }
            self.waiting.pop_front();
            self.running += 1;
            self.memory_in_use += self.jobs[next].cost().memory;
        }
        Ok(())
    }

    /// A job that runs alone always fits, since callers refuse any that is too large by itself.
    fn may_start(&self, job: usize) -> bool {
        let has_thread = self.running < self.budget.threads && !self.is_out_of_threads;
        let has_memory = self.memory_in_use + self.jobs[job].cost().memory <= self.budget.memory;
        !self.board.stop.load(Relaxed) && (self.running == 0 || (has_thread && has_memory))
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
                self.running -= 1;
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
