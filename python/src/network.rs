//! A user's own network, and its copies.

use crate::arrays::Items;
use crate::call::{OnStop, Relay, on_a_worker, on_this_thread};
use crate::convert::{Arrays, Columns};
use crate::keywords::Keywords;
use crate::listener::exception;
use crate::spelling::as_flags;
use crate::stream::Stream;
use crate::tables::Listed;
use minifield::__front::{
    attributes_of, captions_of, endless_copies, has_only_numbers, name_the_nodes, rows_in_order, spelling_advice,
};
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;
use std::{path::PathBuf, sync::Arc};

#[pyclass(frozen, module = "minifield._core")]
pub struct Network(pub Arc<minifield::Network>);

impl Network {
    fn changed(
        &self,
        change: impl FnOnce(minifield::Network) -> Result<minifield::Network, minifield::Error>,
    ) -> PyResult<Self> {
        Ok(Self(change(minifield::Network::clone(&self.0)).map_err(exception)?.into()))
    }
}

#[pymethods]
impl Network {
    #[staticmethod]
    fn read(py: Python<'_>, path: PathBuf, keywords: Keywords<'_>) -> PyResult<Self> {
        let options = keywords.read_options()?;
        let read =
            move |relay: &mut Relay| spelling_advice(as_flags(), || minifield::Network::read(path, &options, relay));
        Ok(Self(on_a_worker(py, OnStop::Leave, read)?.into()))
    }

    /// The same for a file that may be a stack.
    #[staticmethod]
    fn read_all(py: Python<'_>, path: PathBuf, keywords: Keywords<'_>) -> PyResult<Vec<Self>> {
        let options = keywords.read_options()?;
        let read = move |relay: &mut Relay| {
            spelling_advice(as_flags(), || minifield::Network::read_all(&[path], &options, relay))
        };
        Ok(on_a_worker(py, OnStop::Leave, read)?.into_iter().map(|network| Self(network.into())).collect())
    }

    /// `listed` is a `_listed.Listed`. With two modes, the caller's number of each node comes too.
    #[staticmethod]
    fn of_links<'py>(
        py: Python<'py>,
        listed: Listed<'py>,
        keywords: Keywords<'_>,
    ) -> PyResult<(Self, Option<Bound<'py, PyArray1<u32>>>)> {
        let options = keywords.read_options()?;
        let given = listed.given(&options)?;
        let names = listed.names.map(Bound::unbind);
        let name_of = move |node: u32| {
            let shown = |py: Python<'_>| {
                Some(names.as_ref()?.bind(py).get_item(node).and_then(|name| name.repr()).ok()?.to_string())
            };
            Python::attach(shown).unwrap_or_else(|| node.to_string())
        };
        let (network, origins) = on_this_thread(py, |monitor| given.into_network(&options, name_of, monitor))?;
        Ok((Self(network.into()), origins.map(|origins| origins.into_pyarray(py))))
    }

    #[staticmethod]
    fn with_degrees(py: Python<'_>, degrees: Items<'_, u32>, connected: bool) -> PyResult<Self> {
        let degrees = degrees.as_slice().to_vec();
        Ok(Self(
            on_a_worker(py, OnStop::Leave, move |_| minifield::Network::with_degrees(&degrees, None, connected))?
                .into(),
        ))
    }

    #[staticmethod]
    fn read_degrees(py: Python<'_>, path: PathBuf, connected: bool) -> PyResult<Self> {
        Ok(Self(
            on_a_worker(py, OnStop::Leave, move |relay| minifield::Network::read_degrees(path, connected, relay))?
                .into(),
        ))
    }

    fn arrays(&self) -> Arrays {
        Arrays(self.0.graph().clone())
    }

    fn names(&self) -> Vec<String> {
        self.0.names()
    }

    fn name(&self) -> &str {
        self.0.name()
    }

    fn attributes(&self) -> Vec<(&str, Vec<&str>)> {
        attributes_of(&self.0)
    }

    fn captions(&self) -> Option<Vec<String>> {
        captions_of(&self.0)
    }

    fn groups(&self) -> Option<Vec<&str>> {
        self.0.groups()
    }

    fn with_groups(&self, groups: Vec<String>) -> PyResult<Self> {
        self.changed(|network| network.with_groups(&groups))
    }

    fn with_positions(&self, positions: Vec<Vec<f64>>) -> PyResult<Self> {
        self.changed(|network| network.with_positions(&positions))
    }

    fn with_positions_in(&self, attributes: Vec<String>) -> PyResult<Self> {
        self.changed(|network| network.with_positions_in(&attributes))
    }

    fn with_distances(&self, matrix: Items<'_, f64>) -> PyResult<Self> {
        self.changed(|network| network.with_distances(matrix.as_slice()))
    }

    fn rows_in_order(&self) -> Option<Vec<usize>> {
        rows_in_order(&self.0)
    }

    fn has_only_numbers(&self) -> bool {
        has_only_numbers(&self.0)
    }

    /// The same network as tables and databases are to name it and its nodes.
    fn named(&self, name: Option<String>, nodes: Option<Vec<String>>) -> Self {
        let mut network = minifield::Network::clone(&self.0);
        if let Some(nodes) = nodes {
            name_the_nodes(&mut network, nodes);
        }
        Self(if let Some(name) = name { network.named(name) } else { network }.into())
    }

    fn is_directed(&self) -> bool {
        self.0.kind().is_directed()
    }

    /// The number of nodes in the first of two modes.
    fn first_mode(&self) -> Option<u32> {
        self.0.kind().first_mode()
    }

    fn describe(&self, py: Python<'_>) -> PyResult<Columns> {
        let network = self.0.clone();
        on_a_worker(py, OnStop::Leave, move |_| Ok(network.describe())).map(Columns)
    }

    fn randomise(&self, py: Python<'_>, keywords: Keywords<'_>) -> PyResult<Vec<Arrays>> {
        let (network, options) = (self.0.clone(), keywords.randomise_options()?);
        let copies = on_a_worker(py, OnStop::Leave, move |relay| network.randomise(&options, relay))?;
        Ok(copies.into_iter().map(Arrays).collect())
    }

    fn stream(&self, py: Python<'_>, keywords: Keywords<'_>) -> PyResult<Stream> {
        let (network, options) = (self.0.clone(), keywords.randomise_options()?);
        on_a_worker(py, OnStop::Leave, move |relay| endless_copies(&network, &options, relay)).map(Stream::new)
    }
}
