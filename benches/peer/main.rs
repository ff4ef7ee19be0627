//! Runs shadelab and F3D side by side and prints the table. It is a measurement, not a test.
//!
//!     cargo bench -- [SMALL.obj] [--quick]
//!
//! It needs `f3d`, `Xvfb` and GNU `time`. `--quick` leaves out the mesh of 11 million triangles.

mod meshes;

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::Instant;

use meshes::Mesh;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const SHADELAB: &str = env!("CARGO_BIN_EXE_shadelab");
const RUNS: usize = 9;

#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    megabytes: f64,
}

/// A display for F3D. Starting it is not counted.
struct Display(Child, String);

impl Display {
    fn start() -> Result<Self> {
        let arguments = ["-displayfd", "1", "-noreset", "-screen", "0", "1280x720x24"];
        let started = Command::new("Xvfb")
            .args(arguments)
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn();
        let (mut server, mut number) = (
            started.map_err(|error| format!("Xvfb: {error}"))?,
            String::new(),
        );
        BufReader::new(server.stdout.take().ok_or("Xvfb has no output")?).read_line(&mut number)?;
        Ok(Self(server, format!(":{}", number.trim())))
    }
}

impl Drop for Display {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

struct Bench {
    folder: tempfile::TempDir,
    display: Display,
}

impl Bench {
    /// The whole process's wall time and peak memory.
    fn run(&self, words: &[String]) -> Result<Cost> {
        let mut command = Command::new("time");
        command
            .args(["-f", "%M"])
            .args(words)
            .current_dir(&self.folder)
            .env_remove("DISPLAY");
        if words[0] == "f3d" {
            command.env("DISPLAY", &self.display.1);
        }
        let start = Instant::now();
        let output = command
            .output()
            .map_err(|error| format!("GNU time: {error}"))?;
        let (seconds, said) = (
            start.elapsed().as_secs_f64(),
            String::from_utf8_lossy(&output.stderr),
        );
        if !output.status.success() {
            return Err(format!("{}: {said}", words.join(" ")).into());
        }
        Ok(Cost {
            seconds,
            megabytes: said.lines().last().unwrap_or_default().parse::<f64>()? / 1024.0,
        })
    }

    /// Medians of alternating runs, after one of each to warm the caches.
    fn compare<const N: usize>(
        &self,
        commands: [Vec<String>; N],
        runs: usize,
    ) -> Result<[Cost; N]> {
        let round = |_| {
            commands
                .iter()
                .map(|words| self.run(words))
                .collect::<Result<Vec<Cost>>>()
        };
        let rounds = (0..=runs).map(round).collect::<Result<Vec<_>>>()?;
        let median = |command: usize, field: fn(&Cost) -> f64| {
            let mut values: Vec<f64> = rounds[1..]
                .iter()
                .map(|round| field(&round[command]))
                .collect();
            values.sort_by(f64::total_cmp);
            values[values.len() / 2]
        };
        Ok(std::array::from_fn(|i| Cost {
            seconds: median(i, |cost| cost.seconds),
            megabytes: median(i, |cost| cost.megabytes),
        }))
    }

    fn write(&self, name: &str, bytes: Vec<u8>) -> Result<PathBuf> {
        let path = self.folder.path().join(name);
        std::fs::write(&path, bytes)?;
        Ok(path)
    }
}

fn command(program: &str, input: &Path, rest: &str) -> Vec<String> {
    let start = if program == SHADELAB {
        vec![program, "render"]
    } else {
        vec![program]
    };
    start
        .into_iter()
        .chain(input.to_str())
        .chain(rest.split(' '))
        .map(str::to_owned)
        .collect()
}

fn render(input: &Path, engine: &str) -> Vec<String> {
    let output = if input.is_dir() { "out/" } else { "out.png" };
    command(
        SHADELAB,
        input,
        &format!("--size 1280x720 --samples 1 --engine {engine} -o {output}"),
    )
}

fn main() -> Result<()> {
    let bench = Bench {
        folder: tempfile::tempdir()?,
        display: Display::start()?,
    };
    let small = match std::env::args().skip(1).find(|word| !word.starts_with('-')) {
        Some(path) => std::path::absolute(path)?,
        None => bench.write("small.obj", Mesh::with_triangles(6_320).obj())?,
    };
    let mesh = Mesh::with_triangles(1_100_000);
    let large = [
        bench.write("1.1M.obj", mesh.obj())?,
        bench.write("1.1M.ply", mesh.ply())?,
        bench.write("1.1M.stl", mesh.stl())?,
    ];

    println!(
        "| input | F3D | `--engine gpu` | time, memory to F3D's | `--engine auto` | time, memory to F3D's |"
    );
    println!("| --- | --- | --- | --- | --- | --- |");
    let shown = |cost: Cost| format!("{:.0} ms, {:.0} MB", 1000.0 * cost.seconds, cost.megabytes);
    let ratios = |cost: Cost, base: Cost| {
        format!(
            "{:.2}, {:.2}",
            cost.seconds / base.seconds,
            cost.megabytes / base.megabytes
        )
    };
    for input in std::iter::once(&small).chain(&large) {
        let peer = command(
            "f3d",
            input,
            "--dry-run --resolution 1280,720 --output f3d.png",
        );
        let [f3d, gpu, auto] =
            bench.compare([peer, render(input, "gpu"), render(input, "auto")], RUNS)?;
        let name = input.file_name().unwrap_or_default().display();
        println!(
            "| {name} | {} | {} | {} | {} | {} |",
            shown(f3d),
            shown(gpu),
            ratios(gpu, f3d),
            shown(auto),
            ratios(auto, f3d)
        );
    }

    let folder = bench.folder.path().join("batch");
    std::fs::create_dir(&folder)?;
    (0..100).try_for_each(|number| {
        std::fs::copy(&small, folder.join(format!("{number}.obj"))).map(drop)
    })?;
    let [one, gpu, auto] = bench.compare(
        [
            render(&small, "gpu"),
            render(&folder, "gpu"),
            render(&folder, "auto"),
        ],
        5,
    )?;
    let share = |batch: Cost| {
        format!(
            "{:.2} s, {:.2}",
            batch.seconds,
            batch.seconds / (100.0 * one.seconds)
        )
    };
    println!(
        "\nA batch of 100 small meshes, and its share of 100 separate GPU runs: gpu {}; auto {}\n",
        share(gpu),
        share(auto)
    );

    let frames = Command::new(SHADELAB)
        .arg("bench")
        .arg(&large[0])
        .args(["--samples", "1", "--frames", "21"])
        .output()?;
    println!("{}", String::from_utf8_lossy(&frames.stdout));

    if !std::env::args().any(|word| word == "--quick") {
        let tenth = bench.write("0.11M.obj", Mesh::with_triangles(110_000).obj())?;
        let huge = bench.write("11M.obj", Mesh::with_triangles(11_000_000).obj())?;
        println!(
            "| engine | 0.11 M triangles | 1.1 M | 11 M | time, memory of 11 M to 1.1 M |\n| --- | --- | --- | --- | --- |"
        );
        for engine in ["gpu", "auto"] {
            let [tenth, one, ten] = bench.compare(
                [&tenth, &large[0], &huge].map(|input| render(input, engine)),
                3,
            )?;
            println!(
                "| {engine} | {} | {} | {} | {} |",
                shown(tenth),
                shown(one),
                shown(ten),
                ratios(ten, one)
            );
        }
    }
    Ok(())
}
