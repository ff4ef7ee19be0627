//! Between the two stages: perspective-correct interpolation, and a texture's footprint.

use glam::{Mat2, Vec4};

use super::side::Side;
use super::stages::{Interpolated, Shading};
use crate::frame::{Draw, Frame, Pass};
use crate::image::texture::Footprint;
use crate::lanes::{Float, LANES, Rgba, Simd, each_lane, vectorized};
use crate::scanline::scan::{Linear, Span, linear};

/// What is interpolated on the screen.
///
/// A value is not linear on the screen, but the value over w is. So `varyings` and `uvs` are
/// multiplied by `weight`, which is 1/w, and each fragment divides by it again. With a weight of 1
/// the values themselves are linear on the screen.
#[derive(Debug, Clone, Copy)]
pub struct Fragment<V> {
    pub(super) varyings: V,
    /// A column for each set of texture coordinates.
    pub(super) uvs: Mat2,
    pub weight: f32,
    pub depth: f64,
}
linear!(Fragment<V> { varyings, uvs, weight, depth });

impl<V: Linear> Fragment<V> {
    /// The values themselves.
    pub fn varyings(&self) -> V {
        self.varyings.times((1.0 / self.weight).into())
    }
}

/// How the weighted texture coordinates and the weight change from one pixel to the next: across, and down.
#[derive(Debug, Clone, Copy, Default)]
pub struct UvSteps {
    uvs: [Mat2; 2],
    weight: [f32; 2],
}

impl UvSteps {
    #[inline(always)]
    pub fn new<V>(across: &Fragment<V>, down: &Fragment<V>) -> Self {
        Self {
            uvs: [across.uvs, down.uvs],
            weight: [across.weight, down.weight],
        }
    }

    #[inline(always)]
    pub fn of_span<V: Linear>(span: &Span<'_, Fragment<V>>) -> Self {
        Self::new(&span.step, &span.step_down())
    }
}

/// Up to sixteen fragments of one draw, waiting for the fragment stage.
pub struct Batch<'a, V> {
    frame: &'a Frame,
    draw: &'a Draw,
    has_maps: bool,
    pub count: usize,
    weighted: [V; LANES],
    weights: [f32; LANES],
    uvs: [Mat2; LANES],
    steps: [UvSteps; LANES],
    /// A bit for each that is on a back face.
    backs: u16,
}

impl<'a, V: Linear> Batch<'a, V> {
    pub fn new(frame: &'a Frame, draw: &'a Draw) -> Self {
        Self {
            frame,
            draw,
            has_maps: draw.has_maps,
            count: 0,
            weighted: [V::ZERO; LANES],
            weights: [1.0; LANES],
            uvs: [Mat2::ZERO; LANES],
            steps: [UvSteps::default(); LANES],
            backs: 0,
        }
    }

    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.count == LANES
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.count = 0;
        self.backs = 0;
    }

    /// There must be room. It gives the fragment's lane.
    #[inline(always)]
    pub fn push(&mut self, fragment: &Fragment<V>, steps: &UvSteps, is_front: bool) -> usize {
        let lane = self.count % LANES;
        self.weighted[lane] = fragment.varyings;
        self.weights[lane] = fragment.weight;
        if self.has_maps {
            self.uvs[lane] = fragment.uvs;
            self.steps[lane] = *steps;
        }
        self.backs |= u16::from(!is_front) << lane;
        self.count = lane + 1;
        lane
    }

    #[inline(always)]
    pub fn varyings<S: Simd>(&self, simd: S) -> Interpolated<'_, S, V> {
        Interpolated {
            weighted: &self.weighted,
            inverse_weights: 1.0 / Float::from_fn(simd, |lane| self.weights[lane]),
        }
    }

    #[inline(always)]
    pub fn footprints(&self) -> [Footprint; LANES] {
        each_lane(self.count, |lane| {
            let steps = &self.steps[lane];
            let inverse_weight = 1.0 / self.weights[lane];
            let uvs = self.uvs[lane] * inverse_weight;
            // The quotient rule.
            let step = |axis: usize| (steps.uvs[axis] - uvs * steps.weight[axis]) * inverse_weight;
            Footprint {
                uvs,
                steps: [step(0), step(1)],
            }
        })
    }

    /// For a draw with maps, its `footprints` are still to be set.
    #[inline(always)]
    pub fn side<S: Simd>(&self, simd: S) -> Side<'a, S> {
        Side::new(simd, self.frame, self.draw, self.count, self.backs)
    }

    /// Runs the fragment stage: each colour before clamping, and its alpha.
    #[inline(never)]
    pub fn colors<T: Shading<Varyings = V>, S: Simd>(&self, simd: S) -> Rgba<S> {
        vectorized!(simd, {
            let footprints;
            let mut side = self.side(simd);
            if side.has_maps {
                footprints = self.footprints();
                side.footprints = &footprints;
            }
            side.finish(T::fragment_stage(&side, self.varyings(simd)))
        })
    }

    /// What goes into the frame buffer: each colour, clamped and multiplied by its alpha. One that
    /// is cut out is all zero.
    #[inline(always)]
    pub fn outputs<T: Shading<Varyings = V>, S: Simd>(&self, simd: S) -> [Vec4; LANES] {
        let Rgba { mut rgb, alpha } = self.colors::<T, S>(simd);
        if self.frame.output.clamps {
            rgb = rgb.clamp(0.0, 1.0);
        }
        let cover = match self.draw.pass {
            Pass::Opaque => Float::splat(simd, 1.0),
            Pass::Cutout => alpha.lt(self.draw.cutoff).select(0.0, 1.0),
            Pass::Blend => alpha,
        };
        Rgba::new(rgb * cover, cover).to_array()
    }
}
