//! Rendering one task: a still picture, numbered frames or an animation.

use std::path::{Path, PathBuf};

use indicatif::ProgressBar;

use super::tasks::Task;
use super::writer::Output;
use super::{Arguments, frames};
use crate::batch::with_suffix;
use crate::cli::terminal;
use crate::error::{Result, bail};
use crate::vary::{self, Axis};
use crate::{Renderer, Scene, files};

/// The frames of an animated image are all held until it is written.
const MAX_ANIMATED_PIXELS: u64 = 1 << 30;

/// What all the tasks of one command share.
pub struct Worker<'a> {
    arguments: &'a Arguments,
    /// The columns and rows within each picture.
    grid_axes: Vec<Axis>,
    /// What changes from one picture to the next.
    frame_axis: Option<Axis>,
    pub renderer: Renderer,
}

impl<'a> Worker<'a> {
    pub fn new(arguments: &'a Arguments) -> Result<Self> {
        let mut grid_axes = arguments.scene.axes()?;
        let mut frame_axis = frames::axis(arguments)?;
        // A strip is a grid whose columns are the frames.
        if let Some(columns) = frame_axis.take_if(|_| arguments.strip) {
            grid_axes.insert(0, columns);
        }
        if grid_axes.len() > 2 {
            bail!("--strip takes the columns, which leaves room for one --vary");
        }
        Ok(Self {
            arguments,
            grid_axes,
            frame_axis,
            renderer: arguments.scene.renderer(),
        })
    }

    pub fn frames_per_task(&self) -> usize {
        let axis = self.frame_axis.as_ref();
        axis.map_or(1, |axis| axis.values().len())
    }

    /// Numbered frames are written as they come, and leave no output.
    pub fn render(&mut self, task: &Task, progress: &ProgressBar) -> Result<Option<Output>> {
        task.check_target()?;
        let mut scene = self.arguments.scene.describe(task.input.as_deref())?;
        if self.arguments.transparent {
            scene.put("render.background", [0.0; 4])?;
        }
        let output = self.render_frames(&scene, &task.target, progress);
        progress.suspend(|| terminal::warnings(&scene));
        output
    }

    fn render_frames(
        &mut self,
        scene: &Scene,
        target: &Path,
        progress: &ProgressBar,
    ) -> Result<Option<Output>> {
        let frames = vary::variants(scene, self.frame_axis.as_slice())?;
        let is_numbered = self.frame_axis.is_some() && files::extension(target) == "png";
        let mut pictures = Vec::new();
        for (number, frame) in frames.iter().enumerate() {
            let picture = vary::render(&frame.scene, &self.grid_axes, &mut self.renderer)?;
            progress.inc(1);
            if is_numbered {
                let path = numbered(target, number, frames.len());
                Output::new(path, vec![picture], scene, self.arguments).write()?;
            } else if picture.pixels.len() as u64 * frames.len() as u64 > MAX_ANIMATED_PIXELS {
                bail!(
                    "the animation would have more than {MAX_ANIMATED_PIXELS} pixels; write numbered .png files instead"
                );
            } else {
                pictures.push(picture);
            }
        }
        Ok((!is_numbered).then(|| Output::new(target.into(), pictures, scene, self.arguments)))
    }
}

/// `a.png` becomes `a-007.png`, with enough digits for all `count` names to sort in order.
fn numbered(target: &Path, number: usize, count: usize) -> PathBuf {
    let digits = (count - 1).to_string().len().max(3);
    let suffix = format!("-{number:0digits$}.png");
    with_suffix(&target.with_extension(""), &suffix)
}
