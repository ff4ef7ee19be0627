//! The ways of splitting a frame up must not show in it, and what is kept must be sound.

use pollster::block_on;

use super::*;
use crate::{Scene, Tolerance};

#[test]
fn small_buffers_tiles_and_passes_give_the_same_picture() {
    let mut scene = Scene::open("builtin:urn").unwrap();
    for (key, value) in [
        ("size", "200x150"),
        ("texture", "builtin:checker"),
        ("environment", "builtin:studio"),
    ] {
        scene.set(key, value).unwrap();
    }
    scene.set("show_environment", "true").unwrap();
    for backend in [Backend::Vulkan, Backend::Gl] {
        let device = block_on(Device::headless(Some(backend))).unwrap();
        let mut roomy = Gpu::new(device.clone());
        let mut cramped = Gpu {
            max_buffer: 4096,
            triangles_per_pass: 500,
            ..Gpu::new(device)
        };
        // A driver cuts triangles at a tile's border, and under multisampling that moves their centroids.
        for (shading, samples, max_tile) in
            [("flat", "1", 64), ("gouraud", "1", 64), ("phong", "4", 256)]
        {
            scene
                .set("shading", shading)
                .and_then(|()| scene.set("samples", samples))
                .unwrap();
            cramped.max_tile = max_tile;
            let frame = scene.frame().unwrap();
            let [whole, in_parts] =
                [&mut roomy, &mut cramped].map(|gpu| block_on(gpu.render(&frame)).unwrap());
            let found = whole.compare(&in_parts, Tolerance::default()).unwrap();
            assert!(found.passed, "{backend:?} {shading}: {found}");
            assert!(
                cramped
                    .submeshes(&frame.placed[0].surface, frame.render.shading)
                    .len()
                    > 10
            );
        }
    }
}

#[test]
fn bands_of_rows_give_the_same_picture() {
    let mut scene = Scene::open("builtin:urn").unwrap();
    scene.set("size", "200x150").unwrap();
    scene.set("environment", "builtin:studio").unwrap();
    scene.set("show_environment", "true").unwrap();
    for backend in [Backend::Vulkan, Backend::Gl] {
        let mut gpu = Gpu::new(block_on(Device::headless(Some(backend))).unwrap());
        for samples in ["1", "4"] {
            scene.set("samples", samples).unwrap();
            let frame = scene.frame().unwrap();
            // The second gives bands of 20 rows.
            let [whole, in_bands] = [u64::MAX, 65 * 200 * 20].map(|limit| {
                gpu.evaluations_per_pass = limit;
                block_on(gpu.render(&frame)).unwrap()
            });
            // llvmpipe, which never gets bands otherwise, misplaces a scissor's edge between samples.
            let is_at_border = |y: u32| samples == "4" && [0, 19].contains(&(y % 20));
            for y in (0..150).filter(|&y| !is_at_border(y)) {
                for x in 0..200 {
                    assert_eq!(
                        whole.pixel(x, y),
                        in_bands.pixel(x, y),
                        "{backend:?} {samples}: {x}, {y}"
                    );
                }
            }
        }
    }
}

#[test]
fn culling_drops_most_of_a_dense_mesh_and_changes_no_pixel() {
    let views: [&[(&str, &str)]; 6] = [
        &[],
        &[
            ("shading", "flat"),
            ("backfaces", "mark"),
            ("object.0.scale", "-1,1,1"),
        ],
        &[
            ("shading", "gouraud"),
            ("projection", "orthographic"),
            ("backfaces", "cull"),
        ],
        &[
            ("camera.eye", "0.9,0.1,0.5"),
            ("camera.target", "0,0,-1"),
            ("fov", "150"),
        ],
        &[("camera.eye", "3000,2000,9000"), ("fov", "0.01")],
        &[("texture", "builtin:checker"), ("alpha_mode", "cutout")],
    ];
    for backend in [Backend::Vulkan, Backend::Gl] {
        let device = block_on(Device::headless(Some(backend))).unwrap();
        let with_limit = |limit| Gpu {
            least_triangles_to_cull: limit,
            ..Gpu::new(device.clone())
        };
        let mut plain = with_limit(usize::MAX);
        let mut culling = with_limit(1);
        for settings in views {
            let mut scene = Scene::open("builtin:torus:256").unwrap();
            for (key, value) in [("size", "120x90"), ("samples", "1")]
                .iter()
                .chain(settings)
            {
                scene.set(key, value).unwrap();
            }
            let frame = scene.frame().unwrap();
            let [whole, culled] =
                [&mut plain, &mut culling].map(|gpu| block_on(gpu.render(&frame)).unwrap());
            let found = whole.compare(&culled, Tolerance::new(0, 0.0)).unwrap();
            assert!(found.passed, "{backend:?} {settings:?}: {found}");
            assert!(
                whole.pixels.iter().filter(|pixel| pixel[0] > 0).count() > 500,
                "{settings:?}"
            );
            let kept: usize = culling
                .calls(&frame)
                .iter()
                .map(|call| call.triangles.len())
                .sum();
            assert!(
                !settings.is_empty() || kept < frame.triangle_count() / 4,
                "{kept}"
            );
        }
    }
}

fn vulkan() -> Gpu {
    Gpu::new(block_on(Device::headless(Some(Backend::Vulkan))).unwrap())
}

fn sphere(settings: &[(&str, &str)]) -> Frame {
    let mut scene = Scene::open("builtin:sphere").unwrap();
    for (key, value) in [("size", "48x48")].iter().chain(settings) {
        scene.set(key, value).unwrap();
    }
    scene.frame().unwrap()
}

#[test]
fn a_large_picture_under_a_light_probe_is_submitted_in_many_bands() {
    let frame = sphere(&[
        ("environment", "builtin:studio"),
        ("lighting.samples", "256"),
    ]);
    let tile = Tile {
        origin: [0, 0],
        size: [4096, 4096],
    };
    let bands = recording::bands(&frame, tile, 1 << 26);
    assert!(bands.iter().all(|rows| rows.len() * 4096 * 256 <= 1 << 26));
    assert!(bands.into_iter().flatten().eq(0..4096));
}

#[test]
fn what_was_made_for_a_failed_frame_is_not_kept() {
    let mut gpu = vulkan();
    let mut impossible = sphere(&[]);
    impossible.render.size = [100_000, 1];
    gpu.max_tile = u32::MAX;
    // Were the invalid target or pipeline kept, the second error would only say that it is invalid.
    let [first, second] = [(); 2].map(|()| block_on(gpu.render(&impossible)).unwrap_err());
    assert_eq!(first, second);
    assert_eq!((gpu.pipelines.count(), gpu.targets.bytes()), (0, 0));
    block_on(gpu.render(&sphere(&[]))).unwrap();
}

#[test]
fn large_multisampled_targets_do_not_pile_up() {
    let mut gpu = vulkan();
    for height in [2000, 2001, 2002] {
        let format = wgpu::TextureFormat::Rgba8UnormSrgb;
        gpu.targets.get(&gpu.device, format, [2000, height], 4);
        // Four samples of colour and depth, and the resolved colour.
        assert_eq!(gpu.targets.bytes(), 2000 * u64::from(height) * (4 * 8 + 4));
    }
}

#[test]
fn pipelines_that_another_thread_has_compiled_are_used() {
    let mut gpu = vulkan();
    let frame = sphere(&[("shading", "gouraud")]);
    let compilation = gpu.compilation_for(&frame);
    assert_eq!(gpu.pipelines.count(), 0);
    std::thread::spawn(compilation).join().unwrap();
    assert_eq!(gpu.pipelines.count(), 1);
    block_on(gpu.render(&frame)).unwrap();
    assert_eq!(gpu.pipelines.count(), 1);
}

#[test]
fn no_shader_calls_atan2_which_fast_math_leaves_undefined_on_its_axes() {
    for &reflectance in crate::material::Reflectance::ALL {
        let program = shaders::Program::Textured(Shading::Phong);
        assert!(!shaders::source(program, reflectance, None).contains("atan2("));
    }
}
