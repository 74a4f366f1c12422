//! The samplers. A *move* is one step on a graph. A *kernel* holds a state, and makes sweeps of moves. A *chain*
//! runs a kernel, measures it, and decides how long to go on.
//!
//! Imports run one way: `sampler` → `source`, `batch` → `scouting` → `direct`, `chain` → `cost` → `pace` → `plan` →
//! `kernels` → `moves` → `landscape`, `checkpoint`, `random`.

mod batch;
mod blocks;
mod chain;
mod checkpoint;
mod cost;
mod direct;
mod graphical_share;
mod kernels;
mod landscape;
mod method;
mod moves;
mod pace;
mod plan;
mod sampler;
mod scouting;
mod snapshots;
mod source;
mod start;
#[cfg(test)]
mod tests;

pub(crate) use batch::Batch;
pub(crate) use blocks::{Block, Correlations};
pub(crate) use chain::Chain;
pub(crate) use chain::Sweep;
pub(crate) use cost::{SOURCES_IN_RUNS, chain_memory};
pub(crate) use direct::{Direct, LEAST_DIRECT_NODES};
pub(crate) use graphical_share::{check_drawable, theory_of};
pub use method::Method;
pub use plan::Length;
pub(crate) use plan::Plan;
pub use sampler::Sampler;
pub(crate) use scouting::{Goal, Phases};
pub(crate) use source::{GraphSource, Lane};
