//! The interface's fonts, colours and spacing.

use egui::{Color32, Context, FontFamily, vec2};

/// For what is plotted or pointed at.
pub const ACCENT: Color32 = Color32::from_rgb(255, 176, 59);

/// For what went wrong.
pub const ERROR: Color32 = Color32::from_rgb(255, 130, 120);

/// Call once, before the first frame.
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
