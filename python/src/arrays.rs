//! The one way by which NumPy's arrays reach Rust.

use numpy::{Element, PyReadonlyArrayDyn};
use pyo3::prelude::*;

/// An array's items, row by row, whatever its strides, alignment and byte order.
pub struct Items<'py, T: Element>(PyReadonlyArrayDyn<'py, T>);

impl<'py, T: Element> FromPyObject<'_, 'py> for Items<'py, T> {
    type Error = PyErr;

    /// NumPy copies an array that is not plain already. Rust's own view would misread the field of a packed record.
    fn extract(array: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let py = array.py();
        let requirements = ["C_CONTIGUOUS", "ALIGNED", "ENSUREARRAY"];
        let plain = py.import("numpy")?.call_method1("require", (array, T::get_dtype(py), requirements))?;
        Ok(Self(plain.extract()?))
    }
}

impl<T: Element> Items<'_, T> {
    pub fn shape(&self) -> &[usize] {
        numpy::PyUntypedArrayMethods::shape(&*self.0)
    }

    pub fn as_slice(&self) -> &[T] {
        self.0.as_slice().expect("the array was made contiguous")
    }
}
