//! `shadelab render`

use std::collections::BTreeSet;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use indicatif::ProgressBar;

use super::batch::{self, Shard, with_suffix};
use super::options::{SceneOptions, from_flag};
use super::vary::Axis;
use super::{Status, output, terminal};
use crate::error::{Error, Result, bail, quoted};
use crate::image::encode::{self, Effort};
use crate::scene::{canonical_key, kind_at};
use crate::settings::{Kind, split_assignment};
use crate::{Image, Renderer, Scene, files};

const MAX_FRAMES: u32 = 10_000;
/// The frames of an animated image are all held until it is written.
const MAX_ANIMATED_PIXELS: u64 = 1 << 30;

/// Render to PNG, with no display
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  shadelab render model.obj -o model.png
  shadelab render model.obj --vary shading=flat,gouraud,phong -o strip.png
  shadelab render model.obj --turntable 36 --size 400x400 -o spin.gif
  shadelab render builtin:apple --set preset=ripening --sweep time=0:1:5 --strip -o ripening.png
  shadelab render models/ -o pictures/")]
pub struct Arguments {
    /// Mesh files, scene files, folders of them, builtin:NAME or lesson:NAME
    #[arg(value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// A .png file, a folder ending in /, or - for standard output; for frames also .gif or .apng
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Make the background transparent
    #[arg(long)]
    transparent: bool,
    /// Render N frames of one turn around the scene
    #[arg(long, value_name = "N", group = "frames", value_parser = clap::value_parser!(u32).range(1..=i64::from(MAX_FRAMES)))]
    turntable: Option<u32>,
    /// Render N frames while a number goes from FROM to TO
    #[arg(long, value_name = "KEY=FROM:TO:N", group = "frames")]
    sweep: Option<String>,
    /// Put the frames side by side in one labelled image
    #[arg(long, requires = "frames")]
    strip: bool,
    /// Frames a second in an animated image
    #[arg(long, default_value_t = 20, value_parser = clap::value_parser!(u16).range(1..=100))]
    fps: u16,
    /// Take longer, for a smaller PNG
    #[arg(long)]
    compress: bool,
    /// Render only the Kth of N shares of the inputs
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
    #[command(flatten)]
    scene: SceneOptions,
}

struct Run<'a> {
    arguments: &'a Arguments,
    axes: Vec<Axis>,
    frames: Option<Axis>,
    renderer: Renderer,
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    let Arguments { inputs, output, .. } = arguments;
    let (mut axes, mut frames) = (arguments.scene.axes()?, frames(arguments)?);
    axes.splice(..0, frames.take_if(|_| arguments.strip));
    if axes.len() > 2 {
        bail!("--strip takes the columns, which leaves room for one --vary");
    }
    let mut run = Run {
        arguments,
        axes,
        frames,
        renderer: arguments.scene.renderer(),
    };
    let is_folder = output.is_dir() || output.to_string_lossy().ends_with(std::path::is_separator);
    let is_batch =
        inputs.len() > 1 || inputs.iter().any(|input| input.is_dir()) || arguments.shard.is_some();
    if is_batch && !is_folder && (output.extension().is_some() || output == "-") {
        return Err(Error::new("several inputs need a folder: -o DIR/").in_file(output));
    }

    let jobs = batch::jobs(inputs, &batch::INPUTS, arguments.shard)?.into_iter();
    let target = |name: &Path| {
        if is_folder || is_batch {
            output.join(with_suffix(name, ".png"))
        } else {
            output.clone()
        }
    };
    let mut jobs: Vec<_> = jobs
        .map(|job| (Some(job.input), target(&job.name)))
        .collect();
    jobs.extend(
        inputs
            .is_empty()
            .then(|| (None, target(Path::new("shadelab")))),
    );

    run.renderer.expected_frames =
        jobs.len() * run.frames.as_ref().map_or(1, |frames| frames.values.len());
    let progress = terminal::progress(run.renderer.expected_frames);
    let finish = |output: Result<Option<Output>>| {
        let saved =
            output.and_then(|output| output.map_or(Ok(()), |output| output.save(arguments)));
        usize::from(
            saved
                .map_err(|error| progress.suspend(|| terminal::error(&error)))
                .is_err(),
        )
    };
    // Each output is encoded and written while the next is rendered.
    let (sender, receiver) = std::sync::mpsc::sync_channel(0);
    let failures = std::thread::scope(|scope| {
        let writer = scope.spawn(|| receiver.into_iter().map(finish).sum());
        let _ = jobs.iter().try_for_each(|(input, target)| {
            sender
                .send(run.render(input.as_deref(), target, &progress))
                .map_err(drop)
        });
        drop(sender);
        writer.join().unwrap_or(jobs.len())
    });
    progress.finish_and_clear();
    terminal::note_engine(&run.renderer);
    run.renderer.abandon();
    if failures > 0 && jobs.len() > 1 {
        bail!("{failures} of {} inputs failed", jobs.len());
    }
    Ok(if failures > 0 {
        Status::Failed
    } else {
        Status::Done
    })
}

fn frames(arguments: &Arguments) -> Result<Option<Axis>> {
    let axis = |key: String, from: f64, step: f64, count: u32| {
        let decimals = if matches!(kind_at(&key), Ok(Kind::Whole(_))) {
            0
        } else {
            4 + (-step.abs().log10()).clamp(0.0, 12.0) as usize
        };
        let values = (0..count)
            .map(|frame| crate::numbers::short(from + step * f64::from(frame), decimals))
            .collect();
        Axis { key, values }
    };
    let Some(sweep) = &arguments.sweep else {
        return Ok(arguments
            .turntable
            .map(|count| axis("camera.orbit".into(), 0.0, 360.0 / f64::from(count), count)));
    };
    let (key, range) = split_assignment(sweep).map_err(from_flag("--sweep"))?;
    match range
        .split(':')
        .map(|number| number.trim().parse().ok())
        .collect::<Option<Vec<f64>>>()
        .as_deref()
    {
        Some(&[from, to, count])
            if count.fract() == 0.0 && (2.0..=MAX_FRAMES.into()).contains(&count) =>
        {
            Ok(Some(axis(
                canonical_key(key).map_err(from_flag("--sweep"))?,
                from,
                (to - from) / (count - 1.0),
                count as u32,
            )))
        }
        _ => bail!(
            "--sweep: expected FROM:TO:N with N from 2 to {MAX_FRAMES}, such as 0:1:24, found {}",
            quoted(range)
        ),
    }
}

impl Run<'_> {
    fn render(
        &mut self,
        input: Option<&Path>,
        target: &Path,
        progress: &ProgressBar,
    ) -> Result<Option<Output>> {
        let extension = files::extension(target);
        if !["png", "apng", "gif", ""].contains(&extension.as_str()) {
            return Err(
                Error::new("shadelab writes .png, and .apng or .gif for animations")
                    .in_file(target),
            );
        } else if target == "-" && std::io::stdout().is_terminal() {
            bail!("-o - writes a PNG to standard output, which is a terminal here; redirect it");
        }
        let mut scene = self.arguments.scene.describe(input)?;
        if self.arguments.transparent {
            scene.put("render.background", [0.0; 4])?;
        }
        if self.arguments.turntable.is_some() && scene.written("camera.fit").is_none() {
            scene.put("camera.fit", "sphere")?;
        }
        let done = self.render_frames(&scene, target, progress);
        progress.suspend(|| terminal::warnings(&scene));
        done
    }

    /// Numbered frames are written as they come, and leave no output.
    fn render_frames(
        &mut self,
        scene: &Scene,
        target: &Path,
        progress: &ProgressBar,
    ) -> Result<Option<Output>> {
        let options = &self.arguments.scene;
        let frames = options.variants(scene, self.frames.as_slice())?;
        let is_numbered = self.frames.is_some() && files::extension(target) == "png";
        let output = |target: PathBuf, pictures: Vec<Image>| Output {
            target,
            pictures,
            sources: scene.cache.sources(),
        };
        let mut pictures = Vec::new();
        for (number, (_, frame)) in frames.iter().enumerate() {
            let picture = options.picture(frame, &self.axes, &mut self.renderer)?;
            progress.inc(1);
            if is_numbered {
                let digits = (frames.len() - 1).to_string().len().max(3);
                let numbered = with_suffix(
                    &target.with_extension(""),
                    &format!("-{number:0digits$}.png"),
                );
                output(numbered, vec![picture]).save(self.arguments)?;
            } else if picture.pixels.len() as u64 * frames.len() as u64 > MAX_ANIMATED_PIXELS {
                bail!(
                    "the animation would have more than {MAX_ANIMATED_PIXELS} pixels; write numbered .png files instead"
                );
            } else {
                pictures.push(picture);
            }
        }
        Ok((!is_numbered).then(|| output(target.to_owned(), pictures)))
    }
}

/// One picture, or the frames of an animated one, ready to be written.
struct Output {
    target: PathBuf,
    pictures: Vec<Image>,
    sources: BTreeSet<PathBuf>,
}

impl Output {
    fn save(self, &Arguments { fps, compress, .. }: &Arguments) -> Result<()> {
        let bytes = match files::extension(&self.target).as_str() {
            "gif" => encode::gif(&self.pictures, fps),
            _ => encode::animated_png(
                &self.pictures,
                fps,
                if compress {
                    Effort::Small
                } else {
                    Effort::Fast
                },
            ),
        };
        output::write(&self.sources, &self.target, &bytes?)
    }
}
