//! Tests by node and by pair. There are too many values to keep, so the samples are summed as they come.
//!
//! | File | Holds |
//! |---|---|
//! | `rows` | the network's own values |
//! | `pools` | the rows that share one distribution under a null |
//! | `sums` | what is kept of the samples |
//! | `judge`, `results` | p, q and the findings |

mod judge;
mod pools;
mod results;
mod rows;
mod sums;

pub(crate) use judge::judge_locally;
pub(crate) use pools::Pools;
pub(crate) use results::{LocalRow, LocalTests, MOST_LOCAL_Q};
pub(crate) use rows::LocalRows;
pub(crate) use sums::Sums;
