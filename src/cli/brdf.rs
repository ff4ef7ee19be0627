//! `shadelab brdf`

use std::path::PathBuf;

use super::options::SceneOptions;
use super::{Status, output, terminal};
use crate::error::{Error, Result, bail};
use crate::figure::Theme;
use crate::files;
use crate::image::encode::{self, Effort};
use crate::inspect::brdf::{self, Brdf, Plot, Style, direction};
use crate::scene::material_key_for;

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
    plot: Option<Plot>,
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

fn parse_angles(text: &str) -> Result<[f64; 4], &'static str> {
    let angles = text.split(',').map(|angle| {
        angle
            .trim()
            .parse()
            .ok()
            .filter(|angle: &f64| angle.is_finite())
    });
    angles
        .collect::<Option<Vec<f64>>>()
        .and_then(|angles| angles.try_into().ok())
        .ok_or("expected four angles, such as 30,0,30,180")
}

#[derive(serde::Serialize)]
struct Value {
    f: [f32; 3],
}

impl std::fmt::Display for Value {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            out,
            "f = {} per steradian",
            crate::numbers::tuple(&self.f, 6)
        )
    }
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    match (
        arguments.eval,
        arguments.plot.zip(arguments.output.as_ref()),
        &arguments.inputs[..],
    ) {
        (Some([theta_i, phi_i, theta_o, phi_o]), _, [input]) => {
            let (pair, mut renderer) = (
                [direction(theta_i, phi_i), direction(theta_o, phi_o)],
                arguments.scene.renderer(),
            );
            let value = |scene: &crate::Scene| {
                Ok(Value {
                    f: Brdf::of(scene, "")?.eval(&[pair], &mut renderer)?[0].into(),
                })
            };
            arguments.scene.report(input, arguments.json, value)
        }
        (_, Some((plot, output)), _) => draw(arguments, plot, output),
        _ => bail!("--eval takes one input"),
    }
}

fn draw(arguments: &Arguments, plot: Plot, output: &std::path::Path) -> Result<Status> {
    let options = &arguments.scene;
    if !(0.0..90.0).contains(&arguments.incidence) {
        bail!("--incidence: expected an angle from 0 to below 90");
    }
    let scenes = arguments
        .inputs
        .iter()
        .map(|input| options.describe(Some(input)))
        .collect::<Result<Vec<_>>>()?;
    let mut brdfs = Vec::new();
    for scene in &scenes {
        for (variant, varied) in options.variants(scene, &options.axes()?)? {
            let name = if scenes.len() > 1 || material_key_for(&scene.input).is_some() {
                scene.name()
            } else {
                String::new()
            };
            brdfs.push(Brdf::of(&varied, format!("{name} {variant}").trim())?);
        }
        terminal::warnings(scene);
    }
    let first = &scenes[0];
    let style = Style {
        size: first
            .written("render.size")
            .map_or([960, 640], |_| first.settings().render.size),
        theme: first
            .written("render.background")
            .map_or(Theme::on([255; 4]), |_| Theme::of(first)),
        incidence: arguments.incidence,
        log: arguments.log,
    };
    let renderer = &mut options.renderer();
    let bytes = match files::extension(output).as_str() {
        "csv" => brdf::csv(&brdfs, plot, &style, renderer)?.into_bytes(),
        "png" | "" => encode::png(&brdf::draw(&brdfs, plot, &style, renderer)?, Effort::Small)?,
        _ => return Err(Error::new("a plot is written as .png or .csv").in_file(output)),
    };
    output::write(&first.cache.sources(), output, &bytes).map(|()| Status::Done)
}
