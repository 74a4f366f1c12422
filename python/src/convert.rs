//! Graphs and tables on their way to Python.

use minifield::{Cell, Graph, Table};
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
