//! Graphs of given degrees, without end.

use crate::call::{OnStop, on_a_worker};
use crate::convert::Arrays;
use minifield::__front;
use pyo3::prelude::*;
use std::sync::{Arc, Mutex, PoisonError};

#[pyclass(frozen, module = "minifield._core")]
pub struct Stream(Arc<Mutex<__front::Stream>>);

impl Stream {
    pub fn new(stream: __front::Stream) -> Self {
        Self(Arc::new(Mutex::new(stream)))
    }
}

#[pymethods]
impl Stream {
    fn take(&self, py: Python<'_>) -> PyResult<Arrays> {
        loop {
            // A worker that Ctrl-C has left behind may still have the lock.
            let ready = py.detach(|| self.0.lock().unwrap_or_else(PoisonError::into_inner).take_ready());
            if let Some(graph) = ready {
                return Ok(Arrays(graph));
            }
            let stream = self.0.clone();
            on_a_worker(py, OnStop::Leave, move |relay| {
                stream.lock().unwrap_or_else(PoisonError::into_inner).draw(relay)
            })?;
        }
    }
}
