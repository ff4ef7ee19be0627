//! A scene that never changes: each change gives a new one, which shares the loaded files.

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::PyBytes;
use shadelab::{Buffer, Files};

use crate::numbers::Numbers;
use crate::pictures::Picture;
use crate::work::{self, Error, json, raised};

#[pyclass(frozen, module = "shadelab._native")]
pub struct Scene(pub shadelab::Scene);

#[pymethods]
impl Scene {
    #[staticmethod]
    fn open(py: Python<'_>, input: PathBuf) -> PyResult<Self> {
        work::run(py, move || shadelab::Scene::open(input)).map(Self)
    }

    #[staticmethod]
    fn from_toml(py: Python<'_>, text: String, folder: PathBuf) -> PyResult<Self> {
        work::run(py, move || shadelab::Scene::from_toml(&text, folder)).map(Self)
    }

    #[staticmethod]
    fn from_mesh_file(py: Python<'_>, name: String, contents: &[u8]) -> PyResult<Self> {
        let files = Files::in_memory([(&name, contents)]).over(&Files::on_disk());
        work::run(py, move || shadelab::Scene::open_in(&files, name)).map(Self)
    }

    #[staticmethod]
    fn unpack(py: Python<'_>, packed: &[u8]) -> PyResult<Self> {
        let packed = packed.to_vec();
        work::run(py, move || {
            shadelab::Scene::unpack(&packed, &Files::on_disk())
        })
        .map(Self)
    }

    fn pack<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        Ok(PyBytes::new(py, &self.ask(py, shadelab::Scene::pack)?))
    }

    fn with_text(&self, key: &str, text: &str) -> PyResult<Self> {
        self.changed(|scene| scene.set(key, text))
    }

    fn with_json(&self, key: &str, text: &str) -> PyResult<Self> {
        let value: serde_json::Value = serde_json::from_str(text)
            .map_err(|error| Error::new_err(format!("{key}: {error}")))?;
        self.changed(|scene| scene.set_value(key, value))
    }

    fn without(&self, key: &str) -> PyResult<Self> {
        self.changed(|scene| scene.reset(key))
    }

    fn get(&self, py: Python<'_>, key: String) -> PyResult<String> {
        json(&self.ask(py, move |scene| scene.get(&key))?)
    }

    fn render(&self, py: Python<'_>) -> PyResult<Picture> {
        let scene = self.0.clone();
        work::render(py, move |renderer| renderer.render(&scene)).map(Picture::new)
    }

    fn buffer(&self, py: Python<'_>, name: &str) -> PyResult<Numbers> {
        let buffer = match name {
            "color" => None,
            "depth" => Some(Buffer::Depth),
            "normal" => Some(Buffer::Normal),
            "position" => Some(Buffer::Position),
            "face" => Some(Buffer::Face),
            _ => {
                let known = "color, depth, normal, position or face";
                return Err(Error::new_err(format!(
                    "name: expected {known}, found {name:?}"
                )));
            }
        };
        let scene = self.0.clone();
        let numbers = work::render(py, move |renderer| match buffer {
            Some(buffer) => scene.buffer(buffer),
            None => renderer.render_linear(&scene),
        })?;
        Ok(Numbers::new(numbers))
    }

    fn probe(&self, py: Python<'_>, x: u32, y: u32) -> PyResult<String> {
        json(&self.ask(py, move |scene| scene.explain(x, y))?)
    }

    fn info(&self, py: Python<'_>) -> PyResult<String> {
        json(&self.ask(py, shadelab::Scene::info)?)
    }

    fn to_toml(&self) -> PyResult<String> {
        self.0.to_toml().map_err(raised)
    }

    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        self.ask(py, move |scene| scene.save(path))
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings()
    }
}

impl Scene {
    fn changed(
        &self,
        change: impl FnOnce(&mut shadelab::Scene) -> shadelab::Result<()>,
    ) -> PyResult<Self> {
        let mut scene = self.0.clone();
        change(&mut scene).map_err(raised)?;
        Ok(Self(scene))
    }

    fn ask<T: Send + 'static>(
        &self,
        py: Python<'_>,
        question: impl FnOnce(&shadelab::Scene) -> shadelab::Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let scene = self.0.clone();
        work::run(py, move || question(&scene))
    }
}
