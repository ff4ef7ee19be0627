//! Each map of an MTL material, against a closed form, on both engines and under every shading.

use image::{ImageBuffer, ImageFormat, Luma, Rgba, RgbaImage};
use shadelab::Scene;

use crate::formats::helpers::{assert_warns, model, png};
use crate::images::textures::encoded;
use crate::support::*;

const SQUARE: &[u8] = b"mtllib a.mtl\nusemtl m\nv -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\n\
    vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nf 1/1 2/2 3/3 4/4\n";

fn square(statements: &str, texture: &[u8]) -> Scene {
    let library = format!("newmtl m\n{statements}\n");
    model(&[
        ("a.obj", SQUARE),
        ("a.mtl", library.as_bytes()),
        ("a.png", texture),
    ])
}

#[test]
fn each_map_multiplies_its_term() {
    let tint = [51, 102, 153];
    // 0.4 of white.
    let grey = [102; 3];
    let cases = [
        (
            "Kd 0 0 0\nKa 1 1 1\nmap_Ka a.png",
            tint,
            "lighting.ambient=1",
            tint,
        ),
        (
            "Kd 0 0 0\nKs 1 1 1\nNs 9\nmap_Ks a.png",
            tint,
            "reflectance=blinn",
            tint,
        ),
        ("Kd 0 0 0\nKe 1 1 1\nmap_Ke a.png", tint, "", tint),
        ("Kd 1 1 1\nmap_d a.png", grey, "", grey),
        // n·h = cos 45°, to the power of 0.4 × 10, is a quarter.
        (
            "Kd 0 0 0\nKs 1 1 1\nNs 10\nmap_Ns a.png",
            grey,
            "reflectance=blinn light.direction=1,0,0.0001",
            [64; 3],
        ),
        // Head on, a metal reflects F / (4 α²), with α = 0.4²: 0.02 / 0.1024.
        (
            "Kd 0.02 0.02 0.02\nPm 1\nmap_Pr a.png",
            grey,
            "reflectance=ggx",
            [50; 3],
        ),
        // 0.6 × 0.96 × 0.5 is scattered, and (0.6 × 0.04 + 0.4 × 0.5) / 4 reflected.
        (
            "Kd 0.5 0.5 0.5\nPr 1\nmap_Pm a.png",
            grey,
            "reflectance=ggx",
            [88; 3],
        ),
        (
            "Kd 1 0.5 1\nmap_Kd a.png\nillum 0",
            tint,
            "light.direction=1,0,0",
            [51, 51, 153],
        ),
    ];
    for (statements, texel, settings, expected) in cases {
        let scene = square(statements, &png(texel));
        assert_warns(&scene, &[]);
        for engine in ENGINES {
            for shading in ["flat", "gouraud", "phong"] {
                let image = render(
                    &scene,
                    &format!("{settings} shading={shading} engine={engine}"),
                );
                assert_levels(
                    centre(&image),
                    expected,
                    &format!("{statements}: {shading} on {engine}"),
                );
            }
        }
    }
}

#[test]
fn what_no_term_stands_for_is_named() {
    let scene = square(
        "Kd 1 1 1\ndisp a.png\nrefl -type sphere a.png\nPs 0.5\nPc 0",
        &png([9; 3]),
    );
    assert_warns(
        &scene,
        &[&["1 material", "`disp`"], &["`refl`"], &["sheen"]],
    );
}

#[test]
fn a_texel_that_cannot_be_seen_leaves_no_fringe() {
    let leaf = RgbaImage::from_fn(2, 1, |x, _| {
        Rgba([[0, 255, 0, 255], [255, 0, 255, 0]][x as usize])
    });
    let scene = square("Kd 1 1 1\nmap_Kd a.png", &encoded(leaf, ImageFormat::Png));
    for engine in ENGINES {
        // The first size magnifies the texture, and the second reads a mipmap.
        for size in ["64x64", "1x1"] {
            let image = render(&scene, &format!("size={size} engine={engine}"));
            assert!(
                pixels(&image).all(|[red, _, blue, _]| red == 0 && blue == 0),
                "{engine}"
            );
            assert!(
                centre(&image)[1].abs_diff(126) < 4,
                "{engine}: {:?}",
                centre(&image)
            );
        }
    }
}

#[test]
fn sixteen_bits_are_not_cut_to_eight() {
    // The whole ramp lies within two levels of 8 bits, and a gain of 128 spreads it out again.
    let ramp = ImageBuffer::from_fn(64, 1, |x, _| Luma([8 * x as u16]));
    let scene = square(
        "Kd 0 0 0\nKe 128 128 128\nmap_Ke a.png",
        &encoded(ramp, ImageFormat::Png),
    );
    for engine in ENGINES {
        let image = render(&scene, &format!("engine={engine}"));
        for x in 0..64 {
            let level = (255.0 * 128.0 * 8.0 * f64::from(x) / 65535.0).round() as u8;
            assert_levels(image.pixel(x, 9), [level; 3], engine);
        }
    }
}

#[test]
fn heights_of_sixteen_bits_make_a_smooth_slope() {
    // White stands a hundredth of the width high, so this rises by 1/65535 × 64/100 a texel.
    let ramp = ImageBuffer::from_fn(64, 64, |x, _| Luma([100 * x as u16]));
    let scene = square(
        "Kd 1 1 1\nbump -bm 1024 a.png",
        &encoded(ramp, ImageFormat::Png),
    );
    let slope: f64 = 1024.0 * 100.0 / 65535.0 * 0.64;
    let level = (255.0 / slope.hypot(1.0)).round() as u8;
    let image = render(&scene, "engine=scanline");
    for x in 2..62 {
        assert_levels(image.pixel(x, 9), [level; 3], "the slope");
    }
}
