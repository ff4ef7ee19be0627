//! `shadelab check`

use std::cell::RefCell;
use std::path::PathBuf;

use super::diff::Limits;
use super::options::SceneOptions;
use super::{Status, terminal};
use crate::batch::Shard;
use crate::check::{self, Entry, Options, Outcome, Report};
use crate::error::{Result, printable_path};
use crate::{Renderer, Scene, files, vary};

/// Render each NAME.toml and compare it with the NAME.png (or .ppm, .exr, ...) beside it; the exit status is 1 if any differs
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  shadelab check scenes/ --update
  shadelab check scenes/ --report report.html
  shadelab check scenes/ --shard 2/4")]
pub struct Arguments {
    /// Scene files, or folders to search for them
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// Write the reference images that are missing or differ
    #[arg(long)]
    update: bool,
    /// Write one HTML page with expected, actual and difference side by side
    #[arg(long, value_name = "OUT.html")]
    report: Option<PathBuf>,
    /// Leave NAME.actual.png and NAME.diff.png in this folder for each failure
    #[arg(long, value_name = "DIR")]
    failures: Option<PathBuf>,
    /// Check only the Kth of N shares of the scenes
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    scene: SceneOptions,
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    let mut renderer = arguments.scene.renderer();
    let report = check_all(arguments, &mut renderer)?;
    terminal::note_engine(&renderer);
    terminal::print(report.summary())?;
    if let Some(path) = &arguments.report {
        files::write(path, report.html().as_bytes())?;
    }
    Ok(match report.worst() {
        Outcome::Passed | Outcome::Updated => Status::Done,
        Outcome::Error => Status::Failed,
        Outcome::Differs => {
            note_where_to_look(arguments);
            Status::Differs
        }
    })
}

/// Prints a line for each scene as it is done.
fn check_all(arguments: &Arguments, renderer: &mut Renderer) -> Result<Report> {
    let options = Options {
        tolerance: arguments.limits.tolerance(),
        update: arguments.update,
        failures: arguments.failures.clone(),
        shard: arguments.shard,
    };
    let axes = || arguments.scene.axes();
    let renderer = RefCell::new(renderer);
    let render = |scene: &mut Scene| {
        arguments.scene.apply(scene)?;
        let picture = vary::render(scene, &axes()?, &mut renderer.borrow_mut())?;
        arguments.scene.warn(scene)?;
        Ok(picture)
    };
    let render_linear = |scene: &Scene| {
        // A figure has no linear colour.
        if !axes()?.is_empty() || scene.panels()?.len() > 1 {
            return Ok(None);
        }
        renderer.borrow_mut().render_linear(scene).map(Some)
    };
    let mut entries = check::run_with_light(&arguments.paths, options, render, render_linear)?;
    let mut report = match arguments.report {
        Some(_) => Report::with_pictures(),
        None => Report::without_pictures(),
    };
    let progress = terminal::progress(entries.len());
    // The bar steps aside whenever something may be printed.
    while let Some(entry) = progress.suspend(|| entries.next()) {
        progress.suspend(|| print_entry(&entry))?;
        report.add(&entry)?;
        progress.inc(1);
    }
    progress.finish_and_clear();
    Ok(report)
}

fn print_entry(entry: &Entry) -> Result<()> {
    if let Some(error) = &entry.error {
        terminal::error(error);
    }
    terminal::print(entry)
}

fn note_where_to_look(arguments: &Arguments) {
    let places = arguments.report.iter().chain(&arguments.failures);
    let places: Vec<String> = places.map(|path| printable_path(path)).collect();
    if places.is_empty() {
        terminal::note("--report OUT.html shows the differences, and --update accepts them");
    } else {
        let places = places.join(" and ");
        terminal::note(format_args!("the differences are in {places}"));
    }
}
