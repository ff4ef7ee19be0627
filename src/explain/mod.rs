//! Why one pixel has its colour: what `shadelab probe` prints.
//!
//! Every number comes from the scanline engine's own functions, stopped at that pixel. Positions
//! and directions are in world space.

mod hit;
mod influences;
mod interpolation;
mod lit;
mod summary;
mod text;

use glam::{DVec3, UVec2, Vec3};
use serde::Serialize;

pub use hit::Hit;
pub use influences::Influence;
pub use interpolation::{Crossing, Scanline, Vertex};
pub use lit::{Highlight, LightTerms, Lit, Material, Terms};

use crate::error::{Result, bail};
use crate::figure::Figure;
use crate::frame::Frame;
use crate::keys::{Convention, Shading};
use crate::lanes;
use crate::scanline::binning::{BAND_ROWS, Bins};
use crate::scanline::scan::Window;
use crate::scanline::setup::{Primitive, Setup};
use crate::scanline::tile::Tile;
use crate::scanline::{self, environment};
use crate::scene::Scene;

/// The result of [`Scene::explain`]. It prints as a worked exercise, and serialises to the
/// command's JSON.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Explanation {
    /// The column and the row; in a figure, within the panel.
    pub pixel: [u32; 2],
    /// The label of the panel that `pixel` is counted in, if that is not the whole picture.
    #[serde(skip)]
    pub panel: Option<String>,
    /// The name of the shading.
    pub shading: &'static str,
    /// Nothing where the background shows.
    pub hit: Option<Hit>,
    /// At the pixel's sample, before transfer and clamping.
    pub color: [f32; 3],
    /// The name of the transfer.
    pub transfer: &'static str,
    /// `color` as 8-bit levels.
    pub levels: [u8; 3],
    /// The pixel in the image, after anti-aliasing and blending.
    pub rgba: [u8; 4],
    /// The conventions that differ from the default and change this pixel.
    pub conventions: Vec<Influence>,
    /// The mistakes that are switched on and change this pixel.
    pub mistakes: Vec<Influence>,
    /// The pixel's whole row in the image.
    #[serde(skip)]
    pub(crate) row: Vec<[u8; 4]>,
    #[serde(skip)]
    rules: Rules,
}

/// The settings that the text goes by.
#[derive(Debug, Clone)]
struct Rules {
    shading: Shading,
    convention: Convention,
    clamps_at_vertices: bool,
    /// Where the pixel was drawn, before a mistake flipped the picture.
    drawn_at: UVec2,
}

impl Scene {
    /// Explains the pixel at column `x` of row `y` of this scene's picture.
    ///
    /// ```
    /// let mut scene = shadelab::Scene::open("builtin:sphere")?;
    /// scene.set("size", "64x64")?;
    /// let explanation = scene.explain(32, 32)?;
    /// let hit = explanation.hit.expect("the sphere is in the middle");
    /// assert!(hit.lit[0].lights[0].n_dot_l > 0.0);
    /// # Ok::<(), shadelab::Error>(())
    /// ```
    pub fn explain(&self, x: u32, y: u32) -> Result<Explanation> {
        let figure = Figure::new(self, true)?;
        let Some((cell, within)) = figure.cell_at(UVec2::new(x, y)) else {
            let [width, height] = self.settings().render.size;
            let area = if figure.is_plain() {
                ""
            } else {
                "panels of the "
            };
            bail!("pixel {x},{y} is outside the {area}{width}x{height} image")
        };
        let cell = &figure.cells[cell];
        let mut explanation = explain(&cell.scene, within)?;
        explanation.panel = (within != UVec2::new(x, y)).then(|| cell.label.clone());
        Ok(explanation)
    }
}

/// For a scene that is one picture, with `pixel` inside it.
pub(crate) fn explain(scene: &Scene, pixel: UVec2) -> Result<Explanation> {
    let mut explanation = explain_frame(&scene.frame()?, pixel)?;
    let value_in = |other: &Scene| explain_frame(&other.frame()?, pixel);
    explanation.conventions = influences::of_conventions(scene, &explanation, value_in)?;
    explanation.mistakes = influences::of_mistakes(scene, &explanation, value_in)?;
    Ok(explanation)
}

fn explain_frame(frame: &Frame, pixel: UVec2) -> Result<Explanation> {
    scanline::require_support(frame)?;
    let drawn_at = frame.output.flipped(pixel, frame.render.size);
    let setup = Setup::new(frame, 1);
    let (mut row, primitive) = draw_row(&setup, drawn_at);
    if frame.samples() > 1 {
        (row, _) = draw_row(&Setup::new(frame, frame.samples()), drawn_at);
    }
    if frame.output.flips_columns {
        row.reverse();
    }
    let hit = primitive.and_then(|primitive| Hit::new(&setup, primitive, drawn_at));
    let color = hit
        .as_ref()
        .map_or_else(|| background(frame, drawn_at), |hit| hit.color);
    let [r, g, b, _] = frame.output.levels(frame.output.clamped(color).extend(1.0));
    Ok(Explanation {
        pixel: pixel.into(),
        panel: None,
        shading: frame.render.shading.name(),
        hit,
        color: color.into(),
        transfer: frame.render.transfer.name(),
        levels: [r, g, b],
        rgba: row[pixel.x as usize],
        conventions: Vec::new(),
        mistakes: Vec::new(),
        row,
        rules: Rules {
            shading: frame.render.shading,
            convention: frame.convention.clone(),
            clamps_at_vertices: frame.clamps_at_vertices(),
            drawn_at,
        },
    })
}

/// The pixel's row of the image, and the primitive that is seen at the pixel. The whole band is
/// drawn, as the engine draws it, so that the last digit is the same.
fn draw_row(setup: &Setup<'_>, pixel: UVec2) -> (Vec<[u8; 4]>, Option<Primitive>) {
    let [x, y] = pixel.to_array().map(|at| at as usize);
    let bins = Bins::new(setup);
    let Window { rows, columns } = bins.window(y / BAND_ROWS);
    let mut tile = Tile::new(setup);
    tile.move_to(bins.window(y / BAND_ROWS), bins.primitives(y / BAND_ROWS));
    let mut pixels = vec![[0; 4]; rows.len() * columns.len()];
    tile.resolve(&mut pixels, |color| setup.frame.output.levels(color));
    let seen = if tile.primitives.is_empty() {
        None
    } else {
        tile.seen_at(x, y)
    };
    let row = &pixels[(y - rows.start) * columns.len()..][..columns.len()];
    (row.to_vec(), seen)
}

fn background(frame: &Frame, pixel: UVec2) -> Vec3 {
    if frame.shows_environment() {
        environment::backdrop(lanes::baseline(), frame, pixel).lane(0)
    } else {
        DVec3::from_slice(&frame.render.background).as_vec3()
    }
}
