//! A user's own network, and its null models.

use crate::call::{OnStop, on_a_worker, on_this_thread, with_statistics};
use crate::convert::{Arrays, Columns};
use crate::keywords::Keywords;
use crate::listener::exception;
use minifield::{CompareOptions, Graph, Kind, Modes, Monitor, RandomiseOptions, ReadOptions, Statistic};
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1, PyReadonlyArray2};
use pyo3::prelude::*;
use std::{path::PathBuf, sync::Arc};

#[pyclass(frozen, module = "minifield._core")]
pub struct Network(Arc<minifield::Network>);

fn graph_of(nodes: usize, links: &PyReadonlyArray2<'_, u32>) -> PyResult<Graph> {
    Graph::from_links(nodes, links.as_slice()?.as_chunks().0.to_vec()).map_err(exception)
}

#[pymethods]
impl Network {
    #[staticmethod]
    fn read(py: Python<'_>, path: PathBuf, keywords: Keywords<'_>) -> PyResult<Self> {
        let mut options = ReadOptions::default();
        options.format = keywords.word("input_format")?;
        options.delimiter = keywords.word("delimiter")?;
        options.header = keywords.plain("header", "True or False")?;
        options.columns = keywords.plain("columns", "two columns")?;
        options.skip_lines = keywords.count("skip_lines")?.unwrap_or(0);
        options.no_comments = keywords.flag("no_comments")?;
        options.names = keywords.word("names")?;
        options.network = keywords.plain("network", "a name or a number")?;
        (options.directed, options.bipartite) = (keywords.flag("directed")?, keywords.flag("bipartite")?);
        Ok(Self(on_a_worker(py, OnStop::Leave, move |relay| minifield::Network::read(path, &options, relay))?.into()))
    }

    #[staticmethod]
    fn of_one_mode(py: Python<'_>, nodes: usize, links: PyReadonlyArray2<'_, u32>, directed: bool) -> PyResult<Self> {
        let (graph, kind) = (graph_of(nodes, &links)?, if directed { Kind::Directed } else { Kind::Undirected });
        Ok(Self(on_this_thread(py, |monitor| minifield::Network::from_graph(graph, kind, None, monitor))?.into()))
    }

    #[staticmethod]
    fn of_two_modes<'py>(
        py: Python<'py>,
        nodes: usize,
        links: PyReadonlyArray2<'_, u32>,
        modes: Option<PyReadonlyArray1<'_, bool>>,
        are_columns: bool,
    ) -> PyResult<(Self, Bound<'py, PyArray1<u32>>)> {
        let graph = graph_of(nodes, &links)?;
        let modes = match modes {
            Some(modes) => Modes::Given(modes.as_array().to_vec()),
            None if are_columns => Modes::Columns,
            None => Modes::Sides,
        };
        let (network, origins) =
            on_this_thread(py, |monitor| minifield::Network::with_two_modes(graph, &modes, monitor))?;
        Ok((Self(network.into()), origins.into_pyarray(py)))
    }

    #[staticmethod]
    fn with_degrees(py: Python<'_>, degrees: PyReadonlyArray1<'_, u32>, connected: bool) -> PyResult<Self> {
        let degrees = degrees.as_array().to_vec();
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

    fn is_directed(&self) -> bool {
        self.0.kind() == Kind::Directed
    }

    /// The number of nodes in the first of two modes.
    fn first_mode(&self) -> Option<u32> {
        if let Kind::TwoMode(first) = self.0.kind() { Some(first) } else { None }
    }

    fn describe(&self, py: Python<'_>) -> PyResult<Columns> {
        let network = self.0.clone();
        on_a_worker(py, OnStop::Leave, move |_| Ok(network.describe())).map(Columns)
    }

    fn randomise(&self, py: Python<'_>, keywords: Keywords<'_>) -> PyResult<Vec<Arrays>> {
        let (network, mut options) = (self.0.clone(), RandomiseOptions::default());
        options.count = keywords.count("count")?.unwrap_or(options.count);
        options.connected = keywords.flag("connected")?;
        (options.seed, options.resources) = (keywords.seed()?, keywords.resources()?);
        let copies = on_a_worker(py, OnStop::Leave, move |relay| network.randomise(&options, relay))?;
        Ok(copies.into_iter().map(Arrays).collect())
    }

    fn compare(&self, py: Python<'_>, keywords: Keywords<'_>, own: Vec<(String, Py<PyAny>)>) -> PyResult<Columns> {
        let (network, mut options) = (self.0.clone(), CompareOptions::default());
        options.nulls = keywords.words("null")?;
        options.samples = keywords.count("samples")?.unwrap_or(options.samples);
        options.connected = keywords.flag("connected")?;
        options.statistics = keywords.plain("statistics", "a list of names")?;
        options.weights = keywords.weights()?;
        (options.report, options.force) = (keywords.plain("out", "a path")?, keywords.flag("force")?);
        (options.seed, options.resources) = (keywords.seed()?, keywords.resources()?);
        let (names, functions): (Vec<_>, Vec<_>) = own.into_iter().unzip();
        let on_stop = if options.report.is_some() { OnStop::Wait } else { OnStop::Leave };
        let table = with_statistics(py, on_stop, &functions, move |relay| {
            for (index, name) in names.into_iter().enumerate() {
                let relay = relay.clone();
                options.own_statistics.push(Statistic::new(name, move |graph| relay.measure(index, graph.clone())));
            }
            let findings = network.compare(&options, relay)?;
            findings.sentences.iter().chain([&findings.rule]).for_each(|text| relay.note(text));
            Ok(findings.table)
        });
        table.map(Columns)
    }
}
