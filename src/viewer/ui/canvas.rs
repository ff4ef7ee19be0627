//! The picture, and what the mouse does on it.

use egui::{PointerButton, Rect, Response, Sense, Ui};
use glam::{DVec2, UVec2};

use super::marks;
use crate::keys::Layout;
use crate::viewer::lab::{Drag, Lab};

/// Room that is kept around the clicked pixel for its vectors, in points.
const CLEARANCE: f32 = 90.0;

/// The area of the window that the picture shows through.
#[derive(Default)]
pub struct Canvas {
    /// What the drag under way moves; it is decided when the drag starts.
    drag: Option<Drag>,
    /// The picture's top left, in the window's pixels.
    pub corner: egui::Pos2,
}

impl Canvas {
    /// The picture is as large as `whole`. While the pixel's panel covers part of that, the picture
    /// slides aside and keeps its size, so that the pixel stays the same pixel.
    pub fn show(&mut self, ui: &mut Ui, lab: &mut Lab, whole: Rect) {
        let pixels_per_point = ui.pixels_per_point();
        let visible = ui.max_rect();
        let slide = slide(lab, whole, visible, pixels_per_point);
        // Each of the picture's pixels lies exactly on one of the screen's.
        let min = (whole.min * pixels_per_point).round();
        let max = (whole.max * pixels_per_point).round();
        let shift = egui::vec2(-(slide * pixels_per_point).round(), 0.0);
        let in_pixels = Rect::from_min_max(min, max).translate(shift);
        self.corner = in_pixels.min;
        let largest = ui.input(|input| input.max_texture_side) as f32;
        let size = [in_pixels.width(), in_pixels.height()];
        lab.resize(size.map(|side| side.clamp(1.0, largest) as u32));

        let picture = in_pixels / pixels_per_point;
        let response = ui.allocate_rect(visible, Sense::click_and_drag());
        marks::draw(&ui.painter().with_clip_rect(visible), lab, picture);
        self.follow_drag(ui, lab, &response, picture);
        follow_wheel(ui, lab, &response);
        follow_click(ui, lab, &response, picture);
    }

    fn follow_drag(&mut self, ui: &Ui, lab: &mut Lab, response: &Response, picture: Rect) {
        let mut moved = response.drag_delta();
        if response.drag_started() {
            self.drag = Some(kind_of_drag(ui, lab, response, picture));
            // The mouse has already moved a little before egui calls it a drag.
            moved = response.total_drag_delta().unwrap_or(moved);
        }
        let mut drag = self.drag;
        if let Some(fingers) = ui.ctx().multi_touch()
            && response.rect.contains(fingers.start_pos)
        {
            drag = Some(Drag::Pan);
            moved = fingers.translation_delta;
        }
        if let Some(drag) = drag
            && moved != egui::Vec2::ZERO
        {
            let points = DVec2::new(moved.x.into(), moved.y.into());
            lab.drag(drag, points * f64::from(ui.pixels_per_point()));
        }
    }
}

/// How far left the picture slides, in points: to the middle of what is `visible`, as far as the
/// clicked pixel stays clear of both sides.
fn slide(lab: &Lab, whole: Rect, visible: Rect, pixels_per_point: f32) -> f32 {
    let covered = (whole.width() - visible.width()).max(0.0);
    let clicked = match &lab.pick {
        Some(pick) => pick.pixel.x as f32 / pixels_per_point,
        None => 0.0,
    };
    let least = clicked + CLEARANCE - visible.width();
    let most = clicked - CLEARANCE;
    (covered / 2.0).max(least).min(most).clamp(0.0, covered)
}

/// The wheel and a pinch both zoom.
fn follow_wheel(ui: &Ui, lab: &mut Lab, response: &Response) {
    let zoom = ui.input(|input| input.zoom_delta() * (input.smooth_scroll_delta.y / 300.0).exp());
    if response.hovered() && zoom != 1.0 {
        lab.zoom(zoom.into());
    }
}

fn follow_click(ui: &Ui, lab: &mut Lab, response: &Response, picture: Rect) {
    if response.clicked()
        && let Some(pointer) = response.interact_pointer_pos()
    {
        let pixel = (pointer - picture.min) * ui.pixels_per_point();
        lab.pick_at(UVec2::new(pixel.x as u32, pixel.y as u32));
        ui.ctx().request_repaint();
    }
}

fn kind_of_drag(ui: &Ui, lab: &Lab, response: &Response, picture: Rect) -> Drag {
    let settings = lab.scene.settings();
    let wipe = picture.left() + settings.figure.wipe as f32 * picture.width();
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
