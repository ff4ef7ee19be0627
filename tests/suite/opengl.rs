//! The `opengl` preset against Mesa's fixed-function OpenGL.
//!
//! `tests/opengl/draw.c` draws each scene with OpenGL's own calls, and the scene file beside it
//! says the same to shadelab. With `--nocapture` the tests print the share of pixels that differ.

use std::process::Command;

use crate::support::{Folder, ROOT, finish};

const SCENES: [&str; 8] = [
    "spotlights",
    "several-lights",
    "texture-nearest",
    "texture-linear",
    "flat",
    "frustum",
    "ortho",
    "matrix-stack",
];

/// A folder with Mesa's picture of each scene, as NAME.tga, and the meshes and texture that it used.
fn drawn_by_mesa() -> Folder {
    let folder = Folder::new();
    let compiled = Command::new("cc")
        .arg(format!("{ROOT}/tests/opengl/draw.c"))
        .args(["-o", "draw", "-lOSMesa", "-lm"])
        .current_dir(folder.path(""))
        .output()
        .expect("a C compiler, which tests/run installs");
    assert!(
        compiled.status.success(),
        "draw.c needs OSMesa, which tests/run installs: {}",
        String::from_utf8_lossy(&compiled.stderr)
    );
    let ran = finish(Command::new(folder.path("draw")).current_dir(folder.path("")));
    assert_eq!(ran.status, 0, "{}", ran.err);
    folder
}

/// The scenes, each changed by `edit`, for which shadelab's picture fails `diff` against Mesa's.
fn differing(options: &str, edit: fn(String) -> String) -> Vec<&'static str> {
    let folder = drawn_by_mesa();
    let mut differing = Vec::new();
    for name in SCENES {
        let scene = std::fs::read_to_string(format!("{ROOT}/tests/opengl/{name}.toml")).unwrap();
        folder.write("scene.toml", edit(scene));
        folder.ok(&format!("render scene.toml {options} -o ours.png"));
        let diff = folder.run(&format!("diff {name}.tga ours.png"));
        println!("{options}, {name}: {}", diff.out.trim());
        match diff.status {
            0 => {}
            1 => differing.push(name),
            _ => panic!("{name}: {}", diff.err),
        }
    }
    differing
}

#[track_caller]
fn assert_all_match(options: &str) {
    let differing = differing(options, |scene| scene);
    assert!(differing.is_empty(), "unlike Mesa's: {differing:?}");
}

#[test]
fn on_the_scanline_engine() {
    assert_all_match("--engine scanline");
}

#[test]
fn on_vulkan() {
    assert_all_match("--engine gpu --backend vulkan");
}

#[test]
fn on_gl() {
    assert_all_match("--engine gpu --backend gl");
}

#[test]
fn without_the_preset_every_scene_differs() {
    let without_preset = |scene: String| scene.replace("preset = \"opengl\"", "");
    assert_eq!(differing("--engine scanline", without_preset), SCENES);
}
