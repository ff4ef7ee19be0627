//! Other renderers' conventions and mistakes: against outside pictures, and against closed forms.

use shadelab::{Backend, Image, Renderer, Scene, Tolerance};

use crate::support::*;

/// The scenes that only the scanline engine draws.
const SCANLINE_ONLY: [&str; 14] = [
    "edges",
    "snap-floor",
    "snap-floor-y-up",
    "snap-round",
    "mistake-diffuse-not-clamped",
    "mistake-halfway-not-unit",
    "mistake-halfway-sum",
    "mistake-light-as-direction",
    "mistake-light-not-unit",
    "mistake-light-reversed",
    "mistake-no-depth-test",
    "mistake-normal-not-unit",
    "mistake-specular-not-clamped",
    "mistake-view-reversed",
];

fn outside(name: &str, extension: &str) -> String {
    format!("{ROOT}/tests/conventions/{name}.{extension}")
}

fn hold_against_outside_pictures(mut renderer: Renderer, engine: &str) {
    let mut count = 0;
    for entry in std::fs::read_dir(format!("{ROOT}/tests/conventions")).unwrap() {
        let file = entry.unwrap().file_name().into_string().unwrap();
        let Some(name) = file.strip_suffix(".toml") else {
            continue;
        };
        let drawn = renderer.render(&open(outside(name, "toml"), &format!("engine={engine}")));
        if engine == "gpu" && SCANLINE_ONLY.contains(&name) {
            assert!(
                drawn
                    .unwrap_err()
                    .cause()
                    .ends_with("needs the scanline engine"),
                "{name}"
            );
            // `auto` finds the engine that can, even where it prefers this backend.
            let drawn = renderer.render(&open(outside(name, "toml"), "engine=auto"));
            assert_same(
                &drawn.unwrap(),
                &Image::open(outside(name, "png")).unwrap(),
                name,
            );
        } else {
            assert_same(
                &drawn.unwrap(),
                &Image::open(outside(name, "png")).unwrap(),
                name,
            );
        }
        count += 1;
    }
    assert_eq!(count, 50);
}

#[test]
fn the_outside_pictures_on_the_scanline_engine() {
    hold_against_outside_pictures(Renderer::new(), "scanline");
}

#[test]
fn the_outside_pictures_on_vulkan() {
    hold_against_outside_pictures(Renderer::with_backend(Backend::Vulkan), "gpu");
}

#[test]
fn the_outside_pictures_on_gl() {
    hold_against_outside_pictures(Renderer::with_backend(Backend::Gl), "gpu");
}

/// A square that fills the picture, lit head on.
fn square(settings: &str) -> Scene {
    open(
        "builtin:plane",
        &format!("{HEAD_ON} object.rotate=90,0,0 {settings}"),
    )
}

#[test]
fn rounding_down_drops_the_fraction_of_a_level() {
    // 255 × 0.31 = 79.05, 255 × 0.61 = 155.55, and 255 × 0.4 is 102 exactly. By the sRGB curve
    // they are 151.09, 204.93 and 169.62, and by a gamma of 2.2 149.74, 203.69 and 168.13.
    for (transfer, nearest, down) in [
        ("none", [79, 156, 102], [79, 155, 102]),
        ("srgb", [151, 205, 170], [151, 204, 169]),
        ("gamma-2.2", [150, 204, 168], [149, 203, 168]),
    ] {
        let scene = square(&format!("diffuse=0.31,0.61,0.4 transfer={transfer}"));
        for engine in ENGINES {
            for (rounding, expected) in [("nearest", nearest), ("down", down)] {
                let picture = render(&scene, &format!("engine={engine} rounding={rounding}"));
                assert_eq!(
                    centre(&picture)[..3],
                    expected,
                    "{transfer} {rounding} {engine}"
                );
            }
        }
    }
}

#[test]
fn under_a_texture_the_two_parts_of_a_vertex_colour_are_clamped_apart() {
    let folder = Folder::new();
    folder.write_image("grey.png", [2, 2], |_, _| [51, 102, 204, 255]);
    let grey = folder.path("grey.png").display().to_string();
    // The matte part is 3 and the highlight 0.1; the texel is (0.2, 0.4, 0.8).
    let scene = square("reflectance=blinn shininess=0 diffuse=3 specular=0.1 clamp=vertex");
    for shading in ["flat", "gouraud"] {
        for engine in ENGINES {
            let drawn = |settings: &str| {
                centre(&render(
                    &scene,
                    &format!("shading={shading} engine={engine} {settings}"),
                ))
            };
            assert_levels(
                drawn(&format!("texture={grey}")),
                [77, 128, 230],
                "texel + 0.1",
            );
            assert_levels(
                drawn(&format!("texture={grey} convention.preset=opengl")),
                [51, 102, 204],
                "texel",
            );
            let mapped = format!("clamp=pixel diffuse=0.1 specular=0.5 specular_map={grey}");
            assert_levels(drawn(&mapped), [51, 77, 128], "0.1 + texel / 2");
        }
    }
}

#[test]
fn a_view_matrix_is_the_camera_that_it_stands_for() {
    let torus = open(
        "builtin:torus:12",
        "size=120x90 samples=1 light.position=2,3,1 light.attenuation=1,0.2,0",
    );
    let by_eye = with(&torus, "camera.eye=0,3,4 camera.target=0,0,0");
    // Right is x, backward is (0, 0.6, 0.8), and the eye is 5 along that.
    for matrix in [
        "[[1,0,0,0],[0,0.8,-0.6,0],[0,0.6,0.8,-5],[0,0,0,1]]",
        "[[2,0,0,0],[0,1.6,-1.2,0],[0,1.2,1.6,-10],[0,0,0,1]]",
    ] {
        for engine in ENGINES {
            let expected = render(&by_eye, &format!("engine={engine}"));
            assert_same(
                &render(&torus, &format!("engine={engine} camera.matrix={matrix}")),
                &expected,
                matrix,
            );
        }
    }
    // A left-handed camera looks along +z, and sees the mirror image.
    let left =
        "handedness=left camera.matrix=[[-1,0,0,0],[0,0.8,-0.6,0],[0,-0.6,-0.8,5],[0,0,0,1]]";
    assert_same(
        &render(&torus, left),
        &render(&by_eye, "mistake.mirrored=true"),
        "left",
    );
    assert_same(
        &render(&by_eye, "handedness=left"),
        &render(&torus, left),
        "left, by its eye",
    );
}

#[test]
fn an_orthographic_frustum_and_clip_planes_are_those_of_gl_ortho() {
    // The square from −1 to 1 takes the columns from 16 to 48, and the lower 16 rows.
    let scene = square("diffuse=1 camera.frustum=[-2,2,0,4]");
    for engine in ENGINES {
        let lit = |settings: &str| {
            let picture = render(&scene, &format!("engine={engine} {settings}"));
            (
                pixels(&picture).filter(|pixel| pixel[0] > 0).count(),
                picture.pixel(16, 48)[0],
            )
        };
        assert_eq!(lit(""), (32 * 16, 255));
        assert_eq!(lit("near=-3 far=1.01"), (32 * 16, 255));
        assert_eq!(
            [lit("far=0.99"), lit("near=1.01"), lit("near=50 far=60")],
            [(0, 0); 3]
        );
    }
}

#[test]
fn bad_scenes_name_the_line_the_key_and_the_cause() {
    const IDENTITY: &str = "[[1,0,0,0],[0,1,0,0],[0,0,1,0],[0,0,0,1]]";
    const FLAT: &str = "[[1,0,0,0],[2,0,0,0],[0,0,1,0],[0,0,0,1]]";
    const COLUMNS: &str = "[[1,0,0,0],[0,1,0,0],[0,0,1,0],[0,0,-5,1]]";
    let folder = Folder::new();
    for (text, key, cause) in [
        (format!("[camera]\nmatrix = {FLAT}"), "camera.matrix", "singular"),
        (format!("[camera]\nmatrix = {COLUMNS}"), "camera.matrix", "transpose"),
        (format!("[camera]\nmatrix = {IDENTITY}\neye = [0,0,1]"), "camera.matrix", "`eye`"),
        ("[camera]\nmatrix = [1,0,0,0]".into(), "camera.matrix", "four rows"),
        ("[camera]\nnear = 5\nfar = 2".into(), "camera.near", "less than `far`"),
        ("[camera]\nnear = 0".into(), "camera.near", "in front of the eye"),
        ("[camera]\nfrustum = [-1,1,-1,1]".into(), "camera.frustum", "`near`"),
        ("[camera]\nfrustum = [1,1,-1,1]\nnear = 1".into(), "camera.frustum", "less than right"),
        ("[[object]]\ntransform = [{rotate = 30, axis = [0,0,0]}]".into(), "object.0.transform.0.axis", "zero"),
        ("[[object]]\ntransform = [{rotate = 30}]".into(), "object.0.transform.0.rotate", "`axis`"),
        ("[[object]]\ntransform = [{scale = 2, translate = [1,0,0]}]".into(), "object.0.transform.0", "exactly one"),
        (format!("[[object]]\ntransform = [{{matrix = {FLAT}}}]"), "object.0.transform.0.matrix", "singular"),
        ("[[light]]\nspot_cutoff = 20\ndirection = [0,0,1]".into(), "light.0.spot_cutoff", "directional"),
        ("[[light]]\nspot_cutoff = 20\nposition = [0,0,1]".into(), "light.0.spot_cutoff", "`spot_direction`"),
        ("[[light]]\nspot_inner = 30\nspot_cutoff = 20\nspot_direction = [0,0,1]\nposition = [0,0,1]".into(), "light.0.spot_inner", "wider"),
        ("[convention]\nsample = [2, 0]".into(), "convention.sample", "from 0 to 1"),
    ] {
        folder.write("a.toml", text);
        folder.fails("render a.toml -o a.png", &[&format!("a.toml: line 2, {key}: "), cause]);
    }
    // Keys that belong together may be set one by one, and are checked when the scene is drawn.
    let spot = "--set light.0.spot_cutoff=20 --set light.0.spot_direction=0,0,-1";
    folder.ok(&format!(
        "info builtin:cube {spot} --set light.0.position=0,0,5"
    ));
    folder.fails(
        &format!("render builtin:cube {spot} -o a.png"),
        &["light.0.spot_direction", "directional"],
    );
}

#[test]
fn short_keys_keep_their_meaning() {
    let scene = open(
        "builtin:cube",
        "preset=chalk vertex_normals=true ambient=0.1 samples=1 snap=round",
    );
    let written: toml::Table = scene.to_toml().unwrap().parse().unwrap();
    assert!(
        written["material"].get("preset").is_some()
            && written["overlay"].get("vertex_normals").is_some()
    );
    assert!(
        written["lighting"].get("ambient").is_some() && written["render"].get("samples").is_some()
    );
    assert_eq!(written["convention"].to_string(), "{ snap = \"round\" }");
}

#[test]
fn an_explanation_ends_at_the_outside_pixel_and_names_what_changed_it() {
    let mut changed_scenes = 0;
    for entry in std::fs::read_dir(format!("{ROOT}/tests/conventions")).unwrap() {
        let file = entry.unwrap().file_name().into_string().unwrap();
        let Some(name) = file.strip_suffix(".toml") else {
            continue;
        };
        let scene = open(outside(name, "toml"), "engine=scanline");
        let expected = Image::open(outside(name, "png")).unwrap();
        let plain = render(&scene, "convention={} mistake={} engine=scanline");
        let difference = |&(x, y): &(u32, u32)| {
            (0..3)
                .map(|i| expected.pixel(x, y)[i].abs_diff(plain.pixel(x, y)[i]))
                .max()
        };
        let all = (0..expected.height())
            .step_by(3)
            .flat_map(|y| (0..expected.width()).step_by(3).map(move |x| (x, y)));
        let (x, y) = all.max_by_key(difference).unwrap();

        let explanation = scene.explain(x, y).unwrap();
        assert_levels(expected.pixel(x, y), explanation.levels, name);
        let named = [
            explanation.conventions.clone(),
            explanation.mistakes.clone(),
        ]
        .concat();
        // Some scenes are of other keys, and have no convention or mistake that shows.
        if difference(&(x, y)) > Some(2) {
            assert!(!named.is_empty(), "{name}");
            changed_scenes += 1;
        }
        assert!(
            named
                .iter()
                .all(|influence| explanation.to_string().contains(&influence.set))
        );
    }
    assert!(
        changed_scenes > 25 + 10,
        "every mistake, and most conventions"
    );
    // Of the preset's four keys, only the viewer has a say on an untextured front face that is lit below 1.
    let scene = square(
        "projection=perspective reflectance=blinn diffuse=0.2 shininess=4 convention.preset=opengl",
    );
    let named: Vec<String> = scene
        .explain(10, 10)
        .unwrap()
        .conventions
        .into_iter()
        .map(|influence| influence.set)
        .collect();
    assert_eq!(named, ["convention.viewer=distant"]);
}

#[test]
fn normals_against_the_winding_are_warned_of_until_the_convention_is_named() {
    let folder = Folder::new();
    folder.write(
        "a.obj",
        "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nvn 0 0 1\nf 1//1 2//1 3//1\nf 1//1 4//1 3//1\n",
    );
    let warning = folder
        .ok("render a.obj --size 32x32 --view front --set light.direction=0,0,1 -o a.png")
        .err;
    assert!(
        warning.contains("a.obj")
            && warning.contains("1 face ")
            && warning.contains("convention.two_sided"),
        "{warning}"
    );
    assert!(folder.ok("info a.obj").out.contains("convention.two_sided"));
    let mended = folder.ok(
        "render a.obj --size 32x32 --view front --set light.direction=0,0,1 --reflectance lambert --set two_sided=off -o b.png",
    );
    assert!(!mended.err.contains("warning"), "{}", mended.err);
    let [dark, lit] = ["a.png", "b.png"].map(|name| folder.image(name));
    assert!(dark.pixel(8, 8)[0] < 60 && lit.pixel(8, 8) == lit.pixel(24, 24));
}

#[test]
fn the_starting_scenes_show_their_conventions() {
    for name in ["opengl", "glsl", "software"] {
        let scene = open(
            format!("{ROOT}/assets/renderers/{name}.toml"),
            "size=200x150",
        );
        assert_eq!(scene.warnings(), [""; 0]);
        let [theirs, ours] = ["", "convention={}"].map(|settings| render(&scene, settings));
        assert!(
            !theirs.compare(&ours, Tolerance::default()).unwrap().passed,
            "{name}"
        );
    }
}
