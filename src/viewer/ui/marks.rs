//! What is drawn over the picture for the clicked pixel: its scanline, its face and its vectors.

use egui::{Align2, Color32, FontId, Painter, Pos2, Rect, Stroke, vec2};
use glam::{DVec3, UVec2, Vec2, Vec3};

use super::theme::ACCENT;
use crate::explain::{Highlight, Hit};
use crate::figure::overlay::segment_on_screen;
use crate::frame::Frame;
use crate::viewer::lab::Lab;

/// The length of a vector that lies across the line of sight, in points.
const VECTOR_LENGTH: f32 = 100.0;

const NORMAL_COLOR: Color32 = Color32::from_rgb(110, 240, 130);
const EYE_COLOR: Color32 = Color32::from_rgb(120, 200, 255);
const LIGHT_COLOR: Color32 = Color32::from_rgb(255, 230, 110);
const HIGHLIGHT_COLOR: Color32 = Color32::from_rgb(255, 130, 200);

/// `picture` is where the whole picture is, in points.
pub fn draw(painter: &Painter, lab: &Lab, picture: Rect) {
    let Some(pick) = &lab.pick else { return };
    let Some(resolved) = &lab.resolved else {
        return;
    };
    let cell = CellPainter {
        painter,
        frame: &pick.frame,
        picture_corner: picture.min,
        cell_origin: resolved.figure.cells[pick.cell].origin.as_vec2(),
    };
    cell.pixel_and_scanline(pick.explanation.pixel.into());
    if let Some(hit) = &pick.explanation.hit {
        cell.face(hit);
        cell.vectors(hit);
    }
}

/// Paints over one cell of the figure.
struct CellPainter<'a> {
    painter: &'a Painter,
    frame: &'a Frame,
    /// In the window's points.
    picture_corner: Pos2,
    /// In the picture's pixels.
    cell_origin: Vec2,
}

impl CellPainter<'_> {
    fn window_from_cell(&self, pixel: Vec2) -> Pos2 {
        let in_picture = self.cell_origin + pixel;
        self.picture_corner + vec2(in_picture.x, in_picture.y) / self.painter.pixels_per_point()
    }

    fn view_from_world(&self, point: DVec3) -> Vec3 {
        let view_from_world = self.frame.camera.view_from_world();
        view_from_world.transform_point3(point).as_vec3()
    }

    /// Draws a view-space segment with a dark edge, so that it shows on any colour. Returns its ends
    /// in the window, unless it is behind the eye.
    fn segment(&self, ends: [Vec3; 2], color: Color32) -> Option<[Pos2; 2]> {
        let in_cell = segment_on_screen(self.frame, ends)?;
        let in_window = in_cell.map(|end| self.window_from_cell(end.truncate()));
        let dark_edge = Stroke::new(3.5, Color32::from_black_alpha(150));
        self.painter.line_segment(in_window, dark_edge);
        self.painter
            .line_segment(in_window, Stroke::new(1.6, color));
        Some(in_window)
    }

    fn pixel_and_scanline(&self, pixel: UVec2) {
        let size = UVec2::from(self.frame.render.size).as_vec2();
        let left = self.window_from_cell(Vec2::ZERO).x;
        let right = self.window_from_cell(size).x;
        let centre = self.window_from_cell(pixel.as_vec2() + 0.5);
        let faint = Stroke::new(1.0, ACCENT.gamma_multiply(0.45));
        self.painter.hline(left..=right, centre.y, faint);
        self.painter
            .circle_stroke(centre, 3.5, Stroke::new(1.5, Color32::WHITE));
    }

    fn face(&self, hit: &Hit) {
        for (index, &from) in hit.outline.iter().enumerate() {
            let to = hit.outline[(index + 1) % hit.outline.len()];
            let ends = [self.view_from_world(from), self.view_from_world(to)];
            self.segment(ends, Color32::WHITE);
        }
    }

    /// The vectors of the lighting equation, where it was evaluated.
    fn vectors(&self, hit: &Hit) {
        let Some(lit) = hit.chief_lit() else { return };
        let foot = self.view_from_world(lit.position.into());
        self.vector("n", foot, lit.n.into(), NORMAL_COLOR);
        self.vector("v", foot, lit.v.into(), EYE_COLOR);
        let first_in_front = lit.lights.iter().find(|light| light.n_dot_l > 0.0);
        let Some(light) = first_in_front.or(lit.lights.first()) else {
            return;
        };
        self.vector("l", foot, light.l.into(), LIGHT_COLOR);
        match light.highlight {
            Highlight::Mirror { r, .. } => self.vector("r", foot, r.into(), HIGHLIGHT_COLOR),
            Highlight::Halfway { h, .. } => self.vector("h", foot, h.into(), HIGHLIGHT_COLOR),
        }
    }

    /// `foot` is in view space, and `direction` in world space.
    fn vector(&self, name: &str, foot: Vec3, direction: Vec3, color: Color32) {
        let in_view = self.frame.world_from_view.transpose() * direction;
        let tip = foot + in_view * self.vector_length_at(foot);
        let Some([from, to]) = self.segment([foot, tip], color) else {
            return;
        };
        // v points straight at the viewer, so it is only a dot.
        let outward = if from.distance(to) > 2.0 {
            (to - from).normalized()
        } else {
            vec2(0.7, 0.7)
        };
        let label = to + outward * 14.0;
        self.painter.circle_filled(to, 3.0, color);
        self.painter
            .circle_filled(label, 9.0, Color32::from_black_alpha(190));
        let font = FontId::monospace(13.0);
        self.painter
            .text(label, Align2::CENTER_CENTER, name, font, color);
    }

    /// The length in view space that looks [`VECTOR_LENGTH`] long at `foot`.
    fn vector_length_at(&self, foot: Vec3) -> f32 {
        let camera = &self.frame.camera;
        let depth = if camera.orthographic {
            (camera.distance() / camera.unit) as f32
        } else {
            -foot.z
        };
        let pixels = VECTOR_LENGTH * self.painter.pixels_per_point();
        pixels * 2.0 * depth * camera.tan_half_fov.y as f32 / self.frame.render.size[1] as f32
    }
}
