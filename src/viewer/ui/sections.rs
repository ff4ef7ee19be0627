//! The side panel's sections of settings, a function for each.

use egui::{RichText, Slider, SliderClamping, Ui};

use super::theme::ACCENT;
use super::widgets::{
    buttons, integer_slider, menu, row, setting, slider, toggle_buttons, value_of,
};
use crate::environment::builtin::LIGHT_PROBES;
use crate::files;
use crate::keys::{Layout, Shading, Term};
use crate::material::Reflectance;
use crate::mesh::builtin;
use crate::viewer::lab::Lab;

/// Where lighting is evaluated, what is evaluated, and which terms of it count.
pub fn shading(ui: &mut Ui, lab: &mut Lab) {
    shading_buttons(ui, lab);
    let Some(material) = lab.material() else {
        return;
    };
    let reflectance = material.settings.reflectance;
    if let Some(name) = buttons(ui, reflectance_names(lab), |name| {
        name == reflectance.name()
    }) {
        lab.set("material.reflectance", name);
    }
    equation(ui, reflectance);
    term_buttons(ui, lab);
}

fn shading_names() -> Vec<&'static str> {
    Shading::ALL.iter().map(|shading| shading.name()).collect()
}

fn reflectance_names(lab: &Lab) -> Vec<&'static str> {
    lab.reflectances()
        .into_iter()
        .map(|reflectance| reflectance.name())
        .collect()
}

fn shading_buttons(ui: &mut Ui, lab: &mut Lab) {
    let shading = lab.scene.settings().render.shading;
    let is_compared = lab.compared("render.shading").is_some();
    let is_chosen = |name: &str| !is_compared && name == shading.name();
    if let Some(name) = buttons(ui, shading_names(), is_chosen) {
        lab.set("render.shading", name);
    }
    ui.weak(match shading {
        _ if is_compared => "Each panel has its own.",
        Shading::Flat => "Lit once per face, at its centre.",
        Shading::Gouraud => "Lit at the vertices; colours are blended.",
        Shading::Phong => "Lit at each pixel; normals are blended.",
        Shading::FlatVertex => "Lit once per face, at its last vertex.",
    });
}

fn equation(ui: &mut Ui, reflectance: Reflectance) {
    let [diffuse, specular] = reflectance.model().equations;
    let text = format!("emissive + ambient + Σ light · (D + S)\nD = {diffuse}\nS = {specular}");
    let frame = egui::Frame::canvas(ui.style()).inner_margin(6);
    frame.show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.label(RichText::new(text).color(ACCENT));
    });
}

fn term_buttons(ui: &mut Ui, lab: &mut Lab) {
    let terms = &lab.scene.settings().render.terms;
    let is_on = |name: &str| terms.iter().any(|term| term.name() == name);
    let names = Term::ALL.iter().map(|term| term.name()).collect();
    if let Some(now_on) = toggle_buttons(ui, names, is_on) {
        lab.set("render.terms", now_on);
    }
}

/// Only the keys that the material's reflectance reads.
pub fn material(ui: &mut Ui, lab: &mut Lab) {
    let Some(material) = lab.material().cloned() else {
        return;
    };
    setting(ui, lab, "material.preset");
    setting(ui, lab, "material.ambient");
    for key in material.settings.reflectance.model().keys {
        setting(ui, lab, &format!("material.{key}"));
    }
    setting(ui, lab, "material.emissive");
    if material.maps.normal.is_some() {
        setting(ui, lab, "material.normal_strength");
    }
    let Some(shader) = &material.shader else {
        return;
    };
    for (parameter, &value) in shader.parameters.iter().zip(&material.parameters) {
        let key = format!("material.parameters.{}", parameter.name);
        let help = "A parameter of the shader.";
        slider(ui, lab, &key, help, value.into(), parameter.slider.clone());
    }
}

pub fn compare(ui: &mut Ui, lab: &mut Lab) {
    ui.weak("Two to four shadings");
    compare_buttons(ui, lab, "render.shading", shading_names());
    ui.weak("or reflectances");
    compare_buttons(ui, lab, "material.reflectance", reflectance_names(lab));
    setting(ui, lab, "figure.layout");
    match lab.scene.settings().figure.layout {
        Layout::Wipe => setting(ui, lab, "figure.wipe"),
        Layout::Difference => setting(ui, lab, "figure.gain"),
        Layout::Grid => {}
    }
}

/// Chooses the values of `key` that get a panel each.
fn compare_buttons(ui: &mut Ui, lab: &mut Lab, key: &str, names: Vec<&str>) {
    let compared = lab.compared(key);
    let current = value_of(lab, key);
    let is_chosen = |name: &str| match &compared {
        Some(values) => values.iter().any(|value| value == name),
        None => current.as_ref().and_then(toml::Value::as_str) == Some(name),
    };
    let Some(chosen) = toggle_buttons(ui, names, is_chosen) else {
        return;
    };
    match chosen.len() {
        1 => lab.set(key, chosen[0]),
        2..=4 => lab.compare(key, &chosen),
        _ => {}
    }
}

pub fn light_probe(ui: &mut Ui, lab: &mut Lab) {
    let light_probe = lab.scene.settings().light_probe();
    let current = light_probe.map(|name| files::name(name).replace("builtin:", ""));
    let label = current.as_deref().unwrap_or("none");
    let mut names = vec!["none"];
    names.extend(LIGHT_PROBES.iter().map(|&(name, _)| name));
    let choose = |name: &str| match name {
        "none" => lab.set("lighting.environment", ""),
        _ => lab.set("lighting.environment", format!("builtin:{name}")),
    };
    let help = "Drop an .hdr or .exr file on the window to use your own.";
    row(ui, "probe", help, |ui| {
        menu(ui, "light probe", label, names, choose)
    });
    if current.is_some() {
        setting(ui, lab, "lighting.rotation");
        setting(ui, lab, "lighting.intensity");
        setting(ui, lab, "lighting.show_environment");
    }
}

pub fn geometry(ui: &mut Ui, lab: &mut Lab) {
    let Some(resolved) = &lab.resolved else {
        return;
    };
    let triangles = resolved.frame().triangle_count();
    setting(ui, lab, "geometry.normals");
    setting(ui, lab, "geometry.crease_angle");
    subdivide_slider(ui, lab, triangles);
    resolution_slider(ui, lab);
    ui.weak(format!("{triangles} triangles"));
}

/// The slider ends where a step would hold the window up.
fn subdivide_slider(ui: &mut Ui, lab: &mut Lab, triangles: usize) {
    const MOST_TRIANGLES: usize = 4_000_000;
    let undivided = (triangles >> (2 * lab.scene.settings().geometry.subdivide)).max(1);
    let steps = (MOST_TRIANGLES / undivided).max(4).ilog(4).min(6);
    let help = "Each step splits a triangle into four.";
    integer_slider(ui, lab, "geometry.subdivide", help, 0..=steps.into());
}

/// Only when the first object is a built-in mesh.
fn resolution_slider(ui: &mut Ui, lab: &mut Lab) {
    let objects = lab.scene.settings().objects();
    let Some(object) = objects.first() else {
        return;
    };
    let Some(name) = object.mesh.strip_prefix("builtin:") else {
        return;
    };
    let Ok((_, default_resolution)) = builtin::find(name) else {
        return;
    };
    let mut resolution = object.resolution.unwrap_or(default_resolution);
    let help = "How finely the built-in mesh is divided.";
    row(ui, "resolution", help, |ui| {
        let slider = Slider::new(&mut resolution, 1..=128)
            .logarithmic(true)
            .clamping(SliderClamping::Edits);
        let response = ui.add(slider);
        if response.changed() {
            lab.set("object.0.resolution", resolution);
        }
        response
    });
}

pub fn time(ui: &mut Ui, lab: &mut Lab) {
    let Some([first, last]) = lab.material().and_then(|material| material.lifetime) else {
        lab.playing = false;
        ui.weak("This material has no keyframes. Try the presets ripening, weathering and dust.");
        return;
    };
    let now = lab.scene.settings().render.time;
    let help = "For materials with keyframes.";
    slider(ui, lab, "render.time", help, now, first..=last);
    let label = if lab.playing { "Pause" } else { "Play" };
    if ui.button(label).clicked() {
        lab.playing = !lab.playing;
    }
}

pub fn overlays(ui: &mut Ui, lab: &mut Lab) {
    setting(ui, lab, "overlay.wireframe");
    setting(ui, lab, "overlay.vertex_normals");
    setting(ui, lab, "overlay.face_normals");
    setting(ui, lab, "overlay.normal_colors");
    setting(ui, lab, "overlay.lights");
    setting(ui, lab, "render.backfaces");
}

pub fn picture(ui: &mut Ui, lab: &mut Lab) {
    setting(ui, lab, "render.transfer");
    setting(ui, lab, "render.exposure");
    setting(ui, lab, "render.interpolation");
    setting(ui, lab, "render.polygons");
    setting(ui, lab, "camera.projection");
    setting(ui, lab, "camera.fov");
    // Unset, a clip plane is fitted, and has no number to show.
    for key in ["camera.near", "camera.far"] {
        if value_of(lab, key).is_some() {
            setting(ui, lab, key);
        }
    }
}
