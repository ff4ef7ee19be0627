//! Diagnoses many pictures of one scene, as `shadelab diagnose` does for a folder.
//!
//! ```no_run
//! use shadelab::class::{Class, Gradebook, Report};
//!
//! let scene = shadelab::Scene::open("assignment/scene.toml")?;
//! let class = Class::find(&scene, &["submissions"], None)?;
//! let mut gradebook = Gradebook::new();
//! let mut report = Report::new(&class);
//! for entry in class.diagnose()? {
//!     println!("{entry}");
//!     gradebook.add(&entry);
//!     report.add(&entry)?;
//! }
//! println!("{gradebook}");
//! std::fs::write("grades.csv", gradebook.csv())?;
//! std::fs::write("report.html", report.html())?;
//! # Ok::<(), shadelab::Error>(())
//! ```

mod album;
mod entry;
mod gradebook;
mod overview;
mod queue;
mod report;
mod section;

use std::path::{Path, PathBuf};

pub use entry::Entry;
pub use gradebook::{Count, Gradebook};
pub use report::Report;

use crate::batch::{self, Job, Shard};
use crate::diagnose::Diagnoser;
use crate::error::{Error, Result};
use crate::files;
use crate::scene::Scene;
use queue::Queue;

/// The extensions of the pictures that are taken from a folder.
const PICTURES: &[&str] = &[
    "png", "ppm", "pgm", "pnm", "tga", "bmp", "jpg", "jpeg", "exr", "pfm", "hdr", "gif", "webp",
    "tif", "tiff",
];

/// A scene, and the pictures on disk that are meant to show it.
#[derive(Debug, Clone)]
pub struct Class {
    scene: Scene,
    /// Those of the shard.
    pictures: Vec<PathBuf>,
    /// Those of every shard.
    all_pictures: Vec<PathBuf>,
}

impl Class {
    /// Loads the scene's files, and finds the pictures in `paths`, which are files or folders. The
    /// search of a folder leaves out what the scene reads, such as its textures.
    pub fn find(scene: &Scene, paths: &[impl AsRef<Path>], shard: Option<Shard>) -> Result<Self> {
        scene.frame()?;
        let mut all_pictures = Vec::new();
        for path in paths {
            all_pictures.extend(pictures_at(scene, path.as_ref())?);
        }
        let share = batch::find_by_extension(&all_pictures, PICTURES, shard)?;
        Ok(Self {
            scene: scene.clone(),
            pictures: inputs_of(share),
            all_pictures,
        })
    }

    /// The pictures, in the order in which they are diagnosed.
    pub fn pictures(&self) -> &[PathBuf] {
        &self.pictures
    }

    /// An error if writing to `output` would replace the scene, one of its files or a picture.
    pub fn require_no_input_at(&self, output: &Path) -> Result<()> {
        let is_output = |picture: &PathBuf| files::is_same(picture, output);
        let what = if is_read_by(&self.scene, output) {
            "the scene is made from this file"
        } else if self.all_pictures.iter().any(is_output) {
            "this picture is to be diagnosed"
        } else {
            return Ok(());
        };
        let cause = format!("{what}, so it is not replaced; choose another output");
        Err(Error::new(cause).in_file(output))
    }

    /// Gives an entry for each picture, in order, and works ahead on as many as there are cores.
    /// A picture that cannot be read gives an entry like any other.
    ///
    /// Ask for [`Scene::warnings`] before this: the search adds those of the settings that it tries.
    pub fn diagnose(&self) -> Result<impl ExactSizeIterator<Item = Entry> + use<>> {
        let diagnoser = Diagnoser::new(&self.scene)?;
        Ok(Queue::new(diagnoser, self.pictures.clone()))
    }
}

/// The file itself, or the pictures under a folder.
fn pictures_at(scene: &Scene, path: &Path) -> Result<Vec<PathBuf>> {
    let mut pictures = inputs_of(batch::find_by_extension(&[path], PICTURES, None)?);
    if path.is_dir() {
        pictures.retain(|picture| !is_read_by(scene, picture));
    }
    if pictures.is_empty() {
        let cause = "the folder has no picture but the scene's own textures";
        return Err(Error::new(cause).in_file(path));
    }
    Ok(pictures)
}

fn inputs_of(jobs: Vec<Job>) -> Vec<PathBuf> {
    jobs.into_iter().map(|job| job.input).collect()
}

fn is_read_by(scene: &Scene, file: &Path) -> bool {
    let sources = scene.cache.sources();
    sources.iter().any(|source| files::is_same(source, file))
}
