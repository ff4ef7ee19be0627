//! The options of every command that loads a scene.

use std::path::Path;

use crate::error::{Error, Result, bail, quoted};
use crate::figure::{Theme, grid};
use crate::scene::canonical_key;
use crate::settings::split_list;
use crate::{Backend, Image, Renderer, Scene};

/// The size of each cell of a grid when nobody has asked for one.
const CELL: [u32; 2] = [480, 480];

#[derive(Debug, Clone, Default, clap::Args)]
#[command(next_help_heading = "Scene options")]
pub struct SceneOptions {
    /// Change a setting, such as material.shininess=80 or light.0.color=[1,0,0]
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// Try several values side by side; given twice, it makes a grid
    #[arg(long, value_name = "KEY=A,B,C")]
    vary: Vec<String>,
    /// flat, flat-vertex, gouraud or phong
    #[arg(long)]
    shading: Option<String>,
    /// lambert, phong, blinn, toon, cook-torrance, ggx, measured or custom
    #[arg(long)]
    reflectance: Option<String>,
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

/// One setting and the values that it takes in turn.
#[derive(Debug, Clone)]
pub struct Axis {
    pub key: String,
    pub values: Vec<String>,
}

impl Axis {
    pub fn labels(&self) -> Vec<String> {
        let name = self.key.rsplit('.').next().unwrap_or_default();
        let label = |value: &String| match Path::new(value).file_name() {
            Some(file) if crate::scene::kind_at(&self.key) == Ok(crate::settings::Kind::File) => {
                file.to_string_lossy().into_owned()
            }
            _ if ["shading", "reflectance", "preset", "view", "engine"].contains(&name) => value.clone(),
            _ => format!("{name} = {value}"),
        };
        self.values.iter().map(label).collect()
    }
}

pub fn split_assignment<'a>(flag: &str, text: &'a str) -> Result<(&'a str, &'a str)> {
    text.split_once('=')
        .ok_or_else(|| Error::new(format!("expected KEY=VALUE, found {}", quoted(text))).at(flag))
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
        self.backend().map_or_else(Renderer::new, Renderer::with_backend)
    }

    /// Reads the input's settings and lays the options over them. No mesh is loaded yet.
    pub fn describe(&self, input: Option<&Path>) -> Result<Scene> {
        let mut scene = input.map_or_else(Scene::welcome, Scene::describe)?;
        if let Some(view) = &self.view {
            scene.set("view", view).map_err(from_flag("--view"))?;
        }
        let mut assignments =
            self.set.iter().map(|text| split_assignment("--set", text)).collect::<Result<Vec<_>>>()?;
        // A preset clears the keys that it sets, so it goes first, and the others win in any order.
        assignments.sort_by_key(|(key, _)| !key.trim().ends_with("preset"));
        assignments
            .into_iter()
            .try_for_each(|(key, value)| scene.set(key, value))
            .map_err(from_flag("--set"))?;
        let Self { shading, reflectance, size, samples, engine, .. } = self;
        for (key, value) in [
            ("shading", shading),
            ("reflectance", reflectance),
            ("size", size),
            ("samples", samples),
            ("engine", engine),
        ] {
            value
                .iter()
                .try_for_each(|value| scene.set(key, value))
                .map_err(from_flag(&format!("--{key}")))?;
        }
        Ok(scene)
    }

    pub fn axes(&self) -> Result<Vec<Axis>> {
        if self.vary.len() > 2 {
            bail!("--vary can be given twice: once for columns and once for rows");
        }
        let axis = |text: &String| {
            let (key, values) = split_assignment("--vary", text)?;
            let values = split_list(values).into_iter().map(str::to_owned).collect();
            Ok(Axis { key: canonical_key(key).map_err(from_flag("--vary"))?, values })
        };
        self.vary.iter().map(axis).collect()
    }

    /// The scene under each combination of the axes' values, row by row, with its label.
    pub fn variants(&self, scene: &Scene, axes: &[Axis]) -> Result<Vec<(String, Scene)>> {
        axes.iter().try_fold(vec![(String::new(), scene.clone())], |so_far, axis| {
            let mut variants = Vec::new();
            for (value, label) in axis.values.iter().zip(axis.labels()) {
                for (earlier, scene) in &so_far {
                    let mut scene = scene.clone();
                    scene.set(&axis.key, value).map_err(from_flag("--vary"))?;
                    self.restore_after_preset(&axis.key, &mut scene)?;
                    variants.push((
                        if earlier.is_empty() { label.clone() } else { format!("{earlier}, {label}") },
                        scene,
                    ));
                }
            }
            Ok(variants)
        })
    }

    /// A varied preset must not undo the material keys that the command line sets.
    fn restore_after_preset(&self, varied: &str, scene: &mut Scene) -> Result<()> {
        let sets = self
            .set
            .iter()
            .filter_map(|text| text.split_once('='))
            .filter(|(key, _)| !key.trim().ends_with("preset"));
        let mut sets = sets.chain(self.reflectance.as_deref().map(|name| ("reflectance", name)));
        let is_material = |key: &str| {
            varied.ends_with("preset") && canonical_key(key).is_ok_and(|key| key.contains("material."))
        };
        sets.try_for_each(|(key, value)| if is_material(key) { scene.set(key, value) } else { Ok(()) })
    }

    /// For the viewer, `--vary` becomes the scene's panels.
    pub fn with_panels(&self, mut scene: Scene) -> Result<Scene> {
        let axes = self.axes()?;
        let Some(columns) = axes.first() else { return Ok(scene) };
        let panel = |((label, _), number): ((String, Scene), usize)| {
            let positions = [number % columns.values.len(), number / columns.values.len()];
            let set = axes
                .iter()
                .zip(positions)
                .map(|(axis, at)| format!("{}={}", axis.key, axis.values[at]))
                .collect();
            crate::scene::keys::Panel { label, set }
        };
        scene.put(
            "panel",
            self.variants(&scene, &axes)?.into_iter().zip(0..).map(panel).collect::<Vec<_>>(),
        )?;
        scene.put("figure.columns", columns.values.len())?;
        Ok(scene)
    }

    /// The scene's picture; with axes, a labelled grid of them.
    pub fn picture(&self, scene: &Scene, axes: &[Axis], renderer: &mut Renderer) -> Result<Image> {
        let Some(columns) = axes.first().map(Axis::labels) else { return renderer.render(scene) };
        let (mut scene, rows) = (scene.clone(), axes.get(1).map(Axis::labels).unwrap_or_default());
        if scene.written("render.size").is_none() {
            scene.put("render.size", CELL)?;
        }
        grid::sheet_size(scene.settings().render.size, [columns.len(), rows.len().max(1)], [0, 0])?;
        let variants = self.variants(&scene, axes)?;
        let pictures =
            variants.iter().map(|(_, scene)| renderer.render(scene)).collect::<Result<Vec<Image>>>()?;
        grid::compose(&pictures, &columns, &rows, &Theme::of(&scene))
    }

    /// Prints a report on the input; with `--vary`, one for each variant, and in JSON a list of them.
    pub fn report<T>(
        &self,
        input: &Path,
        json: bool,
        mut make: impl FnMut(&Scene) -> Result<T>,
    ) -> Result<super::Status>
    where
        T: serde::Serialize + std::fmt::Display,
    {
        #[derive(serde::Serialize)]
        struct Labelled<T> {
            variant: String,
            #[serde(flatten)]
            report: T,
        }
        let scene = self.describe(Some(input))?;
        let variants = self.variants(&scene, &self.axes()?)?.into_iter();
        let reports = variants
            .map(|(variant, scene)| Ok(Labelled { variant, report: make(&scene)? }))
            .collect::<Result<Vec<_>>>();
        super::terminal::warnings(&scene);
        let reports = reports.map_err(|error| error.in_file(input))?;
        match (json, self.vary.is_empty()) {
            (true, true) => super::terminal::print_json(&reports[0].report),
            (true, false) => super::terminal::print_json(&reports),
            (false, true) => super::terminal::print(&reports[0].report),
            (false, false) => reports.iter().try_for_each(|each| {
                super::terminal::print(format_args!(
                    "== {}\n{}",
                    crate::error::printable(&each.variant),
                    each.report
                ))
            }),
        }?;
        Ok(super::Status::Done)
    }
}
