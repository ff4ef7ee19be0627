//! The interface, in egui. It only reads the [`Lab`] and calls its methods.

mod canvas;
mod diagnosis;
mod layout;
mod lights;
mod marks;
mod panel;
mod pixel;
mod plots;
mod renderers;
mod sections;
#[cfg(test)]
mod tests;
mod theme;
mod widgets;

use egui::{Align2, Context, RichText, Ui, vec2};

use super::lab::{HELP, Lab};
pub use theme::style;
use theme::{ACCENT, ERROR};

/// In points: egui's unit, which is one pixel or more by the display's scale.
const PANEL_WIDTH: f32 = 310.0;

/// What the interface remembers that is no part of the scene.
#[derive(Default)]
pub struct Interface {
    /// Whether a drag or playback is changing the picture from frame to frame.
    pub is_moving: bool,
    /// What the panels leave of the picture, in points.
    pub uncovered: Option<egui::Rect>,
    canvas: canvas::Canvas,
    plots: plots::Plots,
}

impl Interface {
    /// Where the picture's top left belongs, in pixels. It is drawn under the interface, and not by egui.
    pub fn picture_corner(&self) -> egui::Pos2 {
        self.canvas.corner
    }

    /// Draws what [`Self::show`] had to leave, since it may wait for the GPU. Says whether there was any.
    pub async fn catch_up(&mut self, context: &Context, lab: &mut Lab) -> bool {
        self.plots.draw_wanted(context, &mut lab.renderer).await
    }

    /// Lays out one frame of the interface, and makes the changes that the user asks for in it.
    pub fn show(&mut self, ui: &mut Ui, lab: &mut Lab) {
        // After a stall, time goes on from where it was.
        let seconds = ui.input(|input| input.unstable_dt.min(0.25));
        lab.advance(seconds.into());
        // A phone has room for one panel, and the clicked pixel's takes the place of the others.
        let is_phone = layout::is_upright_phone(ui);
        if lab.panel_open && !(is_phone && lab.dropped.is_some()) {
            layout::left_panel(ui, "panel", PANEL_WIDTH).show(ui, |ui| {
                layout::leave_room_for_page(ui);
                if is_phone && lab.pick.is_some() {
                    pixel::show(ui, lab);
                } else {
                    panel::show(ui, lab, &mut self.plots);
                }
            });
        }
        diagnosis::show_panel(ui, lab);
        let whole = ui.available_rect_before_wrap();
        if !(is_phone && lab.panel_open) {
            pixel::show_panel(ui, lab);
        }
        let canvas = ui.available_rect_before_wrap();
        self.uncovered = Some(canvas);
        egui::CentralPanel::no_frame().show(ui, |ui| self.canvas.show(ui, lab, whole));
        messages(ui.ctx(), lab, canvas);
        help(ui.ctx(), lab);
        self.is_moving =
            lab.playing || ui.ctx().dragged_id().is_some() || ui.ctx().multi_touch().is_some();
        if lab.playing {
            ui.ctx().request_repaint();
        }
    }
}

/// A box at the foot of the picture, while there is something to say.
fn messages(context: &Context, lab: &mut Lab, canvas: egui::Rect) {
    let has_message = lab.error.is_some() || lab.notice.is_some() || lab.has_faceted_normals;
    if !has_message && !lab.is_busy() {
        return;
    }
    let area = egui::Area::new(egui::Id::unique("messages"))
        .pivot(Align2::CENTER_BOTTOM)
        .fixed_pos(canvas.center_bottom() - vec2(0.0, 14.0));
    area.show(context, |ui| {
        let frame = egui::Frame::popup(ui.style()).inner_margin(10);
        frame.show(ui, |ui| {
            ui.set_width((canvas.width() - 60.0).clamp(60.0, 560.0));
            message_text(ui, lab);
            ui.horizontal(|ui| message_buttons(ui, lab));
        });
    });
}

fn message_text(ui: &mut Ui, lab: &Lab) {
    if lab.is_busy() {
        ui.label("Loading…");
    }
    if let Some(error) = &lab.error {
        ui.label(RichText::new(error).color(ERROR));
    }
    if let Some(notice) = &lab.notice {
        ui.label(notice);
    }
    if lab.has_faceted_normals {
        ui.label(
            "This file gives each face its own normal, so Gouraud and Phong shading look flat.",
        );
    }
}

fn message_buttons(ui: &mut Ui, lab: &mut Lab) {
    if lab.has_faceted_normals && ui.button("Recompute normals").clicked() {
        lab.set("geometry.normals", "angle");
        lab.has_faceted_normals = false;
    }
    if !lab.is_busy() && ui.button("Dismiss").clicked() {
        lab.error = None;
        lab.notice = None;
        lab.has_faceted_normals = false;
    }
}

/// The list of keys, while it is open.
fn help(context: &Context, lab: &mut Lab) {
    let window = egui::Window::new("Keys")
        .anchor(Align2::CENTER_CENTER, vec2(0.0, 0.0))
        .collapsible(false)
        .resizable(false);
    window.open(&mut lab.help_open).show(context, |ui| {
        egui::Grid::new("keys")
            .spacing(vec2(18.0, 4.0))
            .show(ui, |ui| {
                for (key, action) in HELP {
                    ui.label(RichText::new(*key).color(ACCENT));
                    ui.label(*action);
                    ui.end_row();
                }
            });
    });
}
