//! `shadelab diff`

use std::path::{Path, PathBuf};

use super::{Status, terminal};
use crate::diff::Difference;
use crate::error::{Error, Result, unknown};
use crate::image::{StoredImage, Transfer};
use crate::{Files, Tolerance, files};

/// Compare two images; the exit status is 1 if they differ
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  shadelab diff expected.png actual.png -o heat.png
  shadelab diff expected.png yours.ppm --slack 1
  shadelab diff a.png b.png --tolerance 0 --allow 0 --json")]
pub struct Arguments {
    /// One image: PNG, PPM, PGM, TGA, BMP, JPEG, EXR or PFM
    #[arg(value_name = "A.png")]
    a: PathBuf,
    /// The other
    #[arg(value_name = "B.png")]
    b: PathBuf,
    /// Write a heat map of the differences
    #[arg(short, long, value_name = "HEAT.png")]
    output: Option<PathBuf>,
    /// How a linear image is encoded to meet one of 8 or 16 bits: srgb, none or gamma-2.2
    #[arg(long, value_name = "NAME", default_value = "srgb", value_parser = parse_transfer)]
    transfer: Transfer,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: Limits,
}

// A `Tolerance`, as `diff` and `check` take it.
#[derive(clap::Args)]
pub struct Limits {
    /// A pixel differs when a channel is off by more than this many levels of 255, which may be a fraction
    #[arg(long, value_name = "LEVELS", default_value_t = Tolerance::default().levels.into(), value_parser = parse_levels)]
    tolerance: f64,
    /// The share of pixels that may differ, from 0 to 1
    #[arg(long, value_name = "FRACTION", default_value_t = Tolerance::default().allow, value_parser = parse_share)]
    allow: f64,
    /// Let a pixel pass if it is within the range of the other image's pixels this near
    #[arg(long, value_name = "PIXELS", default_value_t = 0)]
    slack: u32,
}

fn parse_transfer(text: &str) -> Result<Transfer> {
    let known = Transfer::ALL.iter().copied();
    let found = known.clone().find(|transfer| transfer.name() == text);
    found.ok_or_else(|| unknown("transfer", text, known.map(Transfer::name)))
}

fn parse_levels(text: &str) -> Result<f64, &'static str> {
    match text.parse() {
        Ok(levels) if (0.0..=255.0).contains(&levels) => Ok(levels),
        _ => Err("expected a number from 0 to 255, such as 2 or 0.25"),
    }
}

fn parse_share(text: &str) -> Result<f64, &'static str> {
    match text.parse() {
        Ok(share) if (0.0..=1.0).contains(&share) => Ok(share),
        _ => Err("expected a number from 0 to 1, such as 0.001"),
    }
}

impl Limits {
    pub fn tolerance(&self) -> Tolerance {
        Tolerance::new(0, self.allow)
            .with_levels(self.tolerance)
            .with_slack(self.slack)
    }
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    let a = StoredImage::open_in(&Files::on_disk(), &arguments.a)?;
    let b = StoredImage::open_in(&Files::on_disk(), &arguments.b)?;
    let tolerance = arguments.limits.tolerance();
    let both = format!("{} and {}", arguments.a.display(), arguments.b.display());
    let found = Difference::between_stored(&a, &b, tolerance, arguments.transfer)
        .map_err(|error| error.in_file(both))?;
    if let Some(output) = &arguments.output {
        refuse_to_replace_an_input(arguments, output)?;
        a.heat_map(&b, tolerance, arguments.transfer)?
            .save(output)?;
    }
    if !found.comparison.passed && (a.is_jpeg() || b.is_jpeg()) {
        terminal::note("JPEG changes pixels by itself; save as PNG, or raise --tolerance");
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
