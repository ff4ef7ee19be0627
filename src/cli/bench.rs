//! `shadelab bench`

use std::collections::BTreeMap;
use std::fmt;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::Status;
use super::options::SceneOptions;
use crate::error::Result;
use crate::frame::Frame;
use crate::keys::{Engine, Polygons, Shading};
use crate::{Renderer, Scene, scanline};

/// Measure what a frame costs under each shading, waiting for each frame
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  shadelab bench model.obj\n  shadelab bench model.obj --engine scanline --samples 1 --json"
)]
pub struct Arguments {
    /// A mesh file, a scene file or builtin:NAME
    input: PathBuf,
    /// How many frames of each shading the median is taken from
    #[arg(long, value_name = "N", default_value_t = 11, value_parser = clap::value_parser!(u32).range(1..=100_000))]
    frames: u32,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    scene: SceneOptions,
}

type ByShading<T> = BTreeMap<&'static str, T>;

#[derive(Default, serde::Serialize)]
struct Costs {
    adapter: String,
    size: [u32; 2],
    samples: u32,
    triangles: usize,
    /// Reading the files and computing normals.
    load_ms: f64,
    upload_ms: ByShading<f64>,
    frame_ms: ByShading<f64>,
    /// By timestamp queries; empty where the adapter has none.
    device_ms: ByShading<f64>,
    /// Faces, vertices or covered pixels: how often the lighting has to be evaluated.
    lighting_evaluations: ByShading<usize>,
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    let mut renderer = arguments.scene.renderer();
    arguments
        .scene
        .report(&arguments.input, arguments.json, |scene| {
            measure(scene, arguments.frames, &mut renderer)
        })
}

fn milliseconds(duration: Duration) -> f64 {
    duration.as_micros() as f64 / 1000.0
}

fn median(mut times: Vec<Duration>) -> Option<f64> {
    times.sort_unstable();
    times.get(times.len() / 2).copied().map(milliseconds)
}

fn measure(scene: &Scene, count: u32, renderer: &mut Renderer) -> Result<Costs> {
    let start = Instant::now();
    let mut frame = scene.frame()?;
    let (size, samples, triangles) = (frame.render.size, frame.samples(), frame.triangle_count());
    let mut costs = Costs {
        load_ms: milliseconds(start.elapsed()),
        size,
        samples,
        triangles,
        ..Costs::default()
    };
    // Here `auto` means any adapter: the point is to measure it, not to finish soon.
    if frame.render.engine == Engine::Auto
        && frame.render.polygons == Polygons::Triangles
        && renderer.gpu().is_ok()
    {
        frame.render.engine = Engine::Gpu;
    }
    let mut gpu = renderer.gpu_for(&frame)?;
    costs.adapter = gpu.as_ref().map_or(
        format!("scanline engine, {} threads", rayon::current_num_threads()),
        |gpu| gpu.device.name(),
    );

    let shaded = |&shading: &Shading| Frame {
        render: crate::keys::Render {
            shading,
            ..frame.render.clone()
        },
        ..frame.clone()
    };
    let frames: Vec<Frame> = Shading::ALL.iter().map(shaded).collect();
    for frame in &frames {
        let upload = gpu
            .as_mut()
            .map_or(Ok(Duration::ZERO), |gpu| gpu.time_upload(frame))?;
        costs
            .upload_ms
            .insert(frame.render.shading.name(), milliseconds(upload));
        costs
            .lighting_evaluations
            .insert(frame.render.shading.name(), evaluations(frame));
    }
    // The shadings take turns, so that a busy machine slows them alike. The first round builds pipelines.
    let mut times = vec![Vec::new(); frames.len()];
    for (frame, number) in frames
        .iter()
        .zip(0..)
        .cycle()
        .take(frames.len() * (count as usize + 1))
    {
        let start = Instant::now();
        times[number].push(match &mut gpu {
            Some(gpu) => gpu.time_frame(frame)?,
            None => scanline::render(frame).map(|_| (start.elapsed(), None))?,
        });
    }
    for (name, times) in Shading::ALL
        .iter()
        .map(|shading| shading.name())
        .zip(&times)
    {
        costs
            .frame_ms
            .extend(median(times[1..].iter().map(|time| time.0).collect()).map(|ms| (name, ms)));
        costs.device_ms.extend(
            median(times[1..].iter().filter_map(|time| time.1).collect()).map(|ms| (name, ms)),
        );
    }
    Ok(costs)
}

fn evaluations(frame: &Frame) -> usize {
    let surfaces = frame.placed.iter().map(|placed| &placed.surface);
    match frame.render.shading {
        Shading::Flat | Shading::FlatVertex => surfaces.map(|surface| surface.faces.len()).sum(),
        Shading::Gouraud => surfaces.map(|surface| surface.positions.len()).sum(),
        Shading::Phong => scanline::depths(frame)
            .iter()
            .filter(|&&depth| depth > 0.0)
            .count(),
    }
}

impl fmt::Display for Costs {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            adapter,
            size: [width, height],
            samples,
            triangles,
            load_ms,
            ..
        } = self;
        writeln!(
            out,
            "{adapter}\n{triangles} triangles at {width}x{height}, samples = {samples}; loaded in {load_ms:.1} ms\n"
        )?;
        writeln!(
            out,
            "shading      upload ms   frame ms   by timestamps   lighting evaluations"
        )?;
        for (shading, per) in Shading::ALL
            .iter()
            .zip(["face", "vertex", "covered pixel", "face"])
        {
            let name = shading.name();
            let timed = self
                .device_ms
                .get(name)
                .map_or("-".into(), |ms| format!("{ms:.2}"));
            let (upload, frame, count) = (
                self.upload_ms[name],
                self.frame_ms[name],
                self.lighting_evaluations[name],
            );
            writeln!(
                out,
                "{name:11} {upload:10.2} {frame:10.2} {timed:>15} {count:>12}, one per {per}"
            )?;
        }
        Ok(())
    }
}
