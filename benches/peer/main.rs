//! Runs shadelab and F3D side by side and prints the tables. It is a measurement, not a test.
//!
//!     cargo bench --bench peer -- [SMALL.obj] [--quick]
//!
//! It needs `f3d`, `Xvfb` and GNU `time`. `--quick` prints only the first table. The variable
//! `SHADELAB` names another build to measure.

mod measure;
mod meshes;
mod textured;

use std::path::{Path, PathBuf};
use std::process::Command;

use measure::Bench;
use meshes::Mesh;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const RUNS: usize = 9;

/// One line of the first table.
struct Row<'a> {
    name: &'static str,
    mesh: &'a Path,
    light_probe: Option<&'a Path>,
    /// The share of F3D's time that we aim for.
    target: f64,
}

fn shadelab() -> String {
    std::env::var("SHADELAB").unwrap_or_else(|_| env!("CARGO_BIN_EXE_shadelab").into())
}

/// The words of a command: `start`, the input, and `rest` split at spaces.
fn command(start: &[&str], input: &Path, rest: &str) -> Vec<String> {
    let mut words = start.to_vec();
    words.extend(input.to_str());
    words.extend(rest.split_whitespace());
    words.into_iter().map(str::to_owned).collect()
}

/// A later `--size` among the `flags` would be an error, so the size is a setting.
fn render(input: &Path, flags: &str) -> Vec<String> {
    command(
        &[&shadelab(), "render"],
        input,
        &format!("--set size=1280x720 {flags} -o out.png"),
    )
}

fn main() -> Result<()> {
    let words: Vec<String> = std::env::args().skip(1).collect();
    if words.first().is_some_and(|word| word == "--floor") {
        return floor(&words[1..]);
    }
    let bench = Bench::new()?;
    let small = match words.iter().find(|word| !word.starts_with('-')) {
        Some(path) => std::path::absolute(path)?,
        None => bench.write("small.obj", Mesh::with_triangles(6_320).obj())?,
    };
    let mesh = Mesh::with_triangles(1_100_000);
    let obj = bench.write("1.1M.obj", mesh.obj())?;
    let ply = bench.write("1.1M.ply", mesh.ply())?;
    let stl = bench.write("1.1M.stl", mesh.stl())?;
    let glb = bench.write("maps.glb", textured::glb(&Mesh::with_triangles(15_000))?)?;
    let sky = bench.write("sky.hdr", textured::light_probe()?)?;

    let row = |name: &'static str, mesh, target: f64| Row {
        name,
        mesh,
        light_probe: None,
        target,
    };
    print_against_f3d(
        &bench,
        &[
            row("the small mesh", &small, 0.10),
            row("1.1 M triangles, OBJ", &obj, 0.15),
            row("the same, binary PLY", &ply, 0.30),
            row("the same, binary STL", &stl, 0.30),
            row("15,000 triangles and five 2048² JPEG maps, GLB", &glb, 0.35),
            Row {
                light_probe: Some(&sky),
                ..row("the small mesh, `ggx` under a 1024×512 probe", &small, 0.6)
            },
        ],
    )?;
    if !words.iter().any(|word| word == "--quick") {
        print_frames(&bench, &small)?;
        print_growth(&bench, &small, &obj)?;
    }
    Ok(())
}

/// What no renderer could do without: it reads the inputs, and writes a finished picture as a PNG.
fn floor(inputs: &[String]) -> Result<()> {
    for input in inputs {
        std::hint::black_box(std::fs::read(input)?);
    }
    shadelab::Image::from_rgba(1280, 720, &std::fs::read("finished.rgba")?)?.save("floor.png")?;
    Ok(())
}

/// One picture of each input. F3D draws the mesh alone, with no light probe.
fn print_against_f3d(bench: &Bench, rows: &[Row<'_>]) -> Result<()> {
    println!("| input | F3D | shadelab | time, memory to F3D's | target | floor |");
    println!("| --- | --- | --- | --- | --- | --- |");
    for row in rows {
        let peer = command(
            &["f3d"],
            row.mesh,
            "--dry-run --resolution 1280,720 --output f3d.png",
        );
        let mut ours = render(row.mesh, "");
        let mut floor = command(
            &[&std::env::current_exe()?.to_string_lossy(), "--floor"],
            row.mesh,
            "",
        );
        if let Some(light_probe) = row.light_probe {
            ours.extend([
                "--reflectance=ggx".into(),
                format!("--set=environment={}", light_probe.display()),
            ]);
            floor.push(light_probe.display().to_string());
        }
        bench.run(&ours)?;
        let finished = shadelab::Image::open(bench.folder.path().join("out.png"))?;
        bench.write("finished.rgba", finished.as_rgba().to_vec())?;
        let [peer, ours, floor] = bench.compare([peer, ours, floor], RUNS)?;
        println!(
            "| {} | {} | {} | {} | {:.2} | {:.0} ms |",
            row.name,
            peer.shown(),
            ours.shown(),
            ours.ratios_to(peer),
            row.target,
            1000.0 * floor.seconds
        );
    }
    Ok(())
}

/// A Phong frame on the scanline engine beside Vulkan's, which without a GPU is lavapipe.
fn print_frames(bench: &Bench, small: &Path) -> Result<()> {
    bench.write("grey.binary", textured::measured_table())?;
    println!("\n| scanline, Vulkan, in ms | lights, 1 sample | lights, 4 | probe, 1 | probe, 4 |");
    println!("| --- | --- | --- | --- | --- |");
    for reflectance in [
        "lambert",
        "phong",
        "blinn",
        "toon",
        "cook-torrance",
        "ggx",
        "measured",
    ] {
        print!("| `{reflectance}` |");
        for (lighting, frames) in [("", 9), ("--set environment=sky.hdr", 3)] {
            for samples in [1, 4] {
                let table = if reflectance == "measured" {
                    "--set measured=grey.binary"
                } else {
                    ""
                };
                let flags = format!(
                    "--reflectance {reflectance} {table} {lighting} --samples {samples} --frames {frames}"
                );
                let scanline = frame_time(bench, small, &format!("{flags} --engine scanline"))?;
                let vulkan = frame_time(bench, small, &format!("{flags} --backend vulkan"))?;
                print!(" {scanline:.0}, {vulkan:.0} |");
            }
        }
        println!();
    }
    Ok(())
}

/// In milliseconds, by `shadelab bench`.
fn frame_time(bench: &Bench, input: &Path, flags: &str) -> Result<f64> {
    let words = command(
        &["bench"],
        input,
        &format!("--size 1280x720 --json {flags}"),
    );
    let output = Command::new(shadelab())
        .args(words)
        .current_dir(&bench.folder)
        .output()?;
    let costs: serde_json::Value = serde_json::from_slice(&output.stdout)
        .map_err(|_| String::from_utf8_lossy(&output.stderr).into_owned())?;
    Ok(costs["frame_ms"]["phong"]
        .as_f64()
        .ok_or("`bench` gave no time")?)
}

/// What ten times the triangles cost, and ten times the pixels.
fn print_growth(bench: &Bench, small: &Path, large: &Path) -> Result<()> {
    let write = |name: &str, triangles: u32| -> Result<PathBuf> {
        bench.write(name, Mesh::with_triangles(triangles).obj())
    };
    let tenth = write("0.11M.obj", 110_000)?;
    let huge = write("11M.obj", 11_000_000)?;
    let sizes = ["1280x720", "4048x2277", "12800x7200"];
    println!(
        "\n| | once | 10 times | 100 times | time, memory of the last step |\n| --- | --- | --- | --- | --- |"
    );
    for (name, commands) in [
        (
            "triangles, from 0.11 M",
            [&tenth, large, &huge].map(|input| render(input, "")),
        ),
        (
            "pixels, from 1280×720",
            sizes.map(|size| render(small, &format!("--size {size}"))),
        ),
    ] {
        let [once, ten, hundred] = bench.compare(commands, 3)?;
        println!(
            "| {name} | {} | {} | {} | {} |",
            once.shown(),
            ten.shown(),
            hundred.shown(),
            hundred.ratios_to(ten)
        );
    }
    Ok(())
}
