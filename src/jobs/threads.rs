//! A few independent tasks on a few threads.

use crate::error::{Error, Result};
use crate::monitor::Gauge;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// `task(0)`, `task(1)`, … up to `count`, in that order whatever the number of threads. The caller's thread works too,
/// so the tasks get done even where no other can start.
pub(crate) fn map<T: Send>(count: usize, threads: usize, task: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let (next, results) = (AtomicUsize::new(0), Mutex::new(Vec::new()));
    let work = || {
        for index in std::iter::repeat_with(|| next.fetch_add(1, Relaxed)).take_while(|&index| index < count) {
            let result = task(index);
            results.lock().expect("nothing panics under the lock").push((index, result));
        }
    };
    std::thread::scope(|scope| {
        (1..threads.min(count)).for_each(|_| _ = std::thread::Builder::new().spawn_scoped(scope, work));
        work();
    });
    let mut results = results.into_inner().expect("nothing panics under the lock");
    results.sort_by_key(|result| result.0);
    results.into_iter().map(|result| result.1).collect()
}

/// The same for tasks that may fail. The first failure tells the others to stop, through the gauge.
pub(crate) fn try_map<T: Send>(
    count: usize,
    threads: usize,
    gauge: &Gauge,
    task: impl Fn(usize) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let outcomes = map(count, threads, |index| {
        if gauge.keep_going() { task(index).inspect_err(|_| gauge.give_up()) } else { Err(Error::interrupted()) }
    });
    // The tasks that were only told to stop must not hide the one that failed.
    match outcomes
        .iter()
        .filter_map(|outcome| outcome.as_ref().err())
        .min_by_key(|error| matches!(error, Error::Interrupted(_)))
    {
        Some(error) => Err(error.clone()),
        None => outcomes.into_iter().collect(),
    }
}

/// A thread that has ended counts against the system's limit for a moment longer.
pub(crate) const LINGERING: std::time::Duration = std::time::Duration::from_millis(5);

/// Starts a thread that the work cannot do without, allowing for those that have only just ended.
pub(crate) fn spawn_with_retries<T>(mut start: impl FnMut() -> std::io::Result<T>) -> Result<T> {
    const TRIES: usize = 40;
    for _ in 1..TRIES {
        if let Ok(started) = start() {
            return Ok(started);
        }
        std::thread::sleep(LINGERING);
    }
    start().map_err(|error| Error::no_thread(&error))
}
