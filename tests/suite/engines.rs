//! The two engines against each other.

use proptest::prelude::*;
use proptest::sample::select;
use shadelab::{Scene, Tolerance};

use crate::support::*;

fn any_scene() -> impl Strategy<Value = String> {
    let one_of = |key: &'static str, values: &'static [&'static str]| {
        select(values).prop_map(move |value| format!("{key}={value}"))
    };
    let three = |key: &'static str, range: std::ops::Range<f64>| {
        [range.clone(), range.clone(), range]
            .prop_map(move |[x, y, z]| format!("{key}={x},{y},{z}"))
    };
    let choices = [
        one_of(
            "object.0.mesh",
            &[
                "builtin:urn:12",
                "builtin:torus:14",
                "builtin:cube",
                "builtin:knot:6",
            ],
        ),
        one_of("object.1.mesh", &["builtin:plane", "builtin:sphere:10"]),
        one_of("object.0.scale", &["1", "1.4,0.6,1", "-1,1,0.8"]),
        one_of("object.1.material.opacity", &["1", "1", "0.5"]),
        one_of("shading", &["flat", "flat-vertex", "gouraud", "phong"]),
        one_of(
            "reflectance",
            &["lambert", "phong", "blinn", "toon", "cook-torrance", "ggx"],
        ),
        one_of(
            "projection",
            &["perspective", "perspective", "orthographic"],
        ),
        one_of("interpolation", &["perspective", "perspective", "screen"]),
        one_of("transfer", &["srgb", "none"]),
        one_of("backfaces", &["lit", "cull", "mark"]),
        one_of("metallic", &["0", "1"]),
    ];
    // The eye is sometimes inside the scene, so that polygons are clipped.
    let vectors = [
        three("camera.eye", 0.4..3.0),
        three("light.0.position", -3.0..3.0),
        three("light.1.direction", 0.1..1.0),
    ];
    let more = [
        three("object.0.rotate", -180.0..180.0),
        three("object.1.translate", -1.0..1.0),
        three("diffuse", 0.1..0.7),
    ];
    (choices, vectors, more)
        .prop_map(|(choices, vectors, more)| [&choices[..], &vectors, &more].concat().join(" "))
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn random_scenes_look_the_same_on_both(settings in any_scene()) {
        let scene = open("builtin:cube", &format!("size=200x150 samples=1 camera.target=0,0,0 {settings}"));
        let (gpu, scanline) = (render(&scene, "engine=gpu"), render(&scene, "engine=scanline"));
        let comparison = gpu.compare(&scanline, Tolerance::default()).unwrap();
        prop_assert!(comparison.passed, "{}", comparison);
    }
}

/// Texture filtering and the place of a sample at an edge are each driver's own affair, so these
/// are held by their mean error. Leaving the feature out must cost several times as much.
#[test]
fn textures_probes_masks_and_anti_aliasing_agree() {
    let scene = open("builtin:torus", "size=200x150 samples=1 background=0.1");
    let features = [
        "texture=builtin:checker",
        "normal_map=builtin:studs",
        "environment=builtin:studio",
        "preset=weathering time=0.5",
        "preset=dust time=0.8",
        "samples=4",
        "normal_colors=true",
    ];
    for (feature, shading) in features
        .iter()
        .flat_map(|feature| ["flat", "gouraud", "phong"].map(|shading| (feature, shading)))
    {
        let on = |engine: &str, feature: &str| {
            render(
                &scene,
                &format!("shading={shading} engine={engine} {feature}"),
            )
        };
        let (gpu, scanline, without) = (on("gpu", feature), on("scanline", feature), on("gpu", ""));
        assert!(
            rmse(&gpu, &scanline) < 1.5,
            "{feature}, {shading}: {}",
            rmse(&gpu, &scanline)
        );
        let acts = !feature.starts_with("normal_map") || shading == "phong";
        assert_eq!(
            rmse(&gpu, &without) > 3.0 * rmse(&gpu, &scanline),
            acts,
            "{feature}, {shading}: {}",
            rmse(&gpu, &without)
        );
    }
}

#[test]
fn the_thread_count_changes_no_byte() {
    let (folder, arguments) = (
        Folder::new(),
        "render builtin:urn:40 --size 300x200 --set geometry.normals=angle --engine scanline -o -",
    );
    let [one, seven] = ["1", "7"]
        .map(|threads| finish(folder.command(arguments).env("RAYON_NUM_THREADS", threads)).bytes);
    assert!(one.len() > 5000 && one == seven);
}

#[test]
fn with_every_driver_hidden_auto_renders_and_gpu_names_the_package() {
    let folder = Folder::new();
    let hidden = |arguments: &str| {
        let variables = [
            "VK_ICD_FILENAMES",
            "VK_DRIVER_FILES",
            "__EGL_VENDOR_LIBRARY_FILENAMES",
        ];
        finish(
            folder
                .command(arguments)
                .envs(variables.map(|name| (name, "/nowhere.json"))),
        )
    };
    let auto = hidden("render builtin:cube --size 64x64 -o cube.png");
    assert_eq!(
        (auto.status, auto.err.lines().count()),
        (0, 1),
        "{}",
        auto.err
    );
    assert!(auto.err.contains("scanline") && centre(&folder.image("cube.png"))[0] > 50);
    let gpu = hidden("render builtin:cube --engine gpu -o none.png");
    assert!(
        gpu.status == 2
            && gpu.err.contains("mesa-vulkan-drivers")
            && !folder.path("none.png").exists(),
        "{}",
        gpu.err
    );
}

#[test]
fn an_image_wider_than_any_texture_renders() {
    let scene = open(
        "builtin:cylinder",
        "size=40000x6 samples=1 object.scale=3000,1,1 view=front projection=orthographic",
    );
    let gpu = render(&scene, "engine=gpu");
    assert!(gpu.pixel(25_000, 3)[0] > 50);
    assert_same(&gpu, &render(&scene, "engine=scanline"), "tiles");
}

#[test]
fn a_mesh_from_memory_renders_and_a_bad_index_is_refused() {
    let corners = [[-1.0, -1.0, 0.0], [3.0, -1.0, 0.0], [-1.0, 3.0, 0.0]];
    let scene = Scene::from_triangles(&corners, &[[0, 1, 2]]).unwrap();
    assert_levels(
        centre(&render(&scene, &format!("{HEAD_ON} diffuse=0.4"))),
        [102; 3],
        "triangle",
    );
    assert!(
        Scene::from_triangles(&corners, &[[0, 1, 3]])
            .unwrap_err()
            .to_string()
            .contains("index 3")
    );
}
