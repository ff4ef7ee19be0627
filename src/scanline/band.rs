//! Draws one band of rows. Opaque polygons are walked twice: first for depth alone, to learn which
//! is seen at each sample, and then to shade only what is seen.

use glam::{Vec2, Vec4};

use super::setup::{BAND_ROWS, Polygon, Setup};
use super::shading::{Shader, Varyings};
use super::walk::{Corner, Grid, Span, Walker, Window};
use crate::frame::Pass;

const NOBODY: u32 = u32::MAX;

/// The buffers hold one entry per sample, scanline after scanline.
pub struct Band<'a> {
    setup: &'a Setup<'a>,
    window: Window,
    depths: Vec<f32>,
    /// The polygon that is seen, by its place in the band's list.
    owners: Vec<u32>,
    /// Multiplied by alpha. NaN until the sample is shaded.
    colors: Vec<Vec4>,
    depth_outline: Vec<Corner<f64>>,
    depth_walker: Walker<f64>,
    outline: Vec<Corner<Varyings>>,
    walker: Walker<Varyings>,
}

impl<'a> Band<'a> {
    pub fn new(setup: &'a Setup<'a>) -> Self {
        Self {
            setup,
            window: Window {
                rows: 0..0,
                width: setup.frame.render.size[0] as usize,
            },
            depths: Vec::new(),
            owners: Vec::new(),
            colors: Vec::new(),
            depth_outline: Vec::new(),
            depth_walker: Walker::new(),
            outline: Vec::new(),
            walker: Walker::new(),
        }
    }

    pub fn draw(&mut self, band: usize, pixels: &mut [[u8; 4]]) {
        let (setup, frame) = (self.setup, self.setup.frame);
        let polygons = &setup.bands[band];
        let has_backdrop = frame.shows_probe();
        let background = frame
            .render
            .transfer
            .levels_of_premultiplied(frame.background());
        if polygons.is_empty() && !has_backdrop {
            self.owners.clear();
            return pixels.fill(background);
        }
        self.depths(band);
        self.colors.resize(self.owners.len(), Vec4::NAN);
        let mut is_seen = vec![false; polygons.len()];
        for (&owner, color) in self.owners.iter().zip(&mut self.colors) {
            *color = is_seen
                .get_mut(owner as usize)
                .map_or(frame.background(), |seen| {
                    *seen = true;
                    Vec4::NAN
                });
        }
        if has_backdrop {
            self.draw_backdrop();
        }
        for (&polygon, owner) in polygons.iter().zip(0..) {
            match setup.draw_of(polygon).pass {
                Pass::Opaque if is_seen[owner as usize] => self.shade_seen(polygon, owner),
                Pass::Opaque => {}
                Pass::Cutout | Pass::Blend => self.draw_translucent(polygon, owner),
            }
        }
        self.resolve(pixels, background);
    }

    /// Finds the nearest opaque polygon at each sample.
    pub fn depths(&mut self, band: usize) -> &[f32] {
        let Self {
            setup,
            window,
            depths,
            owners,
            ..
        } = self;
        window.rows =
            band * BAND_ROWS..((band + 1) * BAND_ROWS).min(setup.frame.render.size[1] as usize);
        let first_line = window.rows.start * setup.grid.lines_per_row();
        let count = window.rows.len() * setup.grid.lines_per_row() * window.width;
        depths.clear();
        depths.resize(count, 0.0);
        owners.clear();
        owners.resize(count, NOBODY);
        for (&polygon, owner) in setup.bands[band]
            .iter()
            .zip(0..)
            .take_while(|(p, _)| setup.draw_of(**p).pass == Pass::Opaque)
        {
            setup.depth_outline(polygon, &mut self.depth_outline);
            self.depth_walker
                .walk(&self.depth_outline, setup.grid, window, |span| {
                    let start = (span.line - first_line) * window.width;
                    span.along(span.columns.clone(), |column, &depth| {
                        if depth as f32 > depths[start + column] {
                            (depths[start + column], owners[start + column]) =
                                (depth as f32, owner);
                        }
                    });
                });
        }
        depths
    }

    /// After [`Self::draw`] with one sample a pixel: the polygon that was drawn last at a pixel.
    pub fn seen_at(&self, x: usize, y: usize) -> Option<Polygon> {
        let owner = self.owners.get(y % BAND_ROWS * self.window.width + x)?;
        self.setup.bands[y / BAND_ROWS]
            .get(*owner as usize)
            .copied()
    }

    /// Shades each pixel once: at its centre if the polygon has all of it, and otherwise at the
    /// first sample that the polygon has, as a GPU's centroid sampling does.
    fn shade_seen(&mut self, polygon: Polygon, owner: u32) {
        let Self {
            setup,
            window,
            owners,
            colors,
            outline,
            walker,
            ..
        } = self;
        let shader = Shader::new(setup, polygon, outline);
        let (per_row, width, top) = (setup.grid.lines_per_row(), window.width, window.rows.start);
        let samples = |row: usize, column: usize| {
            (0..per_row).map(move |line| ((row - top) * per_row + line) * width + column)
        };
        let shade = |span: &Span<'_, Varyings>,
                     row: usize,
                     columns: std::ops::Range<usize>,
                     colors: &mut [Vec4]| {
            let steps = shader.steps(span);
            span.along(columns, |column, varyings| {
                let color = shader.pixel(varyings, &steps).unwrap_or_default();
                samples(row, column)
                    .filter(|&sample| owners[sample] == owner)
                    .for_each(|sample| colors[sample] = color);
            });
        };
        walker.walk(outline, Grid::CENTRES, window, |span| {
            let mut rest = span.columns.clone();
            while let Some(run) = next_run(&mut rest, |column| {
                samples(span.line, column).all(|sample| owners[sample] == owner)
            }) {
                shade(span, span.line, run, colors);
            }
        });
        if per_row > 1 {
            walker.walk(outline, setup.grid, window, |span| {
                let (mut rest, start) = (span.columns.clone(), (span.line - top * per_row) * width);
                while let Some(run) = next_run(&mut rest, |x| {
                    owners[start + x] == owner && colors[start + x].w.is_nan()
                }) {
                    shade(span, span.line / per_row, run, colors);
                }
            });
        }
    }

    /// Whether these are seen depends on their alpha, so they are shaded as they come, sample by sample.
    fn draw_translucent(&mut self, polygon: Polygon, owner: u32) {
        let Self {
            setup,
            window,
            depths,
            owners,
            colors,
            outline,
            walker,
            ..
        } = self;
        let shader = Shader::new(setup, polygon, outline);
        let hides_what_follows = setup.draw_of(polygon).pass == Pass::Cutout;
        let first_line = window.rows.start * setup.grid.lines_per_row();
        walker.walk(outline, setup.grid, window, |span| {
            let (steps, start) = (shader.steps(span), (span.line - first_line) * window.width);
            span.along(span.columns.clone(), |column, varyings| {
                let (sample, depth) = (start + column, varyings.depth as f32);
                if let Some(color) = (depth > depths[sample])
                    .then(|| shader.pixel(varyings, &steps))
                    .flatten()
                {
                    colors[sample] = color + colors[sample] * (1.0 - color.w);
                    owners[sample] = if color.w > 0.0 { owner } else { owners[sample] };
                    depths[sample] = if hides_what_follows {
                        depth
                    } else {
                        depths[sample]
                    };
                }
            });
        });
    }

    fn draw_backdrop(&mut self) {
        let (frame, per_row, width) = (
            self.setup.frame,
            self.setup.grid.lines_per_row(),
            self.window.width,
        );
        let lines = self
            .owners
            .chunks(per_row * width)
            .zip(self.colors.chunks_mut(per_row * width));
        for ((owners, colors), row) in lines.zip(self.window.rows.clone()) {
            for column in 0..width {
                let mut open = (column..owners.len())
                    .step_by(width)
                    .filter(|&sample| owners[sample] == NOBODY)
                    .peekable();
                if open.peek().is_some() {
                    let color = super::light_probe::backdrop(
                        frame,
                        Vec2::new(column as f32, row as f32) + 0.5,
                    );
                    open.for_each(|sample| colors[sample] = color.min(glam::Vec3::ONE).extend(1.0));
                }
            }
        }
    }

    fn resolve(&self, pixels: &mut [[u8; 4]], background: [u8; 4]) {
        let (frame, per_row, width) = (
            self.setup.frame,
            self.setup.grid.lines_per_row(),
            self.window.width,
        );
        let mut last = (frame.background(), background);
        for (pixels, colors) in pixels
            .chunks_mut(width)
            .zip(self.colors.chunks(per_row * width))
        {
            for (column, pixel) in pixels.iter_mut().enumerate() {
                let color = match per_row {
                    1 => colors[column],
                    _ => {
                        ((colors[column] + colors[width + column])
                            + (colors[2 * width + column] + colors[3 * width + column]))
                            / 4.0
                    }
                };
                if color != last.0 {
                    last = (color, frame.render.transfer.levels_of_premultiplied(color));
                }
                *pixel = last.1;
            }
        }
    }
}

/// Takes the next unbroken run of wanted columns off the front of `rest`.
#[inline]
fn next_run(
    rest: &mut std::ops::Range<usize>,
    is_wanted: impl Fn(usize) -> bool,
) -> Option<std::ops::Range<usize>> {
    let start = rest.find(|&column| is_wanted(column))?;
    let end = rest.end;
    Some(start..rest.find(|&column| !is_wanted(column)).unwrap_or(end))
}
