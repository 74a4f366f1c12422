//! Network files: one module per format, with its `read`, and its `recognises` and `write` if it has them.
//!
//! Imports run one way: `read`, `write` → the formats' modules → `finish`, `builder`, `export` → `contents`, `link_weights` →
//! `options`, `format`. Python's matrices and frames come in through `in_memory`, and take the same steps as files.

mod array;
mod arrays;
mod attributes;
mod axes;
mod builder;
mod contents;
pub(crate) mod degree_file;
mod dimacs;
mod export;
mod finish;
mod foreign;
mod format;
mod gexf;
mod gml;
mod graphml;
mod group_file;
mod groups;
pub(crate) mod in_memory;
mod json;
mod link_weights;
mod look;
mod losses;
mod margins;
mod matrix;
mod matrix_market;
mod memory;
mod metis;
mod mirror;
mod missing;
mod modes;
mod name_list;
mod names;
mod node_attributes;
mod node_table;
mod options;
mod pajek;
mod part;
mod places;
mod question;
mod read;
mod remarks;
mod sheet_cells;
mod syntax;
mod tables;
#[cfg(test)]
mod tests;
mod workbook;
mod write;
mod xml;

pub(crate) use contents::Contents;
pub(crate) use export::{Export, LinkColumn, Nodes};
pub use format::Format;
pub(crate) use groups::Groups;
pub(crate) use memory::must_fit;
pub(crate) use modes::{Guess, doubt_about_sides, guess_modes, modes_by_ends};
pub use name_list::names_in;
pub(crate) use names::NodeNames;
pub use options::{Combine, DecimalMark, Naming, ReadOptions};
pub use part::file_and_part;
pub use places::positions_in_file;
pub(crate) use places::{DistanceTable, positions_in, rows_in_order};
pub(crate) use read::{Opened, Stack, add_node_table, open, read, read_groups};
pub(crate) use remarks::Remarks;
