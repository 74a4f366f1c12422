//! The threads and memory that a call may use.

use super::limits::{self, within};
use crate::error::{Error, Result};
use crate::sample::{Budget, Plan};
use sysinfo::System;

/// What a call may use. No result depends on it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Resources {
    /// Chains that run side by side; by default one for each core.
    pub threads: Option<usize>,
    /// The bytes to stay within; by default what is free.
    pub memory: Option<u64>,
}

impl Resources {
    pub(super) fn budget(self) -> Result<Budget> {
        within("threads", self.threads, limits::THREADS)?;
        Ok(Budget {
            threads: self.threads.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, Into::into)),
            memory: self.memory.unwrap_or_else(free_memory),
        })
    }

    /// The chains on graphs of this size that may run side by side, beside the graph itself and a pilot.
    pub(super) fn threads_for(self, graph: &crate::Graph) -> Result<usize> {
        let (budget, needed) = (self.budget()?, crate::sample::chain_memory(graph.nodes(), graph.links().len()));
        match budget.threads.min((budget.memory / needed).saturating_sub(1) as usize) {
            0 => Err(too_large("this network", 2 * needed, budget.memory)),
            threads => Ok(threads),
        }
    }

    /// The same, unless one chain of some plan would not fit.
    pub(super) fn fitting<'a>(self, plans: impl IntoIterator<Item = &'a Plan>) -> Result<Budget> {
        let budget = self.budget()?;
        match plans.into_iter().find(|plan| plan.memory() > budget.memory) {
            Some(plan) => Err(too_large(&format!("one chain of {}", plan.model), plan.memory(), budget.memory)),
            None => Ok(budget),
        }
    }
}

fn too_large(what: &str, needed: u64, free: u64) -> Error {
    Error::TooLarge(format!(
        "{what} needs about {} MiB of memory, but {} MiB are available; use a smaller size, or say what there is with --memory",
        needed >> 20,
        free >> 20
    ))
}

/// The least of what the system, a container, a Slurm job and `ulimit` allow.
fn free_memory() -> u64 {
    let mut system = System::new();
    system.refresh_memory();
    let container = system.cgroup_limits().map(|limits| limits.total_memory.saturating_sub(limits.rss));
    // A node whose memory Slurm was never told counts as having 1 MiB.
    let job = std::env::var("SLURM_MEM_PER_NODE")
        .ok()
        .and_then(|mebibytes| mebibytes.parse::<u64>().ok().filter(|&amount| amount > 1)?.checked_mul(1 << 20));
    [Some(system.available_memory()), container, job, address_space()]
        .into_iter()
        .flatten()
        .filter(|&bytes| bytes > 0)
        .min()
        .unwrap_or(u64::MAX)
}

/// What `ulimit -v` leaves beside the program's own code, stacks and spare capacity.
fn address_space() -> Option<u64> {
    let limits = std::fs::read_to_string("/proc/self/limits").ok()?;
    let limit: u64 = limits
        .lines()
        .find_map(|line| line.strip_prefix("Max address space"))?
        .split_whitespace()
        .next()?
        .parse()
        .ok()?;
    Some((limit.saturating_sub(256 << 20) / 4 * 3).max(limit / 8))
}
