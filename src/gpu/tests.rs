//! The ways of splitting a frame up must not show in it.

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
