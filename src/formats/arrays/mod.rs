//! Files of arrays: NumPy's `.npy` and `.npz`, and MATLAB's `.mat`. Each holds variables, and each variable one matrix or
//! a stack of them.

mod file;
mod layer;
mod mat;
mod npy;
mod npz;
mod number;
mod variables;

pub(super) use file::{ArrayFile, is_one};
pub(super) use layer::Dense;
