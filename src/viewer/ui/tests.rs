use egui::accesskit::Role;
use egui::{Key, pos2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::Interface;
use crate::keys::{Shading, Term};
use crate::viewer::lab::Lab;
use crate::viewer::lab::tests::{lab, settle};

struct Viewer {
    lab: Lab,
    interface: Interface,
}

type Ui = Harness<'static, Viewer>;

fn opened(lab: Lab) -> Ui {
    let show = |ui: &mut egui::Ui, viewer: &mut Viewer| viewer.interface.show(ui, &mut viewer.lab);
    let mut ui = Harness::builder()
        .with_size([900.0, 1600.0])
        .build_ui_state(
            show,
            Viewer {
                lab,
                interface: Interface::default(),
            },
        );
    super::style(&ui.ctx);
    ui.run();
    ui
}

/// The first widget of that name.
fn press(ui: &mut Ui, label: &str) {
    ui.get_all_by_label(label).next().unwrap().click();
    ui.run_steps(3);
}

fn nudge(ui: &mut Ui, slider: &str) {
    ui.get_by_role_and_label(Role::Slider, slider).focus();
    ui.run_steps(2);
    ui.key_press(Key::ArrowRight);
    ui.run_steps(3);
}

#[test]
fn buttons_choose_the_shading_the_equation_and_the_terms() {
    let mut ui = opened(lab("builtin:sphere"));
    for label in ["gouraud", "ggx", "ambient"] {
        press(&mut ui, label);
    }
    let render = &ui.state().lab.scene.settings().render;
    assert_eq!(
        (render.shading, &render.terms[..]),
        (
            Shading::Gouraud,
            &[Term::Emissive, Term::Diffuse, Term::Specular][..]
        )
    );
    assert!(
        ui.query_by_label_contains("GGX V").is_some()
            && ui
                .query_by_role_and_label(Role::Slider, "shininess")
                .is_none()
    );
}

#[test]
fn a_shaders_parameters_are_sliders() {
    let mut lab = lab("builtin:sphere");
    lab.set(
        "material.shader",
        concat!(
            env!("CARGO_MANIFEST_DIR"),
            "/assets/shaders/oren-nayar.wgsl"
        ),
    );
    let mut ui = opened(lab);
    nudge(&mut ui, "sigma");
    assert!(ui.state().lab.material().unwrap().parameters[0] > 0.5);
}

#[test]
fn the_plots_follow_the_sliders() {
    let mut ui = opened(lab("builtin:sphere"));
    press(&mut ui, "BRDF");
    let plots = |ui: &Ui| {
        ui.state()
            .interface
            .plots
            .textures
            .iter()
            .map(egui::TextureHandle::id)
            .collect::<Vec<_>>()
    };
    let before = plots(&ui);
    ui.run_steps(2);
    assert!(before.len() == 2 && plots(&ui) == before);
    nudge(&mut ui, "shininess");
    assert!(ui.state().lab.material().unwrap().settings.shininess > 64.0 && plots(&ui) != before);
}

#[test]
fn lights_are_added_and_removed() {
    let mut ui = opened(lab("builtin:sphere"));
    for label in ["Lights", "Add point light", "Remove"] {
        press(&mut ui, label);
    }
    let is_point: Vec<bool> = ui
        .state()
        .lab
        .scene
        .settings()
        .lights()
        .iter()
        .map(|light| light.position.is_some())
        .collect();
    assert_eq!(is_point, [false, false, true]);
}

#[test]
fn comparing_reflectances_and_dragging_the_wipe() {
    let mut ui = opened(lab("builtin:sphere"));
    press(&mut ui, "Compare");
    ui.get_all_by_role_and_label(Role::Button, "toon")
        .last()
        .unwrap()
        .click();
    ui.run_steps(3);
    assert_eq!(
        ui.state().lab.compared("material.reflectance").unwrap(),
        ["blinn", "toon"]
    );
    ui.state_mut().lab.set("figure.layout", "wipe");
    ui.hover_at(pos2(605.0, 300.0));
    ui.drag_at(pos2(605.0, 300.0));
    ui.hover_at(pos2(750.0, 300.0));
    ui.run_steps(3);
    assert!(
        ui.state().interface.is_moving
            && (ui.state().lab.scene.settings().figure.wipe - 0.75).abs() < 0.02
    );
}

#[test]
fn the_panel_steps_through_the_lessons_and_plays_time() {
    let mut ui = opened(lab("lesson:roughness"));
    press(&mut ui, "Next");
    settle(&mut ui.state_mut().lab);
    ui.run_steps(2);
    for label in ["Time", "Play", "Pause"] {
        press(&mut ui, label);
    }
    let lab = &ui.state().lab;
    assert!(
        lab.lesson() == Some("ageing") && lab.scene.settings().render.time > 0.0 && !lab.playing
    );
}

#[test]
fn faceted_normals_are_pointed_out_and_recomputed() {
    let file = tempfile::Builder::new().suffix(".obj").tempfile().unwrap();
    std::fs::write(&file, "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 1 0.3\nvn 0 0 1\nvn -0.3 -0.3 1\nf 1//1 2//1 3//1\nf 2//2 4//2 3//2\n").unwrap();
    let mut ui = opened(lab(&file));
    press(&mut ui, "Recompute normals");
    assert_eq!(
        ui.state().lab.scene.settings().geometry.normals.name(),
        "angle"
    );
    assert!(ui.query_by_label("Recompute normals").is_none());
}
