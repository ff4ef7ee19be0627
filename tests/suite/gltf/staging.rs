//! A file's cameras and lights.

use std::f64::consts::PI;

use serde_json::{Value, json};
use shadelab::Scene;

use super::square;
use crate::support::*;

/// The white square, and a node at z = 2 with these keys.
fn staged(folder: &Folder, node: Value, top_level: Value) -> Scene {
    let gltf = square(json!({})).with(|json| {
        json["nodes"] = json!([{"mesh": 0, "children": [1]}, node]);
        json["nodes"][1]["translation"] = json!([0, 0, 2]);
        json.as_object_mut()
            .unwrap()
            .extend(top_level.as_object().unwrap().clone());
    });
    open(
        folder.write("a.glb", gltf.glb()),
        "size=65x65 samples=1 transfer=none reflectance=lambert",
    )
}

#[test]
fn a_camera_is_used_when_it_is_named() {
    // Each sees 2 units to either side of the square's middle, so the square fills a quarter.
    for lens in [
        json!({"name": "Main", "type": "perspective", "perspective": {"yfov": PI / 2.0, "znear": 0.1}}),
        json!({"name": "Main", "type": "orthographic", "orthographic": {"xmag": 2, "ymag": 2, "znear": 0.1, "zfar": 9}}),
    ] {
        let folder = Folder::new();
        let scene = staged(&folder, json!({"camera": 0}), json!({"cameras": [lens]}));
        for name in ["Main", "0"] {
            let image = render(&scene, &format!("size=64x64 camera.file_camera={name}"));
            assert_eq!(pixels(&image).filter(|pixel| pixel[0] > 0).count(), 32 * 32);
            assert!(image.pixel(16, 16)[0] > 0 && image.pixel(15, 16)[0] == 0);
        }
        folder.fails(
            "render a.glb --set camera.file_camera=Other -o a.png",
            &["camera.file_camera", "`Other`"],
        );
    }
}

#[test]
fn lights_are_used_when_they_are_asked_for() {
    // A white surface under E lux shows E / π. A point light of I candela gives I / 4 at 2 metres.
    let cases = [
        (
            json!({"type": "directional", "intensity": 0.8 * PI, "color": [1, 0.5, 0]}),
            [204, 102, 0],
            true,
        ),
        (
            json!({"type": "point", "intensity": 1.6 * PI}),
            [102; 3],
            true,
        ),
        // The range takes away (2 / 4)⁴.
        (
            json!({"type": "point", "intensity": 1.6 * PI, "range": 4}),
            [96; 3],
            true,
        ),
        (
            json!({"type": "spot", "intensity": 1.6 * PI, "spot": {"outerConeAngle": 0.2}}),
            [102; 3],
            false,
        ),
    ];
    for (light, expected, reaches_corner) in cases {
        let folder = Folder::new();
        let node = json!({"extensions": {"KHR_lights_punctual": {"light": 0}}});
        let scene = staged(
            &folder,
            node,
            json!({"extensions": {"KHR_lights_punctual": {"lights": [light]}}}),
        );
        assert!(scene.warnings()[0].contains("lighting.file_lights"));
        folder.ok("info a.glb --strict --set lighting.file_lights=false");
        for engine in ENGINES {
            let head_on = "camera.eye=0,0,1 camera.target=0,0,0 fov=90";
            let image = render(
                &scene,
                &format!("{head_on} lighting.file_lights=true engine={engine}"),
            );
            assert_levels(centre(&image), expected, &format!("{light} on {engine}"));
            assert_eq!(
                image.pixel(3, 3)[0] > 0,
                reaches_corner,
                "{light} on {engine}"
            );
        }
    }
}
