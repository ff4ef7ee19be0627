//! The panel's sections for other people's renderers: their conventions, and their mistakes.

use egui::Ui;

use super::widgets::{menu, paragraph, row, setting, toggle_buttons};
use crate::keys::Term;
use crate::mistake;
use crate::numbers::tuple;
use crate::viewer::lab::Lab;

pub fn conventions(ui: &mut Ui, lab: &mut Lab) {
    ui.horizontal(|ui| {
        if ui.button("Defaults").clicked() {
            lab.set("convention", toml::Table::new());
        }
        if ui.button("Fixed-function OpenGL").clicked() {
            lab.set("convention", toml::toml! { preset = "opengl" });
        }
    });
    for key in [
        "viewer",
        "clamp",
        "two_sided",
        "highlight",
        "vertex_normals",
        "filter",
        "handedness",
        "rounding",
        "viewport",
        "snap",
        "edges",
    ] {
        setting(ui, lab, &format!("convention.{key}"));
    }
    sample_menu(ui, lab);
    textured_buttons(ui, lab);
}

fn sample_menu(ui: &mut Ui, lab: &mut Lab) {
    const SAMPLES: [(&str, [f64; 2]); 3] = [
        ("centre", [0.5, 0.5]),
        ("top left", [0.0, 0.0]),
        ("bottom left", [0.0, 1.0]),
    ];
    let current = lab.scene.settings().convention.sample;
    let named = SAMPLES.iter().find(|&&(_, sample)| sample == current);
    let label = named.map_or_else(|| tuple(&current, 3), |&(name, _)| name.to_owned());
    row(ui, "sample", "Where a pixel is sampled.", |ui| {
        menu(
            ui,
            "sample",
            &label,
            SAMPLES.map(|(name, _)| name),
            |chosen| {
                if let Some((_, sample)) = SAMPLES.iter().find(|&&(name, _)| name == chosen) {
                    lab.set("convention.sample", sample);
                }
            },
        )
    });
}

fn textured_buttons(ui: &mut Ui, lab: &mut Lab) {
    ui.weak("A colour texture multiplies");
    let textured = &lab.scene.settings().convention.textured;
    let is_on = |name: &str| textured.iter().any(|term| term.name() == name);
    let names = Term::ALL.iter().map(|term| term.name()).collect();
    if let Some(now_on) = ui
        .push_id("textured", |ui| toggle_buttons(ui, names, is_on))
        .inner
    {
        lab.set("convention.textured", now_on);
    }
}

/// A switch for each mistake. One that is on is explained under its switch.
pub fn mistakes(ui: &mut Ui, lab: &mut Lab) {
    let is_any_on = mistake::switched_on(&lab.scene.settings().mistake).count() > 0;
    if ui
        .add_enabled(is_any_on, egui::Button::new("All off"))
        .clicked()
    {
        lab.set("mistake", toml::Table::new());
    }
    for mistake in mistake::all() {
        setting(ui, lab, &format!("mistake.{}", mistake.key));
        if lab.scene.settings().mistake.get(mistake.key) == Some(&true) {
            ui.indent(mistake.key, |ui| {
                ui.strong(mistake.says);
                paragraph(ui, "Shows as", mistake.shows);
                paragraph(ui, "Look at", mistake.lesson);
                ui.weak(format!("It needs {}.", mistake.needs.replace('`', "")));
            });
        }
    }
}
