//! One setting and the values that it takes in turn.

use std::path::Path;

use crate::error::{Error, Result, bail};
use crate::numbers::short;
use crate::scene::{Scene, canonical_key, kind_at};
use crate::settings::Kind;

/// The most frames that a sweep or a turntable may have.
pub(crate) const MAX_FRAMES: u32 = 10_000;

/// One setting and the values that it takes in turn: the columns or rows of a grid, or the frames
/// of an animation.
#[derive(Debug, Clone, PartialEq)]
pub struct Axis {
    key: String,
    values: Vec<String>,
    /// Keys and their values, set after each value of the axis.
    afterwards: Vec<(String, String)>,
    is_turntable: bool,
    /// What the error for a refused value names in place of a file.
    origin: Option<&'static str>,
}

impl Axis {
    /// The key and the values are as for [`Scene::set`]. A value is checked when a scene takes it.
    pub fn new(key: &str, values: impl IntoIterator<Item = impl ToString>) -> Result<Self> {
        let key = canonical_key(key)?;
        let values: Vec<String> = values.into_iter().map(|value| value.to_string()).collect();
        if values.is_empty() {
            return Err(Error::new("there is no value to try").at(key));
        }
        Ok(Self {
            key,
            values,
            afterwards: Vec::new(),
            is_turntable: false,
            origin: None,
        })
    }

    /// `count` numbers in even steps, with `from` the first and `to` the last.
    pub fn sweep(key: &str, from: f64, to: f64, count: u32) -> Result<Self> {
        if !(2..=MAX_FRAMES).contains(&count) {
            bail!("a sweep has from 2 to {MAX_FRAMES} frames, not {count}");
        }
        let step = (to - from) / f64::from(count - 1);
        Self::in_steps(&canonical_key(key)?, from, step, count)
    }

    /// `count` views of one turn around the scene. Unless the scene says how to fit the camera, it is
    /// fitted to a sphere, so that it keeps its distance.
    pub fn turntable(count: u32) -> Result<Self> {
        if !(1..=MAX_FRAMES).contains(&count) {
            bail!("a turntable has from 1 to {MAX_FRAMES} frames, not {count}");
        }
        let mut axis = Self::in_steps("camera.orbit", 0.0, 360.0 / f64::from(count), count)?;
        axis.is_turntable = true;
        Ok(axis)
    }

    fn in_steps(key: &str, from: f64, step: f64, count: u32) -> Result<Self> {
        let decimals = match kind_at(key) {
            Ok(Kind::Whole(_)) => 0,
            // Four, and one more for each zero that the step has after its point.
            _ => 4 + (-step.abs().log10()).clamp(0.0, 12.0) as usize,
        };
        let value = |frame: u32| short(from + step * f64::from(frame), decimals);
        Self::new(key, (0..count).map(value))
    }

    /// Sets this too, after each value. A preset clears the keys that it has; this keeps one of them
    /// the same along an axis of presets.
    #[must_use]
    pub fn then_set(mut self, key: &str, value: &str) -> Self {
        self.afterwards.push((key.to_owned(), value.to_owned()));
        self
    }

    /// The key in full, such as `render.shading`.
    pub fn key(&self) -> &str {
        &self.key
    }

    /// The values, as text. There is at least one.
    pub fn values(&self) -> &[String] {
        &self.values
    }

    /// Makes the error for a refused value name where the value came from.
    pub(crate) fn named_in_errors(mut self, origin: &'static str) -> Self {
        self.origin = Some(origin);
        self
    }

    /// A heading for each value.
    pub(super) fn labels(&self) -> Vec<String> {
        self.values.iter().map(|value| self.label(value)).collect()
    }

    pub(super) fn label(&self, value: &str) -> String {
        const SELF_EXPLAINING: [&str; 5] = ["shading", "reflectance", "preset", "view", "engine"];
        let name = self.key.rsplit('.').next().unwrap_or_default();
        if kind_at(&self.key) == Ok(Kind::File)
            && let Some(file) = Path::new(value).file_name()
        {
            file.to_string_lossy().into_owned()
        } else if SELF_EXPLAINING.contains(&name) {
            value.to_owned()
        } else {
            format!("{name} = {value}")
        }
    }

    /// Gives the scene one of the values.
    pub(super) fn apply(&self, value: &str, scene: &mut Scene) -> Result<()> {
        if self.is_turntable && scene.written("camera.fit").is_none() {
            scene.put("camera.fit", "sphere")?;
        }
        let with_origin = |error: Error| match self.origin {
            Some(origin) => error.in_file(origin),
            None => error,
        };
        scene.set(&self.key, value).map_err(with_origin)?;
        for (key, value) in &self.afterwards {
            scene.set(key, value)?;
        }
        Ok(())
    }
}
