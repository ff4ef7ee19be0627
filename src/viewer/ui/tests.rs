use std::path::{Path, PathBuf};
use std::time::Duration;

use egui::accesskit::Role;
use egui::{Key, pos2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::Interface;
use super::widgets::value_of;
use crate::keys::{Shading, Term};
use crate::viewer::lab::Lab;
use crate::viewer::lab::tests::{lab, settle};
use crate::{Image, Renderer, mistake};

struct Viewer {
    lab: Lab,
    interface: Interface,
}

type Ui = Harness<'static, Viewer>;

fn opened(lab: Lab) -> Ui {
    opened_on_display(lab, 1.0)
}

fn opened_on_display(lab: Lab, pixels_per_point: f32) -> Ui {
    let show = |ui: &mut egui::Ui, viewer: &mut Viewer| {
        viewer.interface.show(ui, &mut viewer.lab);
        pollster::block_on(viewer.interface.catch_up(ui.ctx(), &mut viewer.lab));
    };
    let mut ui = Harness::builder()
        .with_size([900.0, 1600.0])
        .with_pixels_per_point(pixels_per_point)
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

#[test]
fn each_mistake_has_a_switch_that_explains_it() {
    let mut ui = opened(lab("builtin:sphere:8"));
    for label in ["Shading", "Material", "Mistakes"] {
        press(&mut ui, label);
    }
    for mistake in mistake::all() {
        press(&mut ui, &mistake.key.replace('_', " "));
        let switches = &ui.state().lab.scene.settings().mistake;
        let keys: Vec<&str> = mistake::switched_on(switches).map(|on| on.key).collect();
        assert_eq!(keys, [mistake.key]);
        assert!(ui.query_by_label(mistake.lesson).is_some());
        press(&mut ui, "All off");
        assert!(ui.query_by_label(mistake.lesson).is_none());
    }
}

#[test]
fn conventions_are_chosen_by_preset_and_one_by_one() {
    let mut ui = opened(lab("builtin:sphere:8"));
    let shown = |ui: &Ui, key: &str| value_of(&ui.state().lab, key).unwrap().to_string();
    for label in [
        "Shading",
        "Material",
        "Conventions",
        "Fixed-function OpenGL",
    ] {
        press(&mut ui, label);
    }
    assert_eq!(shown(&ui, "convention.viewer"), "\"distant\"");
    ui.get_by_role_and_label(Role::ComboBox, "sample").click();
    ui.run_steps(3);
    press(&mut ui, "bottom left");
    press(&mut ui, "emissive");
    assert_eq!(shown(&ui, "convention.sample"), "[0.0, 1.0]");
    assert_eq!(
        ui.state().lab.scene.settings().convention.textured,
        [Term::Ambient, Term::Diffuse, Term::Specular]
    );
    press(&mut ui, "Defaults");
    assert_eq!(shown(&ui, "convention.viewer"), "\"local\"");
    assert_eq!(shown(&ui, "convention.sample"), "[0.5, 0.5]");
}

/// The lab on a small scene, and that scene's picture with a mistake, as a file.
fn lab_and_wrong_picture(folder: &Path) -> (Lab, PathBuf) {
    let scene = folder.join("scene.toml");
    let text = "render = { size = [64, 48], engine = 'scanline' }\n\
        [[object]]\nmesh = 'builtin:sphere:8'\nmaterial.diffuse = [0.8, 0.3, 0.1]";
    std::fs::write(&scene, text).unwrap();
    let lab = lab(scene);
    let mut wrong = lab.scene.clone();
    wrong.set("mistake.red_blue_swapped", "true").unwrap();
    let picture = folder.join("theirs.png");
    Renderer::new()
        .render(&wrong)
        .unwrap()
        .save(&picture)
        .unwrap();
    (lab, picture)
}

#[test]
fn a_dropped_picture_of_the_scenes_size_is_diagnosed_and_its_findings_applied() {
    let folder = tempfile::tempdir().unwrap();
    let (mut lab, picture) = lab_and_wrong_picture(folder.path());
    lab.set("camera.orbit", 40.0);
    lab.drop_file(&picture);
    let mut ui = opened(lab);
    assert!(ui.query_by_label("Diagnosing…").is_some());
    ui.state_mut().lab.finish_diagnosis(Duration::from_secs(60));
    ui.run_steps(2);
    assert!(ui.query_by_label("Red and blue are swapped.").is_some());
    press(&mut ui, "Apply the findings");
    let lab = &mut ui.state_mut().lab;
    let drawn = |lab: &Lab| Renderer::new().render(&lab.scene).unwrap();
    assert_eq!(drawn(lab), Image::open(&picture).unwrap());
    lab.reload();
    settle(lab);
    assert!(lab.dropped.is_none() && lab.scene.settings().mistake["red_blue_swapped"]);
}

#[test]
fn a_dropped_picture_is_a_texture_if_its_size_differs_or_the_user_says_so() {
    let folder = tempfile::tempdir().unwrap();
    let (small, picture) = lab_and_wrong_picture(folder.path());
    let is_texture =
        |lab: &Lab| lab.dropped.is_none() && lab.scene.written("material.texture").is_some();
    let mut large = lab("builtin:sphere:8");
    large.drop_file(&picture);
    assert!(is_texture(&large));

    let mut ui = opened(small);
    ui.state_mut().lab.drop_file(&picture);
    ui.run_steps(2);
    assert!(!is_texture(&ui.state().lab));
    press(&mut ui, "Use as a texture");
    assert!(is_texture(&ui.state().lab));
}

#[test]
fn a_drag_turns_the_model_as_far_on_a_dense_display() {
    let eye_after_drag = |pixels_per_point: f32| {
        let mut ui = opened_on_display(lab("builtin:sphere"), pixels_per_point);
        ui.input_mut().max_texture_side = Some(8192);
        ui.run_steps(3);
        let before = ui.state().lab.camera().unwrap().eye;
        ui.drag_at(pos2(500.0, 800.0));
        ui.run_steps(2);
        ui.hover_at(pos2(700.0, 800.0));
        ui.run_steps(2);
        let after = ui.state().lab.camera().unwrap().eye;
        (after.x.atan2(after.z) - before.x.atan2(before.z)).abs()
    };
    // Four radians for the picture's height of 1600 points.
    for pixels_per_point in [1.0, 2.0] {
        let turned = eye_after_drag(pixels_per_point);
        assert!((turned - 0.5).abs() < 0.01, "{pixels_per_point}: {turned}");
    }
}
