//! `minifield._core`: arguments in, one library call, arrays out. The package around it speaks to other libraries.

mod call;
mod convert;
mod database;
mod keywords;
mod listener;
mod models;
mod network;

use minifield::__front::{self, HugePages};
use pyo3::prelude::*;
use std::{env, ffi::OsString, io::Write};

#[global_allocator]
static ALLOCATOR: HugePages = HugePages;

/// Runs the `minifield` command, and returns its exit status.
#[pyfunction]
fn main(py: Python<'_>, words: Vec<OsString>) -> u8 {
    let status = py.detach(|| __front::main(&words));
    _ = std::io::stdout().flush();
    status
}

/// Gives our own polars one thread, as in the program, and leaves the setting of Python's polars as it was.
fn limit_polars() {
    const NAME: &str = "POLARS_MAX_THREADS";
    let earlier = env::var_os(NAME);
    // SAFETY: this runs under the interpreter's lock, as every change by `os.environ` does.
    unsafe {
        env::set_var(NAME, "1");
        polars_config::config();
        match earlier {
            Some(value) => env::set_var(NAME, value),
            None => env::remove_var(NAME),
        }
    }
}

#[pymodule]
mod _core {
    #[pymodule_export]
    use super::{
        database::{Database, Snapshots},
        main,
        models::{Sampler, predict},
        network::Network,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_init]
    fn init(_module: &pyo3::Bound<'_, pyo3::types::PyModule>) -> pyo3::PyResult<()> {
        super::limit_polars();
        Ok(())
    }
}
