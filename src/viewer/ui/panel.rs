//! The side panel, section by section.

use std::path::Path;

use egui::{RichText, Ui};

use super::plots::Plots;
use super::widgets::{buttons, menu, named, row, setting, slider, whole};
use super::{ACCENT, lights};
use crate::environment::builtin::LIGHT_PROBES;
use crate::files;
use crate::keys::{Layout, Shading, Term};
use crate::scene::lessons;
use crate::viewer::lab::Lab;

pub fn show(ui: &mut Ui, lab: &mut Lab, plots: &mut Plots) {
    egui::Panel::bottom("export")
        .frame(egui::Frame::NONE)
        .show(ui, |ui| export(ui, lab));
    egui::ScrollArea::vertical()
        .auto_shrink(false)
        .show(ui, |ui| {
            ui.add_space(6.0);
            lesson(ui, lab);
            section(ui, "Shading", true, |ui| shading(ui, lab));
            section(ui, "Material", true, |ui| material(ui, lab));
            section(ui, "Compare", false, |ui| compare(ui, lab));
            section(ui, "BRDF", false, |ui| plots.show(ui, lab));
            section(ui, "Lights", false, |ui| lights::show(ui, lab));
            section(ui, "Probe", false, |ui| probe(ui, lab));
            section(ui, "Geometry", false, |ui| geometry(ui, lab));
            section(ui, "Time", false, |ui| time(ui, lab));
            section(ui, "Overlays", false, |ui| {
                let keys = [
                    "wireframe",
                    "vertex_normals",
                    "face_normals",
                    "normal_colors",
                    "lights",
                ];
                keys.iter()
                    .for_each(|key| setting(ui, lab, &format!("overlay.{key}")));
                setting(ui, lab, "render.backfaces");
            });
            section(ui, "Picture", false, |ui| {
                let keys = [
                    "render.transfer",
                    "render.exposure",
                    "render.interpolation",
                    "render.polygons",
                    "camera.projection",
                    "camera.fov",
                ];
                keys.iter().for_each(|key| setting(ui, lab, key));
            });
        });
}

fn section(ui: &mut Ui, title: &str, open: bool, body: impl FnOnce(&mut Ui)) {
    ui.separator();
    egui::CollapsingHeader::new(RichText::new(title).strong())
        .default_open(open)
        .show_unindented(ui, body);
}

fn lesson(ui: &mut Ui, lab: &mut Lab) {
    ui.horizontal(|ui| {
        let current = lab.lesson().map(str::to_owned);
        let open = |lab: &mut Lab, name: &str| lab.open(Some(format!("lesson:{name}").into()));
        named(
            menu(
                ui,
                "lesson",
                current.as_deref().unwrap_or("Lessons"),
                lessons::names(),
                |name| open(lab, name),
            ),
            "lesson",
        );
        if current.is_none() {
            lessons::names()
                .take(1)
                .filter(|_| ui.button("Start").clicked())
                .for_each(|first| open(lab, first));
            return;
        }
        [("Back", -1), ("Next", 1)]
            .into_iter()
            .filter(|(name, _)| ui.button(*name).clicked())
            .for_each(|(_, by)| lab.step(by));
    });
    let figure = &lab.scene.settings().figure;
    if !figure.title.is_empty() {
        ui.label(RichText::new(&figure.title).size(17.0).strong());
    }
    for (lead, text) in [
        ("Look", &figure.look),
        ("Why", &figure.why),
        ("Try", &figure.experiment),
    ] {
        if !text.is_empty() {
            ui.horizontal_wrapped(|ui| {
                (ui.label(RichText::new(lead).color(ACCENT)), ui.label(text))
            });
        }
    }
}

fn shading(ui: &mut Ui, lab: &mut Lab) {
    let render = lab.scene.settings().render.clone();
    let compared = lab.compared("render.shading").is_some();
    if let Some(name) = buttons(ui, Shading::ALL.iter().map(|one| one.name()), |name| {
        !compared && name == render.shading.name()
    }) {
        lab.set("render.shading", name);
    }
    ui.weak(match render.shading {
        _ if compared => "Each panel has its own.",
        Shading::Flat => "Lit once per face, at its centre.",
        Shading::Gouraud => "Lit at the vertices; colours are blended.",
        Shading::Phong => "Lit at each pixel; normals are blended.",
        Shading::FlatVertex => "Lit once per face, at its last vertex.",
    });
    let Some(reflectance) = lab.material().map(|material| material.settings.reflectance) else {
        return;
    };
    if let Some(name) = buttons(
        ui,
        lab.reflectances().into_iter().map(|one| one.name()),
        |name| name == reflectance.name(),
    ) {
        lab.set("material.reflectance", name);
    }
    let [diffuse, specular] = reflectance.model().equations;
    let equation = format!("emissive + ambient + Σ light · (D + S)\nD = {diffuse}\nS = {specular}");
    egui::Frame::canvas(ui.style())
        .inner_margin(6)
        .show(ui, |ui| {
            ui.set_width(ui.available_width());
            ui.label(RichText::new(equation).color(ACCENT));
        });
    let is_on = |name: &str| render.terms.iter().any(|term| term.name() == name);
    let names = || Term::ALL.iter().map(|term| term.name());
    if let Some(toggled) = buttons(ui, names(), is_on) {
        lab.set(
            "render.terms",
            names()
                .filter(|&name| is_on(name) != (name == toggled))
                .collect::<Vec<_>>(),
        );
    }
}

fn material(ui: &mut Ui, lab: &mut Lab) {
    let Some(material) = lab.material().cloned() else {
        return;
    };
    let keys = ["preset", "ambient"]
        .iter()
        .chain(material.settings.reflectance.model().keys)
        .chain(&["emissive"]);
    keys.for_each(|key| setting(ui, lab, &format!("material.{key}")));
    if material.maps.normal.is_some() {
        setting(ui, lab, "material.normal_strength");
    }
    for (parameter, &value) in material
        .shader
        .iter()
        .flat_map(|shader| &shader.parameters)
        .zip(&material.parameters)
    {
        let key = format!("material.parameters.{}", parameter.name);
        slider(
            ui,
            lab,
            &key,
            "A parameter of the shader.",
            value.into(),
            parameter.slider.clone(),
        );
    }
}

fn compare(ui: &mut Ui, lab: &mut Lab) {
    let shadings: Vec<&str> = Shading::ALL.iter().map(|one| one.name()).collect();
    let reflectances: Vec<&str> = lab
        .reflectances()
        .into_iter()
        .map(|one| one.name())
        .collect();
    for (heading, key, all) in [
        ("Two to four shadings", "render.shading", shadings),
        ("or reflectances", "material.reflectance", reflectances),
    ] {
        ui.weak(heading);
        let current =
            super::widgets::value_of(lab, key).and_then(|value| value.as_str().map(str::to_owned));
        let chosen = lab
            .compared(key)
            .unwrap_or_else(|| current.into_iter().collect());
        let is_chosen = |name: &str| chosen.iter().any(|one| one == name);
        let Some(toggled) = buttons(ui, all.iter().copied(), is_chosen) else {
            continue;
        };
        match all
            .into_iter()
            .filter(|&name| is_chosen(name) != (name == toggled))
            .collect::<Vec<_>>()[..]
        {
            [only] => lab.set(key, only),
            ref values if (2..=4).contains(&values.len()) => lab.compare(key, values),
            _ => {}
        }
    }
    setting(ui, lab, "figure.layout");
    match lab.scene.settings().figure.layout {
        Layout::Wipe => setting(ui, lab, "figure.wipe"),
        Layout::Difference => setting(ui, lab, "figure.gain"),
        Layout::Grid => {}
    }
}

fn probe(ui: &mut Ui, lab: &mut Lab) {
    let current = lab
        .scene
        .settings()
        .light_probe()
        .map(|name| files::name(name).replace("builtin:", ""));
    row(
        ui,
        "probe",
        "Drop an .hdr or .exr file on the window to use your own.",
        |ui| {
            menu(
                ui,
                "probe",
                current.as_deref().unwrap_or("none"),
                ["none"]
                    .into_iter()
                    .chain(LIGHT_PROBES.iter().map(|probe| probe.0)),
                |name| {
                    lab.set(
                        "lighting.environment",
                        if name == "none" {
                            String::new()
                        } else {
                            format!("builtin:{name}")
                        },
                    );
                },
            )
        },
    );
    if current.is_some() {
        ["rotation", "intensity", "show_environment"]
            .iter()
            .for_each(|key| setting(ui, lab, &format!("lighting.{key}")));
    }
}

fn geometry(ui: &mut Ui, lab: &mut Lab) {
    let Some(triangles) = lab
        .shown
        .as_ref()
        .map(|shown| shown.frame().triangle_count())
    else {
        return;
    };
    setting(ui, lab, "geometry.normals");
    setting(ui, lab, "geometry.crease_angle");
    // The slider ends where a step would hold the window up.
    let coarse = (triangles >> (2 * lab.scene.settings().geometry.subdivide)).max(1);
    let steps = (4_000_000 / coarse).max(4).ilog(4).min(6);
    whole(
        ui,
        lab,
        "geometry.subdivide",
        "Each step splits a triangle into four.",
        0..=steps.into(),
    );
    let objects = lab.scene.settings().objects();
    let shape = objects
        .first()
        .and_then(|object| crate::mesh::builtin::find(object.mesh.strip_prefix("builtin:")?).ok());
    if let Some((_, resolution)) = shape {
        let mut resolution = objects[0].resolution.unwrap_or(resolution);
        row(
            ui,
            "resolution",
            "How finely the built-in mesh is divided.",
            |ui| {
                let response = ui.add(
                    egui::Slider::new(&mut resolution, 1..=128)
                        .logarithmic(true)
                        .clamping(egui::SliderClamping::Edits),
                );
                if response.changed() {
                    lab.set("object.0.resolution", resolution);
                }
                response
            },
        );
    }
    ui.weak(format!("{triangles} triangles"));
}

fn time(ui: &mut Ui, lab: &mut Lab) {
    let Some([first, last]) = lab.material().and_then(|material| material.lifetime) else {
        lab.playing = false;
        ui.weak("This material has no keyframes. Try the presets ripening, weathering and dust.");
        return;
    };
    slider(
        ui,
        lab,
        "render.time",
        "For materials with keyframes.",
        lab.scene.settings().render.time,
        first..=last,
    );
    lab.playing ^= ui
        .button(if lab.playing { "Pause" } else { "Play" })
        .clicked();
}

fn export(ui: &mut Ui, lab: &mut Lab) {
    ui.add_space(6.0);
    ui.horizontal(|ui| {
        if ui.button("Save scene").clicked() {
            lab.save_scene(Path::new(""));
        }
        if ui.button("Save picture").clicked() {
            lab.save_picture(Path::new(""));
        }
        if ui.button("Copy command").clicked() {
            let copied = lab
                .command_line()
                .map(|command| ui.ctx().copy_text(command));
            lab.notice = Some(copied.map_or_else(
                |error| error.to_string(),
                |()| "The command is on the clipboard.".into(),
            ));
        }
    });
    ui.weak(format!(
        "Frame time {:.1} ms.  H lists the keys.",
        lab.frame_ms
    ));
    ui.add_space(2.0);
}
