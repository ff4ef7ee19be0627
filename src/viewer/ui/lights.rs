//! The panel's list of lights.

use egui::Ui;
use glam::DVec2;

use super::widgets::setting;
use crate::frame::Camera;
use crate::keys::{Light, MAX_LIGHTS, Space};
use crate::viewer::lab::Lab;

pub fn show(ui: &mut Ui, lab: &mut Lab) {
    let Some(camera) = lab.camera() else { return };
    let before = lab.scene.settings().lights();
    let mut after = before.clone();
    setting(ui, lab, "lighting.ambient");
    for (number, light) in before.iter().enumerate() {
        if heading(ui, number, light) {
            after.remove(number);
        }
        ui.push_id(number, |ui| light_settings(ui, lab, number, light));
    }
    ui.add_enabled_ui(before.len() < MAX_LIGHTS, |ui| {
        ui.horizontal_wrapped(|ui| after.extend(add_buttons(ui, &camera, before.len())));
    });
    ui.weak("Shift-drag on the picture moves light 0.");
    if after.len() != before.len() {
        lab.set("light", after);
    }
}

/// Returns whether the light's Remove button was clicked.
fn heading(ui: &mut Ui, number: usize, light: &Light) -> bool {
    let follows = if light.space == Space::Camera {
        ", on the camera"
    } else {
        ""
    };
    let row = ui.horizontal(|ui| {
        ui.strong(format!("Light {number}{follows}"));
        ui.small_button("Remove").clicked()
    });
    row.inner
}

fn light_settings(ui: &mut Ui, lab: &mut Lab, number: usize, light: &Light) {
    let mut keys = match light.position {
        Some(_) => vec!["position", "attenuation", "color", "ambient"],
        None => vec!["direction", "color", "ambient"],
    };
    if light.spot_direction.is_some() {
        keys.extend(["spot_direction", "spot_exponent"]);
        keys.extend(light.spot_cutoff.map(|_| "spot_cutoff"));
        keys.extend(light.spot_inner.map(|_| "spot_inner"));
    }
    for key in keys {
        setting(ui, lab, &format!("light.{number}.{key}"));
    }
}

/// Returns the light to add after `count` others, if a button was clicked.
fn add_buttons(ui: &mut Ui, camera: &Camera, count: usize) -> Option<Light> {
    // New lights go round the line of sight, so that none lands on another.
    let in_view = DVec2::from_angle(0.6 + 2.4 * count as f64).extend(0.9);
    let toward = camera.axes() * in_view.normalize();
    let mut light = Light {
        color: [0.5; 3],
        ..Light::default()
    };
    let wants_point = ui.button("Add point light").clicked();
    let wants_directional = ui.button("Add directional light").clicked();
    let wants_spot = ui.button("Add spotlight").clicked();
    if wants_spot {
        light.spot_direction = Some((-toward).into());
        light.spot_cutoff = Some(20.0);
        light.spot_inner = Some(12.0);
    }
    if wants_point || wants_spot {
        light.position = Some((camera.centre + toward * 1.2 * camera.unit).into());
    } else if wants_directional {
        light.direction = Some(toward.into());
    } else {
        return None;
    }
    Some(light)
}
