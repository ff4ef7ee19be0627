//! How often `shadelab diagnose` is right, and what it costs. It is a measurement, not a test.
//!
//!     cargo bench --bench diagnosis -- [--teapot MESH]       write, score and cost, in a temporary folder
//!     cargo bench --bench diagnosis -- write DIR [--count N] [--seed S]
//!     cargo bench --bench diagnosis -- score DIR [--shadelab PATH] [--row NAME]
//!     cargo bench --bench diagnosis -- cost [--shadelab PATH] [--teapot MESH]
//!     cargo bench --bench diagnosis -- check DIR             the rasteriser against others' pictures
//!
//! The pictures come from the rasteriser in `render`. `cost` needs `f3d`, `xvfb-run` and GNU `time`.

mod cases;
mod changes;
mod compare;
mod cost;
mod random;
mod render;
mod rows;
mod scenes;
mod score;
mod shapes;

use std::collections::HashMap;
use std::path::{Path, PathBuf, absolute};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// The command line: its plain words, and the value of each option.
#[derive(Default)]
struct Arguments {
    words: Vec<String>,
    options: HashMap<String, String>,
}

impl Arguments {
    fn parse() -> Result<Self> {
        let mut arguments = Self::default();
        let mut words = std::env::args().skip(1);
        while let Some(word) = words.next() {
            match word.strip_prefix("--") {
                // Cargo adds this one.
                Some("bench") => {}
                Some(name @ ("count" | "seed" | "shadelab" | "row" | "teapot")) => {
                    let value = words.next().ok_or(format!("{word} needs a value"))?;
                    arguments.options.insert(name.into(), value);
                }
                Some(_) => return Err(format!("unknown option {word}").into()),
                None => arguments.words.push(word),
            }
        }
        Ok(arguments)
    }

    fn option(&self, name: &str) -> Option<&str> {
        self.options.get(name).map(String::as_str)
    }
}

fn sorted_entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in
        std::fs::read_dir(folder).map_err(|error| format!("{}: {error}", folder.display()))?
    {
        paths.push(entry?.path());
    }
    paths.sort();
    Ok(paths)
}

fn main() -> Result<()> {
    let arguments = Arguments::parse()?;
    let count = arguments.option("count").unwrap_or("60").parse()?;
    let seed = arguments.option("seed").unwrap_or("1").parse()?;
    let shadelab = absolute(
        arguments
            .option("shadelab")
            .unwrap_or(env!("CARGO_BIN_EXE_shadelab")),
    )?;
    let teapot = arguments.option("teapot").map(absolute).transpose()?;
    let row = arguments.option("row");
    let scratch = tempfile::tempdir()?;
    let costs = || cost::print_costs(&scratch.path().join("cost"), &shadelab, teapot.as_deref());

    let words: Vec<&str> = arguments.words.iter().map(String::as_str).collect();
    match words[..] {
        ["write", folder] => cases::write_all(Path::new(folder), count, seed),
        ["score", folder] => score::score_all(Path::new(folder), &shadelab, row),
        ["check", folder] => compare::check(Path::new(folder)),
        ["cost"] => costs(),
        [] => {
            cases::write_all(scratch.path(), count, seed)?;
            score::score_all(scratch.path(), &shadelab, row)?;
            costs()
        }
        _ => Err("expected `write DIR`, `score DIR`, `check DIR`, `cost`, or nothing".into()),
    }
}
