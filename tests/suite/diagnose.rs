//! Diagnoses of pictures that an outside renderer drew. `cargo bench --bench diagnosis` has many more.

use shadelab::diagnose::{Diagnoser, Diagnosis, Kind, Region, Verdict};
use shadelab::{Files, Image, Scene};

use crate::support::*;

fn outside(name: &str, extension: &str) -> String {
    format!("{ROOT}/tests/conventions/{name}.{extension}")
}

/// The diagnosis of an outside picture, against its own scene with `settings`.
fn diagnose(name: &str, settings: &str) -> Diagnosis {
    let diagnoser = Diagnoser::new(&open(outside(name, "toml"), settings)).unwrap();
    diagnoser
        .diagnose_file(&Files::on_disk(), outside(name, "png"))
        .unwrap()
}

fn sets(diagnosis: &Diagnosis) -> Vec<&str> {
    diagnosis
        .findings
        .iter()
        .map(|finding| finding.set.as_str())
        .collect()
}

fn small_scene(settings: &str) -> Scene {
    open(
        outside("viewer", "toml"),
        &format!("convention={{}} size=160x120 engine=scanline {settings}"),
    )
}

fn drawn(scene: &Scene, settings: &str) -> Image {
    render(scene, &format!("engine=scanline {settings}"))
}

fn changed(image: &Image, change: impl Fn(u32, u32, [u8; 4]) -> [u8; 4]) -> Image {
    let width = image.width();
    let changed: Vec<[u8; 4]> = pixels(image)
        .zip(0..)
        .map(|(pixel, i)| change(i % width, i / width, pixel))
        .collect();
    Image::from_rgba(width, image.height(), changed.as_flattened()).unwrap()
}

#[test]
fn each_listed_mistake_is_named_and_nothing_else() {
    let mut count = 0;
    for entry in std::fs::read_dir(format!("{ROOT}/tests/conventions")).unwrap() {
        let file = entry.unwrap().file_name().into_string().unwrap();
        let Some(name) = file
            .strip_suffix(".toml")
            .filter(|name| name.starts_with("mistake-"))
        else {
            continue;
        };
        let diagnosis = diagnose(name, "mistake={}");
        let expected = format!(
            "mistake.{}=true",
            name["mistake-".len()..].replace('-', "_")
        );
        assert_eq!(
            (diagnosis.verdict, sets(&diagnosis)),
            (Verdict::Mistakes, vec![expected.as_str()])
        );
        count += 1;
    }
    assert_eq!(count, 25);
}

#[test]
fn what_the_scene_leaves_out_is_free_and_what_it_states_is_required() {
    for name in [
        "opengl",
        "edges",
        "snap-floor-y-up",
        "sample",
        "viewport",
        "textured",
        "two-sided-eye",
        "vertex-normals",
    ] {
        let diagnosis = diagnose(name, "convention={}");
        assert_eq!(
            diagnosis.verdict,
            Verdict::Conventions,
            "{name}: {diagnosis}"
        );
        assert_same(
            &render(diagnosis.scene(), ""),
            &Image::open(outside(name, "png")).unwrap(),
            name,
        );
    }
    let stated = diagnose("viewer", "viewer=local");
    assert_eq!(
        (stated.verdict, sets(&stated)),
        (Verdict::Mistakes, vec!["convention.viewer=distant"])
    );
    let by_preset = diagnose("two-sided-off", "convention={preset='opengl'}");
    assert_eq!(
        (by_preset.verdict, sets(&by_preset)),
        (Verdict::Mistakes, vec!["convention.viewer=local"])
    );
    assert_eq!(
        sets(&diagnose("handedness", "convention={}")),
        ["mistake.mirrored=true"]
    );
    assert_eq!(diagnose("mistake-upside-down", "").verdict, Verdict::Same);
    assert_eq!(
        diagnose("rounding", "rounding=nearest").verdict,
        Verdict::Same
    );
}

#[test]
fn ordinary_settings_have_one_spelling() {
    for (settings, expected) in [
        ("shading=phong", "render.shading=gouraud"),
        (
            "two_sided=eye shading=gouraud shininess=40",
            "material.shininess=12.7",
        ),
        ("two_sided=eye shading=gouraud fov=55", "camera.fov=40"),
        (
            "two_sided=eye shading=gouraud reflectance=phong",
            "material.reflectance=blinn",
        ),
    ] {
        let diagnosis = diagnose("two-sided-eye", settings);
        assert!(
            matches!(sets(&diagnosis)[..], [only] if only.starts_with(expected)),
            "{diagnosis}"
        );
    }
    let scene = small_scene("light.1.specular=0.5");
    let diagnoser = Diagnoser::new(&scene).unwrap();
    let diagnosis = diagnoser
        .diagnose(&drawn(&scene, "light.1.color=0 light.1.specular=0"))
        .unwrap();
    assert_eq!(sets(&diagnosis), ["light.1.color=0", "light.1.specular=0"]);
    let diagnosis = diagnoser
        .diagnose(&drawn(&scene, "terms=emissive,diffuse,specular"))
        .unwrap();
    assert_eq!(
        sets(&diagnosis),
        [r#"render.terms=["emissive","diffuse","specular"]"#]
    );
}

#[test]
fn a_flip_in_the_projection_mirrors_the_sample_for_free() {
    let scene = small_scene("sample=[0,0]");
    let diagnosis = Diagnoser::new(&scene)
        .unwrap()
        .diagnose(&drawn(&scene, "sample=[0,1] upside_down=true"))
        .unwrap();
    let found: Vec<_> = diagnosis
        .findings
        .iter()
        .map(|finding| (finding.set.as_str(), finding.kind))
        .collect();
    assert_eq!(
        found,
        [
            ("mistake.upside_down=true", Kind::Mistake),
            ("convention.sample=[0,1]", Kind::Convention)
        ]
    );
}

#[test]
fn a_small_missing_highlight_is_found_with_what_looks_the_same() {
    let scene = small_scene("size=480x360 shininess=2500");
    let theirs = drawn(&scene, "specular=0");
    let diagnoser = Diagnoser::new(&scene).unwrap();
    assert_same(diagnoser.reference(), &theirs, "it is inside the allowance");
    let diagnosis = diagnoser.diagnose(&theirs).unwrap();
    assert_eq!(
        sets(&diagnosis),
        [r#"render.terms=["emissive","ambient","diffuse"]"#]
    );
    assert!(
        diagnosis.findings[0]
            .alternatives
            .contains(&"material.reflectance=lambert".into())
    );
    assert!(
        diagnosis
            .to_string()
            .contains("material.reflectance=lambert")
    );
}

#[test]
fn a_wrong_exponent_does_not_hide_a_wrong_reflectance() {
    let scene = small_scene("reflectance=blinn shininess=20 specular=0.6");
    let theirs = drawn(&scene, "reflectance=phong shininess=50");
    let diagnosis = Diagnoser::new(&scene).unwrap().diagnose(&theirs).unwrap();
    assert_eq!(diagnosis.verdict, Verdict::Mistakes);
    assert_eq!(
        sets(&diagnosis),
        ["material.reflectance=phong", "material.shininess=50"]
    );
}

#[test]
fn a_bug_that_is_not_listed_is_unexplained_with_what_is_known() {
    let scene = small_scene("");
    let diagnoser = Diagnoser::new(&scene).unwrap();
    let clues = |theirs: &Image| {
        let diagnosis = diagnoser.diagnose(theirs).unwrap();
        assert_eq!(
            (diagnosis.verdict, sets(&diagnosis)),
            (Verdict::Unexplained, vec![])
        );
        diagnosis.clues.unwrap()
    };
    let dim = clues(&drawn(&scene, "exposure=-0.514573"));
    assert!(
        dim.gain
            .unwrap()
            .times
            .iter()
            .all(|times| (times - 0.7).abs() < 0.01)
    );
    assert_eq!((dim.silhouettes_agree, dim.shift), (Some(true), None));

    let reference = diagnoser.reference();
    let moved = clues(&changed(reference, |x, y, _| {
        reference.pixel(x.saturating_sub(7), (y + 4).min(119))
    }));
    assert_eq!(
        (moved.silhouettes_agree, moved.shift),
        (Some(false), Some([7, -4]))
    );

    let tinted = clues(&drawn(&scene, "specular=0.6,0.3,0.1"));
    assert_eq!(tinted.regions[0].0, Region::Highlights);
    let [x, y] = tinted.worst_pixel;
    assert!(
        tinted.probe.starts_with("shadelab probe ")
            && tinted.probe.ends_with(&format!("--pixel {x},{y}"))
    );
}

#[test]
fn a_scene_says_which_mistakes_it_could_not_reveal() {
    let hidden = |settings: &str| {
        let diagnoser = Diagnoser::new(&small_scene(settings)).unwrap();
        let diagnosis = diagnoser.diagnose(diagnoser.reference()).unwrap();
        ["no_attenuation", "normal_by_model_matrix"].map(|key| {
            diagnosis
                .hidden
                .iter()
                .any(|hidden| hidden.set.contains(key))
        })
    };
    assert_eq!(hidden(""), [false, false]);
    assert_eq!(
        hidden("light.0.attenuation=1,0,0 object.0.scale=1"),
        [true, true]
    );
}

#[test]
fn alpha_another_size_and_jpeg_are_handled_or_refused_with_the_reason() {
    let scene = small_scene("");
    let diagnoser = Diagnoser::new(&scene).unwrap();
    let junk_alpha = changed(diagnoser.reference(), |_, _, [r, g, b, _]| [r, g, b, 0]);
    for theirs in [drawn(&scene, "background=transparent"), junk_alpha] {
        let diagnosis = diagnoser.diagnose(&theirs).unwrap();
        assert_eq!(
            (diagnosis.verdict, diagnosis.notes.len()),
            (Verdict::Same, 1)
        );
    }
    let refusal = diagnoser
        .diagnose(&drawn(&scene, "size=80x60"))
        .unwrap_err();
    assert!(refusal.cause().contains("--size 80x60"), "{refusal}");

    let folder = Folder::new();
    folder.write_image("a.jpg", [160, 120], |x, y| {
        diagnoser.reference().pixel(x, y)
    });
    let diagnosis = diagnoser
        .diagnose_file(&Files::on_disk(), folder.path("a.jpg"))
        .unwrap();
    assert!(
        diagnosis
            .findings
            .iter()
            .all(|finding| finding.kind != Kind::Mistake),
        "{diagnosis}"
    );
    assert!(diagnosis.notes.iter().any(|note| note.contains("JPEG")));
}
