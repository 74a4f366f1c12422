//! The degree distribution P_n and its moments, without sampling. `docs/theory.md` has the equations.
//!
//! | Ensemble | Method | Begin with |
//! |---|---|---|
//! | simple | a self-consistent mean field, solved by damped iteration | `mean_field.rs`, then `fixed_sum.rs` |
//! | multi, tree | the exact sums of balls in boxes, by convolution | `boxes.rs` |
//! | quenched | the same, which holds where nearly all such degrees have a simple graph. The caller must check that | |

mod bins;
mod boxes;
mod convolution;
mod field;
mod fixed_sum;
mod largest;
mod limit;
mod mean_field;
mod pair_sums;
mod prediction;
mod setting;
#[cfg(test)]
mod tests;
mod validity;

pub(crate) use boxes::Boxes;
pub(crate) use convolution::convolved;
pub(crate) use field::Field;
pub(crate) use limit::Limits;
pub(crate) use prediction::Prediction;
pub(crate) use setting::{MOST_NODES, Setting};

/// Why the theory gives no number, as a clause.
pub(crate) type Declined = String;

/// The mean number of nodes that a listed distribution leaves out at its end.
const NEGLIGIBLE_NODES: f64 = 1e-9;
