//! Network files: one module per format, each with `read` and `write`.
//!
//! Imports run one way: `read`, `write` → the formats' modules → `builder`, `export` → `options`, `format`.

mod builder;
mod edge_list;
mod export;
mod format;
mod gml;
mod graphml;
mod layout;
mod matrix_market;
mod names;
mod options;
mod pajek;
mod read;
mod source;
mod syntax;
#[cfg(test)]
mod tests;
mod write;

pub(crate) use builder::Contents;
pub(crate) use export::Export;
pub use format::Format;
pub use options::ReadOptions;
pub(crate) use read::read;
