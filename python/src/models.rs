//! The calls that need only a model.

use crate::call::{OnStop, on_a_worker, on_this_thread};
use crate::convert::{Arrays, Columns};
use crate::keywords::Keywords;
use crate::listener::exception;
use minifield::{Ensemble, GenerateOptions, Model, Monitor, PredictOptions};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use std::sync::{Arc, Mutex, PoisonError};

/// From this many nodes and links together, a sweep may take too long for Ctrl-C to wait for it.
const LARGE: usize = 1 << 20;

#[pyclass(module = "minifield._core")]
pub struct Sampler {
    sampler: Arc<Mutex<minifield::Sampler>>,
    is_large: bool,
    #[pyo3(get)]
    is_multi: bool,
    #[pyo3(get)]
    count: Option<usize>,
}

#[pymethods]
impl Sampler {
    #[new]
    fn new(py: Python<'_>, keywords: Keywords<'_>) -> PyResult<Self> {
        let (Some(weights), Some(nodes)) = (keywords.weights()?, keywords.count("nodes")?) else {
            return Err(PyTypeError::new_err("give weights and nodes, or degrees"));
        };
        let ensemble = keywords.word("ensemble")?.unwrap_or(Ensemble::Simple);
        let model = match (keywords.count("links")?, keywords.real("mean_degree")?) {
            (None, None) => Model::new(ensemble, weights, nodes),
            (Some(links), None) => Model::with_links(ensemble, weights, nodes, links),
            (None, Some(mean)) => Model::with_mean_degree(ensemble, weights, nodes, mean),
            (Some(_), Some(_)) => return Err(PyValueError::new_err("give links or mean_degree, not both")),
        };
        let (model, mut options) = (model.map_err(exception)?, GenerateOptions::default());
        options.method = keywords.word("method")?.unwrap_or(options.method);
        (options.seed, options.resources) = (keywords.seed()?, keywords.resources()?);
        let count = keywords.count("count")?;
        let sampler = on_this_thread(py, |monitor| minifield::Sampler::with_options(&model, &options, monitor))?;
        let sampler = Arc::new(Mutex::new(sampler));
        Ok(Self {
            sampler,
            is_large: model.nodes() + model.links() >= LARGE,
            is_multi: ensemble == Ensemble::Multi,
            count,
        })
    }

    fn sample(&self, py: Python<'_>) -> PyResult<Arrays> {
        let sampler = self.sampler.clone();
        let draw = move |monitor: &mut dyn Monitor| {
            sampler.lock().unwrap_or_else(PoisonError::into_inner).try_sample(monitor).map(Arrays)
        };
        if self.is_large { on_a_worker(py, OnStop::Leave, move |relay| draw(relay)) } else { on_this_thread(py, draw) }
    }
}

#[pyfunction]
pub fn predict(py: Python<'_>, keywords: Keywords<'_>) -> PyResult<Columns> {
    let mut options =
        PredictOptions::new(keywords.all_weights()?, keywords.sizes()?.into_iter().map(|size| size as u64));
    options.ensembles = keywords.words("ensemble")?;
    (options.link_counts, options.mean_degrees) = (keywords.link_counts()?, keywords.mean_degrees()?);
    options.distribution = keywords.flag("distribution")?;
    on_a_worker(py, OnStop::Wait, move |relay| minifield::predict(&options, relay)).map(Columns)
}
