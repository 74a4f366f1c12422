//! What the scheduler asks of a piece of work, and of the place that keeps its results.

use crate::error::Result;

/// What the jobs that run at one time may use between them.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Budget {
    pub threads: usize,
    /// In bytes.
    pub memory: u64,
}

/// What a job is expected to cost from its checkpoint on. It must not change while the job runs. No result depends on it.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Cost {
    /// On one thread. It is a rough guess.
    pub seconds: f64,
    /// The most bytes that it holds.
    pub memory: u64,
}

/// A piece of work for one thread, which can be costed, stopped and saved.
pub(crate) trait Job: Sync {
    /// The results since the last batch, with the checkpoint from which the job would go on after them.
    type Batch: Send;

    fn cost(&self) -> Cost;

    /// Works on from the `checkpoint`, or from the start, until it is done or the supervisor says to stop. Returns the
    /// last batch, or `None` if it was stopped before it had anything to save.
    fn work(
        &self,
        checkpoint: Option<Vec<u8>>,
        supervisor: &dyn Supervisor<Self::Batch>,
    ) -> Result<Option<Self::Batch>>;
}

/// The scheduler, as a running job sees it.
pub(crate) trait Supervisor<Batch> {
    /// Whether the job should return its last batch now.
    fn should_stop(&self) -> bool;

    /// Takes a batch that is not the last. It blocks while the ledger is busy, so batches cannot pile up in memory.
    fn hand_over(&self, batch: Batch);

    /// Hears the work done since the job was started, and the work that it now expects in all, in the seconds of
    /// [`Cost`].
    fn progress(&self, done: f64, total: f64);
}

/// Where checkpoints come from and batches go to. Only the scheduler's own thread calls it.
pub(crate) trait Ledger<J: Job> {
    /// The checkpoint of the job's last kept batch, if it has begun.
    fn checkpoint(&mut self, job: &J) -> Result<Option<Vec<u8>>>;

    /// Keeps a batch whole, or fails and keeps none of it.
    fn keep(&mut self, job: &J, batch: J::Batch) -> Result;

    /// Hears the share of all the work that is done, several times a second. Returns whether to go on.
    fn progress(&mut self, share: f64) -> bool;
}
