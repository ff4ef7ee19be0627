//! `shadelab diagnose`

use std::path::{Path, PathBuf};

use super::options::SceneOptions;
use super::{Status, terminal};
use crate::batch::Shard;
use crate::class::{Class, Entry, Gradebook, Report};
use crate::error::{Error, Result, bail, printable, printable_path};
use crate::shell::shell_quoted;
use crate::{files, starter};

/// Name the mistakes in another renderer's picture of a scene; the exit status is 1 if any picture is wrong
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  shadelab diagnose scene.toml mine.png
  shadelab diagnose scene.toml submissions/ --report report.html --csv grades.csv
  shadelab diagnose scene.toml solution.png --save course.toml
  shadelab diagnose --starter assignment/")]
pub struct Arguments {
    /// What the pictures are meant to show: a scene file, a mesh or builtin:NAME
    #[arg(value_name = "SCENE", required_unless_present = "starter")]
    input: Option<PathBuf>,
    /// The other renderer's pictures, or folders to search for them
    #[arg(value_name = "IMAGE", required_unless_present = "starter")]
    images: Vec<PathBuf>,
    /// Print JSON: an object for one image, and a list for several, a folder or a shard
    #[arg(long)]
    json: bool,
    /// Write one HTML page with each picture, the right one and the explanation
    #[arg(long, value_name = "OUT.html")]
    report: Option<PathBuf>,
    /// Write a row for each picture, for a gradebook
    #[arg(long, value_name = "OUT.csv")]
    csv: Option<PathBuf>,
    /// Write the scene with one picture's findings applied
    #[arg(long, value_name = "OUT.toml")]
    save: Option<PathBuf>,
    /// Diagnose only the Kth of N shares of the pictures
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
    /// Write an assignment kit into this folder, whose scene shows every mistake
    #[arg(long, value_name = "DIR", exclusive = true)]
    starter: Option<PathBuf>,
    #[command(flatten)]
    scene: SceneOptions,
}

impl Arguments {
    /// Whether the result is a list. That follows from what was typed, not from what a folder holds.
    fn is_class(&self) -> bool {
        let has_folder = self.images.iter().any(|path| path.is_dir());
        self.images.len() > 1 || has_folder || self.shard.is_some()
    }
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    if let Some(folder) = &arguments.starter {
        return write_starter(folder);
    }
    refuse_misfit_options(arguments)?;
    let scene = arguments.scene.describe(arguments.input.as_deref())?;
    let class = Class::find(&scene, &arguments.images, arguments.shard)?;
    refuse_to_lose_a_file(arguments, &class)?;
    arguments.scene.warn(&scene)?;

    let mut report = arguments.report.as_ref().map(|_| Report::new(&class));
    let gradebook = if arguments.is_class() {
        diagnose_all(arguments, &class, report.as_mut())?
    } else {
        diagnose_one(arguments, &class, report.as_mut())?
    };
    if let Some((path, report)) = arguments.report.as_ref().zip(report) {
        files::write(path, report.html().as_bytes())?;
    }
    if let Some(path) = &arguments.csv {
        files::write(path, gradebook.csv().as_bytes())?;
    }
    Ok(if gradebook.errors() > 0 {
        Status::Failed
    } else if gradebook.is_all_right() {
        Status::Done
    } else {
        Status::Differs
    })
}

fn write_starter(folder: &Path) -> Result<Status> {
    for path in starter::write(folder)? {
        terminal::print(printable_path(&path))?;
    }
    let scene = shell_quoted(&folder.join("scene.toml").to_string_lossy());
    terminal::note(format_args!(
        "README.md is the assignment; `shadelab diagnose {} IMAGE...` reads what is handed in",
        printable(&scene)
    ));
    Ok(Status::Done)
}

fn refuse_misfit_options(arguments: &Arguments) -> Result<()> {
    if !arguments.scene.vary.is_empty() {
        bail!(
            "--vary: a diagnosis is of one scene, and tries the settings itself; --set states one"
        );
    }
    if arguments.save.is_some() && arguments.is_class() {
        bail!("--save: it takes the findings of one image, not of several, a folder or a shard");
    }
    Ok(())
}

/// Before any work is done: no output may replace an input, or another output.
fn refuse_to_lose_a_file(arguments: &Arguments, class: &Class) -> Result<()> {
    let outputs = [&arguments.report, &arguments.csv, &arguments.save];
    let mut taken: Vec<PathBuf> = Vec::new();
    for output in outputs.into_iter().flatten() {
        class.require_no_input_at(output)?;
        let whole = std::path::absolute(output).unwrap_or_else(|_| output.clone());
        let is_this = |other: &PathBuf| *other == whole || files::is_same(other, &whole);
        if taken.iter().any(is_this) {
            return Err(Error::new("two outputs have this name").in_file(output));
        }
        taken.push(whole);
    }
    Ok(())
}

/// Prints the whole diagnosis. Here a picture that cannot be read is the command's own error.
fn diagnose_one(
    arguments: &Arguments,
    class: &Class,
    mut report: Option<&mut Report>,
) -> Result<Gradebook> {
    let mut gradebook = Gradebook::new();
    for entry in class.diagnose()? {
        let diagnosis = entry.diagnosis.as_ref().map_err(Error::clone)?;
        terminal::print_result(diagnosis, arguments.json)?;
        if let Some(path) = &arguments.save {
            diagnosis.scene().save(path)?;
        }
        record(&entry, &mut gradebook, report.as_deref_mut())?;
    }
    Ok(gradebook)
}

/// Prints a line for each picture as it is done, and then the sum; or at the end, the list.
fn diagnose_all(
    arguments: &Arguments,
    class: &Class,
    mut report: Option<&mut Report>,
) -> Result<Gradebook> {
    let mut gradebook = Gradebook::new();
    let mut list = Vec::new();
    let progress = terminal::progress(class.pictures().len());
    for entry in class.diagnose()? {
        if let Err(error) = &entry.diagnosis {
            progress.suspend(|| terminal::error(error));
        }
        if arguments.json {
            // Kept as JSON, an entry lets go of its pictures.
            list.push(serde_json::to_value(&entry).map_err(Error::new)?);
        } else {
            progress.suspend(|| terminal::print(&entry))?;
        }
        record(&entry, &mut gradebook, report.as_deref_mut())?;
        progress.inc(1);
    }
    progress.finish_and_clear();
    if arguments.json {
        terminal::print_json(&list)?;
    } else {
        terminal::print(format_args!("\n{gradebook}"))?;
    }
    Ok(gradebook)
}

fn record(entry: &Entry, gradebook: &mut Gradebook, report: Option<&mut Report>) -> Result<()> {
    gradebook.add(entry);
    report.map_or(Ok(()), |report| report.add(entry))
}
