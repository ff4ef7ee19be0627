//! Lines and markers over a render. They are drawn once, here, whichever engine made the picture.

use glam::{UVec2, Vec2, Vec3, Vec4};
use rustc_hash::FxHashSet;

use crate::frame::{Draw, Frame, Light};
use crate::image::canvas::Color;
use crate::image::{Image, Transfer};
use crate::keys::Overlay;
use crate::mesh::LitPoint;
use crate::scanline;

/// In view units, where the scene's radius is 1.
const NORMAL_LENGTH: f32 = 0.04;

const EDGE_COLOR: Color = [70, 190, 255, 215];
const VERTEX_NORMAL_COLOR: Color = [110, 240, 130, 255];
const FACE_NORMAL_COLOR: Color = [255, 110, 200, 255];

// In pixels of a picture 720 high.
const EDGE_WIDTH: f32 = 1.0;
const NORMAL_WIDTH: f32 = 1.4;

/// Whether there is anything to draw.
pub fn is_wanted(overlay: &Overlay) -> bool {
    has_mesh_lines(overlay) || overlay.lights
}

fn has_mesh_lines(overlay: &Overlay) -> bool {
    overlay.wireframe || overlay.vertex_normals || overlay.face_normals
}

/// Draws the frame's overlays on `image`, which is its render.
pub fn draw(frame: &Frame, image: &mut Image) {
    let scale = (image.height() as f32 / 720.0).max(1.0);
    if has_mesh_lines(&frame.overlay) {
        let mut pen = Pen {
            frame,
            depths: scanline::depths(frame),
            image,
            scale,
        };
        // Faces that are drawn more than once get their lines once.
        let mut done = FxHashSet::default();
        for draw in &frame.draws {
            if done.insert((draw.placed, draw.faces.start)) {
                pen.mesh(draw);
            }
        }
    }
    if frame.overlay.lights {
        for light in &frame.lights {
            mark_light(frame, light, image, scale);
        }
    }
}

/// The part of a view-space segment that is in front of the eye, in pixels and with depth.
pub fn segment_on_screen(frame: &Frame, ends: [Vec3; 2]) -> Option<[Vec3; 2]> {
    /// Clipping here, in clip space, keeps the division by w away from zero.
    const LEAST_W: f32 = 1e-4;
    let [from, to] = ends.map(|end| frame.clip_from_view * end.extend(1.0));
    let clip = |end: Vec4, other: Vec4| {
        if end.w < LEAST_W {
            end.lerp(other, (LEAST_W - end.w) / (other.w - end.w))
        } else {
            end
        }
    };
    let is_in_front = from.w.max(to.w) > LEAST_W;
    is_in_front.then(|| {
        [
            frame.to_screen(clip(from, to)),
            frame.to_screen(clip(to, from)),
        ]
    })
}

/// Draws lines in view space, hidden where the model is in front of them.
struct Pen<'a> {
    frame: &'a Frame,
    /// The depth buffer, row by row. Larger is nearer.
    depths: Vec<f32>,
    image: &'a mut Image,
    /// How much wider lines are drawn than in a picture 720 high.
    scale: f32,
}

impl Pen<'_> {
    /// Draws each edge and each vertex normal once, however many faces share it.
    fn mesh(&mut self, draw: &Draw) {
        let surface = &draw.surface;
        let overlay = &self.frame.overlay;
        let mut drawn_edges = FxHashSet::default();
        let mut is_normal_drawn = vec![false; surface.positions.len()];
        for face in draw.faces.clone() {
            for (from, to) in surface.faces.edges(face) {
                if overlay.wireframe && drawn_edges.insert((from.min(to), from.max(to))) {
                    self.edge(draw, [from, to]);
                }
                if overlay.vertex_normals && !is_normal_drawn[from as usize] {
                    is_normal_drawn[from as usize] = true;
                    self.normal(draw, surface.vertex_point(from), VERTEX_NORMAL_COLOR);
                }
            }
            if overlay.face_normals {
                self.normal(draw, surface.flat_point(face, false), FACE_NORMAL_COLOR);
            }
        }
    }

    fn edge(&mut self, draw: &Draw, vertices: [u32; 2]) {
        let in_mesh = vertices.map(|vertex| draw.surface.positions[vertex as usize]);
        let in_view = in_mesh.map(|position| draw.view_from_mesh.transform_point3(position));
        self.line(in_view, EDGE_WIDTH, EDGE_COLOR);
    }

    /// `point` is in the mesh's space.
    fn normal(&mut self, draw: &Draw, point: LitPoint, color: Color) {
        let foot = draw.view_from_mesh.transform_point3(point.position);
        let normal = (draw.normal_from_mesh * point.normal).normalize_or_zero();
        self.line([foot, foot + normal * NORMAL_LENGTH], NORMAL_WIDTH, color);
    }

    /// A line on a surface is as deep as the surface, give or take its slope over a pixel. So it
    /// is hidden only where the pixel and its four neighbours are all nearer.
    fn line(&mut self, ends: [Vec3; 2], line_width: f32, color: Color) {
        let Some([from, to]) = segment_on_screen(self.frame, ends) else {
            return;
        };
        let [width, height] = self.image.size().map(|side| side as i32);
        let surface_depth = |x: i32, y: i32| {
            let column = x.clamp(0, width - 1) as usize;
            let row = y.clamp(0, height - 1) as usize;
            self.depths[row * width as usize + column]
        };
        let reach = self.scale.ceil() as i32;
        let neighbourhood = [(0, 0), (-reach, 0), (reach, 0), (0, -reach), (0, reach)];
        let depth_bias = 1e-3 * from.z;
        let is_visible = |x: i32, y: i32, along: f32| {
            let line_depth = from.z + (to.z - from.z) * along + depth_bias;
            neighbourhood
                .iter()
                .any(|(dx, dy)| surface_depth(x + dx, y + dy) <= line_depth)
        };
        let line_width = self.scale * line_width;
        self.image.line_where(
            from.truncate(),
            to.truncate(),
            line_width,
            color,
            is_visible,
        );
    }
}

/// A disc in the light's colour with a ray toward the scene. One outside the picture sits at its edge.
fn mark_light(frame: &Frame, light: &Light, image: &mut Image, scale: f32) {
    // In view space. A directional light has no place, so it is put one step from the centre.
    let view_from_world = frame.camera.view_from_world();
    let centre = view_from_world
        .transform_point3(frame.camera.centre)
        .as_vec3();
    let position = if light.is_point {
        light.position_or_direction
    } else {
        centre + light.position_or_direction
    };
    let Some(ends) = segment_on_screen(frame, [centre, position]) else {
        return;
    };
    let [centre_on_screen, light_on_screen] = ends.map(Vec3::truncate);
    let marker = pulled_inside(light_on_screen, image.size(), 14.0 * scale);
    let ray = (centre_on_screen - marker).clamp_length_max(36.0 * scale);

    let hue = light.color / light.color.max_element().max(1e-6);
    let color = Transfer::Srgb.levels(hue.extend(1.0));
    image.line(marker, marker + ray, 1.5 * scale, color);
    image.disc(marker, 8.5 * scale, [0, 0, 0, 200]);
    image.disc(marker, 7.0 * scale, color);
}

/// `point`, moved toward the middle of a picture until it is `margin` pixels inside the edge.
fn pulled_inside(point: Vec2, size: [u32; 2], margin: f32) -> Vec2 {
    let middle = UVec2::from(size).as_vec2() / 2.0;
    let limit = (middle - margin).max(Vec2::ONE);
    let overshoot = ((point - middle).abs() / limit).max_element().max(1.0);
    middle + (point - middle) / overshoot
}
