//! The panel of a dropped picture: what its renderer does differently.

use egui::{RichText, Ui};

use super::theme::{ACCENT, ERROR};
use super::widgets::paragraph;
use crate::diagnose::{Diagnosis, Kind};
use crate::error::printable;
use crate::files;
use crate::viewer::lab::{DroppedPicture, Lab, holds_light};

/// In points.
const WIDTH: f32 = 360.0;

pub fn show_panel(ui: &mut Ui, lab: &mut Lab) {
    if lab.dropped.is_none() {
        return;
    }
    let panel = super::layout::right_panel(ui, "diagnosis", WIDTH);
    panel.show(ui, |ui| {
        ui.add_space(6.0);
        let heading = |ui: &mut Ui| ui.label(RichText::new("Diagnosis").size(17.0).strong());
        let (_, close) = egui::Sides::new().show(ui, heading, |ui| ui.button("Close"));
        ui.horizontal_wrapped(|ui| buttons(ui, lab));
        if let Some(dropped) = &lab.dropped {
            let scroll_area = egui::ScrollArea::vertical().auto_shrink(false);
            scroll_area.show(ui, |ui| contents(ui, dropped));
        }
        if close.clicked() {
            lab.dropped = None;
        }
    });
}

fn buttons(ui: &mut Ui, lab: &mut Lab) {
    let Some(dropped) = &lab.dropped else { return };
    let has_findings = matches!(&dropped.diagnosis, Some(Ok(found)) if !found.findings.is_empty());
    let other_use = if holds_light(&dropped.path) {
        "Use as a light probe"
    } else {
        "Use as a texture"
    };
    let apply = ui
        .add_enabled(has_findings, egui::Button::new("Apply the findings"))
        .on_hover_text("Draw the scene as that renderer does, in place of your own changes.");
    if apply.clicked() {
        lab.apply_findings();
    }
    if ui.button(other_use).clicked() {
        lab.put_dropped_in_scene();
    }
}

fn contents(ui: &mut Ui, dropped: &DroppedPicture) {
    let name = printable(&files::name(&dropped.path));
    ui.weak(format!(
        "{name} has the scene's size, so it is held against the scene as it was opened."
    ));
    ui.separator();
    match &dropped.diagnosis {
        None => drop(ui.label("Diagnosing…")),
        Some(Ok(diagnosis)) => words(ui, diagnosis),
        Some(Err(error)) => drop(ui.colored_label(ERROR, error.to_string())),
    }
}

fn words(ui: &mut Ui, diagnosis: &Diagnosis) {
    ui.label(diagnosis.summary());
    for note in &diagnosis.notes {
        ui.weak(note);
    }
    let findings = diagnosis.findings.iter();
    for finding in findings.filter(|finding| finding.part_of.is_none()) {
        ui.separator();
        if finding.kind == Kind::Mistake {
            ui.strong(&finding.says);
            paragraph(ui, "Shows as", &finding.shows);
            paragraph(ui, "Look at", &finding.advice);
            paragraph(ui, "Looks the same as", &finding.alternatives.join(", "));
        } else {
            paragraph(ui, "Not wrong", &finding.says);
        }
        ui.label(RichText::new(&finding.set).monospace().weak());
    }
    if let Some(clues) = &diagnosis.clues {
        ui.separator();
        ui.colored_label(ACCENT, "The pixels that still differ");
        for sentence in clues.sentences() {
            ui.label(sentence);
        }
        ui.monospace(printable(&clues.probe));
    }
}
