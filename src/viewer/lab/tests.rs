use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use glam::{DVec2, DVec3, UVec2};

use super::{Drag, Edit, Key, Lab};
use crate::keys::Shading;
use crate::{Renderer, Scene};

pub fn settle(lab: &mut Lab) {
    lab.finish_loading(Duration::from_secs(60)).unwrap();
}

pub fn lab(input: impl AsRef<Path>) -> Lab {
    let opener = Arc::new(|input: Option<&Path>| Scene::describe(input.unwrap()));
    let mut lab = Lab::new(vec![Some(input.as_ref().into())], opener, Arc::new(|| ())).unwrap();
    lab.resize([200, 100]);
    settle(&mut lab);
    lab
}

fn typed(lab: &mut Lab, keys: &str) {
    for key in keys.chars() {
        lab.press(Key::Character(key));
    }
}

fn eye(lab: &Lab) -> DVec3 {
    lab.resolved.as_ref().unwrap().frame().camera.eye
}

#[test]
fn keys_step_through_shadings_and_reflectances() {
    let mut lab = lab("builtin:cube");
    typed(&mut lab, "1 ");
    assert_eq!(lab.scene.settings().render.shading, Shading::Gouraud);
    typed(&mut lab, "rrrr");
    assert!(
        lab.title().starts_with("shadelab")
            && lab.title().contains("gouraud shading, lambert reflectance")
    );
    typed(&mut lab, "c");
    assert_eq!(
        lab.compared("render.shading").unwrap(),
        ["flat", "gouraud", "phong"]
    );
    typed(&mut lab, "3");
    assert!(lab.scene.settings().panel.is_empty());
}

#[test]
fn the_camera_orbits_zooms_pans_and_comes_back() {
    let mut lab = lab("builtin:sphere:128");
    lab.edit(vec![Edit::set("camera.eye", [0.0, 0.0, 4.0])]);
    // A drag across the height is four radians.
    lab.drag(
        Drag::Orbit,
        DVec2::new(-100.0 * std::f64::consts::FRAC_PI_8, 0.0),
    );
    assert!(eye(&lab).abs_diff_eq(4.0 * DVec3::X, 1e-6), "{}", eye(&lab));
    lab.zoom(2.0);
    lab.drag(Drag::Pan, DVec2::new(0.0, 50.0));
    assert!(
        eye(&lab).abs_diff_eq(DVec3::new(2.0, 2.0 * 20f64.to_radians().tan(), 0.0), 1e-6),
        "{}",
        eye(&lab)
    );
    typed(&mut lab, "f");
    assert!(eye(&lab).y.abs() < 0.01 && (3.0..3.6).contains(&eye(&lab).x));
    lab.drag(Drag::Orbit, DVec2::new(0.0, 1000.0));
    assert!(
        eye(&lab).y > 3.0 && eye(&lab).x > 0.0,
        "the orbit stops short of the pole"
    );
}

#[test]
fn shift_drag_carries_the_key_light_with_the_mouse() {
    let mut lab = lab("builtin:sphere");
    let lights = |lab: &Lab| {
        lab.resolved
            .as_ref()
            .unwrap()
            .frame()
            .lights
            .iter()
            .map(|light| light.position_or_direction)
            .collect::<Vec<_>>()
    };
    let before = lights(&lab);
    lab.drag(Drag::Light, DVec2::new(30.0, 0.0));
    assert!(before[0].x < 0.0 && lights(&lab)[0].x > 0.0 && lights(&lab)[1..] == before[1..]);
}

#[test]
fn a_click_explains_the_panel_under_it_and_follows_changes() {
    let mut lab = lab("builtin:sphere");
    lab.compare("render.shading", &["flat", "gouraud"]);
    lab.pick_at(UVec2::new(150, 60));
    assert_eq!(
        lab.pick.as_ref().unwrap().explanation.shading,
        Shading::Gouraud.name()
    );
    lab.set("render.terms", [""; 0]);
    assert_eq!(lab.pick.as_ref().unwrap().explanation.color, [0.0; 3]);
    lab.pick_at(UVec2::new(1, 99));
    assert!(lab.pick.is_none());
}

#[test]
fn a_reload_keeps_the_camera_and_edits_until_the_file_changes_them() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.toml");
    let save = |lab: &mut Lab, text: &str| {
        std::fs::write(&path, text).unwrap();
        lab.reload();
        settle(lab);
    };
    std::fs::write(&path, "").unwrap();
    let mut lab = lab(&path);
    typed(&mut lab, "1w");
    let before = eye(&lab);
    save(
        &mut lab,
        "render.shading = 'gouraud'\n[[object]]\nscale = 9",
    );
    assert!(eye(&lab) == before && lab.scene.settings().overlay.wireframe);
    assert_eq!(lab.scene.settings().render.shading, Shading::Gouraud);

    let good = lab.resolved.clone().unwrap();
    save(&mut lab, "\n[render");
    assert!(
        lab.error.as_ref().unwrap().contains("line 2")
            && Arc::ptr_eq(&good, lab.resolved.as_ref().unwrap())
    );
    save(&mut lab, "camera.eye = [0, 0, 7]");
    assert!(
        lab.error.is_none() && eye(&lab) == 7.0 * DVec3::Z && lab.watched_files().contains(&path)
    );
}

#[test]
fn dropped_files_go_where_they_belong_and_a_bad_one_changes_nothing() {
    let mut lab = lab("builtin:cube");
    let assets = Path::new(env!("CARGO_MANIFEST_DIR")).join("assets");
    lab.drop_file(&assets.join("pawn.obj"));
    settle(&mut lab);
    lab.drop_file(&assets.join("shaders/ward.wgsl"));
    lab.drop_file(&assets.join("gone.hdr"));
    assert!(lab.title().contains("pawn.obj") && lab.material().unwrap().shader.is_some());
    assert!(
        lab.notice.as_ref().unwrap().contains("gone.hdr")
            && lab.scene.settings().light_probe().is_none()
    );
}

#[test]
fn the_saved_scene_and_the_command_line_give_the_picture_on_show() {
    let folder = tempfile::tempdir().unwrap();
    for input in [
        concat!(env!("CARGO_MANIFEST_DIR"), "/assets/pawn.obj"),
        "lesson:brass",
    ] {
        let mut lab = lab(input);
        typed(&mut lab, "2rcw");
        lab.set("material.preset", "jade");
        lab.drag(Drag::Orbit, DVec2::new(9.0, 4.0));
        lab.drag(Drag::Light, DVec2::new(9.0, 4.0));
        let mut renderer = Renderer::new();
        let resolved = lab.resolved.clone().unwrap();
        let on_show = resolved
            .figure
            .draw(
                resolved
                    .frames
                    .iter()
                    .map(|frame| pollster::block_on(renderer.render_frame(frame)).unwrap())
                    .collect(),
            )
            .unwrap();

        typed(&mut lab, "s");
        lab.save_exports(folder.path());
        let saved = lab.notice.as_ref().unwrap().strip_prefix("Saved ").unwrap();
        assert_eq!(
            renderer.render(&Scene::open(saved).unwrap()).unwrap(),
            on_show
        );

        let mut scene = Scene::open(input).unwrap();
        let command = lab.command_line().unwrap();
        for assignment in command
            .strip_suffix(" -o picture.png")
            .unwrap()
            .split(" --set ")
            .skip(1)
        {
            let (key, value) = assignment.trim_matches('\'').split_once('=').unwrap();
            scene.set(key, value).unwrap();
        }
        assert_eq!(renderer.render(&scene).unwrap(), on_show, "{command}");
    }
}

#[test]
fn subdividing_leaves_the_lab_free_meanwhile() {
    let mut lab = lab("builtin:sphere:16");
    let triangles = |lab: &Lab| lab.resolved.as_ref().unwrap().frame().triangle_count();
    let before = triangles(&lab);
    lab.patience = Duration::ZERO;
    lab.set("geometry.subdivide", 5);
    lab.set("geometry.subdivide", 2);
    typed(&mut lab, "1");
    assert!(lab.is_busy() && triangles(&lab) == before);
    assert_eq!(lab.scene.settings().render.shading, Shading::Flat);
    while lab.is_busy() {
        lab.finish_preparing(Duration::from_secs(60));
    }
    assert_eq!(triangles(&lab), 16 * before);
    assert_eq!(lab.scene.settings().render.shading, Shading::Flat);
}
