//! The face that a pixel shows, and how its shading gives the pixel a colour.

use glam::{DVec3, UVec2, Vec3};
use serde::Serialize;

use super::interpolation::{Interpolated, Scanline, Vertex, interpolate, label};
use super::lit::Lit;
use crate::frame::Pass;
use crate::image::texture::Map;
use crate::keys::{Backfaces, Shading};
use crate::lanes::{self, LANES, Simd};
use crate::material::Reflectance;
use crate::scanline::scan::Linear;
use crate::scanline::setup::{Primitive, Setup};
use crate::scanline::shading::{Dimmed, DimmedColor, Flat, Gouraud, Phong, PhongVaryings, Side};

/// What is seen at the pixel.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Hit {
    /// The object's place in the scene, from 0.
    pub object: usize,
    /// The object's mesh file, or its built-in.
    pub mesh: String,
    /// The material's name in that file, if it has one.
    pub material: String,
    /// The name of the reflectance model.
    pub reflectance: &'static str,
    /// Counted from 0, in the order of the file.
    pub face: usize,
    /// Whether the face is seen from behind.
    pub back_face: bool,
    /// Whether it is drawn in magenta for that.
    pub marked: bool,
    /// The corners of the triangle or polygon that is filled.
    pub vertices: Vec<Vertex>,
    /// How their values reach the pixel.
    pub scanline: Scanline,
    /// The point of the surface.
    pub position: [f64; 3],
    /// The interpolated normal, before it is normalised.
    pub normal: [f32; 3],
    /// Each point at which the lighting was evaluated for this pixel.
    pub lit: Vec<Lit>,
    /// The colour texture here, as light, with its alpha.
    pub texture: Option<[f32; 4]>,
    /// The specular map here, as light.
    pub specular_map: Option<[f32; 3]>,
    /// The ambient map here, as light.
    pub ambient_map: Option<[f32; 3]>,
    /// The emissive map here, as light.
    pub emissive_map: Option<[f32; 3]>,
    /// What the occlusion map leaves here of ambient light and of a light probe's.
    pub occlusion: Option<f32>,
    /// The opacity map here.
    pub opacity_map: Option<f32>,
    /// Whether the material shows its colour with no lighting, as the emissive term.
    pub unlit: bool,
    /// How much of what lies behind it hides.
    pub alpha: f32,
    /// The whole face's corners.
    #[serde(skip)]
    pub(crate) outline: Vec<DVec3>,
    #[serde(skip)]
    pub(super) model: Reflectance,
    /// Before clamping.
    #[serde(skip)]
    pub(super) color: Vec3,
}

impl Hit {
    pub(super) fn new(setup: &Setup<'_>, primitive: Primitive, pixel: UVec2) -> Option<Self> {
        let frame = setup.frame;
        let side = side_of(setup, primitive);
        let face = setup.face(primitive) as u32;
        let undimmed = |color: &DimmedColor| color.whole.sum();
        match frame.render.shading {
            Shading::Flat | Shading::FlatVertex => {
                let steps = interpolate::<Dimmed<Flat>>(setup, primitive, pixel, undimmed)?;
                let at = if frame.render.shading == Shading::Flat {
                    "the face's centre"
                } else {
                    "the face's last vertex"
                };
                let lit = Lit::new(&side, at.into(), &side.face_points(&[face; LANES]));
                Some(Self::from_steps(setup, primitive, steps, vec![lit]))
            }
            Shading::Gouraud => {
                let steps = interpolate::<Dimmed<Gouraud>>(setup, primitive, pixel, undimmed)?;
                Some(Self::from_steps(
                    setup,
                    primitive,
                    steps,
                    lit_vertices(setup, primitive),
                ))
            }
            Shading::Phong => {
                let normal =
                    |varyings: &PhongVaryings| frame.world_from_view * Vec3::from(varyings.normal);
                let steps = interpolate::<Phong>(setup, primitive, pixel, normal)?;
                let footprints = &steps.batch.footprints();
                let point = Phong::points(
                    &Side { footprints, ..side },
                    steps.batch.varyings(side.simd),
                );
                let lit = Lit::new(&side, "the pixel".into(), &point);
                Some(Self::from_steps(setup, primitive, steps, vec![lit]))
            }
        }
    }

    fn from_steps<V: Linear>(
        setup: &Setup<'_>,
        primitive: Primitive,
        steps: Interpolated<'_, V>,
        lit: Vec<Lit>,
    ) -> Self {
        let footprints = &steps.batch.footprints();
        let side = Side {
            footprints,
            ..side_of(setup, primitive)
        };
        let Side { frame, draw, .. } = side;
        let placed = &frame.placed[draw.placed];
        let face = setup.face(primitive);
        let maps = &draw.material.maps;
        let mut position = DVec3::ZERO;
        let mut normal = Vec3::ZERO;
        for vertex in &steps.vertices {
            position += DVec3::from(vertex.position) * vertex.weight;
            normal += Vec3::from(vertex.normal) * vertex.weight as f32;
        }
        let in_world = |&vertex: &u32| {
            placed
                .world_from_mesh
                .transform_point3(draw.surface.positions[vertex as usize].as_dvec3())
        };
        let color_of = |map: &Option<Map>| {
            let texel = || side.texel(map).rgb.lane(0).into();
            map.is_some().then(texel)
        };
        let number_of = |map: &Option<Map>| map.is_some().then(|| side.scalar_texel(map).lane(0));
        Self {
            object: placed.object,
            mesh: placed.name.clone(),
            material: draw.material.name.clone(),
            reflectance: draw.material.settings.reflectance.name(),
            face: placed.file_face(face),
            back_face: !primitive.is_front,
            marked: !primitive.is_front && frame.render.backfaces == Backfaces::Mark,
            vertices: steps.vertices,
            scanline: steps.scanline,
            position: position.into(),
            normal: normal.into(),
            lit,
            texture: maps
                .color
                .is_some()
                .then(|| side.texel(&maps.color).to_array()[0].into()),
            specular_map: color_of(&maps.specular),
            ambient_map: color_of(&maps.ambient),
            emissive_map: color_of(&maps.emissive),
            occlusion: number_of(&maps.occlusion),
            opacity_map: number_of(&maps.opacity),
            unlit: draw.material.settings.unlit,
            alpha: if draw.pass == Pass::Blend {
                steps.color.w
            } else {
                1.0
            },
            outline: draw
                .surface
                .faces
                .vertices(face)
                .iter()
                .map(in_world)
                .collect(),
            model: draw.material.settings.reflectance,
            color: steps.color.truncate(),
        }
    }

    /// Where the lighting was evaluated; under Gouraud shading, the vertex that counts most.
    pub(crate) fn chief_lit(&self) -> Option<&Lit> {
        let weight = |corner: &usize| self.vertices[*corner].weight;
        let heaviest = (0..self.vertices.len()).max_by(|a, b| weight(a).total_cmp(&weight(b)))?;
        self.lit.get(heaviest).or(self.lit.first())
    }
}

fn lit_vertices(setup: &Setup<'_>, primitive: Primitive) -> Vec<Lit> {
    let side = side_of(setup, primitive);
    let mut lit = Vec::new();
    for (corner, &vertex) in setup.vertices(primitive).iter().enumerate() {
        let name = if setup.is_clipped(primitive) {
            format!("unclipped vertex {corner}")
        } else {
            format!("vertex {}", label(corner))
        };
        lit.push(Lit::new(&side, name, &side.vertex_points(&[vertex; LANES])));
    }
    lit
}

/// The engine works on sixteen points at once. Here only the first is in use.
fn side_of<'a>(setup: &Setup<'a>, primitive: Primitive) -> Side<'a, impl Simd + use<>> {
    Side::new(
        lanes::baseline(),
        setup.frame,
        setup.draw_of(primitive),
        1,
        u16::from(!primitive.is_front),
    )
}
