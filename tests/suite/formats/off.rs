//! OFF and its variants.

use proptest::prelude::*;

use super::helpers::*;
use crate::shapes::Shape;
use crate::support::*;

fn square(keyword: &str, after_vertex: &str, after_face: &str) -> shadelab::Scene {
    let vertices = ["-1 -1", "1 -1", "1 1", "-1 1"]
        .map(|place| format!("{place} 0 {after_vertex}\n"))
        .concat();
    let text = format!("{keyword}\n4 1 4\n{vertices}4 0 1 2 3 {after_face}\n");
    model(&[("a.off", text.as_bytes()), ("red.png", &png(RED))])
}

#[test]
fn colours_and_normals_are_read() {
    for (keyword, vertex, face, expected) in [
        ("COFF", "51 102 153 255", "", [51, 102, 153]),
        ("COFF", "0.2 0.4 0.6", "", [124, 170, 203]),
        ("OFF", "", "51 102 153", [51, 102, 153]),
        ("COFF", "1 0 0 1", "0 0 1", BLUE),
        ("STCNOFF", "0 0 1 255 0 0 255 0.5 0.5", "", RED),
        // n·l is 0.6, which sRGB encodes as 203.
        ("NOFF", "0.8 0 0.6", "1 1 1", [203; 3]),
        ("OFF", "", "1 1 1 0.6", [203; 3]),
    ] {
        let scene = square(keyword, vertex, face);
        assert_warns(&scene, &[]);
        assert_levels(
            seen_at(&scene, "transfer=srgb", [48, 40]),
            expected,
            keyword,
        );
    }
    let textured = with(&square("STOFF", "0.5 0.5", ""), "texture=red.png");
    assert_levels(seen(&textured, ""), RED, "STOFF");
    assert_warns(&textured, &[]);
    assert_warns(&square("OFF", "", "7"), &[&["line 7", "colour map"]]);
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn any_mesh_reads_as_its_obj_does(
        shape in Shape::any(),
        keyword in prop::sample::select(&["OFF\n", "OFF", "OFF ", "# a ring\n\noff\n", "nOFF\n3\n", ""][..]),
        line_end in prop::sample::select(&["\n", "\r\n", "\r", " # 1 2 3\n\n"][..]),
    ) {
        let text = shape.off(keyword).replace('\n', line_end);
        let [off, obj] = [("a.off", text), ("a.obj", shape.obj())].map(|(name, text)| model(&[(name, text.as_bytes())]));
        assert_warns(&off, &[]);
        prop_assert!(render(&off, "engine=scanline") == render(&obj, "engine=scanline"));
    }
}
