//! Diagnoses pictures of one scene.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use shadelab::Files;
use shadelab::diagnose::Diagnosis;

use crate::pictures::Picture;
use crate::scene::Scene;
use crate::work::{self, json};

/// The JSON, the summary and the whole text; then their picture, the right one and the explanation.
type Found = ([String; 3], [Picture; 3]);

#[pyclass(frozen, module = "shadelab._native")]
pub struct Diagnoser(Arc<shadelab::diagnose::Diagnoser>);

#[pymethods]
impl Diagnoser {
    #[new]
    fn new(py: Python<'_>, scene: &Scene) -> PyResult<Self> {
        let scene = scene.0.clone();
        let diagnoser = work::run(py, move || shadelab::diagnose::Diagnoser::new(&scene))?;
        Ok(Self(Arc::new(diagnoser)))
    }

    fn diagnose(&self, py: Python<'_>, theirs: &Picture) -> PyResult<Found> {
        let diagnoser = self.0.clone();
        let theirs = theirs.0.clone();
        self.found(&work::run(py, move || diagnoser.diagnose(&theirs))?)
    }

    fn diagnose_file(&self, py: Python<'_>, path: PathBuf) -> PyResult<Found> {
        let diagnoser = self.0.clone();
        self.found(&work::run(py, move || {
            diagnoser.diagnose_file(&Files::on_disk(), path)
        })?)
    }
}

impl Diagnoser {
    fn found(&self, diagnosis: &Diagnosis) -> PyResult<Found> {
        let texts = [json(diagnosis)?, diagnosis.summary(), diagnosis.to_string()];
        let pictures = [
            diagnosis.theirs(),
            self.0.reference(),
            diagnosis.explained(),
        ];
        Ok((texts, pictures.map(|picture| Picture::new(picture.clone()))))
    }
}
