//! The missing blocks of one comparison, as jobs for the scheduler. They need no checkpoint: what is not stored is drawn.

use crate::error::{Error, Result};
use crate::jobs::{self, Budget, Cost, Job, Ledger, Supervisor};
use crate::monitor::{Gauge, Monitor};
use crate::null::NullSampler;
use crate::store::{DrawnBlock, Store, StoredComparison, StoredStudy};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// A batch is handed over after this long, or with this many numbers.
const BATCH_TIME: Duration = Duration::from_secs(1);
const BATCH_NUMBERS: usize = 1 << 15;

/// The blocks that the threads share out.
struct Queue<'a> {
    sampler: &'a NullSampler<'a>,
    comparison: &'a StoredComparison,
    blocks: &'a [usize],
    next: AtomicUsize,
    /// Counts the samples.
    gauge: Gauge,
    /// The first error. The threads then hand over what they have, which an error of their own would lose.
    failure: OnceLock<Error>,
}

/// One thread, which takes blocks until none is left.
struct BlockJob<'a>(&'a Queue<'a>);

impl Job for BlockJob<'_> {
    type Batch = Vec<DrawnBlock>;

    /// The jobs are alike, and their number allows for the memory already.
    fn cost(&self) -> Cost {
        Cost { seconds: 1.0, memory: 0 }
    }

    fn work(&self, _: Option<Vec<u8>>, supervisor: &dyn Supervisor<Self::Batch>) -> Result<Option<Self::Batch>> {
        let queue = self.0;
        let keep_going = || !supervisor.should_stop() && queue.failure.get().is_none();
        let tick = || {
            queue.gauge.tick();
            supervisor.progress(queue.gauge.done() as f64, (queue.blocks.len() * queue.comparison.null.block()) as f64);
        };
        let mut batch = Vec::new();
        let mut numbers = 0;
        let mut begun = Instant::now();
        while keep_going()
            && let Some(&number) = queue.blocks.get(queue.next.fetch_add(1, Relaxed))
        {
            match queue.sampler.block(number, queue.comparison.samples, &keep_going, &tick) {
                Ok(samples) => {
                    numbers +=
                        samples.iter().map(|sample| sample.values.len() + 4 * sample.profile.len()).sum::<usize>();
                    batch.push(DrawnBlock { number, samples });
                }
                Err(error) => _ = queue.failure.set(error),
            }
            if numbers >= BATCH_NUMBERS || (numbers > 0 && begun.elapsed() >= BATCH_TIME) {
                supervisor.hand_over(std::mem::take(&mut batch));
                numbers = 0;
                begun = Instant::now();
            }
        }
        Ok(Some(batch).filter(|batch| !batch.is_empty()))
    }
}

/// The database as the scheduler's ledger.
struct Keeper<'a> {
    store: &'a Store<'a>,
    study: &'a StoredStudy,
    comparison: &'a StoredComparison,
    monitor: &'a mut dyn Monitor,
    is_stopped: bool,
}

impl Ledger<BlockJob<'_>> for Keeper<'_> {
    fn checkpoint(&mut self, _: &BlockJob) -> Result<Option<Vec<u8>>> {
        Ok(None)
    }

    fn keep(&mut self, _: &BlockJob, batch: Vec<DrawnBlock>) -> Result {
        self.store.keep_blocks(self.study, self.comparison, &batch)
    }

    fn progress(&mut self, share: f64) -> bool {
        self.is_stopped |= self.monitor.step(&format!("{} null", self.comparison.null), share).is_err();
        !self.is_stopped
    }
}

/// Draws and stores these blocks. Asked to stop, it stores those that are finished, and fails.
pub(super) fn draw(
    store: &Store,
    (study, comparison): (&StoredStudy, &StoredComparison),
    sampler: &NullSampler,
    blocks: &[usize],
    threads: usize,
    monitor: &mut dyn Monitor,
) -> Result {
    let queue =
        Queue { sampler, comparison, blocks, next: 0.into(), gauge: Gauge::default(), failure: OnceLock::new() };
    let jobs: Vec<BlockJob> = (0..threads.min(blocks.len())).map(|_| BlockJob(&queue)).collect();
    let mut keeper = Keeper { store, study, comparison, monitor, is_stopped: false };
    jobs::run(&jobs, Budget { threads, memory: u64::MAX }, &mut keeper)?;
    match queue.failure.get() {
        Some(error) => Err(error.clone()),
        None if keeper.is_stopped => Err(Error::interrupted()),
        None => Ok(()),
    }
}
