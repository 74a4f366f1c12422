//! Network files: one module per format, with its `read`, and its `recognises` and `write` if it has them.
//!
//! Imports run one way: `read`, `write` → the formats' modules → `builder`, `export` → `contents` → `options`, `format`.

mod builder;
mod contents;
pub(crate) mod degree_file;
mod dimacs;
mod export;
mod foreign;
mod format;
mod gexf;
mod gml;
mod graphml;
mod json;
mod matrix_market;
mod metis;
mod names;
mod options;
mod pajek;
mod read;
mod syntax;
mod tables;
#[cfg(test)]
mod tests;
mod write;
mod xml;

pub(crate) use contents::{Contents, Guess, guess_modes};
pub(crate) use export::Export;
pub use format::Format;
pub(crate) use names::NodeNames;
pub use options::{Naming, ReadOptions};
pub(crate) use read::read;
