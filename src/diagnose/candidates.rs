//! Draws one scene under any hypothesis. Nothing here depends on their picture, so a class shares it.

use std::sync::Arc;

use super::changes::{self, Change};
use super::hypothesis::Hypothesis;
use super::memo::Memo;
use super::pixels::{Frames, PixelSet};
use crate::error::Result;
use crate::frame::Frame;
use crate::image::Image;
use crate::scanline;
use crate::scene::Scene;

/// How much memory whole pictures may take, in bytes.
const PICTURE_MEMORY: usize = 100 << 20;
/// How many draws the remembered frames may have between them.
const MOST_DRAWS: usize = 6000;

pub struct Candidates {
    pub scene: Scene,
    pub changes: Vec<Arc<Change>>,
    /// The scene's own picture.
    pub reference: Arc<Image>,
    /// Some hundreds of pixels, on which every hypothesis is tried first.
    pub sample: Arc<PixelSet>,
    /// Fewer still, for trying a great many.
    pub small_sample: Arc<PixelSet>,
    /// Called for each new hypothesis, to show that the search goes on.
    pub on_step: fn(),
    frames: Memo<Hypothesis, Result<Arc<Frame>>>,
    pictures: Memo<Hypothesis, Result<Arc<Image>>>,
    models: Memo<Hypothesis, Result<Arc<Vec<bool>>>>,
}

impl Candidates {
    pub fn new(scene: &Scene) -> Result<Self> {
        let frame = scene.frame()?;
        let mut reference = scanline::render(&frame)?;
        let model = covered(&frame, &reference);
        let sample = PixelSet::stratified(&reference, &model, 640);
        let small_sample = PixelSet::stratified(&reference, &model, 128);
        flip(&frame, &mut reference);
        Ok(Self {
            scene: scene.clone(),
            changes: changes::all(scene, &frame)?,
            sample: Arc::new(sample),
            small_sample: Arc::new(small_sample),
            on_step: || (),
            frames: Memo::new(MOST_DRAWS / frame.draws.len().max(1)),
            pictures: Memo::new((PICTURE_MEMORY / reference.as_rgba().len()).min(200)),
            models: Memo::new(8),
            reference: Arc::new(reference),
        })
    }

    pub fn scene_with(&self, hypothesis: &Hypothesis) -> Result<Scene> {
        let mut scene = self.scene.clone();
        scene.put_all(
            hypothesis
                .changes()
                .iter()
                .flat_map(|change| &change.values),
        )?;
        Ok(scene)
    }

    /// The whole picture, as `render` gives it on the scanline engine.
    pub fn picture(&self, hypothesis: &Hypothesis) -> Result<Arc<Image>> {
        if hypothesis.changes().is_empty() {
            return Ok(self.reference.clone());
        }
        self.pictures.get(hypothesis, || {
            let frame = self.frame(hypothesis)?;
            let mut picture = scanline::render(&frame)?;
            flip(&frame, &mut picture);
            Ok(Arc::new(picture))
        })
    }

    /// For each pixel of that picture, whether a model covers it.
    pub fn model_pixels(&self, hypothesis: &Hypothesis) -> Result<Arc<Vec<bool>>> {
        self.models.get(hypothesis, || {
            let frame = self.frame(hypothesis)?;
            let mut as_drawn = Image::clone(&*self.picture(hypothesis)?);
            flip(&frame, &mut as_drawn);
            let mut model = covered(&frame, &as_drawn);
            frame.output.flip(&mut model, as_drawn.width());
            Ok(Arc::new(model))
        })
    }
}

impl Frames for Candidates {
    fn frame(&self, hypothesis: &Hypothesis) -> Result<Arc<Frame>> {
        self.frames.get(hypothesis, || {
            (self.on_step)();
            self.scene_with(hypothesis)?.frame().map(Arc::new)
        })
    }
}

fn flip(frame: &Frame, picture: &mut Image) {
    let width = picture.width();
    frame.output.flip(&mut picture.pixels, width);
}

/// By depth; what is translucent has none, and is known by its colour.
fn covered(frame: &Frame, as_drawn: &Image) -> Vec<bool> {
    let background = frame.output.levels(frame.background());
    let is_covered = |(&depth, &pixel): (&f32, &[u8; 4])| {
        depth > 0.0 || (pixel != background && !frame.shows_environment())
    };
    scanline::depths(frame)
        .iter()
        .zip(&as_drawn.pixels)
        .map(is_covered)
        .collect()
}
