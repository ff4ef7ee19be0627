//! The clicked pixel: its face and vectors on the model, its scanline's plot, and its explanation.

use egui::{Align2, Color32, FontId, Pos2, Rect, RichText, Shape, Stroke, Ui, vec2};
use glam::{DVec3, Vec3};

use super::ACCENT;
use crate::explain::Highlight;
use crate::figure::{luma, overlay::segment_on_screen};
use crate::viewer::lab::{Lab, Pick};

const WIDTH: f32 = 430.0;

pub fn show_panel(ui: &mut Ui, lab: &mut Lab) {
    let Some(pick) = &lab.pick else { return };
    let width = WIDTH.min(ui.available_width() / 2.0);
    let closed = egui::Panel::right("pixel")
        .exact_size(width)
        .resizable(false)
        .show(ui, |ui| {
            ui.add_space(6.0);
            let heading = |ui: &mut Ui| drop(ui.strong("Intensity along the scanline"));
            let closed = egui::Sides::new()
                .show(ui, heading, |ui| ui.button("Close").clicked())
                .1;
            profile(ui, pick);
            egui::ScrollArea::vertical()
                .auto_shrink(false)
                .show(ui, |ui| {
                    ui.label(
                        RichText::new(pick.explanation.to_string()).font(FontId::monospace(10.5)),
                    );
                });
            closed
        });
    lab.pick = lab.pick.take().filter(|_| !closed.inner);
}

/// `picture` is where the whole picture is.
pub fn mark(painter: &egui::Painter, lab: &Lab, picture: Rect) {
    let (Some(pick), Some(shown)) = (&lab.pick, &lab.shown) else {
        return;
    };
    let scale = painter.pixels_per_point();
    let origin = shown.figure.cells[pick.cell].origin.as_vec2();
    let to_points =
        |pixel: glam::Vec2| picture.min + vec2(origin.x + pixel.x, origin.y + pixel.y) / scale;
    let cell = Rect::from_min_max(
        to_points(glam::Vec2::ZERO),
        to_points(glam::UVec2::from(pick.frame.render.size).as_vec2()),
    );
    let clicked = to_points(glam::UVec2::from(pick.explanation.pixel).as_vec2() + 0.5);
    painter.hline(
        cell.x_range(),
        clicked.y,
        Stroke::new(1.0, ACCENT.gamma_multiply(0.45)),
    );
    painter.circle_stroke(clicked, 3.5, Stroke::new(1.5, Color32::WHITE));
    draw_on_model(painter, pick, to_points, scale);
}

fn draw_on_model(
    painter: &egui::Painter,
    pick: &Pick,
    to_points: impl Fn(glam::Vec2) -> Pos2,
    scale: f32,
) {
    let (frame, Some(hit)) = (&pick.frame, &pick.explanation.hit) else {
        return;
    };
    let to_view = |point: DVec3| {
        frame
            .camera
            .view_from_world()
            .transform_point3(point)
            .as_vec3()
    };
    let on_screen = |ends: [Vec3; 2]| {
        segment_on_screen(frame, ends).map(|ends| ends.map(|end| to_points(end.truncate())))
    };
    let outlined = |ends: [Pos2; 2], color: Color32| {
        painter.line_segment(ends, Stroke::new(3.5, Color32::from_black_alpha(150)));
        painter.line_segment(ends, Stroke::new(1.6, color));
    };
    let edges = hit.outline.iter().zip(hit.outline.iter().cycle().skip(1));
    edges
        .filter_map(|(&from, &to)| on_screen([from, to].map(to_view)))
        .for_each(|ends| outlined(ends, Color32::WHITE));

    let Some(lit) = hit.chief_lit() else { return };
    let mut vectors = vec![
        ("n", lit.n, Color32::from_rgb(110, 240, 130)),
        ("v", lit.v, Color32::from_rgb(120, 200, 255)),
    ];
    if let Some(light) = lit
        .lights
        .iter()
        .find(|light| light.n_dot_l > 0.0)
        .or(lit.lights.first())
    {
        vectors.push(("l", light.l, Color32::from_rgb(255, 230, 110)));
        vectors.push(match light.highlight {
            Highlight::Mirror { r, .. } => ("r", r, Color32::from_rgb(255, 130, 200)),
            Highlight::Halfway { h, .. } => ("h", h, Color32::from_rgb(255, 130, 200)),
        });
    }
    let foot = to_view(lit.position.into());
    let depth = if frame.camera.orthographic {
        (frame.camera.distance() / frame.camera.unit) as f32
    } else {
        -foot.z
    };
    let length = 100.0 * scale * 2.0 * depth * frame.camera.tan_half_fov.y as f32
        / frame.render.size[1] as f32;
    for (name, direction, color) in vectors {
        let Some([from, to]) = on_screen([
            foot,
            foot + frame.world_from_view.transpose() * Vec3::from(direction) * length,
        ]) else {
            continue;
        };
        // v points straight at the viewer, so it is only a dot.
        let outward = if from.distance(to) > 2.0 {
            (to - from).normalized()
        } else {
            vec2(0.7, 0.7)
        };
        outlined([from, to], color);
        painter.circle_filled(to, 3.0, color);
        painter.circle_filled(to + outward * 14.0, 9.0, Color32::from_black_alpha(190));
        painter.text(
            to + outward * 14.0,
            Align2::CENTER_CENTER,
            name,
            FontId::monospace(13.0),
            color,
        );
    }
}

/// Only the stretch that the model covers, so that steps and kinks are large enough to see.
fn profile(ui: &mut Ui, pick: &Pick) {
    let (row, clicked) = (&pick.explanation.row, pick.explanation.pixel[0] as usize);
    let first = row
        .iter()
        .position(|pixel| *pixel != row[0])
        .unwrap_or(0)
        .min(clicked)
        .saturating_sub(8);
    let last = (row
        .iter()
        .rposition(|pixel| Some(pixel) != row.last())
        .unwrap_or(row.len())
        .max(clicked)
        + 8)
    .min(row.len() - 1);
    let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), 120.0), egui::Sense::hover());
    let inner = rect.shrink(5.0);
    let point = |x: usize| {
        inner.lerp_inside(vec2(
            (x - first) as f32 / (last - first).max(1) as f32,
            1.0 - luma(row[x]) / 255.0,
        ))
    };
    ui.painter()
        .rect_filled(rect, 3.0, ui.visuals().extreme_bg_color);
    for (label, corner, align) in [
        ("255", inner.left_top(), Align2::LEFT_TOP),
        ("0", inner.left_bottom(), Align2::LEFT_BOTTOM),
    ] {
        ui.painter().text(
            corner,
            align,
            label,
            FontId::proportional(10.0),
            ui.visuals().weak_text_color(),
        );
    }
    ui.painter().add(Shape::line(
        (first..=last).map(point).collect(),
        Stroke::new(1.3, ACCENT),
    ));
    ui.painter()
        .circle_filled(point(clicked), 3.0, Color32::WHITE);
}
