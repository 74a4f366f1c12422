//! The scheduler and the shards, on jobs that only count.

use super::*;
use crate::error::{Result, invalid};
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

const JOB_MEMORY: u64 = 10;

#[derive(Default)]
struct Census {
    running: AtomicUsize,
    most_at_once: AtomicUsize,
}

/// Counts up to `end`, and hands over each number. Its checkpoint is the last of them.
struct Counter<'a> {
    id: usize,
    end: u8,
    census: &'a Census,
}

impl Job for Counter<'_> {
    type Batch = u8;

    fn cost(&self) -> Cost {
        Cost { seconds: self.end.into(), memory: JOB_MEMORY }
    }

    fn work(&self, checkpoint: Option<Vec<u8>>, supervisor: &dyn Supervisor<u8>) -> Result<Option<u8>> {
        self.census.most_at_once.fetch_max(self.census.running.fetch_add(1, SeqCst) + 1, SeqCst);
        let mut next = checkpoint.map_or(1, |saved| saved[0] + 1);
        while next < self.end && !supervisor.should_stop() {
            supervisor.hand_over(next);
            next += 1;
        }
        self.census.running.fetch_sub(1, SeqCst);
        Ok((next <= self.end).then_some(next))
    }
}

#[derive(Default)]
struct Notebook {
    /// Each job's id with a number, as they came.
    kept: Vec<(usize, u8)>,
    stop_after: Option<usize>,
    fail_after: Option<usize>,
}

impl Notebook {
    fn of(&self, id: usize) -> Vec<u8> {
        self.kept.iter().filter(|&&(job, _)| job == id).map(|&(_, number)| number).collect()
    }
}

impl Ledger<Counter<'_>> for Notebook {
    fn checkpoint(&mut self, job: &Counter) -> Result<Option<Vec<u8>>> {
        Ok(self.of(job.id).last().map(|&last| vec![last]))
    }

    fn keep(&mut self, job: &Counter, number: u8) -> Result {
        if self.fail_after == Some(self.kept.len()) {
            return invalid("full");
        }
        self.kept.push((job.id, number));
        Ok(())
    }

    fn progress(&mut self, _share: f64) -> bool {
        self.stop_after.is_none_or(|batches| self.kept.len() < batches)
    }
}

fn counters(census: &Census) -> Vec<Counter<'_>> {
    [20, 50, 30, 40].into_iter().enumerate().map(|(id, end)| Counter { id, end, census }).collect()
}

#[test]
fn jobs_run_longest_first_and_within_the_memory() {
    let census = Census::default();
    let mut notebook = Notebook::default();
    run(&counters(&census), Budget { threads: 4, memory: 2 * JOB_MEMORY - 1 }, &mut notebook).unwrap();
    let mut order: Vec<usize> = notebook.kept.iter().map(|&(job, _)| job).collect();
    order.dedup();
    assert_eq!(order, [1, 3, 2, 0]);
    assert_eq!(census.most_at_once.load(SeqCst), 1);
}

#[test]
fn stopped_and_failed_jobs_go_on_from_what_was_kept() {
    let census = Census::default();
    let jobs = counters(&census);
    let budget = Budget { threads: 2, memory: u64::MAX };
    let mut notebook = Notebook { stop_after: Some(10), ..Notebook::default() };
    run(&jobs, budget, &mut notebook).unwrap();
    assert!((10..20).contains(&notebook.kept.len()), "{:?}", notebook.kept);

    notebook = Notebook { kept: notebook.kept, fail_after: Some(60), stop_after: None };
    assert_eq!(run(&jobs, budget, &mut notebook), invalid("full"));

    notebook.fail_after = None;
    run(&jobs, budget, &mut notebook).unwrap();
    for job in &jobs {
        assert!(notebook.of(job.id).into_iter().eq(1..=job.end));
    }
    assert!(census.most_at_once.load(SeqCst) <= budget.threads);
}

#[test]
fn shards_take_every_job_once_and_share_the_work_evenly() {
    let seconds: Vec<f64> = (0..200).map(|job| 1.03f64.powi(job)).collect();
    let shards = [0, 1, 2].map(|index| Part { index, count: 3 }.takes(&seconds));
    for job in 0..seconds.len() {
        assert_eq!(shards.iter().filter(|takes| takes[job]).count(), 1);
    }
    let loads = shards.map(|takes| (0..seconds.len()).filter(|&job| takes[job]).map(|job| seconds[job]).sum::<f64>());
    assert!(loads.iter().all(|load| (load / loads[0] - 1.0).abs() < 0.01), "{loads:?}");
}
