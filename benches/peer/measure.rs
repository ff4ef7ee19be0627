//! Times whole processes, and takes their peak memory.

use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::time::Instant;

use crate::Result;

/// What one run of a command takes: wall time and peak memory.
#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    megabytes: f64,
}

impl Cost {
    pub fn shown(self) -> String {
        format!("{:.0} ms, {:.0} MB", 1000.0 * self.seconds, self.megabytes)
    }

    pub fn ratios_to(self, base: Self) -> String {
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
pub struct Bench {
    pub folder: tempfile::TempDir,
    display: Display,
}

impl Bench {
    pub fn new() -> Result<Self> {
        Ok(Self {
            folder: tempfile::tempdir()?,
            display: Display::start()?,
        })
    }

    /// The whole process's wall time and peak memory.
    pub fn run(&self, words: &[String]) -> Result<Cost> {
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
    pub fn compare<const N: usize>(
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

    pub fn write(&self, name: &str, bytes: Vec<u8>) -> Result<PathBuf> {
        let path = self.folder.path().join(name);
        std::fs::write(&path, bytes)?;
        Ok(path)
    }
}
