//! `shadelab diff`

use std::path::{Path, PathBuf};

use super::{Status, terminal};
use crate::diff::Difference;
use crate::error::{Error, Result};
use crate::{Image, Tolerance, files};

/// Compare two images; the exit status is 1 if they differ
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  shadelab diff expected.png actual.png -o heat.png
  shadelab diff a.png b.png --tolerance 0 --allow 0 --json")]
pub struct Arguments {
    /// One image
    #[arg(value_name = "A.png")]
    a: PathBuf,
    /// The other
    #[arg(value_name = "B.png")]
    b: PathBuf,
    /// Write a heat map of the differences
    #[arg(short, long, value_name = "HEAT.png")]
    output: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: Limits,
}

// A `Tolerance`, as `diff` and `check` take it.
#[derive(clap::Args)]
pub struct Limits {
    /// A pixel differs when a channel is off by more than this many levels of 255
    #[arg(long, value_name = "LEVELS", default_value_t = Tolerance::default().levels)]
    tolerance: u8,
    /// The share of pixels that may differ, from 0 to 1
    #[arg(long, value_name = "FRACTION", default_value_t = Tolerance::default().allow, value_parser = parse_share)]
    allow: f64,
}

fn parse_share(text: &str) -> Result<f64, &'static str> {
    match text.parse() {
        Ok(share) if (0.0..=1.0).contains(&share) => Ok(share),
        _ => Err("expected a number from 0 to 1, such as 0.001"),
    }
}

impl Limits {
    pub fn tolerance(&self) -> Tolerance {
        Tolerance::new(self.tolerance, self.allow)
    }
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    let a = Image::open(&arguments.a)?;
    let b = Image::open(&arguments.b)?;
    let tolerance = arguments.limits.tolerance();
    let both = format!("{} and {}", arguments.a.display(), arguments.b.display());
    let found = Difference::between(&a, &b, tolerance).map_err(|error| error.in_file(both))?;
    if let Some(output) = &arguments.output {
        refuse_to_replace_an_input(arguments, output)?;
        a.heat_map(&b, tolerance)?.save(output)?;
    }
    terminal::print_result(&found, arguments.json)?;
    Ok(if found.comparison.passed {
        Status::Done
    } else {
        Status::Differs
    })
}

fn refuse_to_replace_an_input(arguments: &Arguments, output: &Path) -> Result<()> {
    if files::is_same(&arguments.a, output) || files::is_same(&arguments.b, output) {
        let cause = "the heat map would replace an image that is compared";
        return Err(Error::new(cause).in_file(output));
    }
    Ok(())
}
