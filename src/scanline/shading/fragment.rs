//! Between the two stages: perspective-correct interpolation, and a texture's footprint.

use glam::{Mat2, Vec4};

use super::Shading;
use super::side::Side;
use crate::frame::Pass;
use crate::image::texture::Footprint;
use crate::keys::Interpolation;
use crate::scanline::scan::{Corner, Linear, Span, linear};
use crate::scanline::setup::{Primitive, Setup};

/// What the scan converter interpolates.
///
/// A value is not linear on the screen, but the value over w is. So `varyings` and `uvs` are
/// multiplied by `weight`, which is 1/w, and each fragment divides by it again. With a weight of 1
/// the values themselves are linear on the screen.
#[derive(Debug, Clone, Copy)]
pub struct Fragment<V> {
    varyings: V,
    /// A column for each set of texture coordinates.
    uvs: Mat2,
    pub weight: f32,
    pub depth: f64,
}
linear!(Fragment<V> { varyings, uvs, weight, depth });

impl<V: Linear> Fragment<V> {
    /// The values themselves.
    #[inline]
    pub fn varyings(&self) -> V {
        self.varyings.times((1.0 / self.weight).into())
    }
}

/// How the weighted texture coordinates and the weight change from one pixel to the next: across, and down.
#[derive(Debug, Clone, Copy)]
pub struct UvSteps {
    uvs: [Mat2; 2],
    weight: [f32; 2],
}

/// One primitive under one shading.
pub struct Shaded<'a, S> {
    pub side: Side<'a>,
    shading: S,
}

impl<'a, S: Shading> Shaded<'a, S> {
    /// Runs the vertex stage, and leaves the primitive's corners in `polygon`.
    #[inline]
    pub fn new(
        shading: S,
        setup: &Setup<'a>,
        primitive: Primitive,
        polygon: &mut Vec<Corner<Fragment<S::Varyings>>>,
    ) -> Self {
        let side = Side::of(setup, primitive);
        let at_vertex = |vertex: u32| {
            let values = Fragment {
                varyings: shading.vertex_stage(&side, vertex),
                uvs: side.draw.surface.uv_sets(vertex),
                weight: 1.0,
                depth: 0.0,
            };
            match side.frame.render.interpolation {
                Interpolation::Perspective => values,
                // This cancels the division by w below.
                Interpolation::Screen => values.times(setup.to_clip(side.draw, vertex).w.into()),
            }
        };
        setup.polygon(primitive, polygon, at_vertex, |values, point| Fragment {
            depth: point.depth.into(),
            ..values.times(point.inverse_w.into())
        });
        Self { side, shading }
    }

    /// Only textures need to know.
    #[inline]
    pub fn uv_steps(&self, span: &Span<'_, Fragment<S::Varyings>>) -> UvSteps {
        if !self.side.has_maps {
            return UvSteps {
                uvs: [Mat2::ZERO; 2],
                weight: [0.0; 2],
            };
        }
        let across = span.step;
        let down = span.step_down();
        UvSteps {
            uvs: [across.uvs, down.uvs],
            weight: [across.weight, down.weight],
        }
    }

    #[inline]
    pub fn footprint(&self, fragment: &Fragment<S::Varyings>, steps: &UvSteps) -> Footprint {
        if !self.side.has_maps {
            return Footprint::point(Mat2::ZERO);
        }
        let uvs = fragment.uvs / fragment.weight;
        // The quotient rule.
        let step = |axis: usize| (steps.uvs[axis] - uvs * steps.weight[axis]) / fragment.weight;
        Footprint {
            uvs,
            steps: [step(0), step(1)],
        }
    }

    /// Runs the fragment stage: the colour before clamping, and its alpha.
    #[inline(always)]
    pub fn color(&self, fragment: &Fragment<S::Varyings>, steps: &UvSteps) -> Vec4 {
        let at = self.footprint(fragment, steps);
        let lit = self
            .shading
            .fragment_stage(&self.side, &fragment.varyings(), &at);
        self.side.finish(lit, &at)
    }

    /// What goes into the frame buffer: the colour, clamped and multiplied by its alpha, unless it is cut out.
    #[inline]
    pub fn output(&self, fragment: &Fragment<S::Varyings>, steps: &UvSteps) -> Option<Vec4> {
        let color = self.color(fragment, steps);
        let alpha = color.w;
        let solid = self.side.frame.output.clamped(color.truncate()).extend(1.0);
        match self.side.draw.pass {
            Pass::Cutout if alpha < self.side.draw.cutoff => None,
            Pass::Opaque | Pass::Cutout => Some(solid),
            Pass::Blend => Some(solid * alpha),
        }
    }
}
