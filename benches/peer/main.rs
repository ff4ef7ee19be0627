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

/// What one run of a command takes: wall time and peak memory.
#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    megabytes: f64,
}

impl Cost {
    fn shown(self) -> String {
        format!("{:.0} ms, {:.0} MB", 1000.0 * self.seconds, self.megabytes)
    }

    fn ratios_to(self, base: Self) -> String {
        let time = self.seconds / base.seconds;
        let memory = self.megabytes / base.megabytes;
        format!("{time:.2}, {memory:.2}")
    }

    /// Of the times and of the memories, each by itself.
    fn median(costs: &[Self]) -> Self {
        let median = |field: fn(&Self) -> f64| {
            let mut values: Vec<f64> = costs.iter().map(field).collect();
            values.sort_by(f64::total_cmp);
            values[values.len() / 2]
        };
        Self {
            seconds: median(|cost| cost.seconds),
            megabytes: median(|cost| cost.megabytes),
        }
    }
}

/// A display for F3D. Starting it is not counted.
struct Display {
    server: Child,
    /// As `DISPLAY` takes it.
    name: String,
}

impl Display {
    fn start() -> Result<Self> {
        let arguments = ["-displayfd", "1", "-noreset", "-screen", "0", "1280x720x24"];
        let started = Command::new("Xvfb")
            .args(arguments)
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn();
        let mut server = started.map_err(|error| format!("Xvfb: {error}"))?;
        let output = server.stdout.take().ok_or("Xvfb has no output")?;
        let mut number = String::new();
        BufReader::new(output).read_line(&mut number)?;
        let name = format!(":{}", number.trim());
        Ok(Self { server, name })
    }
}

impl Drop for Display {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

/// Where the commands run.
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
            command.env("DISPLAY", &self.display.name);
        }
        let start = Instant::now();
        let output = command
            .output()
            .map_err(|error| format!("GNU time: {error}"))?;
        let seconds = start.elapsed().as_secs_f64();
        let said = String::from_utf8_lossy(&output.stderr);
        if !output.status.success() {
            return Err(format!("{}: {said}", words.join(" ")).into());
        }
        let kilobytes: f64 = said.lines().last().unwrap_or_default().parse()?;
        Ok(Cost {
            seconds,
            megabytes: kilobytes / 1024.0,
        })
    }

    /// Medians of alternating runs, after one of each to warm the caches.
    fn compare<const N: usize>(
        &self,
        commands: [Vec<String>; N],
        runs: usize,
    ) -> Result<[Cost; N]> {
        let mut costs = [const { Vec::new() }; N];
        for _ in 0..=runs {
            for (words, costs) in commands.iter().zip(&mut costs) {
                costs.push(self.run(words)?);
            }
        }
        Ok(costs.map(|costs| Cost::median(&costs[1..])))
    }

    fn write(&self, name: &str, bytes: Vec<u8>) -> Result<PathBuf> {
        let path = self.folder.path().join(name);
        std::fs::write(&path, bytes)?;
        Ok(path)
    }
}

/// The words of a command: `start`, the input, and `rest` split at spaces.
fn command(start: &[&str], input: &Path, rest: &str) -> Vec<String> {
    let mut words = start.to_vec();
    words.extend(input.to_str());
    words.extend(rest.split(' '));
    words.into_iter().map(str::to_owned).collect()
}

fn render(input: &Path, engine: &str) -> Vec<String> {
    let output = if input.is_dir() { "out/" } else { "out.png" };
    command(
        &[SHADELAB, "render"],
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
    let large_obj = bench.write("1.1M.obj", mesh.obj())?;
    let large_ply = bench.write("1.1M.ply", mesh.ply())?;
    let large_stl = bench.write("1.1M.stl", mesh.stl())?;

    print_against_f3d(&bench, &[&small, &large_obj, &large_ply, &large_stl])?;
    print_batch(&bench, &small)?;
    print_frame_times(&large_obj)?;
    if !std::env::args().any(|word| word == "--quick") {
        print_scaling(&bench, &large_obj)?;
    }
    Ok(())
}

/// One picture of each input, by F3D and by each engine.
fn print_against_f3d(bench: &Bench, inputs: &[&Path]) -> Result<()> {
    println!(
        "| input | F3D | `--engine gpu` | time, memory to F3D's | `--engine auto` | time, memory to F3D's |"
    );
    println!("| --- | --- | --- | --- | --- | --- |");
    for input in inputs {
        let peer = command(
            &["f3d"],
            input,
            "--dry-run --resolution 1280,720 --output f3d.png",
        );
        let [f3d, gpu, auto] =
            bench.compare([peer, render(input, "gpu"), render(input, "auto")], RUNS)?;
        let name = input.file_name().unwrap_or_default().display();
        println!(
            "| {name} | {} | {} | {} | {} | {} |",
            f3d.shown(),
            gpu.shown(),
            gpu.ratios_to(f3d),
            auto.shown(),
            auto.ratios_to(f3d)
        );
    }
    Ok(())
}

/// What one process for a folder saves over one for each file.
fn print_batch(bench: &Bench, small: &Path) -> Result<()> {
    let folder = bench.folder.path().join("batch");
    std::fs::create_dir(&folder)?;
    for number in 0..100 {
        std::fs::copy(small, folder.join(format!("{number}.obj")))?;
    }
    let [one, gpu, auto] = bench.compare(
        [
            render(small, "gpu"),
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
    Ok(())
}

fn print_frame_times(large: &Path) -> Result<()> {
    let frames = Command::new(SHADELAB)
        .arg("bench")
        .arg(large)
        .args(["--samples", "1", "--frames", "21"])
        .output()?;
    println!("{}", String::from_utf8_lossy(&frames.stdout));
    Ok(())
}

/// How the cost grows from a tenth of the large mesh to ten times it.
fn print_scaling(bench: &Bench, large: &Path) -> Result<()> {
    let tenth = bench.write("0.11M.obj", Mesh::with_triangles(110_000).obj())?;
    let huge = bench.write("11M.obj", Mesh::with_triangles(11_000_000).obj())?;
    println!(
        "| engine | 0.11 M triangles | 1.1 M | 11 M | time, memory of 11 M to 1.1 M |\n| --- | --- | --- | --- | --- |"
    );
    for engine in ["gpu", "auto"] {
        let [tenth, one, ten] =
            bench.compare([&tenth, large, &huge].map(|input| render(input, engine)), 3)?;
        println!(
            "| {engine} | {} | {} | {} | {} |",
            tenth.shown(),
            one.shown(),
            ten.shown(),
            ten.ratios_to(one)
        );
    }
    Ok(())
}
