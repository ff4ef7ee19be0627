//! `shadelab render`

mod frames;
mod target;
mod tasks;
mod worker;
mod writer;

use std::path::PathBuf;

use indicatif::ProgressBar;

use super::options::SceneOptions;
use super::{Status, terminal};
use crate::batch::Shard;
use crate::error::{Result, bail};
use crate::output::Format;
use crate::vary::MAX_FRAMES;
use target::BufferName;
use tasks::Task;
use worker::Worker;
use writer::Output;

/// Render to PNG, PPM, TGA, BMP, EXR or PFM, with no display
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  shadelab render model.obj -o model.png
  shadelab render model.obj --vary shading=flat,gouraud,phong -o strip.png
  shadelab render model.obj --turntable 36 --size 400x400 -o spin.gif
  shadelab render builtin:apple --set preset=ripening --sweep time=0:1:5 --strip -o ripening.png
  shadelab render model.obj --buffer depth -o depth.exr
  shadelab render models/ -o pictures/")]
pub struct Arguments {
    /// Mesh files, scene files, folders of them, builtin:NAME or lesson:NAME
    #[arg(value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// An image file, whose extension picks the format; a folder ending in /; or - for standard output. Frames may also go to .gif or .apng
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The format for a folder or for standard output; png unless set
    #[arg(long, value_name = "EXTENSION", value_parser = Format::STILLS.map(|(extension, _)| extension))]
    format: Option<String>,
    /// Write a PPM or PGM as text
    #[arg(long)]
    text: bool,
    /// Write this in place of colour: the numbers to EXR or PFM, a picture of them to the others
    #[arg(long, conflicts_with_all = ["vary", "strip", "transparent"])]
    buffer: Option<BufferName>,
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

pub fn run(arguments: &Arguments) -> Result<Status> {
    let mut worker = Worker::new(arguments)?;
    let extension = arguments.format.as_deref().unwrap_or("png");
    let tasks = tasks::plan(
        &arguments.inputs,
        &arguments.output,
        extension,
        arguments.shard,
    )?;
    let pictures = tasks.len() * worker.frames_per_task();

    let progress = terminal::progress(pictures);
    let failures = render_and_write(&mut worker, &tasks, &progress);
    progress.finish_and_clear();
    terminal::note_engine(&worker.renderer);
    worker.renderer.abandon();

    match failures {
        0 => Ok(Status::Done),
        _ if tasks.len() == 1 => Ok(Status::Failed),
        _ => bail!("{failures} of {} inputs failed", tasks.len()),
    }
}

/// Each output is encoded and written while the next is rendered. Gives the number of failures.
fn render_and_write(worker: &mut Worker<'_>, tasks: &[Task], progress: &ProgressBar) -> usize {
    // With no room in the channel, the renderer is never more than one output ahead.
    let (sender, receiver) = std::sync::mpsc::sync_channel(0);
    std::thread::scope(|scope| {
        let writer = scope.spawn(|| write_all(receiver, progress));
        for task in tasks {
            if sender.send(worker.render(task, progress)).is_err() {
                break;
            }
        }
        drop(sender);
        writer.join().unwrap_or(tasks.len())
    })
}

/// Reports each failure, to render or to write, and counts them.
fn write_all(
    outputs: impl IntoIterator<Item = Result<Option<Output>>>,
    progress: &ProgressBar,
) -> usize {
    let mut failures = 0;
    for output in outputs {
        let written = match output {
            Ok(Some(output)) => output.write(),
            Ok(None) => Ok(()),
            Err(error) => Err(error),
        };
        if let Err(error) = written {
            progress.suspend(|| terminal::error(&error));
            failures += 1;
        }
    }
    failures
}
