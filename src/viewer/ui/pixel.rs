//! The panel of the clicked pixel: its scanline's plot, and its explanation.

use egui::{Align2, Color32, FontId, RichText, Shape, Stroke, Ui, vec2};

use super::theme::ACCENT;
use crate::figure::luma;
use crate::image::canvas::Color;
use crate::viewer::lab::{Lab, Pick};

/// In points.
const WIDTH: f32 = 430.0;

pub fn show_panel(ui: &mut Ui, lab: &mut Lab) {
    if lab.pick.is_some() {
        super::layout::right_panel(ui, "pixel", WIDTH).show(ui, |ui| show(ui, lab));
    }
}

pub fn show(ui: &mut Ui, lab: &mut Lab) {
    lab.pick.take_if(|pick| contents(ui, pick));
}

/// Returns whether Close was clicked.
fn contents(ui: &mut Ui, pick: &Pick) -> bool {
    ui.add_space(6.0);
    let heading = |ui: &mut Ui| ui.strong("Intensity along the scanline");
    let (_, close) = egui::Sides::new().show(ui, heading, |ui| ui.button("Close"));
    profile(ui, pick);
    let explanation = RichText::new(pick.explanation.to_string()).font(FontId::monospace(10.5));
    let scroll_area = egui::ScrollArea::vertical().auto_shrink(false);
    scroll_area.show(ui, |ui| ui.label(explanation));
    close.clicked()
}

/// The first and the last column to plot: only the stretch that the model covers, so that steps and
/// kinks are large enough to see. The colours at the row's ends are taken for the background.
fn plotted_columns(row: &[Color], clicked: usize) -> [usize; 2] {
    const MARGIN: usize = 8;
    let end = row.len() - 1;
    let model_start = row.iter().position(|pixel| *pixel != row[0]);
    let model_end = row.iter().rposition(|pixel| *pixel != row[end]);
    let first = model_start.unwrap_or(0).min(clicked);
    let last = model_end.unwrap_or(end).max(clicked);
    [first.saturating_sub(MARGIN), (last + MARGIN).min(end)]
}

/// Plots the luma along the clicked row.
fn profile(ui: &mut Ui, pick: &Pick) {
    let row = &pick.explanation.row;
    let clicked = pick.explanation.pixel[0] as usize;
    let [first, last] = plotted_columns(row, clicked);
    let height = (ui.available_height() / 4.0).min(120.0);
    let (rect, _) =
        ui.allocate_exact_size(vec2(ui.available_width(), height), egui::Sense::hover());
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
