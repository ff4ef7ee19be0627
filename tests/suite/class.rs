//! `shadelab diagnose` as a teacher uses it: a folder of pictures, the report, the CSV and the kit.

use std::collections::HashSet;

use serde_json::{Value, json};
use shadelab::class::{Class, Gradebook, Report};
use shadelab::{Image, Scene, Tolerance, starter};

use crate::support::*;

/// A folder with a small textured scene in it.
fn assignment() -> Folder {
    let folder = Folder::new();
    folder.write_image("class/skin.png", [2, 2], |x, _| {
        [255, 140 + 60 * x as u8, 90, 255]
    });
    folder.write(
        "scene.toml",
        "[render]\nsize = [64, 48]\nsamples = 1\nengine = 'scanline'\n\
         [[object]]\nmesh = 'builtin:sphere:8'\n[material]\ntexture = 'class/skin.png'",
    );
    folder
}

fn hand_in(folder: &Folder, name: &str, settings: &str) {
    let scene = Scene::open(folder.path("scene.toml")).unwrap();
    let picture = render(&scene, &format!("engine=scanline {settings}"));
    picture.save(folder.path(name)).unwrap();
}

const SWAPPED: &str = "mistake.red_blue_swapped=true";

/// One right picture, one that cannot be read, and two with the same mistake.
fn class() -> Folder {
    let folder = assignment();
    hand_in(&folder, "class/a.png", "");
    folder.write("class/b.png", "not a picture");
    hand_in(&folder, "class/c.ppm", SWAPPED);
    hand_in(&folder, "class/late/d.png", SWAPPED);
    folder
}

fn parsed(ran: &Ran) -> Value {
    serde_json::from_str(&ran.out).unwrap()
}

fn column(list: &Value, key: &str) -> Value {
    let items = list.as_array().unwrap().iter();
    items.map(|item| item[key].clone()).collect()
}

#[test]
fn one_picture_gives_an_object_and_a_scene_that_draws_it() {
    let folder = class();
    assert_eq!(
        folder.json("diagnose scene.toml class/a.png")["verdict"],
        "same"
    );
    let ran = folder.run("diagnose scene.toml class/c.ppm --json --save out/found.toml");
    let found = parsed(&ran);
    assert_eq!((ran.status, ran.err.as_str()), (1, ""));
    assert_eq!(found["verdict"], "mistakes");
    assert_eq!(column(&found["findings"], "set"), json!([SWAPPED]));
    assert!(found.get("image").is_none());
    folder.ok("render out/found.toml -o again.png");
    assert_eq!(folder.image("again.png"), folder.image("class/c.ppm"));
    folder.fails("diagnose scene.toml class/b.png --json", &["class/b.png"]);
    folder.fails(
        "diagnose scene.toml class/a.png --size 32x24",
        &["a.png", "64x48"],
    );
}

#[test]
fn a_folder_gives_a_list_in_order_without_the_texture_and_past_a_bad_picture() {
    let folder = class();
    let ran = folder.run("diagnose scene.toml class --json");
    let list = parsed(&ran);
    assert!(ran.status == 2 && ran.err.contains("class/b.png"));
    assert_eq!(
        column(&list, "image"),
        json!([
            "class/a.png",
            "class/b.png",
            "class/c.ppm",
            "class/late/d.png"
        ])
    );
    assert_eq!(
        column(&list, "verdict"),
        json!(["same", null, "mistakes", "mistakes"])
    );
    assert!(list[1]["error"].is_string() && list[0].get("error").is_none());

    let ran = folder.run("diagnose scene.toml class --shard 1/2 --json");
    assert_eq!(ran.status, 1);
    assert_eq!(
        column(&parsed(&ran), "image"),
        json!(["class/a.png", "class/c.ppm"])
    );
    assert_eq!(
        folder.json("diagnose scene.toml class/a.png --shard 2/2"),
        json!([])
    );
    assert!(parsed(&folder.run("diagnose scene.toml class/late --json")).is_array());
}

#[test]
fn a_class_is_summed_up_and_the_library_gives_the_same() {
    let folder = class();
    let [scene, pictures] = ["scene.toml", "class"].map(|name| folder.path(name));
    let mut command = folder.command("diagnose --report r.html --csv g.csv");
    let ran = finish(command.arg(&scene).arg(&pictures));
    for (words, times) in [
        (
            "4 pictures: 1 right, 2 with mistakes and 1 not diagnosed",
            1,
        ),
        ("2  red_blue_swapped: Red and blue", 1),
        (": red_blue_swapped\n", 2),
        ("no_attenuation", 1),
    ] {
        assert_eq!(
            ran.out.matches(words).count(),
            times,
            "{words}: {}",
            ran.out
        );
    }

    let class = Class::find(&Scene::open(scene).unwrap(), &[pictures], None).unwrap();
    let mut gradebook = Gradebook::new();
    let mut report = Report::new(&class);
    let mut text = String::new();
    for entry in class.diagnose().unwrap() {
        text += &format!("{entry}\n");
        gradebook.add(&entry);
        report.add(&entry).unwrap();
    }
    let written = |name: &str| std::fs::read_to_string(folder.path(name)).unwrap();
    assert_eq!(ran.out, format!("{text}\n{gradebook}"));
    assert_eq!(written("g.csv"), gradebook.csv());
    assert_eq!(written("r.html"), report.html());
    // The right picture, the swapped one, and the clear one of what is left.
    assert_eq!(embedded(&report.html()).len(), 3);
}

/// The pictures in a report, by their numbers.
fn embedded(html: &str) -> Vec<Image> {
    use base64::Engine;
    let mut pictures = Vec::new();
    for rest in html.split("data:image/png;base64,").skip(1) {
        let (data, _) = rest.split_once('"').unwrap();
        let png = base64::engine::general_purpose::STANDARD
            .decode(data)
            .unwrap();
        let files = shadelab::Files::in_memory([("a.png", png)]);
        pictures.push(Image::open_in(&files, "a.png").unwrap());
    }
    pictures
}

#[test]
fn the_reports_right_picture_keeps_the_conventions_and_drops_the_mistake() {
    let folder = assignment();
    hand_in(&folder, "theirs.png", &format!("transfer=none {SWAPPED}"));
    hand_in(&folder, "mended.png", "transfer=none");
    folder.run("diagnose scene.toml theirs.png --report r.html");
    let html = std::fs::read_to_string(folder.path("r.html")).unwrap();
    let pictures = embedded(&html);
    let shown_as = |caption: &str| {
        let opening = format!("aria-label=\"{caption}\"><use href=\"#picture-");
        let (_, rest) = html.split_once(&opening).unwrap();
        &pictures[rest[..1].parse::<usize>().unwrap()]
    };
    assert_eq!(shown_as("submitted"), &folder.image("theirs.png"));
    assert_eq!(shown_as("correct"), &folder.image("mended.png"));
    assert_eq!(shown_as("explanation"), &folder.image("theirs.png"));
    assert!(html.contains("Red and blue are swapped.") && !html.contains("<table"));
}

#[test]
fn large_pictures_are_reduced_in_the_report_of_a_class_only() {
    let folder = assignment();
    hand_in(&folder, "a.png", "size=700x10");
    for (images, width) in [("a.png", 700), ("a.png a.png", 350)] {
        folder.ok(&format!(
            "diagnose scene.toml {images} --size 700x10 --report r.html"
        ));
        let html = std::fs::read_to_string(folder.path("r.html")).unwrap();
        assert_eq!(embedded(&html)[0].width(), width);
    }
}

#[cfg(unix)]
#[test]
fn names_stay_text_in_the_terminal_the_page_and_the_spreadsheet() {
    let folder = assignment();
    let names = ["=1+1,\"x\".png", "<u>&\u{1b}[2J\n.png"];
    hand_in(&folder, names[0], SWAPPED);
    folder.write(names[1], "");
    let ran = finish(
        folder
            .command("diagnose scene.toml --report r.html --csv g.csv")
            .args(names),
    );
    assert!(ran.status == 2 && !(ran.out + &ran.err).contains('\u{1b}'));
    let html = std::fs::read_to_string(folder.path("r.html")).unwrap();
    assert!(html.contains("&lt;u&gt;&amp;") && !html.contains("<u>"));
    let csv = std::fs::read_to_string(folder.path("g.csv")).unwrap();
    let rows: Vec<&str> = csv.lines().collect();
    assert_eq!(rows.len(), 3);
    assert_eq!(
        rows[1],
        format!(r#""'=1+1,""x"".png",mistakes,1,"{SWAPPED}","",0,"Red and blue are swapped.""#)
    );
    assert!(rows[2].starts_with(r#""<u>&\u{1b}[2J\n.png",error,,"","",,"#));
}

#[test]
fn no_output_replaces_an_input_and_misfit_options_are_refused() {
    let folder = class();
    for input in ["scene.toml", "class/skin.png", "./class/../class/a.png"] {
        let before = std::fs::read(folder.path(input)).unwrap();
        for option in ["--save", "--report", "--csv"] {
            let command = format!("diagnose scene.toml class/a.png {option} {input}");
            folder.fails(&command, &[input, "not replaced"]);
        }
        assert_eq!(std::fs::read(folder.path(input)).unwrap(), before);
    }
    for (options, words) in [
        ("class --shard 1/2 --csv class/b.png", "not replaced"),
        ("class/a.png --csv x --report ./x", "two outputs"),
        ("class --save x.toml", "one image"),
        ("class/a.png --vary shading=flat,phong", "--vary"),
        ("--starter kit", "--starter"),
        ("", "IMAGE"),
    ] {
        folder.fails(&format!("diagnose scene.toml {options}"), &[words]);
    }
    assert_eq!(folder.names(""), ["class", "scene.toml"]);
    assignment().fails("diagnose scene.toml class", &["class", "textures"]);
}

#[test]
fn the_scenes_warnings_are_printed_once() {
    let folder = Folder::new();
    folder.write(
        "a.obj",
        "mtllib gone.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n",
    );
    let rendered = folder.ok("render a.obj --size 32x24 --engine scanline -o a.png");
    assert!(rendered.err.contains("gone.mtl"));
    let diagnosed = folder.ok("diagnose a.obj a.png a.png --size 32x24");
    assert_eq!(diagnosed.err, rendered.err);
}

#[test]
fn the_kit_is_whole_and_replaces_nothing() {
    let folder = Folder::new();
    folder.ok("diagnose --starter kit");
    assert_eq!(folder.ok("render kit/scene.toml -o a.png").err, "");
    assert_eq!(folder.image("a.png"), folder.image("kit/right.png"));
    let sheet = std::fs::read_to_string(folder.path("kit/README.md")).unwrap();
    assert!(sheet.contains("480 × 360") && !sheet.contains(['{', '}']));
    for mesh in ["ball", "ring", "floor"] {
        let info = folder.json(&format!("info kit/{mesh}.obj"));
        let kinds = column(&info["problems"], "kind");
        assert!(
            kinds == json!([]) || kinds == json!(["open_edges"]),
            "{mesh}: {kinds}"
        );
    }

    folder.write("used/tiles.png", "mine");
    folder.fails("diagnose --starter used", &["tiles.png", "exists"]);
    assert_eq!(folder.names("used"), ["tiles.png"]);
    assert_eq!(
        std::fs::read(folder.path("used/tiles.png")).unwrap(),
        b"mine"
    );
}

/// As `--set` takes them, from the description of scene files.
fn every_mistake() -> Vec<String> {
    let schema = parsed(&Folder::new().ok("generate schema"));
    let keys = schema["properties"]["mistake"]["properties"]
        .as_object()
        .unwrap();
    assert!(keys.len() >= 25);
    keys.keys()
        .map(|key| format!("mistake.{key}=true"))
        .collect()
}

#[test]
fn in_the_kits_scene_every_mistake_shows_and_no_two_look_alike() {
    let folder = Folder::new();
    starter::write(folder.path("")).unwrap();
    let scene = open(folder.path("scene.toml"), "size=160x120");
    let mut cases = every_mistake();
    cases.extend(
        [
            "",
            "terms=diffuse,specular",
            "terms=ambient,specular",
            "terms=ambient,diffuse",
            "light.0.color=0",
            "light.1.color=0",
            "reflectance=phong",
            "reflectance=blinn",
            "shading=flat",
            "shading=flat-vertex",
            "shading=gouraud",
            "transfer=none",
            "interpolation=screen",
        ]
        .map(String::from),
    );
    let draw = |case: &String| render(&scene, &format!("engine=scanline {case}"));
    let pictures: Vec<Image> = cases.iter().map(draw).collect();
    // Ten times what `diff` allows, so that it holds at other sizes too.
    let alike = Tolerance::new(2, 0.01);
    for first in 0..cases.len() {
        for second in 0..first {
            let found = pictures[first].compare(&pictures[second], alike).unwrap();
            assert!(
                !found.passed,
                "`{}` and `{}`: {found}",
                cases[first], cases[second]
            );
        }
    }
}

#[test]
fn the_gallery_is_current_and_has_every_mistake() {
    let written = std::fs::read_to_string(format!("{ROOT}/docs/mistakes.md")).unwrap();
    assert!(
        written == Folder::new().ok("generate mistakes").out,
        "run docs/regenerate"
    );
    let mut pictures = HashSet::new();
    for mistake in every_mistake() {
        let key = &mistake["mistake.".len()..mistake.len() - "=true".len()];
        assert!(written.contains(&format!("`{key}`")), "{key}");
        let picture = std::fs::read(format!("{ROOT}/docs/pictures/mistakes/{key}.png"));
        assert!(
            pictures.insert(picture.expect("run docs/regenerate")),
            "{key}"
        );
    }
}
