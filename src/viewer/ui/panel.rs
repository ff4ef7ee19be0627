//! The side panel: the lesson at its top, the sections, and the export buttons at its foot.

use egui::{RichText, Ui};

use super::plots::Plots;
use super::widgets::{menu, named, paragraph};
use super::{lights, renderers, sections};
use crate::scene::lessons;
use crate::viewer::lab::{Export, Lab};

pub fn show(ui: &mut Ui, lab: &mut Lab, plots: &mut Plots) {
    egui::Panel::bottom("export")
        .frame(egui::Frame::NONE)
        .show(ui, |ui| export(ui, lab));
    let scroll_area = egui::ScrollArea::vertical().auto_shrink(false);
    scroll_area.show(ui, |ui| {
        ui.add_space(6.0);
        ui.horizontal(|ui| lesson_chooser(ui, lab));
        lesson_text(ui, lab);
        section(ui, "Shading", true, |ui| sections::shading(ui, lab));
        section(ui, "Material", true, |ui| sections::material(ui, lab));
        section(ui, "Compare", false, |ui| sections::compare(ui, lab));
        section(ui, "BRDF", false, |ui| plots.show(ui, lab));
        section(ui, "Lights", false, |ui| lights::show(ui, lab));
        section(ui, "Probe", false, |ui| sections::light_probe(ui, lab));
        section(ui, "Geometry", false, |ui| sections::geometry(ui, lab));
        section(ui, "Time", false, |ui| sections::time(ui, lab));
        section(ui, "Overlays", false, |ui| sections::overlays(ui, lab));
        section(ui, "Picture", false, |ui| sections::picture(ui, lab));
        section(ui, "Conventions", false, |ui| {
            renderers::conventions(ui, lab)
        });
        section(ui, "Mistakes", false, |ui| renderers::mistakes(ui, lab));
    });
}

fn section(ui: &mut Ui, title: &str, starts_open: bool, body: impl FnOnce(&mut Ui)) {
    ui.separator();
    egui::CollapsingHeader::new(RichText::new(title).strong())
        .default_open(starts_open)
        .show_unindented(ui, body);
}

fn lesson_chooser(ui: &mut Ui, lab: &mut Lab) {
    let current = lab.lesson().map(str::to_owned);
    let label = current.as_deref().unwrap_or("Lessons");
    let response = menu(ui, "lesson", label, lessons::names(), |name| {
        lab.open_lesson(name)
    });
    named(response, "lesson");
    if current.is_some() {
        if ui.button("Back").clicked() {
            lab.step(-1);
        }
        if ui.button("Next").clicked() {
            lab.step(1);
        }
    } else if ui.button("Start").clicked()
        && let Some(first) = lessons::names().next()
    {
        lab.open_lesson(first);
    }
}

/// The figure's title and caption, which the viewer leaves out of the picture.
fn lesson_text(ui: &mut Ui, lab: &Lab) {
    let figure = &lab.scene.settings().figure;
    if !figure.title.is_empty() {
        ui.label(RichText::new(&figure.title).size(17.0).strong());
    }
    for (lead, text) in [
        ("Look", &figure.look),
        ("Why", &figure.why),
        ("Try", &figure.experiment),
    ] {
        paragraph(ui, lead, text);
    }
}

fn export(ui: &mut Ui, lab: &mut Lab) {
    ui.add_space(6.0);
    ui.horizontal(|ui| {
        if ui.button("Save scene").clicked() {
            lab.exports.push(Export::Scene);
        }
        if ui.button("Save picture").clicked() {
            lab.exports.push(Export::Picture);
        }
        if ui.button("Copy command").clicked() {
            copy_command(ui, lab);
        }
    });
    ui.weak(format!(
        "Frame time {:.1} ms.  H lists the keys.",
        lab.frame_ms
    ));
    ui.add_space(2.0);
}

fn copy_command(ui: &Ui, lab: &mut Lab) {
    match lab.command_line() {
        Ok(command) => {
            ui.ctx().copy_text(command);
            lab.notice = Some("The command is on the clipboard.".into());
        }
        Err(error) => lab.notice = Some(error.to_string()),
    }
}
