//! PLY's colours, textures and untidy rows.

use super::helpers::*;
use crate::support::*;

/// A square of two faces, with more properties and their values.
fn square(
    [vertex_properties, vertex_values]: [&str; 2],
    face_properties: &str,
    face_values: [&str; 2],
) -> String {
    let vertices = ["-1 -1", "1 -1", "1 1", "-1 1"]
        .map(|place| format!("{place} 0 {vertex_values}\n"))
        .concat();
    let [first, second] = face_values;
    format!(
        "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\n{vertex_properties}\
         element face 2\nproperty list uchar int vertex_indices\n{face_properties}end_header\n\
         {vertices}3 0 1 2 {first}\n3 0 2 3 {second}\n"
    )
}

fn colored(scalar: &str, values: &str) -> shadelab::Scene {
    let names = ["red", "green", "blue", "alpha"]
        .into_iter()
        .zip(values.split(' '));
    let properties: String = names
        .map(|(name, _)| format!("property {scalar} {name}\n"))
        .collect();
    model(&[(
        "a.ply",
        square([&properties, values], "", [""; 2]).as_bytes(),
    )])
}

#[test]
fn bytes_are_srgb_and_floats_are_light() {
    // 0.2, 0.4 and 0.6, encoded as sRGB.
    let encoded = [124, 170, 203];
    let bytes = colored("uchar", "51 102 153");
    assert_levels(seen(&bytes, "transfer=srgb"), [51, 102, 153], "auto");
    assert_levels(seen(&bytes, "transfer=none"), [51, 102, 153], "no transfer");
    assert_levels(
        seen(&bytes, "transfer=srgb vertex_colors=linear"),
        encoded,
        "linear",
    );
    assert_levels(
        seen(&colored("float", "0.2 0.4 0.6"), "transfer=srgb"),
        encoded,
        "floats",
    );
}

#[test]
fn alpha_blends_unless_it_is_unused() {
    for engine in ENGINES {
        let image = render(
            &colored("uchar", "255 0 0 64"),
            &format!("engine={engine} background=0,0,1"),
        );
        assert_levels(image.pixel(48, 40), [64, 0, 191], engine);
    }
    let unused = colored("uchar", "255 0 0 0");
    assert_levels(seen(&unused, ""), RED, "alpha 0");
    assert_warns(&unused, &[&["alpha of 0"]]);
}

#[test]
fn each_face_has_the_texture_that_it_numbers() {
    let properties = "property list uchar float texcoord\nproperty int texnumber\ncomment TextureFile r.png\ncomment TextureFile <this>.png\n";
    let text = square([""; 2], properties, ["6 0 0 1 0 1 1 1", "6 0 0 1 1 0 1 0"]);
    let scene = model(&[
        ("b.ply", text.as_bytes()),
        ("r.png", &png(RED)),
        ("b.png", &png(BLUE)),
    ]);
    assert_warns(&scene, &[]);
    assert_levels(seen_at(&scene, "", [56, 56]), BLUE, "the first face");
    assert_levels(seen_at(&scene, "", [8, 8]), RED, "the second face");
}

#[test]
fn untidy_files_give_the_square() {
    let plain = square([""; 2], "", [""; 2]);
    let (header, rows) = plain.split_once("end_header\n").unwrap();
    let cases: [(String, &[&[&str]]); 5] = [
        (
            square(["", "7"], "", ["255 0 0"; 2]),
            &[&["line 10", "6 lines", "surplus"]],
        ),
        (
            format!("{header}end_header\n{}", rows.replace('\n', " ")),
            &[],
        ),
        (
            plain
                .replace("end_header", "End Header")
                .replace("face 2", "faces 2 # quads")
                .replace("uchar", "unsigned char"),
            &[],
        ),
        (
            format!("{header}element edge 1\nproperty int a\nend_header\n{rows}0\n"),
            &[&["`edge`", "1 row"]],
        ),
        (format!("{plain}3 0 1 3\n"), &[&["follows the last row"]]),
    ];
    let expected = render(&model(&[("a.ply", plain.as_bytes())]), "engine=scanline");
    for (text, warnings) in cases {
        let scene = model(&[("a.ply", text.as_bytes())]);
        assert_warns(&scene, warnings);
        assert_same(&render(&scene, "engine=scanline"), &expected, &text);
    }
}
