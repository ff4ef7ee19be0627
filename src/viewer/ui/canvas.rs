//! The picture, and what the mouse does on it.

use egui::{PointerButton, Rect, Response, Sense, Ui};
use glam::{DVec2, UVec2};

use crate::keys::Layout;
use crate::viewer::lab::{Drag, Lab};

/// Room that is kept around the clicked pixel for its vectors, in points.
const CLEARANCE: f32 = 90.0;

#[derive(Default)]
pub struct Canvas {
    drag: Option<Drag>,
    pub corner: egui::Pos2,
}

impl Canvas {
    /// The picture is as large as `whole`. While the pixel's panel covers part of that, the picture
    /// slides aside and keeps its size, so that the pixel stays the same pixel.
    pub fn show(&mut self, ui: &mut Ui, lab: &mut Lab, whole: Rect) {
        let (scale, visible, drag) = (ui.pixels_per_point(), ui.max_rect(), &mut self.drag);
        let covered = (whole.width() - visible.width()).max(0.0);
        let clicked = lab
            .pick
            .as_ref()
            .map_or(0.0, |pick| pick.pixel.x as f32 / scale);
        let slide = (covered / 2.0)
            .max(clicked + CLEARANCE - visible.width())
            .min(clicked - CLEARANCE)
            .clamp(0.0, covered);
        // Each of the picture's pixels lies exactly on one of the screen's.
        let in_pixels =
            Rect::from_min_max((whole.min * scale).round(), (whole.max * scale).round());
        let in_pixels = in_pixels.translate(egui::vec2(-(slide * scale).round(), 0.0));
        let rect = in_pixels / scale;
        self.corner = in_pixels.min;
        let largest = ui.input(|input| input.max_texture_side) as f32;
        lab.resize(
            [in_pixels.width(), in_pixels.height()].map(|side| side.clamp(1.0, largest) as u32),
        );
        let response = ui.allocate_rect(visible, Sense::click_and_drag());
        super::pixel::mark(&ui.painter().with_clip_rect(visible), lab, rect);

        let mut moved = response.drag_delta();
        if response.drag_started() {
            *drag = Some(kind_of_drag(ui, lab, &response, rect));
            moved = response.total_drag_delta().unwrap_or(moved);
        }
        if let Some(drag) = drag.filter(|_| moved != egui::Vec2::ZERO) {
            lab.drag(
                drag,
                DVec2::new(moved.x.into(), moved.y.into()) * f64::from(scale),
            );
        }
        let zoom =
            ui.input(|input| input.zoom_delta() * (input.smooth_scroll_delta.y / 300.0).exp());
        if response.hovered() && zoom != 1.0 {
            lab.zoom(zoom.into());
        }
        if let Some(at) = response
            .interact_pointer_pos()
            .filter(|_| response.clicked())
        {
            let pixel = (at - rect.min) * scale;
            lab.pick_at(UVec2::new(pixel.x as u32, pixel.y as u32));
            ui.ctx().request_repaint();
        }
    }
}

fn kind_of_drag(ui: &Ui, lab: &Lab, response: &Response, rect: Rect) -> Drag {
    let settings = lab.scene.settings();
    let wipe = rect.left() + settings.figure.wipe as f32 * rect.width();
    let is_on_wipe = ui
        .input(|input| input.pointer.press_origin())
        .is_some_and(|origin| (origin.x - wipe).abs() < 14.0);
    if !response.dragged_by(PointerButton::Primary) {
        Drag::Pan
    } else if ui.input(|input| input.modifiers.shift) {
        Drag::Light
    } else if is_on_wipe && settings.figure.layout == Layout::Wipe && settings.panel.len() > 1 {
        Drag::Wipe
    } else {
        Drag::Orbit
    }
}
