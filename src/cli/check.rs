//! `shadelab check`

use std::path::PathBuf;

use super::batch::{self, Job, Shard, with_suffix};
use super::diff::Limits;
use super::options::SceneOptions;
use super::report::{Entry, Report};
use super::{Status, output, terminal};
use crate::error::{Error, Result, printable};
use crate::image::encode::{self, Effort};
use crate::{Image, Renderer, files};

/// Render each NAME.toml and compare it with the NAME.png beside it; the exit status is 1 if any differs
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
    let jobs = batch::jobs(&arguments.paths, &["toml"], arguments.shard)?;
    let (mut renderer, mut report, progress) = (
        arguments.scene.renderer(),
        Report::default(),
        terminal::progress(jobs.len()),
    );
    for job in &jobs {
        let name = printable(&job.input.display().to_string());
        let entry = progress.suspend(|| {
            check(arguments, job, &mut renderer).unwrap_or_else(|error| Entry {
                status: terminal::error(&error),
                word: "ERROR",
                detail: error.to_string(),
                pictures: [None, None, None],
            })
        });
        let detail = entry
            .detail
            .strip_prefix(&format!("{name}: "))
            .unwrap_or(&entry.detail);
        progress.suspend(|| terminal::print(format_args!("{:7} {name}: {detail}", entry.word)))?;
        report.add(&name, entry, arguments.report.is_some())?;
        progress.inc(1);
    }
    progress.finish_and_clear();
    terminal::note_engine(&renderer);
    terminal::print(report.summary())?;
    arguments
        .report
        .iter()
        .try_for_each(|path| files::write(path, report.html().as_bytes()))?;
    if report.status() == Status::Differs {
        let places = arguments
            .report
            .iter()
            .chain(&arguments.failures)
            .map(|path| printable(&path.display().to_string()));
        match places.collect::<Vec<_>>().join(" and ").as_str() {
            "" => {
                terminal::note("--report OUT.html shows the differences, and --update accepts them")
            }
            places => terminal::note(format_args!("the differences are in {places}")),
        }
    }
    Ok(report.status())
}

fn check(arguments: &Arguments, job: &Job, renderer: &mut Renderer) -> Result<Entry> {
    let (options, tolerance) = (&arguments.scene, arguments.limits.tolerance());
    crate::Files::on_disk().require_regular(&job.input)?;
    let scene = options.describe(Some(&job.input))?;
    let actual = options.picture(&scene, &options.axes()?, renderer)?;
    terminal::warnings(&scene);

    let reference = job.input.with_extension("png");
    let expected = match reference.exists().then(|| Image::open(&reference)) {
        None => Err(Error::new("no reference image; --update writes it")),
        Some(Err(unreadable)) if !arguments.update => return Err(unreadable),
        Some(opened) => opened,
    };
    let compare = |expected: &Image| {
        expected
            .compare(&actual, tolerance)
            .map_err(|error| error.at("reference against render"))
    };
    let compared = expected.as_ref().map_err(Error::clone).and_then(compare);
    let difference = expected
        .as_ref()
        .ok()
        .and_then(|expected| expected.heat_map(&actual, tolerance).ok());
    let detail = compared
        .as_ref()
        .map_or_else(Error::to_string, ToString::to_string);
    let (status, word, detail) = if compared.is_ok_and(|comparison| comparison.passed) {
        (Status::Done, "ok", detail)
    } else if arguments.update {
        output::write(
            &scene.cache.sources(),
            &reference,
            &encode::png(&actual, Effort::Small)?,
        )?;
        (
            Status::Done,
            "updated",
            format!("wrote {}", printable(&reference.display().to_string())),
        )
    } else {
        for (picture, suffix) in [
            (Some(&actual), ".actual.png"),
            (difference.as_ref(), ".diff.png"),
        ] {
            if let (Some(picture), Some(folder)) = (picture, &arguments.failures) {
                picture.save(folder.join(with_suffix(&job.name, suffix)))?;
            }
        }
        (Status::Differs, "FAILED", detail)
    };
    Ok(Entry {
        status,
        word,
        detail,
        pictures: [expected.ok(), Some(actual), difference],
    })
}
