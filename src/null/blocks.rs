//! A generator's blocks, as the scheduler's jobs. They need no checkpoint: what was not kept is drawn again.

use super::generator::{Drawn, Generator};
use crate::error::{Error, Result};
use crate::jobs::{self, Budget, Cost, Job, Ledger, Supervisor};
use crate::monitor::Monitor;
use std::time::{Duration, Instant};

/// Finished blocks go on after this long at the latest.
const BATCH_TIME: Duration = Duration::from_secs(1);
/// A job takes blocks for about this long, since a thread for each of many quick ones would cost more than they do.
const JOB_SECONDS: f64 = 0.25;
/// But each thread gets at least this many jobs, so that they end together.
const LEAST_JOBS_PER_THREAD: usize = 16;

/// A block to draw.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Wanted {
    pub number: usize,
    /// Its graphs. Only the last block of a null may have fewer than the others.
    pub count: usize,
}

impl Wanted {
    /// The blocks of this `size` that hold the first `total` graphs.
    pub fn all(total: usize, size: usize) -> Vec<Self> {
        (0..total.div_ceil(size)).map(|number| Self { number, count: size.min(total - number * size) }).collect()
    }
}

/// What was made of a block's graphs.
pub(crate) struct Block<T> {
    pub number: usize,
    pub samples: Vec<T>,
}

/// Makes something of a graph, on any thread. The function says whether to go on.
pub(crate) type Measure<'a, T> = &'a (dyn Fn(Drawn, &dyn Fn() -> bool) -> Result<T> + Sync);

/// How blocks are drawn and measured.
pub(crate) struct Drawing<'a, T> {
    pub generator: &'a dyn Generator,
    pub measure: Measure<'a, T>,
    /// A rough guess for one graph and its measures. No result depends on it.
    pub seconds: f64,
    /// Finished blocks go on once they hold this many samples.
    pub batch: usize,
    pub threads: usize,
    /// What the progress is called.
    pub task: &'a str,
}

impl<T: Send> Drawing<'_, T> {
    /// Gives `keep` the `wanted` blocks, in any order, on this thread. After a failure or a request to stop, it still gets
    /// those that are finished.
    pub fn run(
        &self,
        wanted: &[Wanted],
        keep: &mut dyn FnMut(Vec<Block<T>>) -> Result,
        monitor: &mut dyn Monitor,
    ) -> Result {
        monitor.step(self.task, 0.0)?;
        let block_seconds = self.seconds * wanted.first().map_or(1, |block| block.count) as f64;
        let blocks_per_job =
            ((JOB_SECONDS / block_seconds) as usize).min(wanted.len() / (LEAST_JOBS_PER_THREAD * self.threads)).max(1);
        let jobs: Vec<BlockJob<T>> =
            wanted.chunks(blocks_per_job).map(|blocks| BlockJob { drawing: self, blocks }).collect();
        let mut collector =
            Collector { keep, pending: Pending::new(), batch: self.batch, task: self.task, monitor, failure: None };
        // The number of threads allows for the memory already.
        jobs::run(&jobs, Budget { threads: self.threads, memory: u64::MAX }, &mut collector)?;
        collector.pass_on()?;
        collector.failure.map_or(Ok(()), Err)
    }

    /// The same, for a caller that wants them all in order.
    pub fn collect(&self, wanted: &[Wanted], monitor: &mut dyn Monitor) -> Result<Vec<T>> {
        let mut blocks = Vec::new();
        let mut keep = |more: Vec<Block<T>>| {
            blocks.extend(more);
            Ok(())
        };
        self.run(wanted, &mut keep, monitor)?;
        blocks.sort_by_key(|block| block.number);
        Ok(blocks.into_iter().flat_map(|block| block.samples).collect())
    }
}

/// Finished blocks that wait to go on.
struct Pending<T> {
    blocks: Vec<Block<T>>,
    samples: usize,
    since: Instant,
}

impl<T> Pending<T> {
    fn new() -> Self {
        Self { blocks: Vec::new(), samples: 0, since: Instant::now() }
    }

    fn push(&mut self, block: Block<T>) {
        self.samples += block.samples.len();
        self.blocks.push(block);
    }

    fn is_due(&self, batch: usize) -> bool {
        self.samples >= batch || (self.samples > 0 && self.since.elapsed() >= BATCH_TIME)
    }

    fn take(&mut self) -> Vec<Block<T>> {
        std::mem::replace(self, Self::new()).blocks
    }
}

/// A few consecutive blocks.
struct BlockJob<'a, T> {
    drawing: &'a Drawing<'a, T>,
    blocks: &'a [Wanted],
}

/// A failure comes with the blocks before it. As the job's own error it would lose those, and the other jobs' too.
struct Batch<T> {
    blocks: Vec<Block<T>>,
    failure: Option<Error>,
}

impl<T: Send> Job for BlockJob<'_, T> {
    type Batch = Batch<T>;

    /// They count as alike, and so start in their order.
    fn cost(&self) -> Cost {
        Cost { seconds: 1.0, memory: 0 }
    }

    fn work(&self, _: Option<Vec<u8>>, supervisor: &dyn Supervisor<Batch<T>>) -> Result<Option<Batch<T>>> {
        let keep_going = || !supervisor.should_stop();
        let graphs: usize = self.blocks.iter().map(|block| block.count).sum();
        let mut done = 0;
        let mut pending = Pending::new();
        for &Wanted { number, count } in self.blocks.iter().take_while(|_| keep_going()) {
            if pending.is_due(self.drawing.batch) {
                supervisor.hand_over(Batch { blocks: pending.take(), failure: None });
            }
            let mut samples = Vec::with_capacity(count);
            let outcome = self.drawing.generator.each_of_block(number, count, &keep_going, &mut |drawn| {
                samples.push((self.drawing.measure)(drawn, &keep_going)?);
                done += 1;
                supervisor.progress(f64::from(done) / graphs as f64, 1.0);
                Ok(())
            });
            match outcome {
                Ok(()) => pending.push(Block { number, samples }),
                Err(failure) => return Ok(Some(Batch { blocks: pending.take(), failure: Some(failure) })),
            }
        }
        Ok(Some(Batch { blocks: pending.take(), failure: None }))
    }
}

/// The scheduler's ledger. It gathers the blocks of many jobs, so that a database need not commit each.
struct Collector<'a, T> {
    keep: &'a mut dyn FnMut(Vec<Block<T>>) -> Result,
    pending: Pending<T>,
    batch: usize,
    task: &'a str,
    monitor: &'a mut dyn Monitor,
    /// The first. The other jobs then only fail because they were told to stop.
    failure: Option<Error>,
}

impl<T> Collector<'_, T> {
    fn pass_on(&mut self) -> Result {
        let blocks = self.pending.take();
        if blocks.is_empty() { Ok(()) } else { (self.keep)(blocks) }
    }
}

impl<T: Send> Ledger<BlockJob<'_, T>> for Collector<'_, T> {
    fn checkpoint(&mut self, _: &BlockJob<T>) -> Result<Option<Vec<u8>>> {
        Ok(None)
    }

    fn keep(&mut self, _: &BlockJob<T>, batch: Batch<T>) -> Result {
        self.failure = self.failure.take().or(batch.failure);
        batch.blocks.into_iter().for_each(|block| self.pending.push(block));
        Ok(())
    }

    /// The scheduler calls this after every batch, and now and then between them.
    fn progress(&mut self, share: f64) -> bool {
        if self.failure.is_none() && self.pending.is_due(self.batch) {
            self.failure = self.pass_on().err();
        }
        if self.failure.is_none() {
            self.failure = self.monitor.step(self.task, share).err();
        }
        self.failure.is_none()
    }
}
