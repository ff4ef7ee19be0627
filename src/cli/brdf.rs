//! `shadelab brdf`

use std::path::{Path, PathBuf};

use super::options::SceneOptions;
use super::{Status, output};
use crate::brdf::{self, Brdf, Plot, Style};
use crate::error::{Error, Result, bail};
use crate::figure::warn_of_missing_letters;
use crate::output::{Format, encode};
use crate::scene::material_key_for;
use crate::{Scene, files, vary};

/// Evaluate or plot the BRDF of an input's first material
#[derive(clap::Args)]
#[command(group(clap::ArgGroup::new("task").required(true)), after_help = "\
Examples:
  shadelab brdf builtin:sphere --reflectance ggx --eval 30,0,30,180
  shadelab brdf builtin:sphere --vary reflectance=phong,blinn,ggx --plot polar --incidence 60 -o polar.png
  shadelab brdf mine.wgsl paper_rgb.bsdf --plot albedo -o albedo.csv")]
pub struct Arguments {
    /// Mesh files, scene files, BRDF files (.wgsl, .bsdf, .binary) or builtin:NAME; a plot overlays them
    #[arg(value_name = "INPUT", required = true)]
    inputs: Vec<PathBuf>,
    /// Print f for the light at θi,φi and the eye at θo,φo, in degrees; the mirror direction is at φi + 180
    #[arg(long, value_name = "θi,φi,θo,φo", group = "task", allow_hyphen_values = true, value_parser = parse_angles)]
    eval: Option<[f64; 4]>,
    /// Print JSON
    #[arg(long, conflicts_with = "plot")]
    json: bool,
    /// Draw a plot
    #[arg(
        long,
        value_name = "KIND",
        group = "task",
        requires = "output",
        ignore_case = true
    )]
    plot: Option<PlotName>,
    /// A .png file; for polar and albedo also a .csv file
    #[arg(short, long, value_name = "OUT", conflicts_with = "eval")]
    output: Option<PathBuf>,
    /// The light's angle from the normal in polar and lobe
    #[arg(long, value_name = "DEGREES", default_value_t = 45.0)]
    incidence: f64,
    /// Use a logarithmic scale in polar and lobe
    #[arg(long)]
    log: bool,
    #[command(flatten)]
    scene: SceneOptions,
}

// `Plot`, as it is typed.
#[derive(Clone, Copy, clap::ValueEnum)]
enum PlotName {
    /// f in the plane of incidence
    Polar,
    /// f over the whole hemisphere, as a surface
    Lobe,
    /// f by the half angle θh and the difference angle θd
    Slice,
    /// The share of light reflected, by the angle of incidence
    Albedo,
}

impl PlotName {
    fn plot(self) -> Plot {
        match self {
            Self::Polar => Plot::Polar,
            Self::Lobe => Plot::Lobe,
            Self::Slice => Plot::Slice,
            Self::Albedo => Plot::Albedo,
        }
    }
}

fn parse_angles(text: &str) -> Result<[f64; 4], &'static str> {
    const EXPECTED: &str = "expected four angles, such as 30,0,30,180";
    let mut angles = Vec::new();
    for word in text.split(',') {
        match word.trim().parse::<f64>() {
            Ok(angle) if angle.is_finite() => angles.push(angle),
            _ => return Err(EXPECTED),
        }
    }
    angles.try_into().map_err(|_| EXPECTED)
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    if let (Some(name), Some(output)) = (arguments.plot, &arguments.output) {
        return draw(arguments, name.plot(), output);
    }
    let (Some(angles), [input]) = (arguments.eval, &arguments.inputs[..]) else {
        bail!("--eval takes one input")
    };
    let [theta_i, phi_i, theta_o, phi_o] = angles;
    let mut renderer = arguments.scene.renderer();
    let evaluate = |scene: &Scene| {
        Brdf::of(scene)?.evaluate([theta_i, phi_i], [theta_o, phi_o], &mut renderer)
    };
    arguments.scene.report(input, arguments.json, evaluate)
}

fn draw(arguments: &Arguments, plot: Plot, output: &Path) -> Result<Status> {
    let options = &arguments.scene;
    brdf::require_incidence(arguments.incidence).map_err(|error| error.at("--incidence"))?;
    let mut scenes = Vec::new();
    for input in &arguments.inputs {
        scenes.push(options.describe(Some(input))?);
    }
    let brdfs = labelled_brdfs(&scenes, options)?;
    if files::extension(output) != "csv" {
        let labels = brdfs.iter().map(|brdf| brdf.label.as_str());
        warn_of_missing_letters(&scenes[0], labels);
    }
    for scene in &scenes {
        options.warn(scene)?;
    }
    let style = Style {
        incidence: arguments.incidence,
        log: arguments.log,
        ..Style::of(&scenes[0])
    };
    let renderer = &mut options.renderer();
    let bytes = match files::extension(output).as_str() {
        "csv" => brdf::csv(&brdfs, plot, &style, renderer)?.into_bytes(),
        "png" | "" => encode(
            &brdf::draw(&brdfs, plot, &style, renderer)?,
            Format::SmallPng,
        )?,
        _ => return Err(Error::new("a plot is written as .png or .csv").in_file(output)),
    };
    output::write(&scenes[0].cache.sources(), output, &bytes)?;
    Ok(Status::Done)
}

/// One for each variant of each input, named by what tells it from the others.
fn labelled_brdfs(scenes: &[Scene], options: &SceneOptions) -> Result<Vec<Brdf>> {
    let axes = options.axes()?;
    let mut brdfs = Vec::new();
    for scene in scenes {
        let is_brdf_file = material_key_for(&scene.input).is_some();
        let name = if scenes.len() > 1 || is_brdf_file {
            scene.name()
        } else {
            String::new()
        };
        for variant in vary::variants(scene, &axes)? {
            let mut brdf = Brdf::of(&variant.scene)?;
            match format!("{name} {}", variant.label).trim() {
                "" => {}
                label => brdf.label = label.to_owned(),
            }
            brdfs.push(brdf);
        }
    }
    Ok(brdfs)
}
