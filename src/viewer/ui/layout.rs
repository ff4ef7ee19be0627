//! Where a panel goes: beside the picture, or on an upright phone below it.

use egui::{Panel, Ui};

/// In points.
const PHONE_WIDTH: f32 = 600.0;

pub fn is_upright_phone(ui: &Ui) -> bool {
    let screen = ui.ctx().content_rect();
    screen.width() < PHONE_WIDTH && screen.height() > screen.width()
}

fn below(ui: &Ui, name: &'static str) -> Panel {
    Panel::bottom(name).exact_size((0.45 * ui.available_height()).round())
}

pub fn left_panel(ui: &Ui, name: &'static str, width: f32) -> Panel {
    let panel = if is_upright_phone(ui) {
        below(ui, name)
    } else {
        Panel::left(name).exact_size(width)
    };
    panel.resizable(false)
}

/// It takes at most half of what is left.
pub fn right_panel(ui: &Ui, name: &'static str, width: f32) -> Panel {
    let panel = if is_upright_phone(ui) {
        below(ui, name)
    } else {
        Panel::right(name).exact_size(width.min(ui.available_width() / 2.0))
    };
    panel.resizable(false)
}

/// A web page lays its own buttons over the foot of the panel: `#tools` in `web/site/lab.css`.
pub fn leave_room_for_page(ui: &mut Ui) {
    if cfg!(target_family = "wasm") {
        let foot = Panel::bottom("page").exact_size(34.0).resizable(false);
        foot.frame(egui::Frame::NONE).show(ui, |_| ());
    }
}
