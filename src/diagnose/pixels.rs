//! A few pixels that stand for a whole picture.

use std::sync::Arc;

use glam::UVec2;

use super::hypothesis::Hypothesis;
use super::memo::Memo;
use super::residual::{Residual, TOLERANCE, error, pixel_at};
use crate::error::Result;
use crate::frame::{Frame, Output};
use crate::image::Image;
use crate::scanline::sparse::{Geometry, Visibility};

/// How many pixels a set remembers, over all hypotheses.
const DRAWN_PIXELS: usize = 8 << 20;

/// Where a [`PixelSet`] gets its frames.
pub trait Frames {
    fn frame(&self, hypothesis: &Hypothesis) -> Result<Arc<Frame>>;
}

/// Pixels as they are drawn, before any flip, with what each hypothesis has drawn in them so far.
pub struct PixelSet {
    pixels: Vec<UVec2>,
    /// How many pixels of the picture each stands for.
    pub weights: Vec<f32>,
    visibilities: Memo<Geometry, Arc<Visibility>>,
    drawn: Memo<Hypothesis, Option<Arc<Drawn>>>,
}

/// The levels of a set's pixels under one hypothesis.
struct Drawn {
    levels: Vec<[u8; 4]>,
    /// Says where each lands in the picture.
    output: Output,
}

impl PixelSet {
    /// Each stratum is a list of pixels, by their index in `image`, and how many of them to take.
    fn new(image: &Image, strata: &[(&[u32], usize)], place: impl Fn(UVec2) -> UVec2) -> Self {
        let mut chosen = Vec::new();
        for &(indices, wanted) in strata {
            let count = wanted.min(indices.len());
            for number in 0..count {
                // One from each equal share, at a place in it that follows no row or column.
                let jitter = (number as f64 * 0.618_033_988_75 + 0.5).fract();
                let position = (number as f64 + jitter) / count as f64 * indices.len() as f64;
                let pixel = pixel_at(indices[position as usize] as usize, image);
                chosen.push((place(pixel), indices.len() as f32 / count as f32));
            }
        }
        chosen.sort_by_key(|(pixel, _)| (pixel.y, pixel.x));
        // What is kept of a hypothesis takes about as much as this many more pixels.
        let capacity = DRAWN_PIXELS / (chosen.len() + 64);
        let (pixels, weights) = chosen.into_iter().unzip();
        Self {
            pixels,
            weights,
            visibilities: Memo::new(400),
            drawn: Memo::new(capacity),
        }
    }

    /// About `count` pixels of a picture. Most are on the model, and more than their share are
    /// where the colour changes fast, since edges and highlights tell the most.
    pub fn stratified(as_drawn: &Image, model: &[bool], count: usize) -> Self {
        let mut edges = Vec::new();
        let mut slopes = Vec::new();
        let mut plains = Vec::new();
        let mut background = Vec::new();
        for (index, &is_model) in model.iter().enumerate() {
            let stratum = match contrast(as_drawn, pixel_at(index, as_drawn)) {
                16.. => &mut edges,
                _ if !is_model => &mut background,
                4.. => &mut slopes,
                _ => &mut plains,
            };
            stratum.push(index as u32);
        }
        let strata = [
            (&edges[..], count / 4),
            (&slopes, count / 5),
            (&plains, count * 9 / 20),
            (&background, count / 10),
        ];
        Self::new(as_drawn, &strata, |pixel| pixel)
    }

    /// Some of the pixels that a hypothesis with this `output` still gets wrong.
    pub fn of_residual(residual: &Residual, picture: &Image, output: &Output) -> Self {
        let strata = [(&residual.elsewhere[..], 128), (&residual.on_edges, 96)];
        Self::new(picture, &strata, |pixel| {
            output.flipped(pixel, picture.size())
        })
    }

    /// Nothing if the hypothesis makes no valid scene.
    fn drawn(&self, frames: &impl Frames, hypothesis: &Hypothesis) -> Option<Arc<Drawn>> {
        self.drawn.get(hypothesis, || {
            let frame = frames.frame(hypothesis).ok()?;
            let find_visibility = || Arc::new(Visibility::new(&frame, &self.pixels));
            let visibility = self
                .visibilities
                .get(&Geometry::of(&frame), find_visibility);
            Some(Arc::new(Drawn {
                levels: visibility.shade(&frame, &self.pixels),
                output: frame.output.clone(),
            }))
        })
    }

    /// For each pixel, by how many levels the hypothesis misses `picture`.
    pub fn errors(
        &self,
        frames: &impl Frames,
        hypothesis: &Hypothesis,
        picture: &Image,
    ) -> Vec<u8> {
        let Some(drawn) = self.drawn(frames, hypothesis) else {
            return vec![u8::MAX; self.pixels.len()];
        };
        let error_at = |(&pixel, &levels): (&UVec2, &[u8; 4])| {
            let at = drawn.output.flipped(pixel, picture.size());
            error(levels, picture.pixel(at.x, at.y))
        };
        self.pixels
            .iter()
            .zip(&drawn.levels)
            .map(error_at)
            .collect()
    }

    /// In how many of the pixels it does so by more than the tolerance.
    pub fn misses(&self, frames: &impl Frames, hypothesis: &Hypothesis, picture: &Image) -> usize {
        self.errors(frames, hypothesis, picture)
            .into_iter()
            .filter(|&error| error > TOLERANCE)
            .count()
    }

    pub fn len(&self) -> usize {
        self.pixels.len()
    }
}

/// The largest step from a pixel to one of its four neighbours, in levels.
fn contrast(image: &Image, pixel: UVec2) -> u8 {
    let own = image.pixel(pixel.x, pixel.y);
    let before = pixel.saturating_sub(UVec2::ONE);
    let after = (pixel + 1).min(UVec2::from(image.size()) - 1);
    let neighbours = [
        (before.x, pixel.y),
        (after.x, pixel.y),
        (pixel.x, before.y),
        (pixel.x, after.y),
    ];
    neighbours
        .into_iter()
        .map(|(x, y)| error(own, image.pixel(x, y)))
        .fold(0, u8::max)
}
