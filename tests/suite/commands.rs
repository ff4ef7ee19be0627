//! `render`'s figures and batches, `diff`, `check`, and the rest of the command line.

use std::process::Stdio;

use image::{AnimationDecoder, DynamicImage};
use shadelab::Image;

use crate::shapes::Shape;
use crate::support::*;

fn contains(sheet: &Image, cell: &Image, left: u32, top: u32) -> bool {
    (0..cell.height())
        .all(|y| (0..cell.width()).all(|x| sheet.pixel(left + x, top + y) == cell.pixel(x, y)))
}

#[test]
fn a_grid_holds_each_variant_under_its_labels() {
    let folder = Folder::new();
    folder.ok("render builtin:sphere:8 --size 90x70 --vary shading=flat,gouraud,phong --vary diffuse=[1,0,0],[0,0,1] -o grid.png");
    let sheet = folder.image("grid.png");
    let left = sheet.width() - 270;
    let top = sheet.height() - 140;
    for (column, row, options) in [
        (0, 0, "--shading flat --set diffuse=1,0,0"),
        (1, 1, "--shading gouraud --set diffuse=0,0,1"),
    ] {
        folder.ok(&format!(
            "render builtin:sphere:8 --size 90x70 {options} -o cell.png"
        ));
        assert!(contains(
            &sheet,
            &folder.image("cell.png"),
            left + 90 * column,
            top + 70 * row
        ));
    }
    assert!(
        (left..sheet.width()).any(|x| sheet.pixel(x, top / 2)[1] > 100)
            && (0..left).any(|x| sheet.pixel(x, top + 35)[1] > 100)
    );
}

#[test]
fn named_views_look_from_their_sides() {
    let sides = [
        ("front", [128, 128, 255]),
        ("back", [128, 128, 0]),
        ("left", [0, 128, 128]),
        ("right", [255, 128, 128]),
        ("top", [128, 255, 128]),
        ("bottom", [128, 0, 128]),
    ];
    for (view, normal) in sides {
        assert_levels(
            centre(&render(
                &open("builtin:cube", "size=32x32 normal_colors=true"),
                &format!("view={view}"),
            )),
            normal,
            view,
        );
    }
}

#[test]
fn overlays_draw_what_is_seen_and_not_what_is_hidden() {
    let cube = open(
        "builtin:cube",
        "size=200x200 view=front samples=1 light=[] lighting.ambient=0",
    );
    let wires = render(&cube, "wireframe=true");
    // The back face's edges would lie inside the front face's, and cross this row twice more.
    let crossings = (1..200)
        .filter(|&x| wires.pixel(x, 100)[2] > 40 && wires.pixel(x - 1, 100)[2] <= 40)
        .count();
    assert_eq!(crossings, 2);
    for overlay in [
        "vertex_normals=true",
        "face_normals=true",
        "light.direction=1,1,-1 overlay.lights=true",
    ] {
        assert!(
            pixels(&render(&cube, overlay)).any(|pixel| pixel != [0, 0, 0, 255]),
            "{overlay}"
        );
    }
}

#[test]
fn frames_go_to_numbered_files_or_an_animation() {
    let folder = Folder::new();
    folder.ok("render builtin:cube --size 20x20 --set light=[] --set lighting.ambient=0 --set transfer=none --sweep emissive=0.2:0.6:3 -o glow/a.png");
    assert_eq!(
        folder.names("glow"),
        ["a-000.png", "a-001.png", "a-002.png"]
    );
    assert_levels(
        centre(&folder.image("glow/a-001.png")),
        [102; 3],
        "the middle frame",
    );

    folder.ok("render builtin:urn --size 40x40 --turntable 4 -o a.gif");
    folder.ok("render builtin:urn --size 40x40 --turntable 4 -o a.apng");
    let read = |name: &str| std::io::Cursor::new(std::fs::read(folder.path(name)).unwrap());
    assert_eq!(
        image::codecs::gif::GifDecoder::new(read("a.gif"))
            .unwrap()
            .into_frames()
            .count(),
        4
    );
    let frames = image::codecs::png::PngDecoder::new(read("a.apng"))
        .unwrap()
        .apng()
        .unwrap()
        .into_frames()
        .collect_frames()
        .unwrap();
    let frames: Vec<Image> = frames
        .iter()
        .map(|frame| Image::from_rgba(40, 40, frame.buffer()).unwrap())
        .collect();
    // The urn is the same after half a turn, and not after a quarter.
    assert!(rmse(&frames[0], &frames[2]) < 1.0 && rmse(&frames[0], &frames[1]) > 10.0);
}

#[test]
fn a_batch_goes_on_past_a_bad_file_and_its_shards_make_the_whole() {
    let folder = Folder::new();
    let ring = Shape::ring();
    for name in ["in/a.obj", "in/deep/a.obj", "in/b.obj", "other/b.obj"] {
        folder.write(name, ring.obj());
    }
    folder.write("in/A.stl", ring.binary_stl(""));
    folder.write("in/broken.ply", "ply\n");
    folder.write("in/notes.txt", "not a mesh");
    folder.fails(
        "render in other/b.obj --size 16x16 -o out/",
        &["broken.ply", "1 of 6"],
    );
    assert_eq!(
        folder.names("out"),
        ["A.stl.png", "a.obj.png", "b.obj-2.png", "b.obj.png", "deep"]
    );
    let statuses = [1, 2].map(|shard| {
        folder
            .run(&format!(
                "render in other/b.obj --size 16x16 --shard {shard}/2 -o shards/"
            ))
            .status
    });
    assert_eq!(
        (statuses, folder.names("shards")),
        ([0, 2], folder.names("out"))
    );
    folder.fails("render in -o one.png", &["folder"]);
}

#[test]
fn an_output_never_replaces_a_file_that_the_scene_reads() {
    let folder = Folder::new();
    folder.write_image("a.png", [2, 2], |_, _| [9; 4]);
    folder.fails(
        "render builtin:cube --size 16x16 --set texture=a.png -o a.png",
        &["a.png", "not replaced"],
    );
    assert_eq!(folder.image("a.png").width(), 2);
}

#[test]
fn diff_measures_and_reads_any_png() {
    let folder = Folder::new();
    folder.write_image("a.png", [10, 10], |_, _| [100, 100, 100, 255]);
    folder.write_image("b.png", [10, 10], |x, _| {
        if x == 0 {
            [130, 130, 130, 255]
        } else {
            [100, 100, 100, 255]
        }
    });
    let ran = folder.run("diff a.png b.png --json -o heat.png");
    let found: serde_json::Value = serde_json::from_str(&ran.out).unwrap();
    assert_eq!(ran.status, 1);
    assert_near(
        &serde_json::json!([
            found["differing_share"],
            found["max_error"],
            found["rmse"],
            found["psnr"]
        ]),
        &[0.1, 30.0, 9.4868, 28.588],
        1e-3,
    );
    assert!(
        folder.image("heat.png").pixel(0, 0)[0] > 150
            && folder.image("heat.png").pixel(5, 0)[0] < 50
    );
    folder.ok("diff a.png b.png --tolerance 30");
    folder.ok("diff a.png b.png --allow 0.1");

    let source = image::open(folder.path("b.png")).unwrap();
    let forms: [DynamicImage; 3] = [
        source.to_luma8().into(),
        source.to_luma_alpha8().into(),
        source.to_rgb16().into(),
    ];
    for form in forms {
        form.save(folder.path("form.png")).unwrap();
        folder.ok("diff b.png form.png --tolerance 0 --allow 0");
    }
    let mut encoder = png::Encoder::new(
        std::fs::File::create(folder.path("form.png")).unwrap(),
        10,
        10,
    );
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_depth(png::BitDepth::One);
    encoder.set_palette(&[100, 100, 100, 130, 130, 130]);
    encoder
        .write_header()
        .unwrap()
        .write_image_data(&[128, 0].repeat(10))
        .unwrap();
    folder.ok("diff b.png form.png --tolerance 0 --allow 0");
    folder.write_image("small.png", [4, 5], |_, _| [0; 4]);
    folder.fails("diff a.png small.png", &["10x10", "4x5"]);
}

#[test]
fn check_fails_until_updated_and_reports_with_names_as_text() {
    let folder = Folder::new();
    folder.write("s/a&b's.toml", "[render]\nsize = [40, 30]\n");
    let missing = folder.run("check s");
    assert!(
        missing.status == 1 && missing.out.contains("--update") && folder.names("s").len() == 1
    );
    folder.ok("check s --update");
    folder.ok("check s");
    assert_eq!(
        folder
            .run("check s --shading flat --report r.html --failures left")
            .status,
        1
    );
    assert_eq!(folder.names("left"), ["a&b's.actual.png", "a&b's.diff.png"]);
    let page = std::fs::read_to_string(folder.path("r.html")).unwrap();
    assert!(
        page.contains("a&amp;b&#39;s.toml") && page.matches("src=\"data:image/png").count() == 3
    );

    folder.write("s/broken.toml", "'<script>' = 1\n");
    let ran = folder.run("check s --report r.html");
    assert!(ran.status == 2 && ran.out.contains("1 passed, 1 failed"));
    let page = std::fs::read_to_string(folder.path("r.html")).unwrap();
    assert!(page.contains("&lt;script&gt;") && !page.contains("<script"));
}

#[test]
fn a_grid_has_its_title_once_above_it() {
    let folder = Folder::new();
    let grid = "render builtin:cube --engine scanline --size 200x200 --vary shading=flat,phong";
    folder.ok(&format!("{grid} -o plain.png"));
    folder.ok(&format!("{grid} --set title=Two -o titled.png"));
    let [plain, titled] = ["plain.png", "titled.png"].map(|name| folder.image(name));
    let heading = titled
        .as_rgba()
        .strip_suffix(plain.as_rgba())
        .unwrap()
        .as_chunks::<4>()
        .0;
    let inked: Vec<usize> = (0..heading.len())
        .filter(|&at| heading[at][0] > 0)
        .map(|at| at % 400)
        .collect();
    assert!(inked.len() > 30 && inked.iter().all(|&column| column < 200));
}

#[test]
fn a_near_miss_is_told_what_was_meant() {
    let folder = Folder::new();
    for (arguments, advice) in [
        ("--set color=1", "`diffuse`"),
        ("--set material.colour=1", "`diffuse`"),
        ("--set fvo=30", "did you mean `fov`"),
        ("--shading blinn", "--reflectance blinn"),
        ("--shading flat,phong", "--vary shading=flat,phong"),
        ("--set environment=studio", "`builtin:studio`"),
        ("mach-bands", "`lesson:mach-bands`"),
        ("torus", "`builtin:torus`"),
    ] {
        folder.fails(&format!("render {arguments} -o a.png"), &[advice]);
    }
    assert!(
        folder
            .ok("render --set diffuse=255,0,0 --size 8x8 -o a.png")
            .err
            .contains("from 0 to 1")
    );
}

#[test]
fn bench_times_every_shading_and_estimates_its_lighting() {
    for engine in ENGINES {
        let settings: String = HEAD_ON
            .split_whitespace()
            .map(|setting| format!(" --set {setting}"))
            .collect();
        let costs = Folder::new().json(&format!(
            "bench builtin:plane:3 --set object.rotate=90,0,0 --frames 1 --engine {engine}{settings}"
        ));
        assert_eq!(
            costs["lighting_evaluations"],
            serde_json::json!({"flat": 9, "flat-vertex": 9, "gouraud": 16, "phong": 4096})
        );
        assert!(
            ["flat", "flat-vertex", "gouraud", "phong"]
                .iter()
                .all(|shading| costs["frame_ms"][shading].as_f64().unwrap() > 0.0)
        );
    }
}

#[test]
fn every_command_has_examples_and_a_place_in_the_man_page_and_completions() {
    let folder = Folder::new();
    let man = folder.ok("generate man").out;
    let completions = folder.ok("generate completions bash").out;
    for command in [
        "render", "info", "probe", "brdf", "diff", "check", "bench", "list", "generate",
    ] {
        assert!(
            folder
                .ok(&format!("{command} --help"))
                .out
                .contains(&format!("Examples:\n  shadelab {command}"))
        );
        assert!(
            man.contains(&format!(".SH {}", command.to_uppercase()))
                && completions.contains(command)
        );
    }
    assert_eq!(
        folder.ok("--version").out.trim(),
        concat!("shadelab ", env!("CARGO_PKG_VERSION"))
    );
    let schema: serde_json::Value =
        serde_json::from_str(&folder.ok("generate schema").out).unwrap();
    assert_eq!(
        schema["properties"]["render"]["properties"]["transfer"]["enum"],
        serde_json::json!(["srgb", "none", "gamma-2.2"])
    );
    folder.fails("builtin:cube", &["shadelab render"]);
}

#[test]
fn a_closed_pipe_is_quiet() {
    let folder = Folder::new();
    let mut child = folder
        .command("render --engine scanline -o -")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[cfg(unix)]
#[test]
fn an_interrupt_leaves_only_whole_files() {
    let folder = Folder::new();
    let mut child = folder
        .command("render --engine scanline --size 200x200 --turntable 5000 -o a.png")
        .spawn()
        .unwrap();
    while folder.names("").len() < 3 && child.try_wait().unwrap().is_none() {
        std::thread::yield_now();
    }
    assert!(
        std::process::Command::new("sh")
            .args(["-c", &format!("kill -INT {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert!(
        folder
            .names("")
            .iter()
            .all(|name| name.starts_with("a-") && folder.image(name).width() == 200)
    );
}
