//! The threads and memory that sampling may use.

use super::values;
use crate::failure::{Outcome, usage};
use crate::sample::{Plan, workers::Resources};
use sysinfo::System;

#[derive(clap::Args)]
pub(super) struct ResourceFlags {
    /// Chains that run side by side; the results do not depend on it [default: all cores]
    #[arg(long, value_name = "T", allow_negative_numbers = true, value_parser = values::between(1, 4096))]
    threads: Option<usize>,
    /// The memory to stay within, as in 500M or 8G [default: what is free]
    #[arg(long, value_name = "SIZE", value_parser = values::bytes)]
    memory: Option<u64>,
}

impl ResourceFlags {
    pub fn get(&self) -> Resources {
        Resources {
            threads: self.threads.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, Into::into)),
            memory: self.memory.unwrap_or_else(free_memory),
        }
    }

    /// The same, unless one chain of some plan would not fit.
    pub fn fitting<'a>(&self, plans: impl IntoIterator<Item = &'a Plan>) -> Outcome<Resources> {
        let resources = self.get();
        match plans.into_iter().find(|plan| plan.memory() > resources.memory) {
            Some(plan) => usage(too_large(&format!("one chain of {}", plan.model), plan.memory(), resources.memory)),
            None => Ok(resources),
        }
    }
}

pub(super) fn too_large(what: &str, needed: u64, free: u64) -> String {
    format!(
        "{what} needs about {} MiB of memory, but {} MiB are available; use a smaller size, or say what there is with --memory",
        needed >> 20,
        free >> 20
    )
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
