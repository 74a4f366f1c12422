//! The samplers: one file per move, one per kernel that makes sweeps of them, and the chain that runs a kernel.

mod blocks;
mod boxes;
mod chain;
mod codec;
mod cost;
mod degree_proposal;
mod erdos_renyi;
mod fixed_degrees;
mod heat_bath;
mod kernel;
mod kind;
mod metropolis;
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
mod trading;

pub(crate) use blocks::Block;
pub(crate) use chain::{Chain, Sweep};
pub(crate) use cost::chain_memory;
pub(crate) use fixed_degrees::FixedDegrees;
pub(crate) use observable::Observable;
pub(crate) use plan::{Length, Method, Plan};
pub use sampler::Sampler;
