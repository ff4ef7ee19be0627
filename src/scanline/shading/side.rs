//! What the shadings share around the lighting: transforms, the two sides, materials and maps.
//! The twin of `surface.wgsl` and `maps.wgsl`.

use glam::{Vec3, Vec4};

use crate::frame::{Draw, Frame};
use crate::image::Transfer;
use crate::image::texture::{Footprint, Map};
use crate::keys::{Backfaces, Shading, TwoSided, VertexNormals};
use crate::material::{Mask, Material};
use crate::mesh::LitPoint;
use crate::scanline::lighting::{self, SurfacePoint};
use crate::scanline::setup::{Primitive, Setup};

/// The colour of back faces under `backfaces = "mark"`.
const MARK: Vec3 = Vec3::new(1.0, 0.0, 1.0);

/// The front or the back of a draw's faces.
#[derive(Clone, Copy)]
pub struct Side<'a> {
    pub frame: &'a Frame,
    pub draw: &'a Draw,
    pub is_front: bool,
    pub has_maps: bool,
    /// Whether vertices are lit without the light that an ambient or occlusion map dims.
    pub is_direct_only: bool,
}

impl<'a> Side<'a> {
    /// The side of a primitive that is seen.
    #[inline]
    pub fn of(setup: &Setup<'a>, primitive: Primitive) -> Self {
        let draw = setup.draw_of(primitive);
        Self {
            frame: setup.frame,
            draw,
            is_front: primitive.is_front,
            has_maps: !draw.material.maps.is_empty(),
            is_direct_only: false,
        }
    }

    #[inline]
    pub fn to_view(&self, position: Vec3) -> Vec3 {
        self.draw.view_from_mesh.transform_point3(position)
    }

    /// A vertex normal as it is interpolated.
    #[inline]
    pub fn normal_to_view(&self, normal: Vec3) -> Vec3 {
        let turned = self.draw.normal_from_mesh * normal;
        match self.frame.convention.vertex_normals {
            VertexNormals::Unit => turned.normalize_or_zero(),
            VertexNormals::Scaled => turned,
        }
    }

    #[inline]
    pub fn tangent_to_view(&self, vertex: u32) -> Vec4 {
        let Some(tangent) = self.draw.surface.tangents.get(vertex as usize) else {
            return Vec4::ZERO;
        };
        let direction = self
            .draw
            .view_from_mesh
            .transform_vector3(tangent.truncate());
        let bitangent_sign = if self.draw.mirrored {
            -tangent.w
        } else {
            tangent.w
        };
        direction.normalize_or_zero().extend(bitangent_sign)
    }

    #[inline]
    pub fn renormalized(&self, normal: Vec3) -> Vec3 {
        if self.frame.hooks.keeps_normal_length {
            normal
        } else {
            normal.normalize_or_zero()
        }
    }

    /// The point that Gouraud shading lights for a vertex.
    pub fn vertex_point(&self, vertex: u32) -> SurfacePoint<'a> {
        self.mesh_point(self.draw.surface.vertex_point(vertex))
    }

    /// The point that flat shading lights for a face.
    pub fn face_point(&self, face: usize) -> SurfacePoint<'a> {
        let at_last_vertex = self.frame.render.shading == Shading::FlatVertex;
        self.mesh_point(self.draw.surface.flat_point(face, at_last_vertex))
    }

    fn mesh_point(&self, point: LitPoint) -> SurfacePoint<'a> {
        let n = (self.draw.normal_from_mesh * point.normal).normalize_or_zero();
        let at = Footprint::point(point.uvs);
        let mut point = self.point(self.to_view(point.position), n, point.color, &at);
        if self.is_direct_only {
            point.m.ambient = Vec3::ZERO;
            if self.draw.material.maps.occlusion.is_some() {
                point.m.occlusion = 0.0;
            }
        }
        point
    }

    /// A point in view space with its material, before any colour map.
    #[inline(always)]
    pub fn point(
        &self,
        position: Vec3,
        n: Vec3,
        vertex_color: Vec4,
        at: &Footprint,
    ) -> SurfacePoint<'a> {
        let m = self.tinted_material(position, n, vertex_color, at);
        let v = lighting::toward_eye(self.frame, position);
        let is_turned_over = self.turns_over(n, v);
        SurfacePoint {
            m,
            instance: &self.draw.material,
            position,
            n: if is_turned_over { -n } else { n },
            v,
            alpha: vertex_color.w,
            is_turned_over,
        }
    }

    /// Whether the side that is lit is the one opposite `n`.
    #[inline(always)]
    fn turns_over(&self, n: Vec3, v: Vec3) -> bool {
        match self.frame.convention.two_sided {
            TwoSided::Winding => !self.is_front,
            TwoSided::Eye => n.dot(v) < 0.0,
            TwoSided::Off => false,
        }
    }

    #[inline(always)]
    fn tinted_material(
        &self,
        position: Vec3,
        n: Vec3,
        vertex_color: Vec4,
        at: &Footprint,
    ) -> Material {
        let mut m = self.material_at(position, n);
        m.ambient *= vertex_color.truncate();
        m.diffuse *= vertex_color.truncate();
        if self.draw.material.settings.unlit {
            m.emissive *= vertex_color.truncate();
        }
        if self.has_maps {
            self.apply_lobe_maps(&mut m, at);
            // A mapped glow is added per pixel instead, by `finish`.
            if self.draw.material.maps.emissive.is_some() {
                m.emissive = Vec3::ZERO;
            }
        }
        m
    }

    /// The maps that shape the highlight. The lighting is not affine in them, so they are read
    /// wherever it is evaluated.
    #[inline]
    fn apply_lobe_maps(&self, m: &mut Material, at: &Footprint) {
        let maps = &self.draw.material.maps;
        if let Some(map) = &maps.metal_rough {
            let [_, roughness, metallic, _] = self.data_texel(map, at).min(Vec4::ONE).to_array();
            m.roughness *= roughness;
            m.metallic *= metallic;
        }
        m.roughness *= self.scalar_texel(&maps.roughness, at);
        m.metallic *= self.scalar_texel(&maps.metallic, at);
        if maps.shininess.is_some() {
            // An exponent of 0 would light the whole surface.
            m.shininess = (m.shininess * self.scalar_texel(&maps.shininess, at)).max(1.0);
        }
    }

    #[inline(always)]
    fn material_at(&self, position: Vec3, n: Vec3) -> Material {
        let material = &self.draw.material;
        match material.settings.mask {
            _ if material.keyframes.len() == 1 => material.keyframes[0],
            Mask::Patches => {
                material.material_at(self.draw.mesh_from_view().transform_point3(position), 0.0)
            }
            Mask::Up | Mask::None => material.material_at(Vec3::ZERO, n.dot(self.frame.up())),
        }
    }

    /// The colour of a point: its lighting, or its normal for `overlay.normal_colors`.
    #[inline]
    pub fn light(&self, point: &SurfacePoint<'_>) -> Vec3 {
        if self.frame.overlay.normal_colors {
            return 0.5 + 0.5 * (self.frame.world_from_view * point.n);
        }
        lighting::lighting(self.frame, point)
    }

    /// A colour from a map, as light; white if there is no map.
    #[inline]
    pub fn texel(&self, map: &Option<Map>, at: &Footprint) -> Vec4 {
        match map {
            Some(map) => map.sample(at, self.frame.render.transfer, self.frame.convention.filter),
            None => Vec4::ONE,
        }
    }

    /// The one number that a map gives; 1 if there is no map.
    #[inline]
    pub fn scalar_texel(&self, map: &Option<Map>, at: &Footprint) -> f32 {
        match map {
            Some(map) => map.channel.value(self.data_texel(map, at)),
            None => 1.0,
        }
    }

    /// What the maps leave of the ambient term.
    pub fn ambient_texel(&self, at: &Footprint) -> Vec3 {
        let maps = &self.draw.material.maps;
        self.texel(&maps.ambient, at).truncate() * self.scalar_texel(&maps.occlusion, at)
    }

    /// Numbers from a map that holds no colour, and so is on no curve.
    fn data_texel(&self, map: &Map, at: &Footprint) -> Vec4 {
        map.sample(at, Transfer::None, self.frame.convention.filter)
    }

    #[inline(always)]
    pub fn mapped_normal(&self, n: Vec3, tangent: Vec4, at: &Footprint) -> Vec3 {
        let Some(map) = &self.draw.material.maps.normal else {
            return n;
        };
        let in_tangent_space = self.data_texel(map, at) * 2.0 - 1.0;
        let t = tangent
            .truncate()
            .reject_from_normalized(n)
            .normalize_or_zero();
        let b = n.cross(t) * if tangent.w < 0.0 { -1.0 } else { 1.0 };
        let slope = t * in_tangent_space.x + b * in_tangent_space.y;
        let strength = self.draw.material.settings.normal_strength as f32;
        (slope * strength + n * in_tangent_space.z).normalize_or_zero()
    }

    #[inline(always)]
    pub fn apply_color_maps(&self, point: &mut SurfacePoint<'_>, at: &Footprint) {
        if self.has_maps {
            let maps = &self.draw.material.maps;
            let texel = self.texel(&maps.color, at);
            self.apply_color_texel(&mut point.m, texel.truncate());
            point.m.specular *= self.texel(&maps.specular, at).truncate();
            if maps.dim_ambient() {
                point.m.ambient *= self.ambient_texel(at);
                point.m.occlusion = self.scalar_texel(&maps.occlusion, at);
            }
            point.alpha *= texel.w;
        }
    }

    /// Multiplies the terms of `convention.textured`.
    #[inline]
    pub fn apply_color_texel(&self, m: &mut Material, texel: Vec3) {
        let textured = &self.frame.textured;
        let factor = |is_textured: bool| if is_textured { texel } else { Vec3::ONE };
        let material = &self.draw.material;
        m.emissive *= factor(textured.emissive || material.settings.unlit);
        m.ambient *= factor(textured.ambient && material.maps.ambient.is_none());
        m.diffuse *= factor(textured.diffuse);
        m.specular *= factor(textured.specular);
    }

    /// What every shading does last: a mapped glow, the mark of a back face, and the opacity.
    #[inline(always)]
    pub fn finish(&self, lit: Vec4, at: &Footprint) -> Vec4 {
        let material = &self.draw.material;
        let mut color = lit.truncate();
        if material.maps.emissive.is_some() {
            color += self.mapped_glow(at);
        }
        if !self.is_front && self.frame.render.backfaces == Backfaces::Mark {
            color = MARK;
        }
        let opacity =
            material.settings.opacity as f32 * self.scalar_texel(&material.maps.opacity, at);
        color.extend((lit.w * opacity).clamp(0.0, 1.0))
    }

    fn mapped_glow(&self, at: &Footprint) -> Vec3 {
        let material = &self.draw.material;
        let mut texel = self.texel(&material.maps.emissive, at);
        if self.frame.textured.emissive {
            texel *= self.texel(&material.maps.color, at);
        }
        self.frame.terms.emissive * material.keyframes[0].emissive * texel.truncate()
    }
}
