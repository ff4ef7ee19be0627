//! What every shading has: a vertex stage, varyings, and a fragment stage.

use glam::Vec3A;

use super::side::Side;
use crate::lanes::{Float, LANES, Rgba, Simd, Vector};
use crate::scanline::scan::Linear;

pub trait Shading {
    /// What is interpolated across a primitive.
    type Varyings: Linear;

    /// Whether the vertex stage is given each vertex's face in place of the vertex.
    const IS_PER_FACE: bool = false;

    fn vertex_stage<S: Simd>(
        side: &Side<'_, S>,
        vertices: &[u32; LANES],
    ) -> [Self::Varyings; LANES];

    /// The lit colour, and the alpha of the vertices and the texture.
    fn fragment_stage<S: Simd>(
        side: &Side<'_, S>,
        varyings: Interpolated<'_, S, Self::Varyings>,
    ) -> Rgba<S>;
}

/// The varyings at sixteen fragments, still multiplied by their weights. Reading one divides by them.
#[derive(Clone, Copy)]
pub struct Interpolated<'a, S: Simd, V> {
    pub weighted: &'a [V; LANES],
    pub inverse_weights: Float<S>,
}

impl<S: Simd, V> Interpolated<'_, S, V> {
    #[inline(always)]
    pub fn vector(&self, field: impl Fn(&V) -> Vec3A) -> Vector<S> {
        let simd = self.inverse_weights.simd();
        Vector::from_fn(simd, |lane| field(&self.weighted[lane]).into()) * self.inverse_weights
    }

    #[inline(always)]
    pub fn number(&self, field: impl Fn(&V) -> f32) -> Float<S> {
        let simd = self.inverse_weights.simd();
        Float::from_fn(simd, |lane| field(&self.weighted[lane])) * self.inverse_weights
    }
}
