//! `--vary`: reading it, and printing a result for each variant.

use std::fmt::Display;
use std::path::Path;

use super::options::{SceneOptions, from_flag, is_preset};
use super::{Status, terminal};
use crate::Scene;
use crate::error::{Result, bail, printable};
use crate::scene::canonical_key;
use crate::settings::{split_assignment, split_list};
use crate::vary::{self, Axis, Labelled};

impl SceneOptions {
    /// The columns, then the rows.
    pub fn axes(&self) -> Result<Vec<Axis>> {
        if self.vary.len() > 2 {
            bail!("--vary can be given twice: once for columns and once for rows");
        }
        let mut axes = Vec::new();
        for text in &self.vary {
            let axis = self.parse_axis(text).map_err(from_flag("--vary"))?;
            axes.push(axis.named_in_errors("--vary"));
        }
        Ok(axes)
    }

    /// Reads `KEY=A,B,C`.
    fn parse_axis(&self, text: &str) -> Result<Axis> {
        let (key, values) = split_assignment(text)?;
        let mut axis = Axis::new(key, split_list(values))?;
        // A varied preset must not undo the material keys that the command line sets.
        if is_preset(axis.key()) {
            for (key, value) in self.material_assignments() {
                axis = axis.then_set(key, value);
            }
        }
        Ok(axis)
    }

    /// Each key of a material that the options set, but for presets, with its value.
    fn material_assignments(&self) -> Vec<(&str, &str)> {
        let mut assignments = Vec::new();
        for (key, value) in self.set.iter().filter_map(|text| text.split_once('=')) {
            let is_material = canonical_key(key).is_ok_and(|key| key.contains("material."));
            if is_material && !is_preset(key) {
                assignments.push((key, value));
            }
        }
        if let Some(name) = &self.reflectance {
            assignments.push(("reflectance", name));
        }
        assignments
    }

    /// Prints what `ask` says of the input; with `--vary`, of each variant, and in JSON as a list.
    pub fn report<T: serde::Serialize + Display>(
        &self,
        input: &Path,
        json: bool,
        ask: impl FnMut(&Scene) -> Result<T>,
    ) -> Result<Status> {
        let scene = self.describe(Some(input))?;
        let results = vary::ask_each(&scene, &self.axes()?, ask);
        terminal::warnings(&scene);
        let results = results.map_err(|error| error.in_file(input))?;
        if self.vary.is_empty() {
            terminal::print_result(&results[0].result, json)?;
        } else if json {
            terminal::print_json(&results)?;
        } else {
            for Labelled { variant, result } in &results {
                terminal::print(format_args!("== {}\n{result}", printable(variant)))?;
            }
        }
        // The result is printed all the same, since it tells what the warnings are about.
        self.refuse_warnings(&scene)?;
        Ok(Status::Done)
    }
}
