//! Gzipped files, pipes, and the formats that are refused by name.

use std::io::Write;
use std::process::Stdio;

use super::all_show_the_ring;
use super::helpers::*;
use crate::shapes::Shape;
use crate::support::*;

#[test]
fn any_format_may_be_gzipped() {
    let ring = Shape::ring();
    let obj = ring.obj();
    all_show_the_ring(
        &Folder::new(),
        vec![
            ("a.obj.gz", gzip(&obj)),
            (
                "two-members.obj",
                [gzip(&obj[..99]), gzip(&obj[99..])].concat(),
            ),
            ("a.stl.gz", gzip(ring.binary_stl(""))),
            ("a.off.GZ", gzip(ring.off("OFF"))),
            ("a.toml.gz", gzip("[[object]]\nmesh = 'a.obj.gz'")),
        ],
    );
}

#[test]
fn a_folder_is_searched_for_gzipped_models_too() {
    let folder = Folder::new();
    folder.write("in/model.obj.gz", gzip(Shape::ring().obj()));
    folder.write("in/print.3mf", Shape::ring().three_mf());
    folder.write("in/notes.txt.gz", gzip("none"));
    folder.ok("render in --size 8x8 --engine scanline -o out/");
    assert_eq!(folder.names("out"), ["model.png", "print.png"]);
}

#[test]
fn what_expands_too_far_or_is_cut_is_refused() {
    let folder = Folder::new();
    // Ten gibibytes of spaces.
    folder.write("vast.obj.gz", gzip(vec![b' '; 1 << 20]).repeat(10 << 10));
    folder.fails("info vast.obj.gz", &["vast.obj.gz", "limit", "200 times"]);
    folder.write("cut.obj.gz", &gzip(Shape::ring().obj())[..500]);
    folder.fails("info cut.obj.gz", &["cut.obj.gz", "truncated"]);
}

#[cfg(unix)]
#[test]
fn the_input_may_come_through_a_pipe() {
    const OPTIONS: &str = "--size 40x30 --engine scanline --vary shading=flat,phong -o -";
    let folder = Folder::new();
    let stl = Shape::ring().binary_stl("");
    folder.write("a.stl", &stl);
    let expected = folder.ok(&format!("render a.stl {OPTIONS}")).bytes;
    let made = std::process::Command::new("mkfifo")
        .arg(folder.path("pipe"))
        .status();
    assert!(made.unwrap().success());

    for input in ["-", "/dev/stdin", "pipe"] {
        for bytes in [
            stl.clone(),
            gzip(&stl),
            b"[[object]]\nmesh = 'a.stl'".to_vec(),
        ] {
            let mut command = folder.command(&format!("render {input} {OPTIONS}"));
            let mut child = command
                .stdin(Stdio::piped())
                .stdout(Stdio::piped())
                .spawn()
                .unwrap();
            if input == "pipe" {
                std::fs::write(folder.path("pipe"), bytes).unwrap();
            } else {
                child.stdin.take().unwrap().write_all(&bytes).unwrap();
            }
            assert!(
                child.wait_with_output().unwrap().stdout == expected,
                "{input}"
            );
        }
    }
    folder.write("a.toml", "[[object]]\nmesh = 'pipe'");
    folder.fails("info a.toml", &["regular file"]);
    folder.fails("info -", &["empty"]);
}

#[test]
fn other_formats_are_named_with_a_way_to_convert_them() {
    let blend = b"BLENDER-v402REND";
    // A Zstandard frame with one block, stored as it is.
    let zstandard = [b"\x28\xb5\x2f\xfd\x20\x10\x81\0\0", &blend[..]].concat();
    let cases: [(Vec<u8>, &str); 13] = [
        (b"Kaydara FBX Binary  \0\x1a\0".into(), "FBX"),
        (b"; FBX 7.4.0 project file\n".into(), "FBX"),
        (
            b"\xef\xbb\xbf<?xml version='1.0'?>\n<COLLADA>".into(),
            "COLLADA",
        ),
        (b"#usda 1.0\n".into(), "USD"),
        (b"PXR-USDC\0\x08\0".into(), "USD"),
        (zip(&[("scene.usdc", b"PXR-USDC")]), "USD"),
        (b"ISO-10303-21;\nHEADER;".into(), "STEP"),
        (b"# vtk DataFile Version 3.0\n".into(), "VTK"),
        (b"<VTKFile type='PolyData'>".into(), "VTK"),
        (blend.into(), ".blend"),
        (b"BLENDER17-01v0500".into(), ".blend"),
        (gzip(blend), ".blend"),
        (zstandard, ".blend"),
    ];
    let folder = Folder::new();
    for (bytes, name) in cases {
        folder.write("a.obj", bytes);
        folder.fails("info a.obj", &[name, "convert it"]);
    }
}
