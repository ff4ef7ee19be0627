//! Renders each `NAME.toml` and compares it with the `NAME.png` beside it, as `shadelab check` does.
//! Where there is no PNG, a PPM, PGM, TGA, BMP, EXR, PFM or JPEG of that name serves.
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
mod reference;
mod report;

use std::path::{Path, PathBuf};

pub use entry::{Entry, Outcome};
use reference::Reference;
pub use report::Report;

use crate::batch::{self, Job, Shard, with_suffix};
use crate::diff::Difference;
use crate::error::{Result, printable_path};
use crate::files::Files;
use crate::image::{FloatImage, Image, StoredImage, Tolerance, Transfer};
use crate::output::write_sparing;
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
/// `render` makes each scene's picture, and may change its settings first. A reference of
/// floats is encoded with the scene's transfer to meet that picture.
pub fn run(
    paths: &[impl AsRef<Path>],
    options: Options,
    render: impl FnMut(&mut Scene) -> Result<Image>,
) -> Result<impl ExactSizeIterator<Item = Entry>> {
    run_with_light(paths, options, render, |_| Ok(None))
}

/// [`run`], where a reference of floats meets the scene's linear colour, if `render_linear` has that.
pub(crate) fn run_with_light(
    paths: &[impl AsRef<Path>],
    options: Options,
    mut render: impl FnMut(&mut Scene) -> Result<Image>,
    mut render_linear: impl FnMut(&Scene) -> Result<Option<FloatImage>>,
) -> Result<impl ExactSizeIterator<Item = Entry>> {
    let jobs = batch::find_by_extension(paths, &["toml"], options.shard)?;
    let entry = move |job: Job| {
        check(&job, &options, &mut render, &mut render_linear)
            .unwrap_or_else(|error| Entry::of_error(&job.input, error))
    };
    Ok(jobs.into_iter().map(entry))
}

fn check(
    job: &Job,
    options: &Options,
    render: impl FnOnce(&mut Scene) -> Result<Image>,
    render_linear: impl FnOnce(&Scene) -> Result<Option<FloatImage>>,
) -> Result<Entry> {
    // A built-in scene has no place beside it for a reference.
    Files::on_disk().require_regular(&job.input)?;
    let mut scene = Scene::describe(&job.input)?;
    let picture = render(&mut scene)?;
    let transfer = scene.settings().render.transfer;
    let sources = scene.cache.sources();

    let reference = Reference::beside(&job.input, &sources);
    let light = if reference.holds_floats() {
        render_linear(&scene)?
    } else {
        None
    };
    let actual: StoredImage = match &light {
        Some(light) => light.clone().into(),
        None => picture.clone().into(),
    };
    let expected = reference.read(options.update)?;
    let mut entry = compare(&job.input, expected, &actual, options.tolerance, transfer)?;
    if entry.outcome == Outcome::Differs {
        if options.update {
            let light = || light.unwrap_or_else(|| FloatImage::from_image(&picture, transfer));
            write_sparing(
                &sources,
                &reference.path,
                &reference.encode(&picture, light)?,
            )?;
            entry.outcome = Outcome::Updated;
            entry.detail = format!("wrote {}", printable_path(&reference.path));
        } else if let Some(folder) = &options.failures {
            leave_evidence(&folder.join(&job.name), &picture, entry.difference.as_ref())?;
        }
    }
    entry.actual = Some(picture);
    Ok(entry)
}

/// An entry that has passed or differs, still without its actual picture.
fn compare(
    input: &Path,
    expected: Option<StoredImage>,
    actual: &StoredImage,
    tolerance: Tolerance,
    transfer: Transfer,
) -> Result<Entry> {
    let mut entry = Entry {
        input: input.to_owned(),
        outcome: Outcome::Differs,
        detail: "no reference image; --update writes it".into(),
        error: None,
        comparison: None,
        expected: None,
        actual: None,
        difference: None,
    };
    let Some(expected) = expected else {
        return Ok(entry);
    };
    match Difference::between_stored(&expected, actual, tolerance, transfer) {
        Ok(found) => {
            if found.comparison.passed {
                entry.outcome = Outcome::Passed;
            }
            entry.detail = found.detail();
            entry.comparison = Some(found.comparison);
            entry.difference = Some(expected.heat_map(actual, tolerance, transfer)?);
        }
        Err(other_size) => {
            entry.detail = other_size.at("reference against render").to_string();
        }
    }
    entry.expected = Some(expected.into_image(transfer));
    Ok(entry)
}

fn leave_evidence(stem: &Path, actual: &Image, difference: Option<&Image>) -> Result<()> {
    actual.save(with_suffix(stem, ".actual.png"))?;
    if let Some(difference) = difference {
        difference.save(with_suffix(stem, ".diff.png"))?;
    }
    Ok(())
}
