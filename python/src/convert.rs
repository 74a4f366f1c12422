//! Graphs and tables on their way to Python.

use minifield::{Cell, Findings, Graph, Table};
use numpy::{IntoPyArray, PyArrayMethods, ToPyArray};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

/// A graph as `(nodes, links, link weights or None)`. The array of links takes over the links' memory.
pub struct Arrays(pub Graph);

impl<'py> IntoPyObject<'py> for Arrays {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        let (nodes, count) = (self.0.nodes(), self.0.links().len());
        let weights = self.0.link_weights().map(|weights| weights.to_pyarray(py));
        (nodes, self.0.into_links().into_flattened().into_pyarray(py).reshape([count, 2])?, weights)
            .into_bound_py_any(py)
    }
}

/// A table as a list of `(name, values)`.
pub struct Columns(pub Table);

impl<'py> IntoPyObject<'py> for Columns {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        let value = |cell: &Cell| match cell {
            Cell::Null => Ok(py.None()),
            Cell::Integer(value) => value.into_py_any(py),
            Cell::Real(value) => value.into_py_any(py),
            Cell::Text(text) => text.into_py_any(py),
        };
        let mut columns = Vec::new();
        for (at, name) in self.0.columns.iter().enumerate() {
            columns.push((name, self.0.rows.iter().map(|row| value(&row[at])).collect::<PyResult<Vec<_>>>()?));
        }
        columns.into_bound_py_any(py)
    }
}

/// All the rows of some findings, as one data frame. They go over in pieces, since millions of Python's numbers would not fit.
pub struct Pieces(pub Findings);

impl<'py> IntoPyObject<'py> for Pieces {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        let tables = py.import("minifield._tables")?;
        let frames = self.0.all_rows().map(|piece| tables.call_method1("frame", (Columns(piece),)));
        tables.call_method1("joined", (frames.collect::<PyResult<Vec<_>>>()?,))
    }
}
