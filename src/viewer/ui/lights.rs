//! The panel's list of lights.

use egui::Ui;
use glam::DVec3;

use super::widgets::setting;
use crate::keys::{Light, MAX_LIGHTS, Space};
use crate::viewer::lab::Lab;

pub fn show(ui: &mut Ui, lab: &mut Lab) {
    let Some(camera) = lab.shown.as_ref().map(|shown| shown.frame().camera) else {
        return;
    };
    let mut lights = lab.scene.settings().lights();
    let count = lights.len();
    setting(ui, lab, "lighting.ambient");
    for (number, light) in lights.clone().iter().enumerate() {
        ui.horizontal(|ui| {
            let follows = if light.space == Space::Camera {
                ", on the camera"
            } else {
                ""
            };
            ui.strong(format!("Light {number}{follows}"));
            if ui.small_button("Remove").clicked() {
                lights.remove(number);
            }
        });
        let keys: &[&str] = if light.position.is_some() {
            &["position", "attenuation", "color"]
        } else {
            &["direction", "color"]
        };
        ui.push_id(number, |ui| {
            keys.iter()
                .for_each(|key| setting(ui, lab, &format!("light.{number}.{key}")))
        });
    }
    ui.add_enabled_ui(count < MAX_LIGHTS, |ui| {
        // New lights go round the line of sight, so that none lands on another.
        let toward = camera.axes()
            * glam::DVec2::from_angle(0.6 + 2.4 * count as f64)
                .extend(0.9)
                .normalize();
        let dim = Light {
            color: [0.5; 3],
            ..Light::default()
        };
        ui.horizontal_wrapped(|ui| {
            if ui.button("Add point light").clicked() {
                lights.push(Light {
                    position: Some((camera.centre + toward * 1.2 * camera.unit).into()),
                    ..dim.clone()
                });
            }
            if ui.button("Add directional light").clicked() {
                lights.push(Light {
                    direction: Some(DVec3::to_array(&toward)),
                    ..dim
                });
            }
        });
    });
    ui.weak("Shift-drag on the picture moves light 0.");
    if lights.len() != count {
        lab.set("light", lights);
    }
}
