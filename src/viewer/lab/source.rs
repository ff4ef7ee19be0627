//! The inputs that the viewer steps through, and loading one in the background.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use super::job::{Job, Waker};
use crate::Scene;
use crate::error::Result;
use crate::frame::Frame;
use crate::mesh::Mesh;
use crate::mesh::problems::{self, Problem};

/// A file, `builtin:NAME` or `lesson:NAME`. `None` is the built-in scene.
pub type Input = Option<PathBuf>;
/// Reads an input's settings and lays the command line over them.
pub type Opener = Arc<dyn Fn(Option<&Path>) -> Result<Scene> + Send + Sync>;

/// Where the lab's scenes come from.
pub struct Source {
    inputs: Vec<Input>,
    /// The input that was asked for last. It may still be loading, or have failed to.
    current: usize,
    /// The input that the scene on show came from.
    on_show: usize,
    opener: Opener,
    wake: Waker,
    pending: Option<Job<Loaded>>,
    /// What the last load read or tried to, even if it failed.
    pub(super) tried_files: BTreeSet<PathBuf>,
}

/// What a load sends back.
pub(super) struct Loaded {
    /// Its files are in its cache.
    pub scene: Result<Scene>,
    pub has_faceted_normals: bool,
    tried_files: BTreeSet<PathBuf>,
}

impl Source {
    pub(super) fn new(mut inputs: Vec<Input>, opener: Opener, wake: Waker) -> Self {
        if inputs.is_empty() {
            inputs.push(None);
        }
        Self {
            inputs,
            current: 0,
            on_show: 0,
            opener,
            wake,
            pending: None,
            tried_files: BTreeSet::new(),
        }
    }

    pub(super) fn inputs(&self) -> &[Input] {
        &self.inputs
    }

    /// The input that was asked for last.
    pub fn input(&self) -> &Input {
        &self.inputs[self.current]
    }

    pub fn input_on_show(&self) -> &Input {
        &self.inputs[self.on_show]
    }

    pub(super) fn is_current_on_show(&self) -> bool {
        self.current == self.on_show
    }

    pub(super) fn mark_current_on_show(&mut self) {
        self.on_show = self.current;
    }

    /// Makes `input` the current one, and adds it to the list if it is new.
    pub(super) fn select(&mut self, input: Input) {
        let known = self.inputs.iter().position(|known| *known == input);
        self.current = known.unwrap_or(self.inputs.len());
        if known.is_none() {
            self.inputs.push(input);
        }
    }

    pub(super) fn waker(&self) -> Waker {
        self.wake.clone()
    }

    pub fn is_loading(&self) -> bool {
        self.pending.is_some()
    }

    /// The current input's settings, without its meshes and images.
    pub(super) fn describe(&self) -> Result<Scene> {
        (self.opener)(self.input().as_deref())
    }

    /// Starts to load the current input.
    pub(super) fn start(&mut self) {
        let input = self.input().clone();
        let opener = self.opener.clone();
        self.pending = Some(Job::start(self.waker(), move || load(&opener, input)));
    }

    /// The load's result, if it ends within `timeout`.
    pub(super) fn finish(&mut self, timeout: Duration) -> Option<Loaded> {
        let loaded = self.pending.as_mut()?.finish(timeout)?;
        self.pending = None;
        self.tried_files = loaded.tried_files.clone();
        Some(loaded)
    }
}

fn load(opener: &Opener, input: Input) -> Loaded {
    let scene = opener(input.as_deref());
    // Making a frame reads every file into the scene's cache.
    let frame = scene.clone().and_then(|scene| scene.frame());
    let mut tried_files = BTreeSet::new();
    if let Ok(scene) = &scene {
        tried_files.extend(scene.cache.sources());
    }
    tried_files.extend(input.filter(|input| input.exists()));
    Loaded {
        has_faceted_normals: frame.as_ref().is_ok_and(has_faceted_mesh),
        scene: frame.and(scene),
        tried_files,
    }
}

/// Looks only at the first meshes that come from files, so that a large scene is not held up.
fn has_faceted_mesh(frame: &Frame) -> bool {
    let from_files = frame
        .placed
        .iter()
        .filter(|placed| !placed.name.starts_with("builtin:"));
    from_files.take(64).any(|placed| is_faceted(placed.mesh()))
}

/// Whether the file's own normals make more than a tenth of the faces look flat on a curve.
fn is_faceted(mesh: &Mesh) -> bool {
    if mesh.normals.is_none() {
        return false;
    }
    problems::count(mesh).iter().any(|&(problem, count)| {
        problem == Problem::FacetedNormals && 10 * count > mesh.faces.len()
    })
}
