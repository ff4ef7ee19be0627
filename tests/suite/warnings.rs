//! Warnings that come with a picture, and `--strict`.

use shadelab::Scene;

use crate::formats::helpers::{assert_warns, model};
use crate::support::*;

const TRIANGLE: &str = "v -1 -1 0\nv 1 -1 0\nv 0 1 0\nf 1 2 3\n";

#[test]
fn an_empty_picture_says_why() {
    let cases = [
        (
            "camera.eye=0,0,5 camera.target=0,0,9 projection=perspective",
            "behind the camera",
        ),
        ("camera.eye=9,0,1 camera.target=9,0,0", "outside the view"),
        ("near=0.1 far=0.5", "far plane"),
        ("near=2 far=3", "near plane"),
        ("camera.eye=3,0,0", "edge on"),
        ("camera.eye=0,0,-1 backfaces=cull", "culled"),
        ("object.scale=0.0001", "smaller than a pixel"),
        ("opacity=0", "transparent"),
        ("opacity=0.2 alpha_mode=cutout", "cut out"),
    ];
    for (settings, reason) in cases {
        for engine in ENGINES {
            let scene = model(&[("a.obj", TRIANGLE.as_bytes())]);
            render(&scene, &format!("{settings} engine={engine}"));
            assert_warns(&scene, &[&["empty", reason]]);
        }
    }
    // A black model on black is there all the same.
    let scene = model(&[("a.obj", TRIANGLE.as_bytes())]);
    render(&scene, "diffuse=0");
    assert_warns(&scene, &[]);
}

#[test]
fn strict_fails_on_a_warning_and_writes_nothing() {
    let folder = Folder::new();
    folder.write("in/good.obj", TRIANGLE);
    folder.write("in/lines.obj", format!("{TRIANGLE}l 1 2\n"));
    folder.write("lines.toml", "[[object]]\nmesh = 'in/lines.obj'");
    folder.ok("render lines.toml --size 8x8 -o lines.png");
    for command in [
        "render in/lines.obj -o out.png",
        "render in/lines.obj --turntable 2 -o out.png",
        "render in/lines.obj --turntable 2 -o out.gif",
        "render in/lines.obj --buffer depth -o out.exr",
        "brdf in/lines.obj --plot polar -o out.png",
        "diagnose lines.toml lines.png",
    ] {
        folder.fails(
            &format!("{command} --size 8x8 --strict"),
            &["line 5", "--strict"],
        );
    }
    folder.fails(
        "render in/good.obj --transparent --strict -o out.ppm",
        &["--strict", "alpha"],
    );
    assert_eq!(folder.names(""), ["in", "lines.png", "lines.toml"]);

    for command in [
        "info in/lines.obj",
        "probe in/lines.obj --pixel 4,4",
        "check lines.toml",
    ] {
        folder.ok(&format!("{command} --size 8x8"));
        let ran = folder.run(&format!("{command} --size 8x8 --strict"));
        assert!(
            ran.status == 2 && ran.err.contains("--strict"),
            "{command}: {}",
            ran.err
        );
    }
    assert_eq!(
        folder.run("render in --size 8x8 --strict -o out/").status,
        2
    );
    assert_eq!(folder.names("out"), ["good.png"]);
}

#[test]
fn info_lists_every_warning() {
    let folder = Folder::new();
    folder.write("a.obj", format!("mtllib gone.mtl\n{TRIANGLE}l 1 2\n"));
    let listed = folder.json("info a.obj")["warnings"]
        .as_array()
        .unwrap()
        .clone();
    assert_eq!(listed.len(), 2);
    let text = folder.ok("info a.obj").out;
    assert!(
        listed
            .iter()
            .all(|warning| text.contains(warning.as_str().unwrap())),
        "{text}"
    );
}

#[test]
fn a_warning_goes_when_its_advice_is_taken() {
    let folder = Folder::new();
    folder.write("a.obj", format!("mtllib a.mtl\nusemtl m\n{TRIANGLE}"));
    folder.write("a.mtl", "newmtl m\nKd 1 0 0\nd 0\n");
    folder.fails("render a.obj --size 8x8 --strict -o a.png", &["`d 0`"]);
    folder.ok("render a.obj --size 8x8 --strict --set material.opacity=1 -o a.png");
}

#[test]
fn letters_that_the_font_lacks_are_named() {
    let folder = Folder::new();
    let render = "render builtin:cube --size 300x200 -o a.png";
    for words in [
        "--set title=茶壶",
        "--set figure.look=茶壶",
        "--vary title=茶,壶",
    ] {
        let said = folder.ok(&format!("{render} {words}")).err;
        assert!(
            said.contains("font lacks") && said.contains('茶'),
            "{words}: {said}"
        );
    }
    folder.ok(&format!("{render} --strict --set title=Чайник_θ_café"));
    let composed = folder.image("a.png");
    folder.ok(&format!(
        "{render} --strict --set title=Чайник_θ_cafe\u{301}"
    ));
    assert!(composed == folder.image("a.png"));
}

#[test]
fn a_number_that_is_mended_is_counted() {
    let text = "v 0 0 0 nan 0 0\nv 1 0 0 1 0 0\nv 0 1 0 1 0 0\nvt nan 0\nvt 0 inf\nvt 0 0\nf 1/1 2/2 3/3\n";
    let scene = model(&[("a.obj", text.as_bytes())]);
    assert_warns(
        &scene,
        &[
            &["2 texture coordinates", "finite"],
            &["1 colour", "finite"],
        ],
    );
}

#[test]
fn a_program_s_own_nan_is_an_error() {
    let positions = [[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [f64::NAN; 3]];
    let error = Scene::from_triangles(&positions, &[[0, 1, 2], [0, 1, 3]]).unwrap_err();
    assert_eq!(error.place(), Some("vertex 3"));
}

#[test]
fn a_light_probe_stands_up_for_a_model_with_z_up() {
    let ball = open(
        "builtin:sphere:64",
        "size=48x48 environment=builtin:sunset reflectance=lambert view=front",
    );
    for engine in ENGINES {
        let upright = render(&ball, &format!("engine={engine}"));
        let on_its_side = render(&ball, &format!("camera.up=0,0,1 engine={engine}"));
        let stood_up = render(
            &ball,
            &format!("camera.up=0,0,1 lighting.up=0,0,1 engine={engine}"),
        );
        assert!(rmse(&upright, &on_its_side) > 5.0);
        assert!(
            rmse(&upright, &stood_up) < 0.1 * rmse(&upright, &on_its_side),
            "{engine}"
        );
    }
}
