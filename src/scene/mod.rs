//! A scene: its settings, how they are read and changed, and how they resolve into a [`Frame`](crate::frame::Frame).

mod assignment;
mod builtin;
mod consistency;
mod document;
mod edit;
mod in_force;
pub mod lessons;
mod pack;
mod placement;
mod resolve;
mod root;
mod save;
mod staging;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use glam::DVec3;
use toml::Value;

pub use assignment::{canonical_key, kind_at};
pub use root::{CAPTION_KEYS, KIND, Settings};

use crate::error::{Error, Result};
use crate::files::{self, Cache, Files, SceneText, compressed};
use crate::import::Model;
use crate::mesh::{Faces, MeshBuilder};
use crate::settings::split_assignment;

/// Meshes, materials, lights, a camera and every other setting of one picture.
///
/// A clone is cheap and shares the loaded files.
///
/// ```
/// let mut scene = shadelab::Scene::open("builtin:torus")?;
/// scene.set("render.shading", "gouraud")?;
/// scene.set("material.diffuse", "[0.8, 0.1, 0.1]")?;
/// assert!(scene.set("material.shinyness", "80").unwrap_err().to_string().contains("shininess"));
/// # Ok::<(), shadelab::Error>(())
/// ```
#[derive(Clone)]
pub struct Scene {
    /// The input as it was given, for messages.
    pub(crate) input: PathBuf,
    /// What the user wrote, checked and with its files found. Keys left out are absent here too.
    document: Value,
    /// The same, typed and with defaults.
    settings: Settings,
    pub(crate) cache: Arc<Cache>,
}

impl Scene {
    /// Loads a mesh file, a scene file, `builtin:NAME` or `lesson:NAME`, with the files that it names.
    /// A BRDF file (`.wgsl`, `.bsdf` or `.binary`) is shown on a sphere.
    pub fn open(input: impl AsRef<Path>) -> Result<Self> {
        Self::open_in(&Files::on_disk(), input)
    }

    /// [`Self::open`], among `files`. Files that later settings name are found there too.
    pub fn open_in(files: &Files, input: impl AsRef<Path>) -> Result<Self> {
        Self::describe_in(files, input.as_ref())?.loaded()
    }

    /// Loads a scene from the text of a scene file. Paths in it are relative to `folder`.
    pub fn from_toml(text: &str, folder: impl AsRef<Path>) -> Result<Self> {
        Self::parse(&Files::on_disk(), text, folder.as_ref(), Path::new("scene"))?.loaded()
    }

    /// A scene of one mesh, framed and lit as a mesh file would be. Triangles wind counter-clockwise
    /// and index `positions` from 0.
    ///
    /// ```
    /// let scene = shadelab::Scene::from_triangles(&[[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]], &[[0, 1, 2]])?;
    /// # Ok::<(), shadelab::Error>(())
    /// ```
    pub fn from_triangles(positions: &[[f64; 3]], triangles: &[[u32; 3]]) -> Result<Self> {
        const NAME: &str = "mesh in memory";
        let positions = positions.iter().copied().map(DVec3::from).collect();
        let mesh = MeshBuilder {
            positions,
            faces: Faces::triangles(triangles.concat()),
            ..MeshBuilder::default()
        }
        .build()?;
        // A file's reader leaves such faces out. A program can mend its own numbers.
        if let Some(lost) = &mesh.lost_faces {
            return Err(Error::new("a position is not a finite number").at(&lost.place));
        }
        let scene = Self::of_mesh(&Files::on_disk(), NAME, Path::new(NAME))?;
        scene
            .cache
            .get(NAME, || Ok(Model::of_one(mesh, Vec::new())))?;
        Ok(scene)
    }

    /// What was wrong with the files but did not stop them from loading, such as a missing texture.
    pub fn warnings(&self) -> Vec<String> {
        self.cache.warnings().iter().map(Error::to_string).collect()
    }

    /// An error if there are [`Self::warnings`], as under `--strict`. Some warnings come only with
    /// a picture, so call it after rendering.
    pub fn require_no_warnings(&self) -> Result<()> {
        let cause = match self.cache.warnings().len() {
            0 => return Ok(()),
            1 => "there is a warning".to_owned(),
            count => format!("there are {count} warnings"),
        };
        Err(Error::new(cause).in_file(&self.input))
    }

    /// Reads the settings of an input, leaving its meshes for when they are first needed.
    pub(crate) fn describe(input: &Path) -> Result<Self> {
        Self::describe_in(&Files::on_disk(), input)
    }

    pub(crate) fn describe_in(files: &Files, input: &Path) -> Result<Self> {
        let name = input.to_string_lossy();
        if let Some(lesson) = name.strip_prefix("lesson:") {
            return Self::parse(files, lessons::text(lesson)?, Path::new(""), input);
        }
        if name.starts_with("builtin:") {
            return Self::of_mesh(files, &name, input);
        }
        // What a pipe names is relative to the current folder, and not to /dev.
        let input = if files::is_standard_input(input) {
            Path::new("-")
        } else {
            input
        };
        let name = input.to_string_lossy();
        let files = &files.with_input(input)?;
        if !files.exists(input) && !builtin::advice(&name).is_empty() {
            return Err(
                Error::new(format!("no such file{}", builtin::advice(&name))).in_file(input),
            );
        }
        files.require_regular(input)?;
        if let Some(key) = material_key_for(input) {
            let mut scene = Self::of_mesh(files, "builtin:sphere:64", input)?;
            return scene.put(key, name).map(|()| scene);
        }
        if files::extension(&compressed::unpacked_name(input)) == "toml"
            || document::is_scene_file(files, input)
        {
            return Self::of_scene_file(files, input);
        }
        let scene = Self::of_mesh(files, &name, input)?;
        // Settings hold text, so a name that is not Unicode is loaded now, while it is still exact.
        if input.to_str().is_none() {
            scene
                .cache
                .get(&name, || Model::read(input, &scene.cache))?;
        }
        Ok(scene)
    }

    fn of_scene_file(files: &Files, input: &Path) -> Result<Self> {
        let in_input = |error: Error| error.in_file(input);
        let bytes = compressed::gunzip(files.read(input)?).map_err(in_input)?;
        if !bytes.is_empty() {
            files::refuse_impostor(&bytes).map_err(in_input)?;
        }
        let SceneText { text, warning } = SceneText::decode(&bytes).map_err(in_input)?;
        let folder = input.parent().unwrap_or(Path::new(""));
        let scene = Self::parse(files, &text, folder, input)?;
        scene.cache.depend_on(input);
        if let Some(warning) = warning {
            scene.cache.warn(in_input(warning));
        }
        Ok(scene)
    }

    /// The scene that is shown when there is no input.
    pub(crate) fn welcome() -> Result<Self> {
        Self::welcome_in(&Files::on_disk())
    }

    pub(crate) fn welcome_in(files: &Files) -> Result<Self> {
        Self::parse(
            files,
            include_str!("../../assets/welcome.toml"),
            Path::new(""),
            Path::new("welcome"),
        )
    }

    fn of_mesh(files: &Files, mesh: &str, input: &Path) -> Result<Self> {
        Self::new(files, toml::toml! { [[object]] mesh = mesh }.into(), input)
    }

    fn parse(files: &Files, text: &str, folder: &Path, input: &Path) -> Result<Self> {
        let document =
            document::parse(text, files, folder).map_err(|error| error.in_file(input))?;
        Self::new(files, document, input)
    }

    fn new(files: &Files, document: Value, input: &Path) -> Result<Self> {
        let settings = document::settings(&document).map_err(|fault| fault.error.in_file(input))?;
        Ok(Self {
            input: input.to_owned(),
            document,
            settings,
            cache: Arc::new(Cache::new(files.clone())),
        })
    }

    fn loaded(self) -> Result<Self> {
        self.frame().map(|_| self)
    }

    pub(crate) fn settings(&self) -> &Settings {
        &self.settings
    }

    /// The input's file name, or its `builtin:` or `lesson:` name.
    pub(crate) fn name(&self) -> String {
        files::name(&self.input)
    }

    /// Each panel's label and scene. A scene without panels is its own only one.
    pub(crate) fn panels(&self) -> Result<Vec<(String, Self)>> {
        if self.settings.panel.is_empty() {
            return Ok(vec![(String::new(), self.clone())]);
        }
        let mut panels = Vec::new();
        for (number, panel) in self.settings.panel.iter().enumerate() {
            let in_panel = |error: Error| {
                Error::new(error)
                    .at(format_args!("panel {number}"))
                    .in_file(&self.input)
            };
            let mut scene = self.clone();
            for text in &panel.set {
                let (key, value) = split_assignment(text).map_err(in_panel)?;
                scene.set(key, value).map_err(in_panel)?;
            }
            panels.push((panel.label.clone(), scene));
        }
        Ok(panels)
    }
}

/// The setting that takes a file of this kind, if it is a BRDF.
pub fn material_key_for(file: &Path) -> Option<&'static str> {
    match files::extension(file).as_str() {
        "wgsl" => Some("material.shader"),
        "bsdf" | "binary" => Some("material.measured"),
        _ => None,
    }
}

impl std::fmt::Debug for Scene {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_tuple("Scene").field(&self.input).finish()
    }
}
