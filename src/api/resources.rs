//! The threads and memory that a call may use.

use super::limits::{self, within};
use crate::advice::Advice;
use crate::error::{Error, Result};
use crate::jobs::Budget;
use crate::platform::memory::free_memory;
use crate::sample::Plan;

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
    pub(super) fn threads_for(self, graph: &crate::graph::Graph) -> Result<usize> {
        let (budget, needed) = (self.budget()?, crate::sample::chain_memory(graph.nodes(), graph.links().len()));
        match budget.threads.min((budget.memory / needed).saturating_sub(1) as usize) {
            0 => Err(too_large("this network", 2 * needed, budget.memory)),
            threads => Ok(threads),
        }
    }

    /// Refuses to hold this many `bytes` of `what`, if they would not fit.
    pub(super) fn must_hold(self, what: &str, bytes: u64) -> Result {
        let free = self.budget()?.memory;
        if bytes > free { Err(too_large(what, bytes, free)) } else { Ok(()) }
    }

    /// The budget, unless one chain of some plan would not fit.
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
        "{what} needs about {} MiB of memory, but {} MiB are available; use a smaller size, or say what there is with {memory}",
        needed >> 20,
        free >> 20,
        memory = Advice::option("memory")
    ))
}
