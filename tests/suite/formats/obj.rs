//! What OBJ files get wrong or leave unsaid, and the faults that any mesh can have.

use super::SQUARE;
use super::helpers::*;
use crate::shapes::Shape;
use crate::support::*;

const PAINTS: &[u8] = b"newmtl red\nKd 1 0 0\nnewmtl blue\nKd 0 0 1\n";

fn painted(faces: &str) -> shadelab::Scene {
    let obj = format!("mtllib a.mtl\n{SQUARE}{faces}");
    model(&[("a.obj", obj.as_bytes()), ("a.mtl", PAINTS)])
}

#[test]
fn faces_that_are_back_to_back_each_show_their_own_side() {
    for faces in [
        "usemtl blue\nf 4 3 2 1\nusemtl red\nf 1 2 3 4\n",
        "s 1\nusemtl red\nf 1 2 3 4\nusemtl blue\nf 2 1 4 3\n",
        "usemtl red\nf 1 2 3\nf 1 3 4\nusemtl blue\nf 4 3 2\nf 4 2 1\n",
        "v -1 1 0\nv 1 1 0\nv 1 -1 0\nv -1 -1 0\nusemtl red\nf 1 2 3 4\nusemtl blue\nf 5 6 7 8\n",
    ] {
        let scene = painted(faces);
        for settings in [
            "engine=gpu",
            "engine=scanline",
            "engine=scanline normals=area crease_angle=180",
        ] {
            let behind = format!("{settings} {FROM_BEHIND}");
            assert_levels(centre(&render(&scene, settings)), RED, faces);
            assert_levels(centre(&render(&scene, &behind)), BLUE, faces);
        }
    }
}

#[test]
fn a_face_with_no_twin_keeps_its_back() {
    let scene = painted("usemtl red\nf 1 2 3\nf 1 3 4\nusemtl blue\nf 3 2 1\n");
    assert_levels(seen_at(&scene, FROM_BEHIND, [8, 56]), BLUE, "the twin");
    assert_levels(
        seen_at(&scene, FROM_BEHIND, [56, 8]),
        RED,
        "the single face",
    );
}

#[test]
fn what_is_not_drawn_has_one_warning_for_each_kind() {
    let undefined: String = (0..30).map(|n| format!("usemtl m{n}\nf 1 2 3\n")).collect();
    let scene = painted(&format!(
        "p 1\nl 1 2\nl 2 3\ncurv 0 1 1 2\nf 1 2\nf 1\n{undefined}"
    ));
    assert_warns(
        &scene,
        &[
            &["line 10", "1 `p` statement:", "points"],
            &["line 11", "2 `l` statements", "lines"],
            &["line 13", "curves"],
            &["line 14", "2 faces", "three corners"],
            &["`m0`", "first of 30"],
        ],
    );
}

#[test]
fn a_renamed_library_stands_in() {
    let obj = format!("mtllib old.mtl\n{SQUARE}usemtl red\nf 1 2 3 4\n");
    for library in ["new.mtl", "only.mtl"] {
        let scene = model(&[("new.obj", obj.as_bytes()), (library, PAINTS)]);
        assert_levels(seen(&scene, ""), RED, library);
        assert_warns(&scene, &[&["`old.mtl` not found", library]]);
    }
    let of_another = model(&[
        ("new.obj", obj.as_bytes()),
        ("b.mtl", PAINTS),
        ("b.obj", b""),
    ]);
    assert_warns(&of_another, &[&["`old.mtl` not found", "default"]]);
}

#[test]
fn a_model_that_is_all_dissolved_says_how_to_see_it() {
    let obj = format!("mtllib a.mtl\n{SQUARE}usemtl m\nf 1 2 3 4\n");
    let scene = model(&[
        ("a.obj", obj.as_bytes()),
        ("a.mtl", b"newmtl m\nKd 1 0 0\nd 0\nnewmtl unused"),
    ]);
    assert_warns(&scene, &[&["`d 0`", "material.opacity=1"]]);
    assert_levels(seen(&scene, "material.opacity=1"), RED, "overridden");
}

#[test]
fn a_vertex_that_is_no_number_costs_its_faces() {
    for word in [
        "nan",
        "-NaN",
        "inf",
        "-Infinity",
        "1.#QNAN0",
        "-1.#IND",
        "1.#INF00",
        "-nan(ind)",
        "NaNQ",
        "1e999",
        "∞",
    ] {
        let obj = format!("{SQUARE}v 0 {word} 0\nv 0 0 {word}\nf 1 2 5\nf 1 2 3 4\nf 6 3 4\n");
        let off = format!("OFF 4 2 0\n0 0 0\n1 0 0\n0 1 0\n0 0 {word}\n3 0 1 3\n3 0 1 2\n");
        let scene = model(&[("a.obj", obj.as_bytes())]);
        assert_warns(&scene, &[&["line 9", "2 faces", "finite"]]);
        assert_eq!(triangles(&scene), 2, "{word}");
        assert_eq!(triangles(&model(&[("a.off", off.as_bytes())])), 1, "{word}");
    }

    let mut ring = Shape::ring();
    ring.positions[7][1] = f64::NAN;
    for (name, bytes) in [
        ("a.stl", ring.binary_stl("")),
        ("b.stl", ring.text_stl().into()),
        (
            "a.ply",
            ring.ply("binary_little_endian", ["float", "uchar", "int"]),
        ),
        ("a.glb", ring.gltf().glb()),
        ("a.3mf", ring.three_mf()),
    ] {
        // Six triangles meet at each vertex of the ring.
        let scene = model(&[(name, &bytes)]);
        let count = if name == "a.glb" {
            "6 triangles"
        } else {
            "6 faces"
        };
        assert_warns(&scene, &[&[name, count, "finite"]]);
        assert_eq!(triangles(&scene), ring.triangles.len() - 6, "{name}");
    }
}

#[test]
fn an_explanation_numbers_faces_as_the_file_does() {
    let folder = Folder::new();
    folder.write("a.mtl", PAINTS);
    let faces = "v nan 0 0\nf 1 2\nf 1 2 5\nusemtl blue\nf 4 3 2 1\nusemtl red\nf 1 2 3 4\n";
    folder.write("a.obj", format!("mtllib a.mtl\n{SQUARE}{faces}"));
    for (view, face) in [("front", 3), ("back", 2)] {
        let found = folder.json(&format!(
            "probe a.obj --view {view} --size 32x32 --pixel 16,14"
        ));
        assert_eq!(found["hit"]["face"], face, "{found}");
    }
}
