//! The interface, in egui. It only reads the [`Lab`] and calls its methods.

mod canvas;
mod lights;
mod panel;
mod pixel;
mod plots;
#[cfg(test)]
mod tests;
mod widgets;

use egui::{Align2, Color32, Context, FontFamily, RichText, Ui, vec2};

use super::lab::{HELP, Lab};

const PANEL_WIDTH: f32 = 310.0;
const ACCENT: Color32 = Color32::from_rgb(255, 176, 59);

/// What the interface remembers that is no part of the scene.
#[derive(Default)]
pub struct Interface {
    /// Whether a drag or playback is changing the picture from frame to frame.
    pub is_moving: bool,
    canvas: canvas::Canvas,
    plots: plots::Plots,
}

pub fn style(context: &Context) {
    // The monospaced font has the mathematical signs that the proportional one lacks.
    let mut fonts = egui::FontDefinitions::default();
    let symbols = fonts.families[&FontFamily::Monospace].clone();
    fonts
        .families
        .entry(FontFamily::Proportional)
        .or_default()
        .extend(symbols);
    context.set_fonts(fonts);
    context.set_theme(egui::Theme::Dark);
    context.all_styles_mut(|style| {
        style.spacing.item_spacing = vec2(6.0, 5.0);
        style.spacing.slider_width = 110.0;
        style.animation_time = 0.0;
        style.visuals.panel_fill = Color32::from_rgb(30, 33, 40);
        style.visuals.window_fill = style.visuals.panel_fill;
        style.visuals.widgets.noninteractive.fg_stroke.color = Color32::from_gray(200);
        style.visuals.widgets.inactive.fg_stroke.color = Color32::from_gray(215);
        style.visuals.selection.bg_fill = Color32::from_rgb(150, 96, 16);
        style.visuals.selection.stroke.color = Color32::WHITE;
        style.visuals.text_cursor.blink = false;
    });
}

impl Interface {
    /// Where the picture's top left belongs, in pixels. It is drawn under the interface, and not by egui.
    pub fn picture_corner(&self) -> egui::Pos2 {
        self.canvas.corner
    }

    pub fn show(&mut self, ui: &mut Ui, lab: &mut Lab) {
        lab.advance(ui.input(|input| input.unstable_dt.min(0.25)).into());
        if lab.panel_open {
            let side = egui::Panel::left("panel")
                .exact_size(PANEL_WIDTH)
                .resizable(false);
            side.show(ui, |ui| panel::show(ui, lab, &mut self.plots));
        }
        let whole = ui.available_rect_before_wrap();
        pixel::show_panel(ui, lab);
        let canvas = ui.available_rect_before_wrap();
        egui::CentralPanel::no_frame().show(ui, |ui| self.canvas.show(ui, lab, whole));
        messages(ui.ctx(), lab, canvas);
        help(ui.ctx(), lab);
        self.is_moving = lab.playing || ui.ctx().dragged_id().is_some();
        if lab.playing {
            ui.ctx().request_repaint();
        }
    }
}

fn messages(context: &Context, lab: &mut Lab, canvas: egui::Rect) {
    let is_loading = lab.source.is_loading();
    if !(is_loading || lab.error.is_some() || lab.notice.is_some() || lab.has_faceted_normals) {
        return;
    }
    let area = egui::Area::new(egui::Id::unique("messages"))
        .pivot(Align2::CENTER_BOTTOM)
        .fixed_pos(canvas.center_bottom() - vec2(0.0, 14.0));
    area.show(context, |ui| {
        egui::Frame::popup(ui.style()).inner_margin(10).show(ui, |ui| {
            ui.set_width((canvas.width() - 60.0).clamp(60.0, 560.0));
            if is_loading {
                ui.label("Loading…");
            }
            if let Some(error) = &lab.error {
                ui.label(RichText::new(error).color(Color32::from_rgb(255, 130, 120)));
            }
            if let Some(notice) = &lab.notice {
                ui.label(notice);
            }
            if lab.has_faceted_normals {
                ui.label("This file gives each face its own normal, so Gouraud and Phong shading look flat.");
            }
            ui.horizontal(|ui| {
                if lab.has_faceted_normals && ui.button("Recompute normals").clicked() {
                    lab.set("geometry.normals", "angle");
                    lab.has_faceted_normals = false;
                }
                if !is_loading && ui.button("Dismiss").clicked() {
                    (lab.error, lab.notice, lab.has_faceted_normals) = (None, None, false);
                }
            });
        });
    });
}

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
