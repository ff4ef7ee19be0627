//! `shadelab diff`

use std::path::PathBuf;

use super::{Status, terminal};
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
    text.parse()
        .ok()
        .filter(|share| (0.0..=1.0).contains(share))
        .ok_or("expected a number from 0 to 1, such as 0.001")
}

impl Limits {
    pub fn tolerance(&self) -> Tolerance {
        Tolerance::new(self.tolerance, self.allow)
    }
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    let (a, b, tolerance) = (
        Image::open(&arguments.a)?,
        Image::open(&arguments.b)?,
        arguments.limits.tolerance(),
    );
    let both = format!("{} and {}", arguments.a.display(), arguments.b.display());
    let found = a
        .compare(&b, tolerance)
        .map_err(|error| error.in_file(both))?;
    if let Some(output) = &arguments.output {
        if [&arguments.a, &arguments.b]
            .iter()
            .any(|input| files::is_same(input, output))
        {
            return Err(
                Error::new("the heat map would replace an image that is compared").in_file(output),
            );
        }
        a.heat_map(&b, tolerance)?.save(output)?;
    }
    if arguments.json {
        terminal::print_json(&serde_json::json!({
            "passed": found.passed,
            "width": a.width(),
            "height": a.height(),
            "differing_pixels": found.differing_pixels,
            "differing_share": found.differing_share,
            "max_error": found.max_error,
            "rmse": found.rmse,
            "psnr": found.psnr,
        }))?;
    } else {
        terminal::print(format_args!(
            "{}: {found}",
            if found.passed { "same" } else { "different" }
        ))?;
    }
    Ok(if found.passed {
        Status::Done
    } else {
        Status::Differs
    })
}
