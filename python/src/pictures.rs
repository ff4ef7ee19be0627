//! Pictures of 8-bit RGBA, and comparing them.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes};
use shadelab::diff::Difference;
use shadelab::output::{Format, encode};
use shadelab::{Files, Image, Tolerance};

use crate::work::{self, json, raised};

/// Levels, the share allowed, and the slack in pixels.
type Limits = (f64, f64, u32);

fn tolerance((levels, allow, slack): Limits) -> Tolerance {
    Tolerance::new(0, allow)
        .with_levels(levels)
        .with_slack(slack)
}

#[pyclass(frozen, module = "shadelab._native")]
pub struct Picture(pub Arc<Image>);

impl Picture {
    pub fn new(image: Image) -> Self {
        Self(Arc::new(image))
    }
}

#[pymethods]
impl Picture {
    #[staticmethod]
    fn from_rgba(width: u32, height: u32, rgba: &[u8]) -> PyResult<Self> {
        Image::from_rgba(width, height, rgba)
            .map(Self::new)
            .map_err(raised)
    }

    #[staticmethod]
    fn open(py: Python<'_>, path: PathBuf) -> PyResult<Self> {
        work::run(py, move || Image::open(path)).map(Self::new)
    }

    fn size(&self) -> (u32, u32) {
        (self.0.width(), self.0.height())
    }

    fn rgba<'py>(&self, py: Python<'py>) -> Bound<'py, PyByteArray> {
        PyByteArray::new(py, self.0.as_rgba())
    }

    fn png<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        let image = self.0.clone();
        Ok(PyBytes::new(
            py,
            &work::run(py, move || encode(&image, Format::Png))?,
        ))
    }

    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        let image = self.0.clone();
        work::run(py, move || image.save(path))
    }

    fn compare(&self, py: Python<'_>, other: &Self, limits: Limits) -> PyResult<String> {
        let [a, b] = [self, other].map(|picture| picture.0.clone());
        json(&work::run(py, move || {
            Difference::between(&a, &b, tolerance(limits))
        })?)
    }
}

/// At the precision that the files have.
#[pyfunction]
pub fn compare_files(py: Python<'_>, a: PathBuf, b: PathBuf, limits: Limits) -> PyResult<String> {
    let compare = move || Difference::between_files(&Files::on_disk(), a, b, tolerance(limits));
    json(&work::run(py, compare)?)
}
