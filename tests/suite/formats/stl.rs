//! STL as exporters really write it.

use proptest::prelude::*;

use super::helpers::*;
use crate::shapes::Shape;
use crate::support::*;

fn square() -> Shape {
    Shape {
        positions: vec![
            [-1.0, -1.0, 0.0],
            [1.0, -1.0, 0.0],
            [1.0, 1.0, 0.0],
            [-1.0, 1.0, 0.0],
        ],
        triangles: vec![[0, 1, 2], [0, 2, 3]],
    }
}

fn one_of(spellings: &'static [&'static str]) -> impl Strategy<Value = &'static str> {
    prop::sample::select(spellings)
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn keywords_may_be_spaced_joined_left_out_and_reused(
        start in one_of(&["solid", "solidpart", "SOLID loop vertex", "solid end facet", "# by hand\nsolid a"]),
        facet in one_of(&["facet normal 0 0 1", "facetnormal 0 0 1", "facet", "facet normal nan nan nan"]),
        outer in one_of(&["outer loop", "outerloop", "Outer\tLoop"]),
        close in one_of(&["endloop endfacet", "end  loop\nend  facet", "endloopendfacet", "endfacet", "endloop", ""]),
        end in one_of(&["endsolid", "endsolidpart", "end  solid vertex", "END", "endsolid\nsolid b\nendsolid b"]),
        line_end in one_of(&["\n", "\r\n", "\r", " "]),
        minus in one_of(&[" -", "-"]),
    ) {
        let mut body = String::new();
        for corners in [["-1 -1", "1 -1", "1 1"], ["-1 -1", "1 1", "-1 1"]] {
            let vertices = corners.map(|corner| format!("vertex {corner} 0\n")).concat();
            body += &format!("{facet}\n{outer}\n{vertices}{close}\n");
        }
        let body = body.replace(" -", minus).replace('\n', line_end);
        let text = format!("{start}\n{body}{end}\n");
        let scene = model(&[("a.stl", text.as_bytes())]);
        let info = serde_json::to_value(scene.info().unwrap()).unwrap();
        prop_assert_eq!(&info["bounds"], &serde_json::json!([[-1.0, -1.0, 0.0], [1.0, 1.0, 0.0]]));
        prop_assert_eq!([&info["vertices"], &info["triangles"]], [4, 2]);
        assert_warns(&scene, &[]);
    }
}

#[test]
fn a_missing_end_is_a_warning_and_a_missing_loop_is_nothing() {
    let text = square().text_stl();
    let scene = model(&[("a.stl", text.replace("endsolid ring\n", "").as_bytes())]);
    assert_warns(&scene, &[&["line 15", "`endsolid`"]]);
    assert_eq!(triangles(&scene), 2);

    let bare = text.replace("outer loop", "").replace("endloop", "");
    assert_eq!(triangles(&model(&[("a.stl", bare.as_bytes())])), 2);
}

#[test]
fn triangles_beyond_the_count_are_read_and_other_bytes_are_not() {
    let ring = Shape::ring();
    for stated in [0u32, 2] {
        let mut bytes = ring.binary_stl("solid");
        bytes[80..84].copy_from_slice(&stated.to_le_bytes());
        let scene = model(&[("no-extension", &bytes)]);
        assert_warns(&scene, &[&[&format!("counts {stated} triangles"), "432"]]);
        assert_eq!(triangles(&scene), 432);
    }
    let padded = model(&[("a.stl", &[ring.binary_stl(""), vec![0; 300]].concat())]);
    assert_warns(&padded, &[]);
    let signed = model(&[(
        "a.stl",
        &[ring.binary_stl(""), b"made by me".repeat(10)].concat(),
    )]);
    assert_warns(&signed, &[&["100 bytes"]]);
    assert_eq!([triangles(&padded), triangles(&signed)], [432; 2]);
}

#[test]
fn both_conventions_for_colour_are_read() {
    let materialise = "COLOR=\x33\x66\x00\x7f";
    for (header, spare, expected) in [
        ("", [0xfc00u16, 0x801f], [RED, BLUE]),
        (materialise, [0x001f, 0x7c00], [RED, BLUE]),
        (materialise, [0x8000, 0x7c00], [[51, 102, 0], BLUE]),
        (materialise, [0, 0], [[51, 102, 0]; 2]),
        // Spaces in the spare bytes are no colour, so the clay shows.
        ("", [0x2020; 2], [[133, 97, 69]; 2]),
    ] {
        let mut bytes = square().binary_stl(header);
        bytes[132..134].copy_from_slice(&spare[0].to_le_bytes());
        bytes[182..184].copy_from_slice(&spare[1].to_le_bytes());
        let scene = model(&[("a.stl", &bytes)]);
        // Decoded and encoded again, a colour is as it was.
        let settings = if spare[0] == 0x2020 {
            ""
        } else {
            "transfer=srgb"
        };
        assert_levels(seen_at(&scene, settings, [56, 56]), expected[0], header);
        assert_levels(seen_at(&scene, settings, [8, 8]), expected[1], header);
    }
}
