//! `--vary`: one scene under several values of a setting, as a grid, as panels or as reports.

use std::path::Path;

use glam::UVec2;

use super::options::{SceneOptions, from_flag};
use super::{Status, terminal};
use crate::error::{Result, bail, printable};
use crate::figure::{Grid, Theme};
use crate::keys::Panel;
use crate::scene::WORDS;
use crate::scene::{canonical_key, kind_at};
use crate::settings::{Kind, split_assignment, split_list};
use crate::{Image, Renderer, Scene};

/// The size of each cell of a grid when nobody has asked for one.
const CELL: [u32; 2] = [480, 480];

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
            Some(file) if kind_at(&self.key) == Ok(Kind::File) => {
                file.to_string_lossy().into_owned()
            }
            _ if ["shading", "reflectance", "preset", "view", "engine"].contains(&name) => {
                value.clone()
            }
            _ => format!("{name} = {value}"),
        };
        self.values.iter().map(label).collect()
    }
}

impl SceneOptions {
    pub fn axes(&self) -> Result<Vec<Axis>> {
        if self.vary.len() > 2 {
            bail!("--vary can be given twice: once for columns and once for rows");
        }
        let axis = |text: &String| {
            let (key, values) = split_assignment(text).map_err(from_flag("--vary"))?;
            let values = split_list(values).into_iter().map(str::to_owned).collect();
            Ok(Axis {
                key: canonical_key(key).map_err(from_flag("--vary"))?,
                values,
            })
        };
        self.vary.iter().map(axis).collect()
    }

    /// The scene under each combination of the axes' values, row by row, with its label.
    pub fn variants(&self, scene: &Scene, axes: &[Axis]) -> Result<Vec<(String, Scene)>> {
        axes.iter()
            .try_fold(vec![(String::new(), scene.clone())], |so_far, axis| {
                let mut variants = Vec::new();
                for (value, label) in axis.values.iter().zip(axis.labels()) {
                    for (earlier, scene) in &so_far {
                        let mut scene = scene.clone();
                        scene.set(&axis.key, value).map_err(from_flag("--vary"))?;
                        self.restore_after_preset(&axis.key, &mut scene)?;
                        variants.push((
                            if earlier.is_empty() {
                                label.clone()
                            } else {
                                format!("{earlier}, {label}")
                            },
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
        let mut sets = sets.chain(
            self.reflectance
                .as_deref()
                .map(|name| ("reflectance", name)),
        );
        let is_material = |key: &str| {
            varied.ends_with("preset")
                && canonical_key(key).is_ok_and(|key| key.contains("material."))
        };
        sets.try_for_each(|(key, value)| {
            if is_material(key) {
                scene.set(key, value)
            } else {
                Ok(())
            }
        })
    }

    /// For the viewer, `--vary` becomes the scene's panels.
    pub fn with_panels(&self, mut scene: Scene) -> Result<Scene> {
        let axes = self.axes()?;
        let Some(columns) = axes.first() else {
            return Ok(scene);
        };
        let panel = |((label, _), number): ((String, Scene), usize)| {
            let positions = [number % columns.values.len(), number / columns.values.len()];
            let set = axes
                .iter()
                .zip(positions)
                .map(|(axis, at)| format!("{}={}", axis.key, axis.values[at]))
                .collect();
            Panel { label, set }
        };
        scene.put(
            "panel",
            self.variants(&scene, &axes)?
                .into_iter()
                .zip(0..)
                .map(panel)
                .collect::<Vec<_>>(),
        )?;
        scene.put("figure.columns", columns.values.len())?;
        Ok(scene)
    }

    /// The labelled grid of one or two axes, and the scene in each of its cells.
    pub fn grid(&self, scene: &Scene, axes: &[Axis]) -> Result<(Grid, Vec<(String, Scene)>)> {
        let (mut scene, mut words) = (scene.clone(), Default::default());
        if scene.written("render.size").is_none() {
            scene.put("render.size", CELL)?;
        }
        if axes.iter().all(|axis| !WORDS.contains(&axis.key.as_str())) {
            words = scene.settings().figure.clone();
            scene.drop_words()?;
        }
        let labels = |axis: usize| axes.get(axis).map(Axis::labels).unwrap_or_default();
        let grid = |cell: UVec2| Grid::new(cell, labels(0), labels(1), &words);
        let size = |scene: &Scene| UVec2::from(scene.settings().render.size);
        // An impossible grid is refused before a scene is made for each of its cells.
        grid(size(&scene))?;
        let cells = self.variants(&scene, axes)?;
        Ok((
            grid(
                cells
                    .iter()
                    .map(|cell| size(&cell.1))
                    .fold(UVec2::ONE, UVec2::max),
            )?,
            cells,
        ))
    }

    /// The scene's picture; with axes, a labelled grid of them.
    pub fn picture(&self, scene: &Scene, axes: &[Axis], renderer: &mut Renderer) -> Result<Image> {
        if axes.is_empty() {
            return renderer.render(scene);
        }
        let (grid, cells) = self.grid(scene, axes)?;
        let pictures = cells
            .iter()
            .map(|(_, scene)| renderer.render(scene))
            .collect::<Result<Vec<Image>>>()?;
        Ok(grid.draw(&pictures, &Theme::of(scene)))
    }

    /// Prints a report on the input; with `--vary`, one for each variant, and in JSON a list of them.
    pub fn report<T>(
        &self,
        input: &Path,
        json: bool,
        mut make: impl FnMut(&Scene) -> Result<T>,
    ) -> Result<Status>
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
            .map(|(variant, scene)| {
                Ok(Labelled {
                    variant,
                    report: make(&scene)?,
                })
            })
            .collect::<Result<Vec<_>>>();
        terminal::warnings(&scene);
        let reports = reports.map_err(|error| error.in_file(input))?;
        match (json, self.vary.is_empty()) {
            (true, true) => terminal::print_json(&reports[0].report),
            (true, false) => terminal::print_json(&reports),
            (false, true) => terminal::print(&reports[0].report),
            (false, false) => reports.iter().try_for_each(|each| {
                terminal::print(format_args!(
                    "== {}\n{}",
                    printable(&each.variant),
                    each.report
                ))
            }),
        }?;
        Ok(Status::Done)
    }
}
