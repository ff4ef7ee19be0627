//! The picture, and what the mouse does on it.

use egui::{Color32, PointerButton, Rect, Response, Sense, Ui, pos2};
use glam::{DVec2, UVec2};

use crate::scene::keys::Layout;
use crate::viewer::lab::{Drag, Lab};

/// Returns where the picture is. Each of its pixels lies exactly on one of the screen's.
pub fn show(ui: &mut Ui, lab: &mut Lab, picture: egui::TextureId, drag: &mut Option<Drag>) -> Rect {
    let scale = ui.pixels_per_point();
    let in_pixels =
        Rect::from_min_max((ui.max_rect().min * scale).round(), (ui.max_rect().max * scale).round());
    let rect = in_pixels / scale;
    let largest = ui.input(|input| input.max_texture_side) as f32;
    lab.resize([in_pixels.width(), in_pixels.height()].map(|side| side.clamp(1.0, largest) as u32));
    let response = ui.allocate_rect(rect, Sense::click_and_drag());
    ui.painter().image(picture, rect, Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0)), Color32::WHITE);

    let mut moved = response.drag_delta();
    if response.drag_started() {
        *drag = Some(kind_of_drag(ui, lab, &response));
        moved = response.total_drag_delta().unwrap_or(moved);
    }
    if let Some(drag) = drag.filter(|_| moved != egui::Vec2::ZERO) {
        lab.drag(drag, DVec2::new(moved.x.into(), moved.y.into()) * f64::from(scale));
    }
    let zoom = ui.input(|input| input.zoom_delta() * (input.smooth_scroll_delta.y / 300.0).exp());
    if response.hovered() && zoom != 1.0 {
        lab.zoom(zoom.into());
    }
    if let Some(at) = response.interact_pointer_pos().filter(|_| response.clicked()) {
        let pixel = (at - rect.min) * scale;
        lab.pick_at(UVec2::new(pixel.x as u32, pixel.y as u32));
    }
    rect
}

fn kind_of_drag(ui: &Ui, lab: &Lab, response: &Response) -> Drag {
    let (settings, rect) = (lab.scene.settings(), response.rect);
    let wipe = rect.left() + settings.figure.wipe as f32 * rect.width();
    let is_on_wipe =
        ui.input(|input| input.pointer.press_origin()).is_some_and(|origin| (origin.x - wipe).abs() < 14.0);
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
