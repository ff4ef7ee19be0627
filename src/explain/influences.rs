//! Which conventions and mistakes change a pixel: each is taken back in turn.

use glam::Vec3;
use serde::Serialize;
use toml::Table;

use super::Explanation;
use crate::error::{Error, Result};
use crate::keys::Convention;
use crate::mistake;
use crate::scene::Scene;
use crate::settings::assignment_text;

/// A setting without which the pixel would have another value.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Influence {
    /// The setting, as `--set` takes it.
    pub set: String,
    /// The colour that the pixel would have without it, before transfer and clamping.
    pub color_without: [f32; 3],
    /// The levels that it would have.
    pub levels_without: [u8; 3],
}

pub fn of_conventions(
    scene: &Scene,
    explanation: &Explanation,
    explain: impl Fn(&Scene) -> Result<Explanation>,
) -> Result<Vec<Influence>> {
    let mut in_force = Table::try_from(&scene.settings().convention).map_err(Error::new)?;
    in_force.remove("preset");
    let defaults = Table::try_from(Convention::default()).map_err(Error::new)?;
    let mut influences = Vec::new();
    for (name, value) in &in_force {
        if defaults.get(name) != Some(value) {
            let mut others = in_force.clone();
            others.remove(name);
            let mut without = scene.clone();
            without.put("convention", others)?;
            let set = assignment_text(&format!("convention.{name}"), value);
            influences.extend(influence(set, explanation, &explain(&without)?));
        }
    }
    Ok(influences)
}

pub fn of_mistakes(
    scene: &Scene,
    explanation: &Explanation,
    explain: impl Fn(&Scene) -> Result<Explanation>,
) -> Result<Vec<Influence>> {
    let mut influences = Vec::new();
    for mistake in mistake::switched_on(&scene.settings().mistake) {
        let key = format!("mistake.{}", mistake.key);
        let mut without = scene.clone();
        without.put(&key, false)?;
        influences.extend(influence(
            format!("{key}=true"),
            explanation,
            &explain(&without)?,
        ));
    }
    Ok(influences)
}

fn influence(set: String, with: &Explanation, without: &Explanation) -> Option<Influence> {
    let color = Vec3::from(with.color);
    // Another order of the same sums moves the last digits.
    let noise = 2e-5 * color.abs().max_element().max(1.0);
    let differs = !color.abs_diff_eq(without.color.into(), noise)
        || with.levels != without.levels
        || with.rgba != without.rgba;
    differs.then_some(Influence {
        set,
        color_without: without.color,
        levels_without: without.levels,
    })
}
