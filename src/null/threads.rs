//! A few independent tasks on a few threads.

/// `task(0)`, `task(1)`, … up to `count`, in that order whatever the number of threads.
pub(super) fn map<T: Send>(count: usize, threads: usize, task: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let (each, task) = (count.div_ceil(threads).max(1), &task);
    std::thread::scope(|scope| {
        let spawn = |first: usize| scope.spawn(move || (first..count.min(first + each)).map(task).collect::<Vec<_>>());
        let handles: Vec<_> = (0..count).step_by(each).map(spawn).collect();
        handles
            .into_iter()
            .flat_map(|handle| handle.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .collect()
    })
}
