//! Maximally random graphs with a given degree distribution.
//!
//! The ensembles are those of Z. Burda and A. Krzywicki, *Uncorrelated random networks*, Phys. Rev. E 67,
//! 046118 (2003): simple graphs, multigraphs and trees in which the degrees fluctuate, and are as independent
//! as fixed numbers of nodes and links allow.
//!
//! ```
//! use minifield::{Ensemble, Model, Sampler};
//!
//! let model = Model::new(Ensemble::Simple, "scale-free:2.5".parse()?, 1000)?;
//! for graph in Sampler::new(&model, 42).take(3) {
//!     assert_eq!(graph.links().len(), 1000);
//!     println!("largest degree: {:?}", graph.degrees().iter().max());
//! }
//! # Ok::<(), minifield::Error>(())
//! ```
//!
//! The default feature, `cli`, builds the `minifield` program. Turn it off to get the samplers alone, without
//! polars, plotters, SQLite or clap.

#![deny(missing_docs, unsafe_code)]
// Checkpoints, diagnostics and the like serve the program alone.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod error;
mod graph;
mod machine;
mod model;
mod observable;
mod sample;
mod stats;
mod text;

#[cfg(feature = "cli")]
mod analysis;
#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "cli")]
mod failure;
#[cfg(feature = "cli")]
mod files;
#[cfg(feature = "cli")]
mod formats;
#[cfg(feature = "cli")]
mod null;
#[cfg(feature = "cli")]
mod report;
#[cfg(feature = "cli")]
mod store;
#[cfg(feature = "cli")]
mod table;

/// The program's entry point. It is public only for `main.rs`, and no part of the library's interface.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::main as __main;
pub use error::Error;
pub use graph::Graph;
pub use model::{Ensemble, Model, Weights};
pub use sample::Sampler;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
