//! Broken files get a message with the file, the place and the cause, and change nothing.

use proptest::prelude::*;
use serde_json::json;
use shadelab::{Renderer, Scene};

use crate::shapes::Shape;
use crate::support::*;

fn refused(cases: Vec<(&str, Vec<u8>, &[&str])>) {
    let folder = Folder::new();
    folder.write("out.png", "the old picture");
    for (name, bytes, words) in cases {
        folder.write(name, bytes);
        folder.fails(
            &format!("render {name} -o out.png"),
            &[&[name], words].concat(),
        );
        assert_eq!(
            std::fs::read(folder.path("out.png")).unwrap(),
            b"the old picture"
        );
    }
}

#[test]
fn broken_meshes() {
    let ring = Shape::ring();
    let stl = ring.binary_stl("");
    let ply = ring.ply("binary_little_endian", ["float", "uchar", "int"]);
    let text_ply = String::from_utf8(ring.ply("ascii", ["float", "uchar", "int"])).unwrap();
    let changed = |change: fn(&mut serde_json::Value)| ring.gltf().with(change).glb();
    let wild = Shape {
        triangles: vec![[0, 1, 999]],
        ..ring.clone()
    };
    let not_a_number = ring.moved(|[x, y, _]| [x, y, f64::NAN]);
    refused(vec![
        ("empty.obj", vec![], &["empty"]),
        ("page.obj", "\n<!DOCTYPE html><html>".into(), &["web page"]),
        (
            "pointer.glb",
            "version https://git-lfs.github.com/spec/v1\n".into(),
            &["Git LFS"],
        ),
        (
            "prose.obj",
            "Dear reader,\nthere is no mesh here.\n".into(),
            &["not a mesh"],
        ),
        (
            "points.obj",
            "v 0 0 0\nv 1 0 0\np 1 2\n".into(),
            &["no faces"],
        ),
        (
            "range.obj",
            "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 4\n".into(),
            &["line 4", "index 4"],
        ),
        (
            "nan.obj",
            "v 0 0 0\r\nv 1 nan 0\r\nv 0 1 0\r\nf 1 2 3".into(),
            &["line 2", "finite"],
        ),
        (
            "word.obj",
            "v 0 0 0\nv 1 one 0\n".into(),
            &["line 2", "`one`"],
        ),
        (
            "cut.obj",
            "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\nf 1 2".into(),
            &["line 5", "truncated"],
        ),
        ("cut.stl", stl[..1000].into(), &["byte 80", "truncated"]),
        (
            "count.stl",
            [&stl[..80], &[255; 4], &stl[84..]].concat(),
            &["4294967295"],
        ),
        (
            "nan.stl",
            not_a_number.binary_stl(""),
            &["vertex 0", "finite"],
        ),
        ("cut-text.stl", ring.text_stl()[..900].into(), &["line"]),
        (
            "cut.ply",
            ply[..ply.len() - 5].into(),
            &["byte", "truncated"],
        ),
        (
            "count.ply",
            text_ply.replace("vertex 216", "vertex 4000000000").into(),
            &["line 4", "4000000000"],
        ),
        (
            "range.ply",
            wild.ply("binary_little_endian", ["float", "uchar", "int"]),
            &["byte", "index 999"],
        ),
        (
            "nan.ply",
            not_a_number.ply("ascii", ["float", "uchar", "int"]),
            &["vertex 0", "finite"],
        ),
        (
            "cut.off",
            ring.off("OFF\n")[..900].into(),
            &["line", "truncated"],
        ),
        (
            "range.off",
            wild.off("OFF\n").into(),
            &["line 219", "index 999"],
        ),
        ("cut.glb", ring.gltf().glb()[..600].into(), &["truncated"]),
        ("range.glb", wild.gltf().glb(), &["mesh 0", "index 999"]),
        (
            "cycle.glb",
            changed(|json| {
                json["nodes"] = json!([{"children": [1]}, {"mesh": 0, "children": [0]}])
            }),
            &["node", "cycle"],
        ),
        (
            "count.glb",
            changed(|json| json["accessors"][0]["count"] = json!(4_000_000_000u64)),
            &["accessor 0", "4000000000"],
        ),
        (
            "required.glb",
            changed(|json| json["extensionsRequired"] = json!(["ACME_mesh_compression"])),
            &["ACME_mesh_compression"],
        ),
        (
            "remote.gltf",
            ring.gltf().naming("https://example.invalid/a.bin").into(),
            &["buffer 0", "local"],
        ),
    ]);
}

#[test]
fn broken_scenes() {
    refused(vec![
        (
            "key.toml",
            "[render]\n\nshadding = 'flat'\n".into(),
            &["line 3", "`shading`"],
        ),
        (
            "deep.toml",
            "[[object]]\n[[object]]\n[object.material]\nshinyness = 3\n".into(),
            &["line 4", "`shininess`"],
        ),
        (
            "value.toml",
            "[render]\nshading = 'guro'\n".into(),
            &["line 2", "`gouraud`"],
        ),
        (
            "syntax.toml",
            "version = 1\n[render\n".into(),
            &["line 2", "TOML"],
        ),
        (
            "newer.toml",
            "future = true\nversion = 2\n".into(),
            &["line 2", "upgrade"],
        ),
        (
            "size.toml",
            "[render]\nsize = [100000, 100000]\n".into(),
            &["line 2", "65536"],
        ),
        (
            "nan.toml",
            "[camera]\neye = [0, nan, 1]\n".into(),
            &["line 2", "three numbers"],
        ),
        (
            "eye.toml",
            "[camera]\neye = [1, 1, 1]\ntarget = [1, 1, 1]\n".into(),
            &["line 2", "target"],
        ),
        (
            "dense.toml",
            "[geometry]\nsubdivide = 12\n".into(),
            &["subdivide", "limit"],
        ),
        (
            "gone.toml",
            "[[object]]\nmesh = 'gone.obj'\n".into(),
            &["line 2", "gone.obj"],
        ),
        (
            "shape.toml",
            "[[object]]\nmesh = 'builtin:spere'\n".into(),
            &["`spere`", "`sphere`"],
        ),
        (
            "resolution.toml",
            "[[object]]\nmesh = 'builtin:urn:9x'\n".into(),
            &["resolution must", "4096"],
        ),
        (
            "lights.toml",
            "[[light]]\n".repeat(65).into(),
            &["line 65", "64 lights"],
        ),
        (
            "panel.toml",
            "[[panel]]\nset = ['shadin=flat']\n".into(),
            &["line 2", "`shading`"],
        ),
    ]);
}

#[test]
fn mistyped_names_get_the_nearest() {
    let folder = Folder::new();
    folder.fails("rendr a.obj -o a.png", &["`render`"]);
    folder.fails("view a.obj", &["`shadelab INPUT`"]);
    folder.fails("render builtin:spere -o a.png", &["`sphere`"]);
    folder.fails("render lesson:mach -o a.png", &["`mach-bands`"]);
    folder.fails("render --set material.preset=bras -o a.png", &["`brass`"]);
    folder.fails(
        "render --set material.shinyness=3 -o a.png",
        &["`shininess`"],
    );
    folder.fails("render --vary shading=flat,fong -o a.png", &["`phong`"]);
    assert!(folder.names("").is_empty());
}

#[cfg(unix)]
#[test]
fn only_regular_files_are_read() {
    let folder = Folder::new();
    assert!(
        std::process::Command::new("mkfifo")
            .arg(folder.path("pipe.mtl"))
            .status()
            .unwrap()
            .success()
    );
    folder.write("a.obj", format!("mtllib pipe.mtl\n{}", Shape::ring().obj()));
    assert!(folder.ok("info a.obj").err.contains("pipe.mtl"));
    folder.write("a.gltf", Shape::ring().gltf().naming("pipe.mtl"));
    folder.fails("info a.gltf", &["regular file"]);
    folder.fails("info /dev/null", &["regular file"]);
}

#[test]
fn names_cannot_steer_the_terminal() {
    let folder = Folder::new();
    folder.write(
        "a.mtl",
        "newmtl a\x1b[2J\u{9b}b\nmap_Kd \x1b]0;x\u{9c}.png\n",
    );
    folder.write(
        "a.obj",
        format!(
            "mtllib a.mtl\nusemtl a\x1b[2J\u{9b}b\n{}",
            Shape::ring().obj()
        ),
    );
    for arguments in [
        "info a.obj",
        "info a.obj --json",
        "probe a.obj --pixel 450,360",
    ] {
        let ran = folder.ok(arguments);
        assert!(
            ran.out.contains("[2J")
                && !format!("{}{}", ran.out, ran.err).contains(['\x1b', '\u{9b}', '\u{9c}']),
            "{}",
            ran.out
        );
    }
}

fn samples() -> Vec<(&'static str, Vec<u8>)> {
    let ring = Shape::ring();
    let small = Shape {
        positions: ring.positions[..21].to_vec(),
        triangles: ring.triangles[..4].to_vec(),
    };
    let library = "newmtl m\nKa 0.1 0.1 0.1\nKd 1 0.5 0\nNs 30\nd 0.9\nillum 2\nmap_Kd -s 2 2 a.png\nmap_Bump -bm 2 a.png\n";
    vec![
        (
            "a.obj",
            format!(
                "mtllib a.mtl\nvt 0 1\nvn 0 0 1\nusemtl m\ns 1\n{}f 1 2 20 19 3\n",
                small.obj_with(" 1 0 0", |i| format!("{i}/1/-1"))
            )
            .into(),
        ),
        ("a.mtl", library.into()),
        ("a.stl", small.binary_stl("solid")),
        ("b.stl", small.text_stl().into()),
        ("a.ply", small.ply("ascii", ["float", "uchar", "int"])),
        (
            "b.ply",
            small.ply("binary_big_endian", ["double", "uchar", "int"]),
        ),
        ("a.off", small.off("OFF\n").into()),
        ("b.off", "STCNOFF 3 1 0\n0 0 0 0 0 1 9 9 9 9 0 0\n1 0 0 0 0 1 9 9 9 1 0\n0 1 0 0 0 1 0 1\n3 0 1 2 1 0 0\n".into()),
        ("a.3mf", small.three_mf()),
        ("a.obj.gz", crate::formats::helpers::gzip(small.obj())),
        ("a.glb", small.gltf().glb()),
        ("a.gltf", small.gltf().embedded().into()),
        (
            "a.toml",
            std::fs::read(format!("{ROOT}/assets/lessons/brass.toml"))
                .unwrap()
                .into_iter()
                .filter(|&byte| byte != b'6')
                .collect(),
        ),
    ]
}

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn a_cut_or_corrupt_file_gives_a_picture_or_an_error_that_names_it(
        (name, mut bytes) in prop::sample::select(samples()),
        changes in prop::collection::vec((any::<prop::sample::Index>(), prop_oneof![any::<u8>(), prop::sample::select(&b"0199-e./\\\n "[..])]), 0..4),
        cut in prop::option::weighted(0.3, any::<prop::sample::Index>()),
    ) {
        let folder = Folder::new();
        let length = bytes.len();
        changes.iter().for_each(|(at, byte)| bytes[at.index(length)] = *byte);
        bytes.truncate(cut.map_or(length, |at| at.index(length)));
        folder.write_image("a.png", [2, 2], |x, y| [x as u8 * 200, y as u8 * 200, 255, 255]);
        samples().into_iter().take(2).for_each(|(name, bytes)| drop(folder.write(name, bytes)));
        let mutated = folder.write(name, bytes).display().to_string();
        let opened = Scene::open(folder.path(&name.replace("mtl", "obj")));
        match opened.and_then(|scene| Renderer::new().render(&with(&scene, "size=24x16 engine=scanline"))) {
            Ok(image) => prop_assert_eq!(image.width(), 24),
            Err(error) => prop_assert!(error.to_string().starts_with(&mutated), "{}", error),
        }
    }
}
