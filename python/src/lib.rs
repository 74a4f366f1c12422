//! `minifield._core`: arguments in, one library call, arrays out. The package around it speaks to other libraries.

mod arrays;
mod call;
mod compare;
mod convert;
mod database;
mod keywords;
mod listener;
mod models;
mod network;
mod pairing;
mod spelling;
mod stream;
mod tables;

use minifield::__front::{self, HugePages};
use pyo3::prelude::*;
use std::{ffi::OsString, io::Write};

#[global_allocator]
static ALLOCATOR: HugePages = HugePages;

/// Runs the `minifield` command, and returns its exit status.
#[pyfunction]
fn main(py: Python<'_>, words: Vec<OsString>) -> u8 {
    __front::spell_advice(spelling::as_flags());
    let status = py.detach(|| __front::main(&words));
    _ = std::io::stdout().flush();
    status
}

#[pymodule]
mod _core {
    #[pymodule_export]
    use super::{
        compare::compare,
        database::{Database, Snapshots},
        main,
        models::{Sampler, predict},
        network::Network,
        pairing::Pairing,
        stream::Stream,
        tables::{
            distances_in_file, doubt_of_marked_ends, file_of, format_of_array, groups_in_file, layout_of_frame,
            links_of_matrix, names_in_file, positions_in_file,
        },
    };

    #[pymodule_export]
    const DROPPED_LINK_WEIGHTS: &str = super::__front::DROPPED_LINK_WEIGHTS;

    #[pymodule_export]
    const MISSING_MARKS: [&str; super::__front::MISSING_MARKS.len()] = super::__front::MISSING_MARKS;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
