//! A few independent tasks on a few threads.

use crate::error::{Error, Result};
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
