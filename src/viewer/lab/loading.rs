//! Opening inputs in the background, and opening them again when their files change.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use super::{Lab, apply};
use crate::error::Result;
use crate::mesh::normals::Normals;
use crate::mesh::problems::{self, Problem};
use crate::scene::material_key_for;
use crate::{Scene, files};

/// Nothing stands for the built-in scene.
pub type Input = Option<PathBuf>;
/// Reads an input's settings and lays the command line over them.
pub type Opener = Arc<dyn Fn(Option<&Path>) -> Result<Scene> + Send + Sync>;

pub struct Source {
    inputs: Vec<Input>,
    current: usize,
    /// Which input the scene on show came from.
    shown: usize,
    opener: Opener,
    wake: Arc<dyn Fn() + Send + Sync>,
    pending: Option<Receiver<Loaded>>,
    /// What the last load read or tried to, even if it failed.
    tried: BTreeSet<PathBuf>,
}

struct Loaded {
    scene: Result<Scene>,
    tried: BTreeSet<PathBuf>,
    has_faceted_normals: bool,
}

impl Source {
    pub(super) fn new(
        mut inputs: Vec<Input>,
        opener: Opener,
        wake: Arc<dyn Fn() + Send + Sync>,
    ) -> Self {
        inputs.resize(inputs.len().max(1), None);
        Self {
            inputs,
            current: 0,
            shown: 0,
            opener,
            wake,
            pending: None,
            tried: BTreeSet::new(),
        }
    }

    pub fn input(&self) -> &Input {
        &self.inputs[self.current]
    }

    pub(super) fn shown_input(&self) -> &Input {
        &self.inputs[self.shown]
    }

    pub fn is_loading(&self) -> bool {
        self.pending.is_some()
    }

    pub(super) fn describe(&self) -> Result<Scene> {
        (self.opener)(self.input().as_deref())
    }

    pub(super) fn start(&mut self) {
        let ((sender, receiver), input, opener, wake) = (
            channel(),
            self.input().clone(),
            self.opener.clone(),
            self.wake.clone(),
        );
        self.pending = Some(receiver);
        std::thread::spawn(move || {
            // Nobody listens if another load has started since.
            let _ = sender.send(load(opener(input.as_deref()), input));
            wake();
        });
    }
}

fn load(described: Result<Scene>, input: Input) -> Loaded {
    let is_faceted = |mesh: &crate::mesh::Mesh| {
        let is_curved = |&(problem, count): &(Problem, usize)| {
            problem == Problem::FacetedNormals && 10 * count > mesh.faces.len()
        };
        mesh.normals.is_some() && problems::count(mesh).iter().any(is_curved)
    };
    let placed = described
        .clone()
        .and_then(|scene| scene.frame())
        .map(|frame| frame.placed);
    let from_files = placed
        .iter()
        .flatten()
        .filter(|placed| !placed.name.starts_with("builtin:"));
    let has_faceted_normals = from_files.take(64).any(|placed| is_faceted(placed.mesh()));
    let tried = described
        .iter()
        .flat_map(|scene| scene.cache.sources())
        .chain(input.filter(|input| input.exists()))
        .collect();
    Loaded {
        scene: placed.and(described),
        tried,
        has_faceted_normals,
    }
}

impl Lab {
    /// The files whose change calls for [`Self::reload`].
    pub fn watched_files(&self) -> BTreeSet<PathBuf> {
        &self.scene.cache.sources() | &self.source.tried
    }

    pub fn open(&mut self, input: Input) {
        let source = &mut self.source;
        source.current = source
            .inputs
            .iter()
            .position(|known| *known == input)
            .unwrap_or_else(|| {
                source.inputs.push(input);
                source.inputs.len() - 1
            });
        source.start();
    }

    pub fn reload(&mut self) {
        self.source.start();
    }

    /// A mesh or a scene is opened; any other file goes to the setting that takes its kind.
    pub fn drop_file(&mut self, path: &Path) {
        let key = match files::extension(path).as_str() {
            "hdr" | "exr" => Some("lighting.environment"),
            "png" | "jpg" | "jpeg" | "tga" | "bmp" => Some("material.texture"),
            _ => material_key_for(path),
        };
        match key {
            Some(key) => self.set(key, path.to_string_lossy()),
            None => self.open(Some(path.to_owned())),
        }
    }

    /// The name of the lesson that is open.
    pub fn lesson(&self) -> Option<&str> {
        self.source
            .input()
            .as_ref()?
            .to_str()?
            .strip_prefix("lesson:")
    }

    /// To the next or previous lesson while one is open, and otherwise input.
    pub fn step(&mut self, by: isize) {
        let lessons = || {
            crate::scene::lessons::names()
                .map(|name| Some(format!("lesson:{name}").into()))
                .collect()
        };
        let all: Vec<Input> = if self.lesson().is_some() {
            lessons()
        } else {
            self.source.inputs.clone()
        };
        let at = all
            .iter()
            .position(|input| input == self.source.input())
            .unwrap_or(0);
        self.open(all[(at as isize + by).rem_euclid(all.len() as isize) as usize].clone());
    }

    /// Takes in a load that has ended, waiting up to `patience` for it. After a failure the last
    /// good picture stays; only when there has never been one is the error returned.
    pub fn finish_loading(&mut self, patience: Duration) -> Result<()> {
        let Some(loaded) = self
            .source
            .pending
            .as_ref()
            .and_then(|pending| pending.recv_timeout(patience).ok())
        else {
            return Ok(());
        };
        (self.source.pending, self.source.tried) = (None, loaded.tried);
        match loaded.scene.and_then(|opened| self.adopt(opened)) {
            Err(error) if self.shown.is_none() => return Err(error),
            Err(error) => self.error = Some(error.to_string()),
            Ok(()) => {
                self.error = None;
                self.notice = self.scene.warnings().into_iter().next();
                self.has_faceted_normals = loaded.has_faceted_normals
                    && self.scene.settings().geometry.normals == Normals::Auto;
            }
        }
        Ok(())
    }

    /// After a reload the user's edits are made again, save those that the file has now changed itself.
    fn adopt(&mut self, opened: Scene) -> Result<()> {
        let is_reload = self.source.current == self.source.shown;
        let mut edits = if is_reload {
            [self.edits.clone(), self.pinned_camera()].concat()
        } else {
            Vec::new()
        };
        edits.retain(|(key, _)| {
            let key = if ["camera.eye", "camera.target", "camera.orbit"].contains(&key.as_str()) {
                "camera"
            } else {
                key
            };
            opened.written(key) == self.opened.written(key)
        });
        let mut scene = opened.clone();
        edits.retain(|edit| apply(&mut scene, edit).is_ok());
        self.pick = self.pick.take().filter(|_| is_reload);
        self.show(scene)?;
        self.playing &= is_reload;
        (self.opened, self.edits, self.source.shown) = (opened, edits, self.source.current);
        Ok(())
    }
}
