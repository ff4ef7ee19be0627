//! Diagnosing a dropped picture, in the background.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::Lab;
use super::edit::Edit;
use super::job::Job;
use crate::diagnose::{Diagnoser, Diagnosis};
use crate::error::Result;
use crate::image::StoredImage;
use crate::{Scene, files};

/// A dropped picture that has the scene's size, and so is taken for another renderer's.
pub struct DroppedPicture {
    pub path: PathBuf,
    /// Nothing while the search runs.
    pub diagnosis: Option<Result<Diagnosis>>,
    pending: Job<Result<Diagnosis>>,
}

impl Lab {
    /// A picture of the scene's size is diagnosed. Any other becomes a texture or a light probe.
    pub(super) fn drop_picture(&mut self, path: &Path) {
        let size = StoredImage::open_in(&self.opened.cache.files, path).map(|image| image.size());
        if size == Ok(self.opened.settings().render.size) {
            self.start_diagnosis(path);
        } else {
            self.put_in_scene(path);
        }
    }

    /// Against the scene as it was opened, since a turn of the camera would spoil any match.
    fn start_diagnosis(&mut self, path: &Path) {
        let scene = self.opened.clone();
        let picture = path.to_owned();
        self.dropped = Some(DroppedPicture {
            path: path.to_owned(),
            diagnosis: None,
            pending: Job::start(self.source.waker(), move || diagnose(&scene, &picture)),
        });
        self.pick = None;
    }

    /// Takes in a diagnosis that has ended, waiting up to `timeout` for it.
    pub fn finish_diagnosis(&mut self, timeout: Duration) {
        if let Some(dropped) = &mut self.dropped
            && let Some(diagnosis) = dropped.pending.finish(timeout)
        {
            dropped.diagnosis = Some(diagnosis);
        }
    }

    /// Shows the scene as it was opened, with the findings in place of the user's changes.
    pub fn apply_findings(&mut self) {
        let Some(DroppedPicture {
            diagnosis: Some(Ok(diagnosis)),
            ..
        }) = &self.dropped
        else {
            return;
        };
        let edits = edits_of(diagnosis);
        let explained = diagnosis.scene().clone();
        match self.show(explained) {
            Ok(()) => self.edits = edits,
            Err(error) => self.notice = Some(error.to_string()),
        }
    }

    /// For a texture or a light probe that only happens to have the scene's size.
    pub fn put_dropped_in_scene(&mut self) {
        if let Some(dropped) = self.dropped.take() {
            self.put_in_scene(&dropped.path);
        }
    }

    fn put_in_scene(&mut self, picture: &Path) {
        let key = if holds_light(picture) {
            "lighting.environment"
        } else {
            "material.texture"
        };
        self.set(key, picture.to_string_lossy());
    }
}

/// On threads of its own where there are any, so that drawing does not queue behind the search.
fn diagnose(scene: &Scene, picture: &Path) -> Result<Diagnosis> {
    let search = || Diagnoser::new(scene)?.diagnose_file(&scene.cache.files, picture);
    match rayon::ThreadPoolBuilder::new().build() {
        Ok(threads) => threads.install(search),
        Err(_) => search(),
    }
}

/// Whether a picture's format is one of floats, as a light probe's is.
pub fn holds_light(picture: &Path) -> bool {
    matches!(files::extension(picture).as_str(), "exr" | "pfm")
}

/// The findings as changes of the user's, which last through a reload.
fn edits_of(diagnosis: &Diagnosis) -> Vec<Edit> {
    // A mistake may have called for the scanline engine.
    let engine = diagnosis.scene().settings().render.engine;
    let mut edits = vec![Edit::set("render.engine", engine)];
    for finding in &diagnosis.findings {
        if let Some((key, _)) = finding.set.split_once('=')
            && let Some(value) = diagnosis.scene().written(key)
        {
            edits.push(Edit::set(key, value));
        }
    }
    edits
}
