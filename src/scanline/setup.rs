//! Primitive setup: from a mesh's vertices to polygons on the screen.

use std::ops::Range;

use glam::{DMat4, DVec2, IVec2, UVec2, Vec2, Vec4, Vec4Swizzles};
use rayon::prelude::*;

use super::clip::{self, Planes};
use super::scan::{Corner, Grid, Linear, SUBPIXELS};
use crate::frame::{Draw, Frame};
use crate::keys::{Polygons, Snap};
use crate::lanes::{Level, with_simd};

/// A vertex on the screen.
#[derive(Debug, Clone, Copy, Default, bytemuck::Zeroable)]
pub struct Projected {
    /// In subpixels.
    pub at: IVec2,
    pub depth: f32,
    /// Zero for a vertex that must be clipped away.
    pub inverse_w: f32,
}

/// What is filled: a triangle, or a face when polygons are filled whole.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Primitive {
    /// Its place in [`Frame::draws`].
    pub draw: u32,
    /// Its place among its surface's triangles, or faces.
    pub number: u32,
    pub is_front: bool,
}

/// A frame with its vertices projected.
pub struct Setup<'a> {
    pub frame: &'a Frame,
    pub grid: Grid,
    /// The instruction sets that may be used.
    pub level: Level,
    planes: Planes,
    /// For each placed mesh, its vertices. Empty if they are projected as they are needed.
    projected: Vec<Vec<Projected>>,
    /// For each draw, its surface's primitives if all are triangles, and its placed mesh.
    triangles: Vec<(&'a [[u32; 3]], usize)>,
}

impl<'a> Setup<'a> {
    /// For drawing the whole frame: each vertex is projected once, now.
    pub fn new(frame: &'a Frame, samples: u32) -> Self {
        let mut setup = Self::for_a_few_pixels(frame, samples);
        // The draws of one placed mesh share its transform, so any of them will do.
        let mut draws = vec![None; frame.placed.len()];
        for draw in &frame.draws {
            draws[draw.placed] = Some(draw);
        }
        setup.projected = draws
            .into_par_iter()
            .map(|draw| draw.map_or_else(Vec::new, |draw| setup.project_all(draw)))
            .collect();
        setup
    }

    fn project_all(&self, draw: &Draw) -> Vec<Projected> {
        const BLOCK: usize = 1 << 13;
        let mut all: Vec<Projected> = bytemuck::zeroed_vec(draw.surface.positions.len());
        all.par_chunks_mut(BLOCK)
            .enumerate()
            .for_each(|(block, points)| {
                // Rounding is one instruction there, and not a call.
                with_simd!(self.level, |_simd| {
                    for (point, vertex) in points.iter_mut().zip((block * BLOCK) as u32..) {
                        *point = self.project_vertex(draw, vertex);
                    }
                })
            });
        all
    }

    /// Projects nothing ahead.
    pub fn for_a_few_pixels(frame: &'a Frame, samples: u32) -> Self {
        let edges = frame.convention.edges;
        let triangles_of = |draw: &'a Draw| {
            let are_all =
                frame.render.polygons != Polygons::Whole || draw.surface.faces.all_triangles();
            (
                if are_all {
                    draw.surface.triangles()
                } else {
                    &[]
                },
                draw.placed,
            )
        };
        Self {
            frame,
            grid: if samples > 1 {
                Grid::four_samples(edges)
            } else {
                Grid::centres(edges)
            },
            level: Level::new(),
            planes: clip::planes(frame.render.size),
            projected: Vec::new(),
            triangles: frame.draws.iter().map(triangles_of).collect(),
        }
    }

    #[inline]
    pub fn fills_whole_faces(&self) -> bool {
        self.frame.render.polygons == Polygons::Whole
    }

    /// The numbers of a draw's primitives.
    pub fn primitives_of(&self, draw: &Draw) -> Range<usize> {
        if self.fills_whole_faces() {
            draw.faces.clone()
        } else {
            draw.surface.faces.triangle_range(draw.faces.clone())
        }
    }

    #[inline(always)]
    pub fn draw_of(&self, primitive: Primitive) -> &'a Draw {
        &self.frame.draws[primitive.draw as usize]
    }

    #[inline(always)]
    pub fn vertices(&self, primitive: Primitive) -> &'a [u32] {
        let number = primitive.number as usize;
        let (triangles, _) = self.triangles[primitive.draw as usize];
        match triangles.get(number) {
            Some(triangle) => triangle,
            None => self.draw_of(primitive).surface.faces.vertices(number),
        }
    }

    /// The surface's face that the primitive is, or is a part of.
    pub fn face(&self, primitive: Primitive) -> usize {
        let number = primitive.number as usize;
        if self.fills_whole_faces() {
            number
        } else {
            self.draw_of(primitive)
                .surface
                .faces
                .face_of_triangle(number)
        }
    }

    #[inline(always)]
    pub fn to_clip(&self, draw: &Draw, vertex: u32) -> Vec4 {
        let position = draw
            .view_from_mesh
            .transform_point3(draw.surface.positions[vertex as usize]);
        let clip = self.frame.clip_from_view * position.extend(1.0);
        if self.frame.convention.snap != Snap::None && clip.w > 0.0 {
            return (self.snapped(draw, vertex) * clip.w)
                .extend(clip.z)
                .extend(clip.w);
        }
        clip
    }

    /// The sample that the vertex moves onto, in normalised device coordinates.
    #[inline(never)]
    fn snapped(&self, draw: &Draw, vertex: u32) -> Vec2 {
        // A vertex that is meant to lie on a sample may come out this many pixels short of it.
        const SLACK: f64 = 5e-5;
        let frame = self.frame;
        let view_from_mesh =
            frame.precise_view_from_world * frame.placed[draw.placed].world_from_mesh;
        let position = draw.surface.positions[vertex as usize]
            .as_dvec3()
            .extend(1.0);
        let clip = frame.precise_clip_from_view * (DMat4::from(view_from_mesh) * position);
        let half_size = UVec2::from(frame.render.size).as_dvec2() / 2.0;
        let pixels_per_ndc = half_size * DVec2::new(1.0, -1.0);
        // Counted from the first pixel's sample, so that every sample is at whole numbers.
        let at = clip.xy() / clip.w * pixels_per_ndc + half_size - 0.5;
        let sample = match frame.convention.snap {
            Snap::None => at,
            Snap::Floor => (at + SLACK).floor(),
            Snap::FloorYUp => DVec2::new((at.x + SLACK).floor(), (at.y - SLACK).ceil()),
            Snap::Round => (at + 0.5 + SLACK).floor(),
        };
        ((sample + 0.5 - half_size) / pixels_per_ndc).as_vec2()
    }

    #[inline(always)]
    fn project(&self, clip: Vec4) -> Projected {
        let screen = self.frame.to_screen(clip);
        let at = (screen.truncate() * SUBPIXELS as f32)
            .round()
            .clamp(Vec2::splat(-3e8), Vec2::splat(3e8));
        Projected {
            at: at.as_ivec2(),
            depth: screen.z,
            inverse_w: 1.0 / clip.w,
        }
    }

    #[inline(always)]
    fn project_vertex(&self, draw: &Draw, vertex: u32) -> Projected {
        let clip = self.to_clip(draw, vertex);
        let is_inside = self.planes.iter().all(|plane| plane.dot(clip) >= 0.0);
        if is_inside {
            self.project(clip)
        } else {
            Projected::default()
        }
    }

    #[inline(always)]
    fn projected(&self, draw: &Draw, vertex: u32) -> Projected {
        match self.projected.get(draw.placed) {
            Some(all) => all[vertex as usize],
            None => self.project_late(draw, vertex),
        }
    }

    #[inline(never)]
    fn project_late(&self, draw: &Draw, vertex: u32) -> Projected {
        self.project_vertex(draw, vertex)
    }

    /// Its corners, if the primitive is a triangle that needs no clipping, as most are.
    #[inline(always)]
    pub fn triangle(&self, primitive: Primitive) -> Option<[Projected; 3]> {
        let (triangles, placed) = self.triangles[primitive.draw as usize];
        let &[a, b, c] = triangles.get(primitive.number as usize)?;
        let points = match self.projected.get(placed) {
            Some(all) => [all[a as usize], all[b as usize], all[c as usize]],
            None => [a, b, c].map(|vertex| self.project_late(self.draw_of(primitive), vertex)),
        };
        let [a, b, c] = points;
        ((a.inverse_w > 0.0) & (b.inverse_w > 0.0) & (c.inverse_w > 0.0)).then_some(points)
    }

    pub fn is_clipped(&self, primitive: Primitive) -> bool {
        let draw = self.draw_of(primitive);
        self.vertices(primitive)
            .iter()
            .any(|&vertex| self.projected(draw, vertex).inverse_w == 0.0)
    }

    /// Fills `polygon` with the primitive's corners on the screen, clipped if need be. `at_vertex`
    /// is given a corner's number and its vertex, and gives a value in clip space. `on_screen` makes
    /// that the value to interpolate.
    #[inline(always)]
    pub fn polygon<V: Linear>(
        &self,
        primitive: Primitive,
        polygon: &mut Vec<Corner<V>>,
        at_vertex: impl Fn(usize, u32) -> V,
        on_screen: impl Fn(V, &Projected) -> V,
    ) {
        let draw = self.draw_of(primitive);
        polygon.clear();
        for (corner, &vertex) in self.vertices(primitive).iter().enumerate() {
            let point = self.projected(draw, vertex);
            if point.inverse_w == 0.0 {
                return self.clipped_polygon(primitive, polygon, at_vertex, on_screen);
            }
            polygon.push(point.with(on_screen(at_vertex(corner, vertex), &point)));
        }
    }

    #[cold]
    fn clipped_polygon<V: Linear>(
        &self,
        primitive: Primitive,
        polygon: &mut Vec<Corner<V>>,
        at_vertex: impl Fn(usize, u32) -> V,
        on_screen: impl Fn(V, &Projected) -> V,
    ) {
        let draw = self.draw_of(primitive);
        let vertices = self.vertices(primitive);
        let corners = vertices.iter().map(|&vertex| self.to_clip(draw, vertex));
        polygon.clear();
        for clipped in clip::clip(corners, &self.planes) {
            let mut value = V::ZERO;
            for &(corner, share) in &clipped.shares {
                value = value.plus(&at_vertex(corner, vertices[corner]), share.into());
            }
            let point = self.project(clipped.clip);
            polygon.push(point.with(on_screen(value, &point)));
        }
    }

    /// [`Self::polygon`] with nothing but the depth.
    #[inline]
    pub fn depth_polygon(&self, primitive: Primitive, polygon: &mut Vec<Corner<f64>>) {
        self.polygon(
            primitive,
            polygon,
            |_, _| 0.0,
            |_, point| point.depth.into(),
        );
    }
}

impl Projected {
    #[inline]
    pub fn with<V>(&self, value: V) -> Corner<V> {
        Corner {
            x: self.at.x,
            y: self.at.y,
            value,
        }
    }
}
