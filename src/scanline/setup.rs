//! Primitive setup: from a mesh's vertices to polygons on the screen.

use std::ops::Range;

use glam::{DMat4, DVec2, IVec2, UVec2, Vec2, Vec4, Vec4Swizzles};
use rayon::prelude::*;

use super::clip::{self, Planes};
use super::scan::{Corner, Grid, Linear, SUBPIXELS};
use crate::frame::{Draw, Frame};
use crate::keys::{Polygons, Snap};

/// A vertex on the screen.
#[derive(Debug, Clone, Copy, Default)]
pub struct Projected {
    /// In subpixels.
    at: IVec2,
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
    planes: Planes,
    /// For each placed mesh, its vertices. Empty if they are projected as they are needed.
    projected: Vec<Vec<Projected>>,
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
        let project_all = |draw: &Draw| {
            let vertices = (0..draw.surface.positions.len() as u32).into_par_iter();
            vertices
                .map(|vertex| setup.project_vertex(draw, vertex))
                .collect()
        };
        setup.projected = draws
            .into_par_iter()
            .map(|draw| draw.map_or_else(Vec::new, project_all))
            .collect();
        setup
    }

    /// Projects nothing ahead.
    pub fn for_a_few_pixels(frame: &'a Frame, samples: u32) -> Self {
        let edges = frame.convention.edges;
        Self {
            frame,
            grid: if samples > 1 {
                Grid::four_samples(edges)
            } else {
                Grid::centres(edges)
            },
            planes: clip::planes(frame.render.size),
            projected: Vec::new(),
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

    #[inline]
    pub fn draw_of(&self, primitive: Primitive) -> &'a Draw {
        &self.frame.draws[primitive.draw as usize]
    }

    #[inline]
    pub fn vertices(&self, primitive: Primitive) -> &'a [u32] {
        let surface = &self.draw_of(primitive).surface;
        let number = primitive.number as usize;
        if self.fills_whole_faces() {
            surface.faces.vertices(number)
        } else {
            &surface.triangles()[number]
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

    #[inline]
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

    #[inline]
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

    #[inline]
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
            None => self.project_vertex(draw, vertex),
        }
    }

    pub fn is_clipped(&self, primitive: Primitive) -> bool {
        let draw = self.draw_of(primitive);
        self.vertices(primitive)
            .iter()
            .any(|&vertex| self.projected(draw, vertex).inverse_w == 0.0)
    }

    /// Fills `polygon` with the primitive's corners on the screen, clipped if need be. `at_vertex`
    /// gives a vertex's value in clip space, and `on_screen` makes that the value to interpolate.
    #[inline]
    pub fn polygon<V: Linear>(
        &self,
        primitive: Primitive,
        polygon: &mut Vec<Corner<V>>,
        at_vertex: impl Fn(u32) -> V,
        on_screen: impl Fn(V, &Projected) -> V,
    ) {
        let draw = self.draw_of(primitive);
        polygon.clear();
        for &vertex in self.vertices(primitive) {
            let point = self.projected(draw, vertex);
            if point.inverse_w == 0.0 {
                return self.clipped_polygon(primitive, polygon, at_vertex, on_screen);
            }
            polygon.push(point.with(on_screen(at_vertex(vertex), &point)));
        }
    }

    #[cold]
    fn clipped_polygon<V: Linear>(
        &self,
        primitive: Primitive,
        polygon: &mut Vec<Corner<V>>,
        at_vertex: impl Fn(u32) -> V,
        on_screen: impl Fn(V, &Projected) -> V,
    ) {
        let draw = self.draw_of(primitive);
        let vertices = self.vertices(primitive);
        let corners = vertices.iter().map(|&vertex| self.to_clip(draw, vertex));
        polygon.clear();
        for clipped in clip::clip(corners, &self.planes) {
            let mut value = V::ZERO;
            for &(corner, share) in &clipped.shares {
                value = value.plus(&at_vertex(vertices[corner]), share.into());
            }
            let point = self.project(clipped.clip);
            polygon.push(point.with(on_screen(value, &point)));
        }
    }

    /// [`Self::polygon`] with nothing but the depth.
    #[inline]
    pub fn depth_polygon(&self, primitive: Primitive, polygon: &mut Vec<Corner<f64>>) {
        self.polygon(primitive, polygon, |_| 0.0, |_, point| point.depth.into());
    }
}

impl Projected {
    #[inline]
    fn with<V>(&self, value: V) -> Corner<V> {
        Corner {
            x: self.at.x,
            y: self.at.y,
            value,
        }
    }
}
