//! The samplers: one file per move, the kernels that make sweeps of them, and the chain that runs a kernel.

mod blocks;
mod boxes;
mod chain;
mod codec;
mod degree_proposal;
mod erdos_renyi;
mod fixed_degrees;
mod heat_bath;
mod kernel;
mod mix;
mod observable;
mod pace;
mod paper_move;
mod plan;
pub(crate) mod pool;
mod random;
mod sampler;
mod start;
#[cfg(test)]
mod tests;
mod trade;

pub(crate) use blocks::Block;
pub(crate) use chain::{Chain, Sweep};
pub(crate) use fixed_degrees::FixedDegrees;
pub(crate) use observable::Observable;
pub(crate) use plan::{Length, Method, Plan, chain_memory};
pub use sampler::Sampler;
