//! Files that are rows of fields. Each of the `readings` gives the rows and columns their roles, or does not fit.

mod cells;
mod edge_list;
mod frame;
mod grid;
mod header;
mod lists;
mod matrix;
mod numbers;
mod read;
mod readings;
mod sample;
mod weight_column;

pub use frame::{FrameLayout, layout_of_frame};
pub(super) use read::read;
