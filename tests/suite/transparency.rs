//! Blending within one mesh.

use crate::formats::helpers::model;
use crate::support::*;

const PAINTS: &[u8] =
    b"newmtl red\nKd 1 0 0\nd 0.5\nnewmtl green\nKd 0 1 0\nd 0.5\nnewmtl blue\nKd 0 0 1\nd 0.5\n";

/// A square at the height `z`, which reaches `size` from the middle.
fn layer(paint: &str, z: f64, size: f64) -> String {
    let corners = [[-size, -size], [size, -size], [size, size], [-size, size]];
    let vertices = corners.map(|[x, y]| format!("v {x} {y} {z}\n")).concat();
    format!("usemtl {paint}\n{vertices}f -4 -3 -2 -1\n")
}

#[test]
fn layers_blend_from_back_to_front_whatever_their_order() {
    let layers = [
        layer("red", 0.2, 0.3),
        layer("green", 0.0, 1.0),
        layer("blue", -0.2, 0.6),
    ];
    for order in [
        [0, 1, 2],
        [0, 2, 1],
        [1, 0, 2],
        [1, 2, 0],
        [2, 0, 1],
        [2, 1, 0],
    ] {
        let text = format!(
            "mtllib a.mtl\n{}",
            order.map(|i| layers[i].as_str()).concat()
        );
        let scene = model(&[("a.obj", text.as_bytes()), ("a.mtl", PAINTS)]);
        for engine in ENGINES {
            let image = render(&scene, &format!("engine={engine}"));
            assert_levels(
                image.pixel(34, 33),
                [128, 64, 32],
                &format!("{order:?} on {engine}"),
            );
        }
    }
}

#[test]
fn a_large_slanting_face_covers_a_small_one_whose_centre_is_nearer() {
    let slanting = "usemtl red\nv -1 -1 -0.9\nv 1 -1 0.5\nv 1 1 0.5\nv -1 1 -0.9\nf 1 2 3 4\n";
    let small = "usemtl blue\nv 0.7 -0.2 0.2\nv 0.9 -0.2 0.2\nv 0.8 0.2 0.2\nf 5 6 7\n";
    let text = format!("mtllib a.mtl\n{slanting}{small}");
    let scene = model(&[("a.obj", text.as_bytes()), ("a.mtl", PAINTS)]);
    for engine in ENGINES {
        let image = render(&scene, &format!("unlit=true engine={engine}"));
        assert_levels(image.pixel(57, 33), [128, 0, 64], engine);
    }
}

#[test]
fn a_quad_has_no_seam_along_its_diagonal() {
    let text = format!("mtllib a.mtl\n{}", layer("red", 0.0, 1.0));
    let scene = model(&[("a.obj", text.as_bytes()), ("a.mtl", PAINTS)]);
    for engine in ENGINES {
        for background in ["0,0,1", "0,0,0,0"] {
            let image = render(
                &scene,
                &format!("samples=4 background={background} engine={engine}"),
            );
            let first = image.pixel(0, 9);
            assert!(pixels(&image).all(|pixel| pixel == first), "{engine}");
            assert!(first[0] >= 127, "{first:?}");
        }
    }
}
