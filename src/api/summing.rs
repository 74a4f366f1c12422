//! The pipeline's middle for tests by node and by pair: each thread adds its samples to sums, which the keeper gets now and then.

use super::inquiry::Inquiry;
use super::null_sampler::NullSampler;
use crate::error::Result;
use crate::monitor::Monitor;
use crate::null::blocks::Wanted;
use crate::null::{Drawn, Keeper, LocalRows, Pools, Sums};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

/// The threads share their sums rather than have copies that take more than this.
const MOST_BYTES_OF_COPIES: usize = 64 << 20;
/// Sums are saved so seldom that this takes no more than its share of the time.
const SHARE_OF_SAVING: f64 = 0.05;

fn locked(sums: &Mutex<Sums>) -> MutexGuard<'_, Sums> {
    sums.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Brings all the samples into the first. Holding every lock, it finds each block's samples without a gap.
fn joined(all: &[Mutex<Sums>]) -> MutexGuard<'_, Sums> {
    let mut first = locked(&all[0]);
    let mut others: Vec<_> = all[1..].iter().map(locked).collect();
    others.iter_mut().for_each(|other| _ = first.take_from(other));
    first
}

/// Draws the `missing` blocks, and adds the samples that the keeper's sums lack.
pub(super) fn fill_sums(
    keeper: &mut dyn Keeper,
    sampler: &NullSampler,
    rows: &LocalRows,
    missing: &[Wanted],
    monitor: &mut dyn Monitor,
) -> Result {
    let Inquiry { network, columns, threads, .. } = sampler.inquiry;
    let pools = Pools::all(rows, sampler.null, *network);
    let mut kept = keeper.sums()?.into_owned();
    if kept.blocks.is_empty() {
        kept = Sums::new(&pools);
    }
    kept.must_fit(&pools)?;
    let had = kept.blocks.clone();
    let copies = (threads - 1).min(MOST_BYTES_OF_COPIES / Sums::bytes(&pools));
    let all: Vec<Mutex<Sums>> =
        [kept].into_iter().chain((0..copies).map(|_| Sums::new(&pools))).map(Mutex::new).collect();

    let size = sampler.null.block();
    let add = |drawn: Drawn, keep_going: &dyn Fn() -> bool| {
        let (block, place) = (drawn.number / size, drawn.number % size);
        // A block that was begun is drawn again from its start.
        if had.get(&block).is_none_or(|&samples| place >= samples) {
            let values = columns.local_values(rows, *network, &drawn, keep_going)?;
            Sums::check(&values, &pools, rows)?;
            let mut sums =
                all.iter().find_map(|sums| sums.try_lock().ok()).unwrap_or_else(|| locked(&all[block % all.len()]));
            sums.add([block, place], &values, drawn.relative_miss, &pools);
        }
        Ok(())
    };
    let mut next_saving = Instant::now();
    let mut save = |_| {
        let started = Instant::now();
        if started >= next_saving {
            keeper.save_sums(&joined(&all))?;
            next_saving = started + started.elapsed().div_f64(SHARE_OF_SAVING);
        }
        Ok(())
    };
    let drawn = sampler.with_drawing(&add, usize::MAX, |drawing| drawing.run(missing, &mut save, monitor));
    let sums = std::mem::take(&mut *joined(&all));
    drawn.and(keeper.keep_sums(sums))
}
