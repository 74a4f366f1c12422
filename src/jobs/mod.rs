//! Pieces of work on threads: within a budget, shared among shards, stopped and saved. Nothing here knows what a piece
//! computes.
//!
//! A [`Job`] is a piece of work, and a [`Ledger`] keeps what it makes. [`run`] is the scheduler that joins the two.

mod job;
mod scheduler;
mod shard;
pub(crate) mod slurm;
#[cfg(test)]
mod tests;
pub(crate) mod threads;

pub(crate) use job::{Budget, Cost, Job, Ledger, Supervisor};
pub(crate) use scheduler::run;
pub(crate) use shard::{MAX_SHARDS, Part};
