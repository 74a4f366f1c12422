//! The ways to read a table. If one fits better than the others it is taken, and otherwise the caller is asked.

mod adjacency;
mod choice;
mod entries;
mod incidence;
mod links;
mod neighbours;
mod reading;

pub(super) use choice::choose;
pub(super) use reading::Layout;
