//! Phong shading (1975): interpolate the normals, and light each pixel.

use glam::{Vec3A, Vec4};

use super::Shading;
use super::side::Side;
use crate::image::texture::Footprint;
use crate::scanline::lighting::SurfacePoint;
use crate::scanline::scan::linear;

pub struct Phong;

/// In view space.
#[derive(Debug, Clone, Copy)]
pub struct PhongVaryings {
    pub position: Vec3A,
    pub normal: Vec3A,
    /// For a normal map, as glTF has it: w is the sign of the bitangent.
    pub tangent: Vec4,
    /// The vertex colour, with its alpha.
    pub color: Vec4,
}
linear!(PhongVaryings {
    position,
    normal,
    tangent,
    color
});

impl Shading for Phong {
    type Varyings = PhongVaryings;

    #[inline]
    fn vertex_stage(&self, side: &Side<'_>, vertex: u32) -> PhongVaryings {
        let surface = &side.draw.surface;
        PhongVaryings {
            position: side.to_view(surface.positions[vertex as usize]).into(),
            normal: side.normal_to_view(surface.normals[vertex as usize]).into(),
            tangent: side.tangent_to_view(vertex),
            color: surface.color(vertex),
        }
    }

    #[inline(always)]
    fn fragment_stage(&self, side: &Side<'_>, varyings: &PhongVaryings, at: &Footprint) -> Vec4 {
        let point = varyings.point(side, at);
        side.light(&point).extend(point.alpha)
    }
}

impl PhongVaryings {
    /// The point that is lit for a pixel.
    #[inline(always)]
    pub fn point<'a>(&self, side: &Side<'a>, at: &Footprint) -> SurfacePoint<'a> {
        // A blend of unit vectors is shorter than 1.
        let n = side.renormalized(self.normal.into());
        let n = side.mapped_normal(n, self.tangent, at);
        let mut point = side.point(self.position.into(), n, self.color, at);
        side.apply_color_maps(&mut point, at);
        point
    }
}
