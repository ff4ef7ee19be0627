//! What a command does, done by a program: the same JSON, the same text and the same bytes.

use serde::Serialize;
use shadelab::batch::{self, Shard};
use shadelab::brdf::{self, Brdf, Plot, Style};
use shadelab::check::{self, Entry, Options, Outcome, Report};
use shadelab::diff::Difference;
use shadelab::output::{Format, encode, encode_frames};
use shadelab::vary::{self, Axis, Grid};
use shadelab::{Error, Renderer, Scene, Tolerance, bench, list};

use crate::support::*;

fn json(result: &impl Serialize) -> String {
    serde_json::to_string_pretty(result).unwrap() + "\n"
}

/// The command must print the result, as text and as JSON.
#[track_caller]
fn assert_prints(folder: &Folder, command: &str, result: &(impl Serialize + ToString)) {
    assert_eq!(folder.run(&format!("{command} --json")).out, json(result));
    let text = result.to_string();
    assert_eq!(folder.run(command).out.trim_end(), text.trim_end());
}

#[test]
fn info_is_the_commands() {
    let folder = Folder::new();
    let info = Scene::open("builtin:plane:3").unwrap().info().unwrap();
    // Three by three squares, with three edges along each side.
    assert_eq!([info.faces, info.vertices, info.triangles], [9, 16, 18]);
    let open_edges = info.problems.iter().find(|each| each.kind == "open_edges");
    assert_eq!(open_edges.unwrap().count, 12);
    assert_prints(&folder, "info builtin:plane:3", &info);

    let axes = [Axis::new("subdivide", [0, 1]).unwrap()];
    let cube = Scene::open("builtin:cube").unwrap();
    let each = vary::ask_each(&cube, &axes, Scene::info).unwrap();
    assert_eq!(each[1].variant, "subdivide = 1");
    assert_eq!(each[1].result.triangles, 4 * 12);
    let command = "info builtin:cube --vary subdivide=0,1 --json";
    assert_eq!(folder.ok(command).out, json(&each));
}

#[test]
fn an_explanation_is_the_commands() {
    let explanation = open("builtin:torus", "size=64x48").explain(20, 28).unwrap();
    assert!(explanation.hit.is_some());
    assert_prints(
        &Folder::new(),
        "probe builtin:torus --size 64x48 --pixel 20,28",
        &explanation,
    );
}

#[test]
fn a_brdf_is_the_commands() {
    let folder = Folder::new();
    let renderer = &mut Renderer::new();
    let scene = open("builtin:plane", "reflectance=ggx size=96x64");
    let command = "brdf builtin:plane --reflectance ggx --size 96x64";
    let brdfs = [Brdf::of(&scene).unwrap()];
    let value = brdfs[0].evaluate([30.0, 10.0], [40.0, 180.0], renderer);
    let eval = format!("{command} --eval 30,10,40,180");
    assert_prints(&folder, &eval, &value.unwrap());

    let mut style = Style::of(&scene);
    style.incidence = 60.0;
    let polar = format!("{command} --plot polar --incidence 60");
    let picture = brdf::draw(&brdfs, Plot::Polar, &style, renderer).unwrap();
    let png = encode(&picture, Format::SmallPng).unwrap();
    assert!(folder.ok(&format!("{polar} -o -")).bytes == png);
    folder.ok(&format!("{polar} -o a.csv"));
    assert_eq!(
        std::fs::read_to_string(folder.path("a.csv")).unwrap(),
        brdf::csv(&brdfs, Plot::Polar, &style, renderer).unwrap()
    );
}

#[test]
fn a_difference_is_the_commands() {
    let folder = Folder::new();
    folder.write_image("a.png", [3, 2], |_, _| [9, 9, 9, 255]);
    folder.write_image("b.png", [3, 2], |x, _| [9 + 7 * x as u8, 9, 9, 255]);
    let a = folder.image("a.png");
    for other in ["a.png", "b.png"] {
        let found = Difference::between(&a, &folder.image(other), Tolerance::default()).unwrap();
        assert_eq!([found.width, found.height], [3, 2]);
        assert_prints(&folder, &format!("diff a.png {other}"), &found);
    }
}

#[test]
fn costs_are_the_commands_but_for_the_times() {
    let scene = open("builtin:cube", "size=16x16 engine=scanline");
    let mut costs = bench::measure(&scene, 1, &mut Renderer::new()).unwrap();
    assert!(costs.to_string().contains("evaluations (estimate)"));

    let command = "bench builtin:cube --size 16x16 --engine scanline --frames 1";
    let printed = Folder::new().json(command);
    costs.load_ms = printed["load_ms"].as_f64().unwrap();
    for (shading, time) in &mut costs.frame_ms {
        *time = printed["frame_ms"][shading].as_f64().unwrap();
    }
    assert_eq!(json(&costs), json(&printed));
}

#[test]
fn the_list_is_the_commands() {
    let all = list::built_in().unwrap();
    assert!(all.meshes.iter().any(|item| item.name == "builtin:cube"));
    let mut expected = Vec::new();
    for item in [
        all.meshes,
        all.materials,
        all.light_probes,
        all.textures,
        all.lessons,
    ]
    .concat()
    {
        expected.push(format!("{:28} {}", item.name, item.about));
    }
    expected.extend(list::adapters());
    expected.push("the scanline engine, which needs none".into());
    let out = Folder::new().ok("list").out;
    let rows = out.lines().filter_map(|line| line.strip_prefix("  "));
    assert_eq!(rows.collect::<Vec<_>>(), expected);
}

#[test]
fn a_grid_is_the_commands() {
    let scene = open("builtin:sphere:6", "size=30x20 engine=scanline");
    let presets = Axis::new("preset", ["chalk", "cobalt"]).unwrap();
    let axes = [
        presets.then_set("diffuse", "0,1,0"),
        Axis::new("shading", ["flat", "phong"]).unwrap(),
    ];
    let grid = Grid::new(&scene, &axes).unwrap();
    let picture = grid.render(&mut Renderer::new()).unwrap();
    let command = "render builtin:sphere:6 --size 30x20 --engine scanline --set diffuse=0,1,0 \
        --vary preset=chalk,cobalt --vary shading=flat,phong -o -";
    assert!(Folder::new().ok(command).bytes == encode(&picture, Format::Png).unwrap());

    let last = grid.cell_at(picture.width() - 1, picture.height() - 1);
    let (cell, within) = last.unwrap();
    assert_eq!(cell.label, "cobalt, phong");
    assert_eq!(within, [29, 19]);
    let material = &cell.scene.info().unwrap().materials[0];
    assert_eq!(material.diffuse, Some([0.0, 1.0, 0.0]));
    assert!(grid.cell_at(0, 0).is_none());
}

#[test]
fn frames_are_the_commands() {
    let folder = Folder::new();
    let scene = open("builtin:cube", "size=16x16 engine=scanline");
    let sweep = Axis::sweep("emissive", 0.0, 0.5, 3).unwrap();
    assert_eq!(sweep.values(), ["0", "0.25", "0.5"]);
    let turntable = Axis::turntable(3).unwrap();
    assert_eq!(turntable.values(), ["0", "120", "240"]);
    for (axis, option) in [
        (sweep, "--sweep emissive=0:0.5:3"),
        (turntable, "--turntable 3"),
    ] {
        let mut frames = Vec::new();
        for variant in vary::variants(&scene, &[axis]).unwrap() {
            frames.push(Renderer::new().render(&variant.scene).unwrap());
        }
        folder.ok(&format!(
            "render builtin:cube --size 16x16 --engine scanline {option} --fps 5 -o a.gif"
        ));
        let written = std::fs::read(folder.path("a.gif")).unwrap();
        assert!(written == encode_frames(&frames, Format::Gif, 5).unwrap());
    }
}

fn check_all(folder: &Folder, options: Options) -> Vec<Entry> {
    let mut renderer = Renderer::new();
    let paths = [folder.path("s")];
    let entries = check::run(&paths, options, |scene| renderer.render(scene));
    entries.unwrap().collect()
}

#[test]
fn a_check_is_the_commands() {
    let folder = Folder::new();
    let scene = "render = { size = [12, 8], engine = 'scanline' }";
    folder.write("s/a.toml", scene);
    folder.write("s/b.toml", scene);
    folder.write("s/c.toml", "nonsense = 1");
    let mut first_half = Options::default();
    first_half.update = true;
    first_half.shard = Some(Shard::new(1, 2).unwrap());
    let outcomes = |entries: &[Entry]| entries.iter().map(|each| each.outcome).collect::<Vec<_>>();
    let updated = check_all(&folder, first_half);
    assert_eq!(outcomes(&updated), [Outcome::Updated, Outcome::Error]);

    let entries = check_all(&folder, Options::default());
    let expected = [Outcome::Passed, Outcome::Differs, Outcome::Error];
    assert_eq!(outcomes(&entries), expected);
    let mut report = Report::with_pictures();
    let mut text = String::new();
    for entry in &entries {
        report.add(entry).unwrap();
        text += &format!("{entry}\n");
    }
    assert_eq!(report.worst(), Outcome::Error);
    let mut command = folder.command("check --report r.html");
    let ran = finish(command.arg(folder.path("s")));
    assert_eq!(ran.out, format!("{text}{}\n", report.summary()));
    let page = std::fs::read_to_string(folder.path("r.html")).unwrap();
    assert!(page == report.html());

    let second_half = batch::find(&[folder.path("s")], "2/2".parse().ok()).unwrap();
    assert!(matches!(&second_half[..], [job] if job.name.as_os_str() == "b"));
}

#[test]
fn an_error_gives_its_parts() {
    let folder = Folder::new();
    let path = folder.write("a.obj", "v 0 0 0\nv 1 0 0\nv 0 one 0\nf 1 2 3\n");
    let error = Scene::open(&path).unwrap_err();
    assert_eq!(error.file(), path.to_str());
    assert_eq!(error.place(), Some("line 3"));
    let ran = finish(folder.command("info").arg(&path));
    let cause = error.cause();
    assert_eq!(
        ran.err,
        format!("error: {}: line 3: {cause}\n", path.display())
    );
    let parts = serde_json::json!({"file": path, "place": "line 3", "cause": cause});
    assert_eq!(json(&error), json(&parts));
}

#[test]
fn what_the_command_line_could_not_say_is_refused_too() {
    let renderer = &mut Renderer::new();
    let scene = open("builtin:plane", "size=8x8");
    let axis = Axis::new("shading", ["flat"]).unwrap();
    let brdfs = [Brdf::of(&scene).unwrap()];
    let picture = Renderer::new().render(&scene).unwrap();
    let mut empty = Style::default();
    empty.size = [0, 0];
    let mut below = Style::default();
    below.incidence = f64::NAN;
    let refusals: [(Option<Error>, &str); 13] = [
        (Axis::new("shading", [""; 0]).err(), "no value"),
        (Axis::sweep("time", 0.0, 1.0, 1).err(), "from 2"),
        (Axis::turntable(0).err(), "from 1"),
        (Grid::new(&scene, &[]).err(), "one axis or two"),
        (Grid::new(&scene, &vec![axis; 3]).err(), "not 3"),
        (Shard::new(0, 0).err(), "K/N"),
        (bench::measure(&scene, 0, renderer).err(), "frames"),
        (encode_frames(&[], Format::Gif, 1).err(), "one frame"),
        (encode_frames(&[picture], Format::Gif, 0).err(), "a second"),
        (
            brdfs[0].evaluate([f64::NAN; 2], [0.0; 2], renderer).err(),
            "finite",
        ),
        (
            brdf::draw(&[], Plot::Lobe, &Style::default(), renderer).err(),
            "no BRDF",
        ),
        (
            brdf::draw(&brdfs, Plot::Slice, &empty, renderer).err(),
            "size",
        ),
        (
            brdf::csv(&brdfs, Plot::Polar, &below, renderer).err(),
            "incidence",
        ),
    ];
    for (error, words) in refusals {
        let message = error.expect(words).to_string();
        assert!(message.contains(words), "{message}");
    }
}
