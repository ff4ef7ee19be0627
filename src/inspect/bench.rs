//! What a frame costs under each shading, as `shadelab bench` measures it.

use std::collections::BTreeMap;
use std::fmt;
use std::time::{Duration, Instant};

use crate::error::{Result, bail};
use crate::frame::Frame;
use crate::gpu::{self, Gpu};
use crate::keys::{Engine, Shading};
use crate::renderer::Renderer;
use crate::scanline;
use crate::scene::Scene;

/// The most frames of one shading that are timed.
pub(crate) const MAX_FRAMES: u32 = 100_000;

/// The result of [`measure`]. It prints and serialises as the command does.
/// Times are in milliseconds, and each map's keys are the names of the shadings.
#[derive(Debug, Clone, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Costs {
    /// What rendered: a graphics adapter, or the scanline engine.
    pub adapter: String,
    /// The picture's width and height.
    pub size: [u32; 2],
    /// Samples in each pixel.
    pub samples: u32,
    /// How many triangles are drawn.
    pub triangles: usize,
    /// Reading the files and computing normals. [`Scene::open`] has done this already, so for its
    /// scenes only what a changed setting needs is counted.
    pub load_ms: f64,
    /// Handing the geometry to the adapter; 0 on the scanline engine.
    pub upload_ms: BTreeMap<String, f64>,
    /// The median frame, waiting for each to end.
    pub frame_ms: BTreeMap<String, f64>,
    /// The same by the adapter's own timestamps; empty where it has none.
    pub device_ms: BTreeMap<String, f64>,
    /// An estimate of how often the lighting is evaluated: the number of faces, vertices or covered
    /// pixels. It leaves out hidden fragments, extra samples and vertices that are lit twice.
    pub lighting_evaluations: BTreeMap<String, usize>,
}

/// The times of one shading's frames.
#[derive(Clone, Default)]
struct Times {
    by_clock: Vec<Duration>,
    by_timestamps: Vec<Duration>,
}

/// Renders `frames` frames under each shading, and takes the median.
pub fn measure(scene: &Scene, frames: u32, renderer: &mut Renderer) -> Result<Costs> {
    if !(1..=MAX_FRAMES).contains(&frames) {
        bail!("expected from 1 to {MAX_FRAMES} frames, found {frames}");
    }
    let start = Instant::now();
    let mut frame = scene.frame()?;
    let load_ms = milliseconds(start.elapsed());
    prefer_any_adapter(&mut frame, renderer);
    let mut gpu = pollster::block_on(renderer.gpu_for(&frame))?;
    let mut costs = Costs {
        adapter: adapter_name(gpu.as_deref()),
        size: frame.render.size,
        samples: frame.samples(),
        triangles: frame.triangle_count(),
        load_ms,
        upload_ms: BTreeMap::new(),
        frame_ms: BTreeMap::new(),
        device_ms: BTreeMap::new(),
        lighting_evaluations: BTreeMap::new(),
    };

    let shaded = under_each_shading(&frame);
    for frame in &shaded {
        let name = frame.render.shading.name();
        let upload = match &mut gpu {
            Some(gpu) => gpu.time_upload(frame)?,
            None => Duration::ZERO,
        };
        costs.upload_ms.insert(name.into(), milliseconds(upload));
        let estimate = estimate_evaluations(frame);
        costs.lighting_evaluations.insert(name.into(), estimate);
    }
    for (frame, times) in shaded.iter().zip(time_in_turns(&shaded, frames, gpu)?) {
        let name = frame.render.shading.name();
        if let Some(time) = median(times.by_clock) {
            costs.frame_ms.insert(name.into(), time);
        }
        if let Some(time) = median(times.by_timestamps) {
            costs.device_ms.insert(name.into(), time);
        }
    }
    Ok(costs)
}

/// Here `auto` means any adapter: the point is to measure it, not to finish soon.
fn prefer_any_adapter(frame: &mut Frame, renderer: &mut Renderer) {
    let is_free = frame.render.engine == Engine::Auto && gpu::require_support(frame).is_ok();
    if is_free && pollster::block_on(renderer.gpu()).is_ok() {
        frame.render.engine = Engine::Gpu;
    }
}

fn adapter_name(gpu: Option<&Gpu>) -> String {
    match gpu {
        Some(gpu) => gpu.device.name(),
        None => format!("scanline engine, {} threads", rayon::current_num_threads()),
    }
}

fn under_each_shading(frame: &Frame) -> Vec<Frame> {
    let mut frames = Vec::new();
    for &shading in Shading::ALL {
        let mut frame = frame.clone();
        frame.render.shading = shading;
        frames.push(frame);
    }
    frames
}

/// The frames take turns, so that a busy machine slows them alike.
fn time_in_turns(frames: &[Frame], rounds: u32, mut gpu: Option<&mut Gpu>) -> Result<Vec<Times>> {
    let mut all_times = vec![Times::default(); frames.len()];
    for round in 0..=rounds {
        for (frame, times) in frames.iter().zip(&mut all_times) {
            let (by_clock, by_timestamps) = match &mut gpu {
                Some(gpu) => gpu.time_frame(frame)?,
                None => (time_on_scanline_engine(frame)?, None),
            };
            // Round 0 builds pipelines, and does not count.
            if round > 0 {
                times.by_clock.push(by_clock);
                times.by_timestamps.extend(by_timestamps);
            }
        }
    }
    Ok(all_times)
}

fn time_on_scanline_engine(frame: &Frame) -> Result<Duration> {
    let start = Instant::now();
    let _picture = scanline::render(frame)?;
    Ok(start.elapsed())
}

fn milliseconds(duration: Duration) -> f64 {
    duration.as_micros() as f64 / 1000.0
}

/// In milliseconds.
fn median(mut times: Vec<Duration>) -> Option<f64> {
    times.sort_unstable();
    times.get(times.len() / 2).copied().map(milliseconds)
}

/// What the shading calls for in principle. The engines do not count what they really evaluate.
fn estimate_evaluations(frame: &Frame) -> usize {
    let surfaces = frame.placed.iter().map(|placed| &placed.surface);
    match frame.render.shading {
        Shading::Flat | Shading::FlatVertex => surfaces.map(|surface| surface.faces.len()).sum(),
        Shading::Gouraud => surfaces.map(|surface| surface.positions.len()).sum(),
        Shading::Phong => {
            let depths = scanline::depths(frame);
            depths.iter().filter(|&&depth| depth > 0.0).count()
        }
    }
}

/// What [`estimate_evaluations`] counts.
fn lit_thing(shading: Shading) -> &'static str {
    match shading {
        Shading::Flat | Shading::FlatVertex => "face",
        Shading::Gouraud => "vertex",
        Shading::Phong => "covered pixel",
    }
}

impl fmt::Display for Costs {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [width, height] = self.size;
        writeln!(out, "{}", self.adapter)?;
        writeln!(
            out,
            "{} triangles at {width}x{height}, samples = {}; loaded in {:.1} ms\n",
            self.triangles, self.samples, self.load_ms
        )?;
        writeln!(
            out,
            "shading      upload ms   frame ms   by timestamps   lighting evaluations (estimate)"
        )?;
        for &shading in Shading::ALL {
            let name = shading.name();
            let time = |times: &BTreeMap<String, f64>| match times.get(name) {
                Some(time) => format!("{time:.2}"),
                None => "-".into(),
            };
            let upload = time(&self.upload_ms);
            let frame = time(&self.frame_ms);
            let device = time(&self.device_ms);
            let count = self.lighting_evaluations.get(name).unwrap_or(&0);
            let per = lit_thing(shading);
            writeln!(
                out,
                "{name:11} {upload:>10} {frame:>10} {device:>15} {count:>12}, one per {per}"
            )?;
        }
        Ok(())
    }
}
