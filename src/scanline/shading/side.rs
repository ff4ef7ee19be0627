//! What the shadings share around the lighting: transforms, the two sides and the material.
//! The twin of `surface.wgsl`.

use glam::{Mat2, Vec3, Vec3A, Vec4};

use crate::frame::{Draw, Frame};
use crate::image::texture::Footprint;
use crate::keys::{Shading, TwoSided, VertexNormals};
use crate::lanes::{Float, LANES, Mask, Rgba, Simd, Vector, each_lane, vectorized};
use crate::material::{self, Materials};
use crate::mesh::LitPoint;
use crate::scanline::lighting::{self, SurfacePoints};

const NO_FOOTPRINTS: &[Footprint; LANES] = &[Footprint::point(Mat2::ZERO); LANES];

/// Up to sixteen vertices or fragments of one draw, each on the front or the back of its face.
#[derive(Clone, Copy)]
pub struct Side<'a, S: Simd> {
    pub simd: S,
    pub frame: &'a Frame,
    pub draw: &'a Draw,
    /// How many lanes are in use.
    pub count: usize,
    pub is_back: Mask<S>,
    pub has_maps: bool,
    /// Where each lane is on the textures.
    pub footprints: &'a [Footprint; LANES],
    /// Whether vertices are lit without the light that an ambient or occlusion map dims.
    pub is_direct_only: bool,
}

impl<'a, S: Simd> Side<'a, S> {
    /// `backs` has a bit for each lane that is seen from behind.
    #[inline(always)]
    pub fn new(simd: S, frame: &'a Frame, draw: &'a Draw, count: usize, backs: u16) -> Self {
        Self {
            simd,
            frame,
            draw,
            count,
            is_back: Mask::from_bits(simd, backs),
            has_maps: draw.has_maps,
            footprints: NO_FOOTPRINTS,
            is_direct_only: false,
        }
    }

    #[inline(always)]
    pub fn position_to_view(&self, position: Vec3) -> Vec3A {
        self.draw.view_from_mesh.transform_point3a(position.into())
    }

    /// A vertex normal as it is interpolated.
    #[inline(always)]
    pub fn normal_to_view(&self, normal: Vec3) -> Vec3A {
        let turned = self.draw.normal_from_mesh.mul_vec3a(normal.into());
        match self.frame.convention.vertex_normals {
            VertexNormals::Unit => turned.normalize_or_zero(),
            VertexNormals::Scaled => turned,
        }
    }

    #[inline(always)]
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

    #[inline(always)]
    pub fn renormalized(&self, normal: Vector<S>) -> Vector<S> {
        if self.frame.hooks.keeps_normal_length {
            normal
        } else {
            normal.unit()
        }
    }

    /// The points that Gouraud shading lights.
    pub fn vertex_points(&self, vertices: &[u32; LANES]) -> SurfacePoints<'a, S> {
        self.mesh_points(&each_lane(self.count, |lane| {
            self.draw.surface.vertex_point(vertices[lane])
        }))
    }

    /// The points that flat shading lights.
    pub fn face_points(&self, faces: &[u32; LANES]) -> SurfacePoints<'a, S> {
        let at_last_vertex = self.frame.render.shading == Shading::FlatVertex;
        self.mesh_points(&each_lane(self.count, |lane| {
            self.draw
                .surface
                .flat_point(faces[lane] as usize, at_last_vertex)
        }))
    }

    #[inline(never)]
    fn mesh_points(&self, on_mesh: &[LitPoint; LANES]) -> SurfacePoints<'a, S> {
        vectorized!(self.simd, {
            let footprints = &on_mesh.map(|point| Footprint::point(point.uvs));
            let side = Side {
                footprints,
                ..*self
            };
            let positions = on_mesh.map(|point| Vec3::from(self.position_to_view(point.position)));
            let normal = Vector::from_fn(self.simd, |lane| on_mesh[lane].normal);
            let n = normal.turned(&self.draw.normal_from_mesh).unit();
            let mut points = side.points(Vector::from_fn(self.simd, |lane| positions[lane]), n);
            side.tint(
                &mut points,
                Rgba::from_array(self.simd, &on_mesh.map(|point| point.color)),
            );
            if self.is_direct_only {
                points.m.ambient = Vector::zero(self.simd);
                if self.draw.material.maps.occlusion.is_some() {
                    points.m.occlusion = Float::splat(self.simd, 0.0);
                }
            }
            SurfacePoints {
                instance: &self.draw.material,
                ..points
            }
        })
    }

    /// Points in view space with their material, before any vertex colour or colour map.
    #[inline(always)]
    pub fn points(&self, position: Vector<S>, n: Vector<S>) -> SurfacePoints<'a, S> {
        let mut m = self.materials_at(position, n);
        if self.has_maps {
            self.apply_lobe_maps(&mut m);
        }
        let v = lighting::toward_eye(self.frame, position);
        let is_turned_over = match self.frame.convention.two_sided {
            TwoSided::Winding => self.is_back,
            TwoSided::Eye => n.dot(v).lt(0.0),
            TwoSided::Off => Mask::from_bits(self.simd, 0),
        };
        SurfacePoints {
            m,
            instance: &self.draw.material,
            position,
            n: Vector::select(is_turned_over, -n, n),
            v,
            alpha: Float::splat(self.simd, 1.0),
            is_turned_over,
            count: self.count,
        }
    }

    /// Multiplies the vertex colour in.
    #[inline(always)]
    pub fn tint(&self, points: &mut SurfacePoints<'_, S>, color: Rgba<S>) {
        points.m.ambient *= color.rgb;
        points.m.diffuse *= color.rgb;
        if self.draw.material.settings.unlit {
            points.m.emissive *= color.rgb;
        }
        points.alpha *= color.alpha;
    }

    #[inline(always)]
    fn materials_at(&self, position: Vector<S>, n: Vector<S>) -> Materials<S> {
        if let [only] = &self.draw.material.keyframes[..] {
            return Materials::splat(self.simd, only);
        }
        self.aged_materials(position, n)
    }

    /// Under a mask, each point has its own age.
    #[inline(never)]
    fn aged_materials(&self, position: Vector<S>, n: Vector<S>) -> Materials<S> {
        let material = &self.draw.material;
        let mesh_from_view = self.draw.mesh_from_view();
        let aged = each_lane(self.count, |lane| match material.settings.mask {
            material::Mask::Patches => {
                material.material_at(mesh_from_view.transform_point3(position.lane(lane)), 0.0)
            }
            material::Mask::Up | material::Mask::None => {
                material.material_at(Vec3::ZERO, n.lane(lane).dot(self.frame.up()))
            }
        });
        Materials::from_array(self.simd, &aged)
    }

    /// The colour of each point: its lighting, or its normal for `overlay.normal_colors`.
    #[inline(always)]
    pub fn light(&self, points: &SurfacePoints<'_, S>) -> Vector<S> {
        if self.frame.overlay.normal_colors {
            return 0.5 + 0.5 * points.n.turned(&self.frame.world_from_view);
        }
        lighting::lighting(self.frame, points)
    }
}
