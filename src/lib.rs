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
//! Whatever the `minifield` program does is one call here: [`generate`] writes graphs, [`predict`] gives the theory, a [`Network`] is read, described
//! and tested, and a `Database` runs, fits and reports. Notes, warnings and progress go to a [`Monitor`]. Options are
//! structs that may gain fields, so start from their `default` or `new` and set what differs.
//!
//! | Feature | Adds | Needs |
//! |---|---|---|
//! | none | the samplers, the theory, network files and null models | |
//! | `database` | `Database` | SQLite, polars |
//! | `report` | reports and their figures | the above, plotters |
//! | `cli`, the default | the program | the above, clap |

#![deny(missing_docs, unsafe_code)]
// Features gate whole modules, so a smaller build leaves some items without a caller. The full build finds dead code.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod advice;
#[cfg(feature = "database")]
mod analysis;
mod api;
#[cfg(feature = "cli")]
mod cli;
mod error;
mod files;
mod formats;
mod gathered;
mod graph;
mod jobs;
mod model;
mod monitor;
mod named;
mod null;
mod observable;
mod platform;
mod random;
#[cfg(feature = "report")]
mod report;
mod rewire;
mod sample;
mod stats;
#[cfg(feature = "database")]
mod store;
mod table;
mod text;
mod theory;

pub use api::*;
/// What the program and the Python package share. It is no part of the library's interface.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod __front {
    pub use crate::advice::{Advice, Spelling, Value, spell_advice, spelling_advice};
    pub use crate::api::compare::answer;
    pub use crate::api::copier::Stream;
    pub use crate::api::findings::Answer;
    pub use crate::api::given::{
        GivenLinks, attributes_of, captions_of, distances_in_file, endless_copies, endless_pairings, groups_in_file,
        has_only_numbers, name_the_nodes, rows_in_order,
    };
    pub use crate::cli::{
        main,
        terminal::Terminal,
        values::{bytes, definition, degree_list, id_list, link_count_list, mean_degree_list, size_in, size_list},
    };
    pub use crate::formats::in_memory::{
        Array, DROPPED_LINK_WEIGHTS, FrameLayout, MISSING_MARKS, Matrix, MatrixLinks, Numbers, doubt_of_marked_ends,
        format_of_array, layout_of_frame, links_of_matrix,
    };
    pub use crate::formats::{file_and_part, names_in, positions_in_file};
    pub use crate::null::Setting;
    pub use crate::observable::Measurement;
    pub use crate::platform::huge_pages::HugePages;
    pub use crate::store::expect_another_sqlite;
}
pub use error::Error;
pub use formats::{Combine, DecimalMark, Format, Naming, ReadOptions};
pub use graph::{Graph, Kind};
pub use model::{Ensemble, Model, Weights};
pub use monitor::{Messages, Monitor};
pub use null::{Null, Statistic};
pub use observable::Per;
pub use sample::{Length, Method, Sampler};
pub use table::{Cell, Style, Table};
pub use text::Delimiter;
#[cfg(feature = "database")]
pub use {analysis::Form, analysis::Growing, store::Snapshot};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
