//! A buffer of floats that numpy takes over without a copy.

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};
use shadelab::FloatImage;

/// An array that is made of it keeps it alive.
#[pyclass(frozen, module = "shadelab._native")]
pub struct Numbers {
    shape: Vec<usize>,
    address: usize,
    /// numpy reads and writes these through `address`, so Rust only frees them.
    _values: Vec<f32>,
}

impl Numbers {
    pub fn new(image: FloatImage) -> Self {
        let mut shape = vec![image.height() as usize, image.width() as usize];
        if image.channels() > 1 {
            shape.push(image.channels());
        }
        let mut values = image.into_values();
        Self {
            shape,
            address: values.as_mut_ptr().expose_provenance(),
            _values: values,
        }
    }
}

#[pymethods]
impl Numbers {
    #[getter]
    fn __array_interface__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let is_read_only = false;
        let float32 = if cfg!(target_endian = "little") {
            "<f4"
        } else {
            ">f4"
        };
        let interface = PyDict::new(py);
        interface.set_item("version", 3)?;
        interface.set_item("typestr", float32)?;
        interface.set_item("shape", PyTuple::new(py, &self.shape)?)?;
        interface.set_item("data", (self.address, is_read_only))?;
        Ok(interface)
    }
}
