//! The three shadings: what is computed at a vertex, and what at a pixel. The twin of
//! `shaders/shading` and `surface.wgsl`.

use glam::{Vec2, Vec3, Vec4};

use super::lighting::{self, Sample};
use super::setup::{Polygon, Setup};
use super::walk::{Corner, Linear, Span};
use crate::frame::Frame;
use crate::frame::{Draw, MARK, Pass};
use crate::image::Transfer;
use crate::image::texture::{Footprint, Map};
use crate::keys::{Backfaces, Interpolation, Shading};
use crate::material::{Mask, Material};
use crate::mesh::LitPoint;

/// What is interpolated. On the screen every field but `depth` is multiplied by `weight`, which is
/// 1/w for perspective-correct interpolation and 1 for the linear kind.
#[derive(Debug, Clone, Copy, Default)]
pub struct Varyings {
    /// Under Phong shading the position; otherwise the lit colour.
    pub first: Vec4,
    /// Under Phong shading the normal; otherwise the part of the lit colour that a texture multiplies.
    pub second: Vec4,
    pub color: Vec4,
    pub tangent: Vec4,
    pub uv: Vec2,
    pub weight: f32,
    pub depth: f64,
}

impl Linear for Varyings {
    const ZERO: Self = Self {
        first: Vec4::ZERO,
        second: Vec4::ZERO,
        color: Vec4::ZERO,
        tangent: Vec4::ZERO,
        uv: Vec2::ZERO,
        weight: 0.0,
        depth: 0.0,
    };

    #[inline]
    fn plus(&self, other: &Self, times: f64) -> Self {
        let k = times as f32;
        Self {
            first: self.first + other.first * k,
            second: self.second + other.second * k,
            color: self.color + other.color * k,
            tangent: self.tangent + other.tangent * k,
            uv: self.uv + other.uv * k,
            weight: self.weight + other.weight * k,
            depth: self.depth + other.depth * times,
        }
    }
}

impl Varyings {
    #[inline]
    fn times(&self, factor: f32) -> Self {
        Self::ZERO.plus(self, factor.into())
    }

    /// The values themselves.
    #[inline]
    pub fn unweighted(&self) -> Self {
        self.times(1.0 / self.weight)
    }
}

/// Shades one polygon.
pub struct Shader<'a> {
    frame: &'a Frame,
    draw: &'a Draw,
    is_front: bool,
    has_maps: bool,
}

impl<'a> Shader<'a> {
    /// Runs the vertex stage, and leaves the polygon's corners in `outline`.
    pub fn new(setup: &Setup<'a>, polygon: Polygon, outline: &mut Vec<Corner<Varyings>>) -> Self {
        let (frame, draw) = (setup.frame, setup.draw_of(polygon));
        let has_maps = !draw.material.maps.is_empty();
        let shader = Self {
            frame,
            draw,
            is_front: polygon.is_front,
            has_maps,
        };
        let flat = frame
            .render
            .shading
            .is_flat()
            .then(|| shader.lit(&shader.face_sample(setup.face(polygon))));
        let at_vertex = |vertex: u32| {
            let uv = draw.surface.uv(vertex);
            let varyings = Varyings {
                uv,
                weight: 1.0,
                ..flat.unwrap_or_else(|| shader.vertex(vertex))
            };
            match frame.render.interpolation {
                Interpolation::Perspective => varyings,
                Interpolation::Screen => varyings.times(setup.to_clip(draw, vertex).w),
            }
        };
        setup.outline(polygon, outline, at_vertex, |varyings, point| Varyings {
            depth: point.depth.into(),
            ..varyings.times(point.inverse_w)
        });
        shader
    }

    #[inline]
    fn vertex(&self, vertex: u32) -> Varyings {
        if self.frame.render.shading == Shading::Gouraud {
            return self.lit(&self.vertex_sample(vertex));
        }
        let (draw, at) = (self.draw, vertex as usize);
        let (position, normal) = self.to_view(draw.surface.positions[at], draw.surface.normals[at]);
        let tangent = draw.surface.tangents.get(at).map_or(Vec4::ZERO, |tangent| {
            let direction = draw
                .view_from_mesh
                .transform_vector3(tangent.truncate())
                .normalize_or_zero();
            direction.extend(if draw.mirrored { -tangent.w } else { tangent.w })
        });
        Varyings {
            first: position.extend(0.0),
            second: normal.extend(0.0),
            color: draw.surface.color(vertex),
            tangent,
            ..Varyings::ZERO
        }
    }

    #[inline]
    fn to_view(&self, position: Vec3, normal: Vec3) -> (Vec3, Vec3) {
        (
            self.draw.view_from_mesh.transform_point3(position),
            (self.draw.normal_from_mesh * normal).normalize_or_zero(),
        )
    }

    /// The point that Gouraud shading lights for a vertex.
    pub fn vertex_sample(&self, vertex: u32) -> Sample {
        self.mesh_sample(self.draw.surface.vertex_point(vertex))
    }

    /// The point that flat shading lights for a face.
    pub fn face_sample(&self, face: usize) -> Sample {
        self.mesh_sample(
            self.draw
                .surface
                .flat_point(face, self.frame.render.shading == Shading::FlatVertex),
        )
    }

    fn mesh_sample(&self, point: LitPoint) -> Sample {
        let (position, n) = self.to_view(point.position, point.normal);
        self.sample(
            position,
            n,
            point.color,
            &Footprint {
                uv: point.uv,
                ..Footprint::default()
            },
        )
    }

    /// The point that Phong shading lights for a pixel.
    #[inline(always)]
    pub fn pixel_sample(&self, values: &Varyings, at: &Footprint) -> Sample {
        let mut n = values.second.truncate().normalize_or_zero();
        if let Some(map) = &self.draw.material.maps.normal {
            let texel = map.sample(at, Transfer::None) * 2.0 - 1.0;
            let t = values
                .tangent
                .truncate()
                .reject_from_normalized(n)
                .normalize_or_zero();
            let b = n.cross(t) * if values.tangent.w < 0.0 { -1.0 } else { 1.0 };
            n = ((t * texel.x + b * texel.y) * self.draw.material.settings.normal_strength as f32
                + n * texel.z)
                .normalize_or_zero();
        }
        self.sample(
            values.first.truncate(),
            n,
            values.color * self.texel(&self.draw.material.maps.color, at),
            at,
        )
    }

    #[inline(always)]
    fn sample(&self, position: Vec3, n: Vec3, tint: Vec4, at: &Footprint) -> Sample {
        let material = &self.draw.material;
        let mut m: Material = match material.settings.mask {
            _ if material.keyframes.len() == 1 => material.keyframes[0],
            Mask::Patches => {
                material.material_at(self.draw.mesh_from_view().transform_point3(position), 0.0)
            }
            Mask::Up | Mask::None => material.material_at(Vec3::ZERO, n.dot(self.frame.up())),
        };
        if let Some(map) = &material.maps.metal_rough {
            let texel = map.sample(at, Transfer::None);
            (m.roughness, m.metallic) = (m.roughness * texel.y, m.metallic * texel.z);
        }
        Sample {
            m: m.tinted(tint.truncate()),
            position,
            n: if self.is_front { n } else { -n },
            alpha: tint.w,
        }
    }

    /// Lighting is affine in the tint, so its values for black and for white give it for any texel.
    fn lit(&self, sample: &Sample) -> Varyings {
        let light =
            |sample: &Sample| lighting::light(self.frame, &self.draw.material, sample).extend(0.0);
        let white = light(sample);
        let black = if self.draw.material.maps.color.is_some() {
            light(&Sample {
                m: sample.m.tinted(Vec3::ZERO),
                ..*sample
            })
        } else {
            white
        };
        Varyings {
            first: black,
            second: white - black,
            color: Vec4::W * sample.alpha,
            ..Varyings::ZERO
        }
    }

    #[inline]
    pub fn texel(&self, map: &Option<Map>, at: &Footprint) -> Vec4 {
        map.as_ref()
            .map_or(Vec4::ONE, |map| map.sample(at, self.frame.render.transfer))
    }

    /// How the weighted UV, and the weight, change across and down. Only textures need to know.
    #[inline]
    pub fn steps(&self, span: &Span<'_, Varyings>) -> [Vec3; 2] {
        if self.has_maps {
            [span.step, span.step_down()].map(|step| step.uv.extend(step.weight))
        } else {
            [Vec3::ZERO; 2]
        }
    }

    #[inline]
    pub fn footprint(&self, varyings: &Varyings, steps: &[Vec3; 2]) -> Footprint {
        if !self.has_maps {
            return Footprint::default();
        }
        let uv = varyings.uv / varyings.weight;
        Footprint {
            uv,
            steps: steps.map(|step| (step.truncate() - uv * step.z) / varyings.weight),
        }
    }

    /// The colour before clamping, and its alpha.
    #[inline(always)]
    pub fn color(&self, varyings: &Varyings, steps: &[Vec3; 2]) -> Vec4 {
        let (material, values, at) = (
            &self.draw.material,
            varyings.unweighted(),
            self.footprint(varyings, steps),
        );
        let (mut color, alpha) = if self.frame.render.shading == Shading::Phong {
            let sample = self.pixel_sample(&values, &at);
            (lighting::light(self.frame, material, &sample), sample.alpha)
        } else {
            let texel = self.texel(&material.maps.color, &at);
            (
                (values.first + values.second * texel).truncate(),
                values.color.w * texel.w,
            )
        };
        if material.maps.emissive.is_some() {
            color += self.frame.terms.emissive
                * material.keyframes[0].emissive
                * self.texel(&material.maps.emissive, &at).truncate();
        }
        if !self.is_front && self.frame.render.backfaces == Backfaces::Mark {
            color = MARK;
        }
        color.extend((alpha * material.settings.opacity as f32).clamp(0.0, 1.0))
    }

    /// The colour clamped and multiplied by its alpha, unless it is cut out.
    #[inline]
    pub fn pixel(&self, varyings: &Varyings, steps: &[Vec3; 2]) -> Option<Vec4> {
        let color = self.color(varyings, steps);
        let solid = color.max(Vec4::ZERO).min(Vec4::ONE).with_w(1.0);
        match self.draw.pass {
            Pass::Cutout if color.w < self.draw.cutoff => None,
            Pass::Opaque | Pass::Cutout => Some(solid),
            Pass::Blend => Some(solid * color.w),
        }
    }
}
