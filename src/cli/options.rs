//! The options of every command that loads a scene.

use std::path::Path;

use super::terminal;
use crate::error::{Error, Result, quoted};
use crate::settings::split_assignment;
use crate::{Backend, Renderer, Scene};

// On clap's types a doc comment becomes help text, so notes for the reader are plain comments.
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
    /// Make each warning an error, so that nothing in a file goes undrawn
    #[arg(long)]
    pub strict: bool,
}

// `Backend`, as it is typed.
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

    /// Prints the scene's warnings. Under `--strict` it is an error to have any.
    pub fn warn(&self, scene: &Scene) -> Result<()> {
        terminal::warnings(scene);
        self.refuse_warnings(scene)
    }

    pub fn refuse_warnings(&self, scene: &Scene) -> Result<()> {
        if !self.strict {
            return Ok(());
        }
        scene.require_no_warnings().map_err(|error| {
            let cause = format!("{}, and --strict allows none", error.cause());
            Error::new(cause).in_file(&scene.input)
        })
    }

    /// Reads the input's settings and lays the options over them. No mesh is loaded yet.
    pub fn describe(&self, input: Option<&Path>) -> Result<Scene> {
        let mut scene = input.map_or_else(Scene::welcome, Scene::describe)?;
        self.apply(&mut scene)?;
        Ok(scene)
    }

    /// Lays the options over a scene, all but `--vary`. Later wins.
    pub fn apply(&self, scene: &mut Scene) -> Result<()> {
        if let Some(view) = &self.view {
            scene.set("view", view).map_err(from_flag("--view"))?;
        }
        self.apply_assignments(scene).map_err(from_flag("--set"))?;
        self.apply_shorthands(scene)
    }

    fn apply_assignments(&self, scene: &mut Scene) -> Result<()> {
        let mut assignments = Vec::new();
        for text in &self.set {
            assignments.push(split_assignment(text)?);
        }
        // A preset clears the keys that it sets, so it goes first, and the others win in any order.
        assignments.sort_by_key(|(key, _)| !is_preset(key));
        for (key, value) in assignments {
            scene.set(key, value)?;
        }
        Ok(())
    }

    fn apply_shorthands(&self, scene: &mut Scene) -> Result<()> {
        for (key, value) in [
            ("shading", &self.shading),
            ("reflectance", &self.reflectance),
            ("size", &self.size),
            ("samples", &self.samples),
            ("engine", &self.engine),
        ] {
            if let Some(value) = value
                && let Err(error) = scene.set(key, value)
            {
                let error = advice(key, value).map_or(error, Error::new);
                return Err(error.in_file(format!("--{key}")));
            }
        }
        Ok(())
    }
}

pub fn is_preset(key: &str) -> bool {
    key.trim().ends_with("preset")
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
