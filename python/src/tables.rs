//! The library's reading of tables, for arrays and frames.

use crate::arrays::Items;
use crate::call::on_this_thread;
use crate::keywords::Keywords;
use crate::listener::exception;
use crate::spelling::as_keywords;
use minifield::__front::{self, Array, FrameLayout, GivenLinks, Matrix, Numbers, spelling_advice};
use minifield::{Format, Graph, Kind, Modes, ReadOptions};
use numpy::{IntoPyArray, PyArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use std::path::PathBuf;

const SOURCES: [(&str, Numbers); 4] = [
    ("entries", Numbers::Entries),
    ("weight column", Numbers::WeightColumn),
    ("other column", Numbers::OtherColumn),
    ("attribute", Numbers::Attribute(None)),
];

/// The fields of `_listed.Listed`.
#[derive(FromPyObject)]
pub struct Listed<'py> {
    nodes: usize,
    links: Items<'py, u32>,
    numbers: Option<Items<'py, f64>>,
    source: String,
    modes: Option<Items<'py, bool>>,
    are_columns: bool,
    pub names: Option<Bound<'py, PyAny>>,
}

fn pairs(array: &Items<'_, u32>) -> Vec<[u32; 2]> {
    array.as_slice().as_chunks().0.to_vec()
}

impl Listed<'_> {
    pub fn given(&self, options: &ReadOptions) -> PyResult<GivenLinks> {
        let rows = Graph::from_links(self.nodes, pairs(&self.links)).map_err(exception)?;
        let source = SOURCES.iter().find(|(name, _)| *name == self.source && self.numbers.is_some());
        let modes = options.bipartite.then(|| match &self.modes {
            Some(modes) => Modes::Given(modes.as_slice().to_vec()),
            None if self.are_columns => Modes::Columns,
            None => Modes::Sides,
        });
        let numbers = self.numbers.as_ref().map_or_else(Vec::new, |numbers| numbers.as_slice().to_vec());
        let as_text = |names: &Bound<'_, PyAny>| {
            names.try_iter()?.map(|name| Ok(name?.str()?.to_string())).collect::<PyResult<_>>()
        };
        let names = self.names.as_ref().filter(|_| options.node_table.is_some()).map(as_text).transpose()?;
        Ok(GivenLinks { names, rows, numbers, source: source.map_or(Numbers::Absent, |(_, source)| *source), modes })
    }
}

/// `edgelist`, `matrix` or `incidence`.
#[pyfunction]
pub fn format_of_array(array: Items<'_, f64>, keywords: Keywords<'_>) -> PyResult<String> {
    let &[rows, columns] = array.shape() else {
        return Err(PyValueError::new_err("a network needs an array of two dimensions"));
    };
    let values = array.as_slice();
    let array = Array { rows, columns, at: &|row, column| values[row * columns + column] };
    let options = keywords.read_options()?;
    spelling_advice(as_keywords(Vec::new()), || __front::format_of_array(array, &options))
        .map(|format| format.to_string())
        .map_err(exception)
}

/// A dict with `format`; and with `ends`, `weights` and `source` for an edge list, or else with `names`, `entries` and `remarks`.
#[pyfunction]
pub fn layout_of_frame<'py>(
    py: Python<'py>,
    csv: &str,
    is_whole: bool,
    labels: Vec<String>,
    keywords: Keywords<'_>,
) -> PyResult<Bound<'py, PyDict>> {
    let options = keywords.read_options()?;
    let layout = PyDict::new(py);
    let found = on_this_thread(py, |monitor| {
        spelling_advice(as_keywords(labels), || __front::layout_of_frame(csv, is_whole, &options, monitor))
    });
    match found? {
        FrameLayout::Links { ends, weights } => {
            let source = SOURCES.iter().find(|(_, known)| weights.is_some_and(|(_, source)| source == *known));
            layout.set_item("format", Format::EdgeList.to_string())?;
            layout.set_item("ends", ends)?;
            layout.set_item("weights", weights.map(|(column, _)| column))?;
            layout.set_item("source", source.map_or("", |(name, _)| name))?;
        }
        FrameLayout::Matrix { format, names, entries, remarks } => {
            layout.set_item("format", format.to_string())?;
            layout.set_item("names", names)?;
            layout.set_item("entries", entries)?;
            layout.set_item("remarks", remarks)?;
        }
    }
    Ok(layout)
}

/// The fields of `_matrices.Entries`.
#[derive(FromPyObject)]
pub struct Entries<'py> {
    shape: [u32; 2],
    places: Items<'py, u32>,
    values: Items<'py, f64>,
    names: [Vec<String>; 2],
}

/// A dict with `links`, `weights`, `origins`, `is_directed` and `first_mode`.
#[pyfunction]
pub fn links_of_matrix<'py>(
    py: Python<'py>,
    entries: Entries<'_>,
    format: &str,
    keywords: Keywords<'_>,
) -> PyResult<Bound<'py, PyDict>> {
    let options = keywords.read_options()?;
    let format = format.parse().map_err(exception)?;
    let mut matrix = Matrix::default();
    matrix.size = entries.shape;
    matrix.places = pairs(&entries.places);
    matrix.values = entries.values.as_slice().to_vec();
    matrix.names = entries.names;
    let found = on_this_thread(py, |monitor| __front::links_of_matrix(matrix, format, &options, monitor))?;
    let result = PyDict::new(py);
    result.set_item("is_directed", found.kind == Kind::Directed)?;
    result.set_item("first_mode", if let Kind::TwoMode(first) = found.kind { Some(first) } else { None })?;
    result.set_item("links", found.links.into_flattened().into_pyarray(py))?;
    result.set_item("weights", found.weights.into_pyarray(py))?;
    result.set_item("origins", found.origins.into_pyarray(py))?;
    Ok(result)
}

/// The warning on nodes that have these marks of a missing value as their names.
#[pyfunction]
pub fn doubt_of_marked_ends(marks: Vec<String>) -> String {
    spelling_advice(as_keywords(Vec::new()), || __front::doubt_of_marked_ends(&marks))
}

#[pyfunction]
pub fn groups_in_file(py: Python<'_>, path: PathBuf, names: Vec<String>) -> PyResult<Vec<String>> {
    on_this_thread(py, |monitor| __front::groups_in_file(&path, names, monitor))
}

#[pyfunction]
pub fn names_in_file(py: Python<'_>, path: PathBuf) -> PyResult<Vec<String>> {
    on_this_thread(py, |_| __front::names_in(&path))
}

type Distances<'py> = (Option<Vec<String>>, usize, Bound<'py, PyArray1<f64>>);

#[pyfunction]
pub fn distances_in_file(py: Python<'_>, path: PathBuf) -> PyResult<Distances<'_>> {
    let (names, size, entries) = on_this_thread(py, |_| __front::distances_in_file(&path))?;
    Ok((names, size, entries.into_pyarray(py)))
}

#[pyfunction]
pub fn positions_in_file(py: Python<'_>, path: PathBuf) -> PyResult<Vec<Vec<f64>>> {
    on_this_thread(py, |_| __front::positions_in_file(&path))
}

/// The file in a path such as `study.mat:sc`.
#[pyfunction]
pub fn file_of(path: PathBuf) -> PathBuf {
    __front::file_and_part(&path).0
}
