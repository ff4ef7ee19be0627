//! `diff` and `check`: precision, alpha, slack and the formats of references.

use proptest::prelude::*;
use shadelab::Tolerance;

use super::*;

fn figure(found: &serde_json::Value, key: &str) -> f64 {
    found[key].as_f64().unwrap()
}

#[test]
fn a_difference_below_one_level_or_above_full_light_is_kept() {
    let folder = Folder::new();
    folder.write("a.pgm", "P2 1 1 65535 25700");
    let next = image::ImageBuffer::from_pixel(1, 1, image::Luma([25701u16]));
    next.save(folder.path("b.png")).unwrap();
    let found = diff(&folder, "a.pgm b.png --tolerance 0");
    assert_eq!(found["passed"], false);
    assert_eq!(found["max_error"], 1);
    assert!((figure(&found, "rmse") - 1.0 / 257.0).abs() < 1e-9);
    folder.ok("diff a.pgm b.png --tolerance 0.004");
    assert_eq!(folder.run("diff a.pgm b.png --tolerance 0.003").status, 1);

    folder.write("a.pfm", pfm(1, &[[2.0, 0.0, f32::INFINITY]]));
    folder.write("b.pfm", pfm(1, &[[4.0, 0.0, f32::INFINITY]]));
    let found = diff(&folder, "a.pfm b.pfm");
    assert_eq!(found["passed"], false);
    assert_eq!(found["max_error"], 255);
    assert_eq!(found["max_error_exact"], 510.0);
}

#[test]
fn floats_are_encoded_to_meet_levels_and_a_nan_always_differs() {
    let folder = Folder::new();
    folder.write("a.pfm", pfm(1, &[[0.5, 3.0, -1.0]]));
    folder.write("srgb.ppm", "P3 1 1 255 188 255 0");
    folder.write("plain.ppm", "P3 1 1 255 128 255 0");
    assert!(
        folder
            .ok("diff a.pfm srgb.ppm --tolerance 0.5")
            .out
            .contains("transfer srgb")
    );
    assert_eq!(folder.run("diff a.pfm plain.ppm").status, 1);
    let found = diff(&folder, "plain.ppm a.pfm --transfer none");
    assert_eq!(found["max_error_exact"], 0.5);
    assert_eq!(found["transfer"], "none");

    folder.write("nan.pfm", pfm(1, &[[0.5, 3.0, f32::NAN]]));
    for other in [
        "nan.pfm",
        "srgb.ppm",
        "srgb.ppm --slack 1 --transfer gamma-2.2",
    ] {
        let found = diff(&folder, &format!("nan.pfm {other} --tolerance 255"));
        assert_eq!(found["passed"], false);
        assert_eq!(found["non_finite_pixels"], 1);
        assert_eq!(found["rmse"], 255.0);
    }
}

#[test]
fn alpha_counts_in_every_figure() {
    let black = |alpha: u8| Image::from_rgba(1, 1, &[0, 0, 0, alpha]).unwrap();
    let found = black(255)
        .compare(&black(204), Tolerance::default())
        .unwrap();
    assert_eq!(
        (found.passed, found.max_error, found.rmse),
        (false, 51, 51.0)
    );
    assert!((found.psnr - 20.0 * 5f64.log10()).abs() < 1e-9);
}

#[test]
fn slack_forgives_a_shifted_edge_but_not_a_missing_dot() {
    let folder = Folder::new();
    folder.write("edge.pgm", "P2 6 1 9 0 0 9 9 9 9");
    folder.write("shifted.pgm", "P2 6 1 9 0 0 0 4 9 9");
    folder.write("dot.pgm", "P2 6 1 9 0 0 9 9 0 9");
    assert_eq!(diff(&folder, "edge.pgm shifted.pgm")["differing_pixels"], 2);
    assert_eq!(
        diff(&folder, "edge.pgm shifted.pgm --slack 1")["differing_pixels"],
        2
    );
    folder.ok("diff edge.pgm shifted.pgm --slack 2");
    folder.write("nudged.pgm", "P2 6 1 9 0 0 0 9 9 9");
    folder.ok("diff edge.pgm nudged.pgm --slack 1");
    folder.ok("diff edge.pgm dot.pgm --slack 4000000000");
    for pair in ["edge.pgm dot.pgm", "dot.pgm edge.pgm"] {
        assert_eq!(
            diff(&folder, &format!("{pair} --slack 1"))["differing_pixels"],
            1
        );
    }
}

/// Whether a pixel of `ours` is within 2 levels of the range of `theirs`, by looking at each neighbour.
fn is_within_range(ours: &Image, theirs: &Image, [x, y]: [u32; 2], slack: u32) -> bool {
    let mut near = Vec::new();
    for row in y.saturating_sub(slack)..(y + slack + 1).min(ours.height()) {
        for column in x.saturating_sub(slack)..(x + slack + 1).min(ours.width()) {
            near.push(theirs.pixel(column, row).map(i32::from));
        }
    }
    (0..3).all(|channel| {
        let level = i32::from(ours.pixel(x, y)[channel]);
        near.iter().any(|pixel| pixel[channel] <= level + 2)
            && near.iter().any(|pixel| pixel[channel] >= level - 2)
    })
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn slack_agrees_with_brute_force(
        width in 1..10u32,
        height in 1..10u32,
        slack in 0..5u32,
        colors in prop::collection::vec(any::<[u8; 3]>(), 200),
    ) {
        let [a, b] = [0, 100].map(|first| {
            let colors = &colors[first..][..(width * height) as usize];
            let bytes: Vec<u8> = colors.iter().flat_map(|&[r, g, b]| [r, g, b, 255]).collect();
            Image::from_rgba(width, height, &bytes).unwrap()
        });
        let places = (0..width * height).map(|index| [index % width, index / width]);
        let passes = |at| is_within_range(&a, &b, at, slack) && is_within_range(&b, &a, at, slack);
        let found = a.compare(&b, Tolerance::default().with_slack(slack)).unwrap();
        prop_assert_eq!(found.differing_pixels as usize, places.filter(|&at| !passes(at)).count());
    }
}

const SCENE: &str = "render = { size = [16, 16], engine = 'scanline', transfer = 'none' }\n\
    [[object]]\nmesh = 'builtin:cube'\n";

#[test]
fn check_takes_a_reference_in_any_format_and_updates_it_in_that_format() {
    for (extension, start) in [
        ("ppm", &b"P6"[..]),
        ("bmp", b"BM"),
        ("tga", b"\0\0\x02"),
        ("exr", b"v/1"),
        ("pfm", b"PF"),
    ] {
        let folder = Folder::new();
        folder.write("a.toml", SCENE);
        let reference = format!("a.{extension}");
        folder.ok(&format!("render a.toml -o {reference}"));
        folder.ok("check a.toml --tolerance 0 --allow 0");
        assert_eq!(folder.run("check a.toml --set emissive=2").status, 1);
        folder.ok("check a.toml --set emissive=2 --update");
        folder.ok("check a.toml --set emissive=2 --tolerance 0");
        assert_eq!(folder.names(""), {
            let mut names = [reference.as_str(), "a.toml"];
            names.sort_unstable();
            names
        });
        assert!(
            std::fs::read(folder.path(&reference))
                .unwrap()
                .starts_with(start)
        );
        // Only floats tell one white from a brighter one.
        let tells = matches!(extension, "exr" | "pfm");
        assert_eq!(
            folder.run("check a.toml --set emissive=3").status,
            i32::from(tells)
        );
    }
}

#[test]
fn the_library_s_check_encodes_floats_with_the_scene_s_transfer() {
    let folder = Folder::new();
    let scene = folder.write("a.toml", SCENE);
    folder.ok("render a.toml -o a.exr");
    let draw = |scene: &mut shadelab::Scene| shadelab::Renderer::new().render(scene);
    let entry = shadelab::check::run(&[scene], Default::default(), draw)
        .unwrap()
        .next()
        .unwrap();
    assert!(
        entry.outcome.is_success() && entry.detail.contains("transfer none"),
        "{entry}"
    );
}

#[test]
fn check_neither_takes_a_texture_for_a_reference_nor_replaces_a_jpeg() {
    let folder = Folder::new();
    folder.write("a.toml", format!("{SCENE}material.texture = 'a.tga'"));
    folder.write_image("a.tga", [2, 2], |_, _| [200; 4]);
    folder.ok("check a.toml --update");
    assert_eq!(folder.names(""), ["a.png", "a.tga", "a.toml"]);

    folder.write("b.toml", SCENE);
    folder.write_image("b.jpg", [16, 16], |_, _| [200; 4]);
    folder.ok("check b.toml --tolerance 220");
    let ran = folder.run("check b.toml --update");
    assert!(ran.status == 2 && ran.err.contains("b.jpg"), "{}", ran.err);
}
