//! Phong shading (1975): interpolate the normals, and light each pixel.

use glam::{Vec3A, Vec4};

use super::side::Side;
use super::stages::{Interpolated, Shading};
use crate::lanes::{LANES, Rgba, Simd, each_lane};
use crate::scanline::lighting::SurfacePoints;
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

    #[inline(always)]
    fn vertex_stage<S: Simd>(
        side: &Side<'_, S>,
        vertices: &[u32; LANES],
    ) -> [PhongVaryings; LANES] {
        let surface = &side.draw.surface;
        each_lane(side.count, |lane| PhongVaryings {
            position: side.position_to_view(surface.positions[vertices[lane] as usize]),
            normal: side.normal_to_view(surface.normals[vertices[lane] as usize]),
            tangent: side.tangent_to_view(vertices[lane]),
            color: surface.color(vertices[lane]),
        })
    }

    #[inline(always)]
    fn fragment_stage<S: Simd>(
        side: &Side<'_, S>,
        varyings: Interpolated<'_, S, PhongVaryings>,
    ) -> Rgba<S> {
        let points = Self::points(side, varyings);
        Rgba::new(side.light(&points), points.alpha)
    }
}

impl Phong {
    /// The points that are lit for the fragments.
    #[inline(always)]
    pub fn points<'a, S: Simd>(
        side: &Side<'a, S>,
        varyings: Interpolated<'_, S, PhongVaryings>,
    ) -> SurfacePoints<'a, S> {
        // A blend of unit vectors is shorter than 1.
        let mut n = side.renormalized(varyings.vector(|at| at.normal));
        if let Some(map) = &side.draw.material.maps.normal {
            let tangent = varyings.vector(|at| Vec3A::from_vec4(at.tangent));
            n = side.mapped_normal(map, n, tangent, varyings.number(|at| at.tangent.w));
        }
        let mut points = side.points(varyings.vector(|at| at.position), n);
        if !side.draw.surface.colors.is_empty() {
            let color = varyings.vector(|at| Vec3A::from_vec4(at.color));
            side.tint(
                &mut points,
                Rgba::new(color, varyings.number(|at| at.color.w)),
            );
        }
        side.apply_color_maps(&mut points);
        points
    }
}
