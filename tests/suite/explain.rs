//! `probe` and `info`.

use serde_json::json;

use crate::support::*;

fn options(settings: &str) -> String {
    settings
        .split_whitespace()
        .map(|setting| format!(" --set {setting}"))
        .collect()
}

#[test]
fn sixty_from_one_vertex_and_forty_from_another() {
    let folder = Folder::new();
    // One unit is one pixel, and the top edge runs along the centres of row 10 from x = 10.5 to 110.5.
    folder.write(
        "a.obj",
        "v -53.5 53.5 0 0.1 0.4 0.2\nv 46.5 53.5 0 0.15 0.3 0.5\nv 0 -40 0 1 1 1\nf 1 3 2\n",
    );
    let arguments = format!(
        "probe a.obj --pixel 70,10{} --shading gouraud",
        options(&format!("{HEAD_ON} size=128x128 camera.eye=0,0,64"))
    );
    let probe = folder.json(&arguments);
    assert_near(&probe["color"], &[0.13, 0.34, 0.38], 1e-5);
    assert_eq!(probe["levels"], json!([33, 87, 97]));
    let (scanline, vertices) = (&probe["hit"]["scanline"], &probe["hit"]["vertices"]);
    assert_near(&scanline["left"]["value"], &[0.1, 0.4, 0.2], 1e-5);
    assert_near(&scanline["right"]["value"], &[0.15, 0.3, 0.5], 1e-5);
    assert_near(
        &json!([
            vertices[0]["weight"],
            vertices[1]["weight"],
            vertices[2]["weight"]
        ]),
        &[0.4, 0.0, 0.6],
        1e-5,
    );
    assert_eq!(
        json!([
            vertices[0]["index"],
            vertices[1]["index"],
            vertices[2]["index"]
        ]),
        json!([0, 2, 1])
    );
    assert!(folder.ok(&arguments).out.contains("(0.13, 0.34, 0.38)"));
}

#[test]
fn a_worked_phong_term() {
    // The light is 5 away along (0.6, 0, 0.8), so r·v = 0.8 and the attenuation is 1/2.
    let settings = "size=65x65 object.rotate=90,0,0 light.position=3,0,4 light.attenuation=1,0.2,0 reflectance=phong diffuse=0.5 specular=4 shininess=2";
    let probe = Folder::new().json(&format!(
        "probe builtin:plane --pixel 32,32{}",
        options(&format!("{HEAD_ON} {settings}"))
    ));
    let light = &probe["hit"]["lit"][0]["lights"][0];
    assert_near(&light["l"], &[0.6, 0.0, 0.8], 1e-4);
    assert_near(&light["r"], &[-0.6, 0.0, 0.8], 1e-4);
    assert_near(
        &json!([
            light["distance"],
            light["attenuation"],
            light["diffuse"][0],
            light["specular"][0]
        ]),
        &[5.0, 0.5, 0.2, 1.28],
        1e-4,
    );
    assert_near(&probe["color"], &[1.48; 3], 1e-4);
}

#[test]
fn the_probe_ends_at_the_pixel_that_the_gpu_draws() {
    let folder = Folder::new();
    for shading in ["flat", "flat-vertex", "gouraud", "phong"] {
        let scene = format!("builtin:torus:12 --size 120x90 --samples 1 --shading {shading}");
        folder.ok(&format!("render {scene} --engine gpu -o a.png"));
        for (x, y) in [(30, 45), (60, 58), (92, 44), (1, 1)] {
            let probe = folder.json(&format!("probe {scene} --pixel {x},{y}"));
            assert_levels(
                folder.image("a.png").pixel(x, y),
                serde_json::from_value(probe["levels"].clone()).unwrap(),
                shading,
            );
            assert_eq!(probe["hit"].is_null(), x == 1);
        }
    }
    folder.fails(
        "probe builtin:cube --size 10x10 --pixel 10,0",
        &["outside", "10x10"],
    );
}

#[test]
fn the_probe_finds_a_pixel_of_a_grid() {
    let folder = Folder::new();
    let scene = "builtin:sphere --size 90x70 --samples 1 --engine scanline --set title=Balls \
        --vary diffuse=0.1,0.4,0.9 --vary shading=flat,phong";
    folder.ok(&format!("render {scene} -o a.png"));
    let grid = folder.image("a.png");
    for (column, row, shading) in [(0, 0, "flat"), (2, 0, "flat"), (1, 1, "phong")] {
        let (x, y) = (
            grid.width() - 90 * (2 - column) - 40,
            grid.height() - 70 * (1 - row) - 30,
        );
        let probe = folder.json(&format!("probe {scene} --in-grid --pixel {x},{y}"));
        assert_eq!(
            json!([probe["pixel"], probe["shading"]]),
            json!([[50, 40], shading])
        );
        assert_eq!(probe["rgba"], json!(grid.pixel(x, y)));
    }
    folder.fails(
        &format!("probe {scene} --in-grid --pixel 100,3"),
        &["outside"],
    );
    let alone = folder.ok(&format!("probe {scene} --pixel 50,40"));
    assert!(alone.out.matches("Pixel (50, 40)").count() == 6 && alone.err.contains("--in-grid"));
}

#[test]
fn the_probe_opens_with_the_shares_of_the_terms_and_what_keeps_the_pixel_dark() {
    let folder = Folder::new();
    let opening = |settings: &str| {
        let settings = options(&format!(
            "{HEAD_ON} size=65x65 object.rotate=90,0,0 {settings}"
        ));
        let text = folder
            .ok(&format!("probe builtin:plane --pixel 32,32{settings}"))
            .out;
        text.split("\n\n").next().unwrap().to_owned()
    };
    // 0.6 from the light and 0.4 × 0.5 from the ambient term make 0.8, or 204 of 255.
    assert_eq!(
        opening("diffuse=0.6 material.ambient=0.4 lighting.ambient=0.5"),
        "Pixel (32, 32) is (204, 204, 204) under phong shading.\n   75% is diffuse from light 0.\n   25% is ambient."
    );
    for (settings, cause) in [
        ("light=[]", "no light"),
        ("light.direction=0,0,-1", "behind the surface"),
        ("light.direction=0,0.99499,0.1", "grazes it: n·l = 0.1"),
        (
            "light.position=0,0,10 light.attenuation=0,0,1",
            "attenuation = 0.01",
        ),
        ("diffuse=0.01", "diffuse, is dark"),
        ("reflectance=ggx metallic=1", "lighting.environment"),
    ] {
        assert!(
            opening(settings).contains(cause),
            "{settings}: {}",
            opening(settings)
        );
    }
}

#[test]
fn info_counts_each_cause_of_bad_shading() {
    let folder = Folder::new();
    let corners = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 1 0.3\nv 0 0 1\nv 0.5 0 0\nv 0.5 -1 0\nvn 0 0 1\nvn 0 0 -1\nvn 0 0 0\nvn -0.3 -0.3 1\n";
    let cases = [
        ("f 1 2 3\nf 2//1 4//1 3//1", "missing_normals", 1),
        ("f 1//3 2//1 3//1", "zero_normals", 1),
        ("f 1//1 2//1 3//1\nf 2//4 4//4 3//4", "faceted_normals", 2),
        ("f 1//2 2//2 3//2", "normals_against_winding", 1),
        ("f 1 2 3\nf 2 3 4", "inconsistent_winding", 1),
        ("f 1 2 3\nf 1 6 2\nf 3 3 2", "degenerate_faces", 2),
        ("f 1 2 3\nf 2 4 3", "open_edges", 4),
        ("f 1 2 3\nf 2 1 5\nf 2 1 7", "non_manifold_edges", 1),
        ("f 1 2 3\nf 1 7 6\nf 6 7 2", "t_junctions", 1),
    ];
    for (faces, kind, count) in cases {
        folder.write("a.obj", format!("{corners}{faces}\n"));
        let problems = folder.json("info a.obj")["problems"]
            .as_array()
            .unwrap()
            .clone();
        assert_eq!(
            problems
                .iter()
                .find(|problem| problem["kind"] == kind)
                .map(|problem| problem["count"].clone()),
            Some(json!(count)),
            "{kind}"
        );
    }
    let cube = folder.json("info builtin:cube --set object.scale=1,2,3 --set subdivide=1");
    assert_eq!(
        json!([cube["triangles"], cube["bounds"], cube["problems"]]),
        json!([48, [[-1.0, -2.0, -3.0], [1.0, 2.0, 3.0]], []])
    );
}
