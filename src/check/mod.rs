//! Renders each `NAME.toml` and compares it with the `NAME.png` beside it, as `shadelab check` does.
//!
//! ```no_run
//! use shadelab::check::{self, Options, Report};
//!
//! let mut renderer = shadelab::Renderer::new();
//! let mut report = Report::with_pictures();
//! for entry in check::run(&["scenes"], Options::default(), |scene| renderer.render(scene))? {
//!     println!("{entry}");
//!     report.add(&entry)?;
//! }
//! std::fs::write("report.html", report.html())?;
//! assert!(report.worst().is_success(), "{}", report.summary());
//! # Ok::<(), shadelab::Error>(())
//! ```

mod entry;
mod report;

use std::path::{Path, PathBuf};

pub use entry::{Entry, Outcome};
pub use report::Report;

use crate::batch::{self, Job, Shard, with_suffix};
use crate::error::{Result, printable_path};
use crate::files::Files;
use crate::image::{Image, Tolerance};
use crate::output::{Format, encode, write_sparing};
use crate::scene::Scene;

/// How to check. Start from the default, which writes nothing, and change its fields.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// How far a picture may be from its reference.
    pub tolerance: Tolerance,
    /// Whether to write the references that are missing or differ.
    pub update: bool,
    /// A folder to leave `NAME.actual.png` and `NAME.diff.png` in, for each picture that differs.
    pub failures: Option<PathBuf>,
    /// The share of the scenes to check, if not all.
    pub shard: Option<Shard>,
}

/// Finds the scene files in `paths`, which are files or folders, and checks one at each step of the
/// iterator. Its length is the number that are left. A bad scene gives an entry like any other.
///
/// `render` makes each scene's picture, and may change its settings first.
pub fn run(
    paths: &[impl AsRef<Path>],
    options: Options,
    mut render: impl FnMut(&mut Scene) -> Result<Image>,
) -> Result<impl ExactSizeIterator<Item = Entry>> {
    let jobs = batch::find_by_extension(paths, &["toml"], options.shard)?;
    let entry = move |job: Job| {
        check(&job, &options, &mut render)
            .unwrap_or_else(|error| Entry::of_error(&job.input, error))
    };
    Ok(jobs.into_iter().map(entry))
}

fn check(
    job: &Job,
    options: &Options,
    render: impl FnOnce(&mut Scene) -> Result<Image>,
) -> Result<Entry> {
    // A built-in scene has no place beside it for a reference.
    Files::on_disk().require_regular(&job.input)?;
    let mut scene = Scene::describe(&job.input)?;
    let actual = render(&mut scene)?;

    let reference = job.input.with_extension("png");
    let expected = read_reference(&reference, options.update)?;
    let mut entry = compare(&job.input, expected, &actual, options.tolerance)?;
    if entry.outcome == Outcome::Differs {
        if options.update {
            let png = encode(&actual, Format::SmallPng)?;
            write_sparing(&scene.cache.sources(), &reference, &png)?;
            entry.outcome = Outcome::Updated;
            entry.detail = format!("wrote {}", printable_path(&reference));
        } else if let Some(folder) = &options.failures {
            leave_evidence(&folder.join(&job.name), &actual, entry.difference.as_ref())?;
        }
    }
    entry.actual = Some(actual);
    Ok(entry)
}

/// Nothing if there is none. An unreadable one is an error, unless it is about to be replaced.
fn read_reference(path: &Path, will_replace: bool) -> Result<Option<Image>> {
    if !path.exists() {
        return Ok(None);
    }
    match Image::open(path) {
        Err(_) if will_replace => Ok(None),
        opened => opened.map(Some),
    }
}

/// An entry that has passed or differs, still without its actual picture.
fn compare(
    input: &Path,
    expected: Option<Image>,
    actual: &Image,
    tolerance: Tolerance,
) -> Result<Entry> {
    let mut entry = Entry {
        input: input.to_owned(),
        outcome: Outcome::Differs,
        detail: "no reference image; --update writes it".into(),
        error: None,
        comparison: None,
        expected,
        actual: None,
        difference: None,
    };
    let Some(expected) = &entry.expected else {
        return Ok(entry);
    };
    match expected.compare(actual, tolerance) {
        Ok(comparison) => {
            if comparison.passed {
                entry.outcome = Outcome::Passed;
            }
            entry.detail = comparison.to_string();
            entry.comparison = Some(comparison);
            entry.difference = Some(expected.heat_map(actual, tolerance)?);
        }
        Err(other_size) => {
            entry.detail = other_size.at("reference against render").to_string();
        }
    }
    Ok(entry)
}

fn leave_evidence(stem: &Path, actual: &Image, difference: Option<&Image>) -> Result<()> {
    actual.save(with_suffix(stem, ".actual.png"))?;
    if let Some(difference) = difference {
        difference.save(with_suffix(stem, ".diff.png"))?;
    }
    Ok(())
}
