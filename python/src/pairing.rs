//! Random pairings of given degrees.

use crate::arrays::Items;
use crate::call::{OnStop, on_a_worker};
use crate::convert::Arrays;
use crate::keywords::Keywords;
use crate::listener::exception;
use crate::stream::Stream;
use minifield::__front::endless_pairings;
use pyo3::prelude::*;
use std::{path::PathBuf, sync::Arc};

#[pyclass(frozen, module = "minifield._core")]
pub struct Pairing(Arc<minifield::Pairing>);

#[pymethods]
impl Pairing {
    #[new]
    fn new(degrees: Items<'_, u32>) -> PyResult<Self> {
        Ok(Self(minifield::Pairing::new(degrees.as_slice(), None).map_err(exception)?.into()))
    }

    #[staticmethod]
    fn read(py: Python<'_>, path: PathBuf) -> PyResult<Self> {
        Ok(Self(on_a_worker(py, OnStop::Leave, move |relay| minifield::Pairing::read(path, relay))?.into()))
    }

    fn names(&self) -> Option<Vec<String>> {
        self.0.names().map(<[_]>::to_vec)
    }

    fn sample(&self, py: Python<'_>, keywords: Keywords<'_>) -> PyResult<Vec<Arrays>> {
        let (pairing, options) = (self.0.clone(), keywords.randomise_options()?);
        Ok(on_a_worker(py, OnStop::Leave, move |relay| pairing.sample(&options, relay))?
            .into_iter()
            .map(Arrays)
            .collect())
    }

    fn stream(&self, py: Python<'_>, keywords: Keywords<'_>) -> PyResult<Stream> {
        let (pairing, options) = (self.0.clone(), keywords.randomise_options()?);
        on_a_worker(py, OnStop::Leave, move |relay| endless_pairings(&pairing, &options, relay)).map(Stream::new)
    }
}
