//! Rendering one task: a still picture, numbered frames or an animation.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use indicatif::ProgressBar;

use super::tasks::Task;
use super::writer::{Content, Output};
use super::{Arguments, frames, target};
use crate::batch::with_suffix;
use crate::cli::terminal;
use crate::error::{Error, Result, bail};
use crate::output::Format;
use crate::vary::{self, Axis, Variant};
use crate::{Buffer, Image, Renderer, Scene, files};

/// The frames of an animated image are all held until it is written.
const MAX_ANIMATED_PIXELS: u64 = 1 << 30;

/// What all the tasks of one command share.
pub struct Worker<'a> {
    arguments: &'a Arguments,
    /// The columns and rows within each picture.
    grid_axes: Vec<Axis>,
    /// What changes from one picture to the next.
    frame_axis: Option<Axis>,
    /// What the output's format has lost so far. Each is said once.
    losses: BTreeSet<String>,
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
            losses: BTreeSet::new(),
            renderer: arguments.scene.renderer(),
        })
    }

    pub fn frames_per_task(&self) -> usize {
        let axis = self.frame_axis.as_ref();
        axis.map_or(1, |axis| axis.values().len())
    }

    /// Numbered frames are written as they come, and leave no output.
    pub fn render(&mut self, task: &Task, progress: &ProgressBar) -> Result<Option<Output>> {
        let format = target::format_of(&task.target, self.arguments)?;
        if format.holds_floats() && !self.grid_axes.is_empty() {
            let cause = "EXR and PFM hold one picture's numbers, not a labelled grid; write --vary and --strip to a PNG";
            return Err(Error::new(cause).in_file(&task.target));
        }
        let mut scene = self.arguments.scene.describe(task.input.as_deref())?;
        if self.arguments.transparent {
            scene.put("render.background", [0.0; 4])?;
        }
        let output = self.render_frames(&scene, &task.target, format, progress);
        progress.suspend(|| terminal::warnings(&scene));
        output
    }

    fn render_frames(
        &mut self,
        scene: &Scene,
        target: &Path,
        format: Format,
        progress: &ProgressBar,
    ) -> Result<Option<Output>> {
        let frames = vary::variants(scene, self.frame_axis.as_slice())?;
        let output = |target: PathBuf, content: Content| Output {
            target,
            format,
            content,
            sources: scene.cache.sources(),
        };
        let content = if self.frame_axis.is_none() {
            self.still(scene, format, progress)?
        } else if Format::of_still(&files::extension(target)).is_none() {
            self.animation(&frames, format, progress)?
        } else {
            for (number, frame) in frames.iter().enumerate() {
                let content = self.still(&frame.scene, format, progress)?;
                output(numbered(target, number, frames.len()), content).write()?;
            }
            return Ok(None);
        };
        Ok(Some(output(target.into(), content)))
    }

    fn still(&mut self, scene: &Scene, format: Format, progress: &ProgressBar) -> Result<Content> {
        let content = match self.arguments.buffer {
            _ if !format.holds_floats() => Content::Picture(self.picture(scene)?),
            Some(buffer) => Content::Floats(scene.buffer(buffer.into())?),
            None => Content::Floats(self.renderer.render_linear(scene)?),
        };
        progress.inc(1);
        self.arguments.scene.refuse_warnings(scene)?;
        self.warn_of_losses(&content, format, progress)?;
        Ok(content)
    }

    fn animation(
        &mut self,
        frames: &[Variant],
        format: Format,
        progress: &ProgressBar,
    ) -> Result<Content> {
        if !matches!(format, Format::Png | Format::SmallPng | Format::Gif) {
            bail!(
                "{} holds one picture; give -o an extension, and the frames are numbered",
                format.name()
            );
        }
        let mut pictures = Vec::new();
        for frame in frames {
            let picture = self.picture(&frame.scene)?;
            progress.inc(1);
            self.arguments.scene.refuse_warnings(&frame.scene)?;
            if picture.pixels.len() as u64 * frames.len() as u64 > MAX_ANIMATED_PIXELS {
                bail!(
                    "the animation would have more than {MAX_ANIMATED_PIXELS} pixels; write numbered .png files instead"
                );
            }
            pictures.push(picture);
        }
        let content = Content::Animation {
            frames: pictures,
            frames_per_second: self.arguments.fps,
        };
        self.warn_of_losses(&content, format, progress)?;
        Ok(content)
    }

    /// The colour, or the buffer for the eye.
    fn picture(&mut self, scene: &Scene) -> Result<Image> {
        match self.arguments.buffer.map(Buffer::from) {
            Some(buffer) => Ok(buffer.picture(&scene.buffer(buffer)?)),
            None => vary::render(scene, &self.grid_axes, &mut self.renderer),
        }
    }

    fn warn_of_losses(
        &mut self,
        content: &Content,
        format: Format,
        progress: &ProgressBar,
    ) -> Result<()> {
        for loss in content.losses(format) {
            if self.arguments.scene.strict {
                bail!("--strict: {loss}");
            }
            if self.losses.insert(loss.clone()) {
                progress.suspend(|| terminal::warn(loss));
            }
        }
        Ok(())
    }
}

/// `a.png` becomes `a-007.png`, with enough digits for all `count` names to sort in order.
fn numbered(target: &Path, number: usize, count: usize) -> PathBuf {
    let digits = (count - 1).to_string().len().max(3);
    let suffix = format!("-{number:0digits$}.{}", files::extension(target));
    with_suffix(&target.with_extension(""), &suffix)
}
