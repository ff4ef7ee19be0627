//! The options of every command that loads a scene.

use std::path::Path;

use crate::error::{Error, Result, quoted};
use crate::settings::split_assignment;
use crate::{Backend, Renderer, Scene};

#[derive(Debug, Clone, Default, clap::Args)]
#[command(next_help_heading = "Scene options")]
pub struct SceneOptions {
    /// Change a setting, such as material.shininess=80 or light.0.color=[1,0,0]
    #[arg(long, value_name = "KEY=VALUE")]
    pub set: Vec<String>,
    /// Try several values side by side; given twice, it makes a grid
    #[arg(long, value_name = "KEY=A,B,C")]
    pub vary: Vec<String>,
    /// flat, flat-vertex, gouraud or phong
    #[arg(long)]
    shading: Option<String>,
    /// lambert, phong, blinn, toon, cook-torrance, ggx, measured or custom
    #[arg(long)]
    pub reflectance: Option<String>,
    /// The image's size; with --vary, each cell's
    #[arg(long, value_name = "WxH")]
    size: Option<String>,
    /// 1 turns anti-aliasing off
    #[arg(long, value_name = "N")]
    samples: Option<String>,
    /// three-quarter, front, back, left, right, top or bottom
    #[arg(long)]
    view: Option<String>,
    /// auto, gpu or scanline
    #[arg(long)]
    engine: Option<String>,
    /// The graphics API to render through
    #[arg(long, ignore_case = true)]
    backend: Option<BackendName>,
}

#[derive(Debug, Clone, Copy, clap::ValueEnum)]
enum BackendName {
    Vulkan,
    Metal,
    Dx12,
    Gl,
}

/// An error in an option belongs to no file.
pub fn from_flag(flag: &str) -> impl Fn(Error) -> Error {
    move |error| error.in_file(flag)
}

impl SceneOptions {
    pub fn backend(&self) -> Option<Backend> {
        self.backend.map(|name| match name {
            BackendName::Vulkan => Backend::Vulkan,
            BackendName::Metal => Backend::Metal,
            BackendName::Dx12 => Backend::Dx12,
            BackendName::Gl => Backend::Gl,
        })
    }

    pub fn renderer(&self) -> Renderer {
        self.backend()
            .map_or_else(Renderer::new, Renderer::with_backend)
    }

    /// Reads the input's settings and lays the options over them. No mesh is loaded yet.
    pub fn describe(&self, input: Option<&Path>) -> Result<Scene> {
        let mut scene = input.map_or_else(Scene::welcome, Scene::describe)?;
        if let Some(view) = &self.view {
            scene.set("view", view).map_err(from_flag("--view"))?;
        }
        let mut assignments = self
            .set
            .iter()
            .map(|text| split_assignment(text))
            .collect::<Result<Vec<_>>>()
            .map_err(from_flag("--set"))?;
        // A preset clears the keys that it sets, so it goes first, and the others win in any order.
        assignments.sort_by_key(|(key, _)| !key.trim().ends_with("preset"));
        assignments
            .into_iter()
            .try_for_each(|(key, value)| scene.set(key, value))
            .map_err(from_flag("--set"))?;
        let Self {
            shading,
            reflectance,
            size,
            samples,
            engine,
            ..
        } = self;
        for (key, value) in [
            ("shading", shading),
            ("reflectance", reflectance),
            ("size", size),
            ("samples", samples),
            ("engine", engine),
        ] {
            let Some(value) = value else { continue };
            let advised = |error: Error| advice(key, value).map_or(error, Error::new);
            scene
                .set(key, value)
                .map_err(advised)
                .map_err(from_flag(&format!("--{key}")))?;
        }
        Ok(scene)
    }
}

/// For a refused value that another option would have taken.
fn advice(key: &str, value: &str) -> Option<String> {
    let is_valid = |key: &str, value: &str| {
        Scene::welcome().is_ok_and(|mut scene| scene.set(key, value).is_ok())
    };
    if key == "shading" && is_valid("reflectance", value) {
        return Some(format!(
            "{} is a reflectance, not a shading: use --reflectance {value}",
            quoted(value)
        ));
    }
    let is_list = value.split(',').all(|one| is_valid(key, one));
    is_list
        .then(|| format!("it takes one value; for several side by side, use --vary {key}={value}"))
}
