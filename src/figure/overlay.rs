//! Lines and markers over a render. They are drawn once, here, whichever engine made the picture.

use glam::{UVec2, Vec2, Vec3, Vec4};

use crate::frame::Frame;
use crate::frame::{Draw, Light};
use crate::image::canvas::Color;
use crate::image::{Image, Transfer};
use crate::keys::Overlay;
use crate::scanline;

/// In view units, where the scene's radius is 1.
const NORMAL_LENGTH: f32 = 0.04;

pub fn is_wanted(overlay: &Overlay) -> bool {
    overlay.wireframe || overlay.vertex_normals || overlay.face_normals || overlay.lights
}

pub fn draw(frame: &Frame, image: &mut Image) {
    let overlay = &frame.overlay;
    let scale = (image.height() as f32 / 720.0).max(1.0);
    if overlay.wireframe || overlay.vertex_normals || overlay.face_normals {
        let mut pen = Pen {
            frame,
            depths: scanline::depths(frame),
            image,
            width: scale,
        };
        let mut done = rustc_hash::FxHashSet::default();
        frame
            .draws
            .iter()
            .filter(|draw| done.insert((draw.placed, draw.faces.start)))
            .for_each(|draw| pen.mesh(draw));
    }
    if overlay.lights {
        frame
            .lights
            .iter()
            .for_each(|light| mark_light(frame, light, image, scale));
    }
}

/// The part of a view-space segment that is in front of the eye, in pixels and with depth.
pub fn segment_on_screen(frame: &Frame, ends: [Vec3; 2]) -> Option<[Vec3; 2]> {
    const NEAREST: f32 = 1e-4;
    let [a, b] = ends.map(|end| frame.clip_from_view * end.extend(1.0));
    let cut = |end: Vec4, other: Vec4| {
        if end.w < NEAREST {
            end.lerp(other, (NEAREST - end.w) / (other.w - end.w))
        } else {
            end
        }
    };
    (a.w.max(b.w) > NEAREST).then(|| [cut(a, b), cut(b, a)].map(|end| frame.to_screen(end)))
}

struct Pen<'a> {
    frame: &'a Frame,
    depths: Vec<f32>,
    image: &'a mut Image,
    width: f32,
}

impl Pen<'_> {
    fn mesh(&mut self, draw: &Draw) {
        let (surface, overlay) = (&draw.surface, &self.frame.overlay);
        let to_view = |position: Vec3| draw.view_from_mesh.transform_point3(position);
        let spike = |point: crate::mesh::LitPoint| {
            let foot = to_view(point.position);
            [
                foot,
                foot + (draw.normal_from_mesh * point.normal).normalize_or_zero() * NORMAL_LENGTH,
            ]
        };
        let (mut edges, mut has_spike) = (
            rustc_hash::FxHashSet::default(),
            vec![false; surface.positions.len()],
        );
        for face in draw.faces.clone() {
            for (from, to) in surface.faces.edges(face) {
                if overlay.wireframe && edges.insert((from.min(to), from.max(to))) {
                    self.line(
                        [from, to].map(|end| to_view(surface.positions[end as usize])),
                        1.0,
                        [70, 190, 255, 215],
                    );
                }
                if overlay.vertex_normals && !std::mem::replace(&mut has_spike[from as usize], true)
                {
                    self.line(spike(surface.vertex_point(from)), 1.4, [110, 240, 130, 255]);
                }
            }
            if overlay.face_normals {
                self.line(
                    spike(surface.flat_point(face, false)),
                    1.4,
                    [255, 110, 200, 255],
                );
            }
        }
    }

    /// A line on a surface is as deep as the surface, give or take its slope over a pixel. So it
    /// is hidden only where the pixel and its four neighbours are all nearer.
    fn line(&mut self, ends: [Vec3; 2], weight: f32, color: Color) {
        let Some([from, to]) = segment_on_screen(self.frame, ends) else {
            return;
        };
        let [width, height] = self.image.size().map(|side| side as i32);
        let depth = |x: i32, y: i32| {
            self.depths
                [y.clamp(0, height - 1) as usize * width as usize + x.clamp(0, width - 1) as usize]
        };
        let reach = self.width.ceil() as i32;
        self.image.line_where(
            from.truncate(),
            to.truncate(),
            self.width * weight,
            color,
            |x, y, along| {
                let own = from.z + (to.z - from.z) * along + 1e-3 * from.z;
                [(0, 0), (-reach, 0), (reach, 0), (0, -reach), (0, reach)]
                    .iter()
                    .any(|(dx, dy)| depth(x + dx, y + dy) <= own)
            },
        );
    }
}

/// A disc in the light's colour with a ray toward the scene. One outside the picture sits at its edge.
fn mark_light(frame: &Frame, light: &Light, image: &mut Image, scale: f32) {
    let centre = frame
        .camera
        .view_from_world()
        .transform_point3(frame.camera.centre)
        .as_vec3();
    let place = if !light.is_point() {
        centre + light.position_or_direction()
    } else {
        light.position_or_direction()
    };
    let Some([from, to]) =
        segment_on_screen(frame, [centre, place]).map(|ends| ends.map(Vec3::truncate))
    else {
        return;
    };
    let half = UVec2::from(image.size()).as_vec2() / 2.0;
    let beyond = ((to - half).abs() / (half - 14.0 * scale).max(Vec2::ONE))
        .max_element()
        .max(1.0);
    let at = half + (to - half) / beyond;
    let color =
        Transfer::Srgb.levels((light.color() / light.color().max_element().max(1e-6)).extend(1.0));
    image.line(
        at,
        at + (from - at).clamp_length_max(36.0 * scale),
        1.5 * scale,
        color,
    );
    image.disc(at, 8.5 * scale, [0, 0, 0, 200]);
    image.disc(at, 7.0 * scale, color);
}
