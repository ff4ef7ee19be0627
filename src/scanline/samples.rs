//! A tile's frame buffer: the depth test, multisampling and blending.

use std::ops::Range;

use glam::Vec4;

use super::scan::{Corner, Grid, ScanConverter, Span, Window};
use super::setup::Setup;
use super::shading::{Fragment, Shaded, Shading};
use crate::frame::Pass;

/// The owner of a sample that shows the background.
pub const NOBODY: u32 = u32::MAX;

/// Each buffer has one entry for each sample, scanline after scanline.
pub struct Samples {
    pub window: Window,
    grid: Grid,
    centres: Grid,
    skips_depth_test: bool,
    /// 1 at the near plane and 0 at the far one, so the greater is the nearer.
    pub depths: Vec<f32>,
    /// The primitive that is seen, by its place in the tile's list.
    pub owners: Vec<u32>,
    /// Multiplied by alpha. NaN until the sample is shaded.
    colors: Vec<Vec4>,
}

impl Samples {
    pub fn new(setup: &Setup<'_>) -> Self {
        Self {
            window: Window {
                rows: 0..0,
                columns: 0..0,
            },
            grid: setup.grid,
            centres: Grid::centres(setup.frame.convention.edges),
            skips_depth_test: setup.frame.hooks.skips_depth_test,
            depths: Vec::new(),
            owners: Vec::new(),
            colors: Vec::new(),
        }
    }

    pub fn clear(&mut self) {
        let count = self.window.rows.len() * self.grid.lines_per_row() * self.window.columns.len();
        self.depths.clear();
        self.depths.resize(count, 0.0);
        self.owners.clear();
        self.owners.resize(count, NOBODY);
    }

    /// Where a sample is in the buffers.
    #[inline]
    pub fn index(&self, line: usize, column: usize) -> usize {
        let Window { rows, columns } = &self.window;
        (line - rows.start * self.grid.lines_per_row()) * columns.len() + column - columns.start
    }

    /// Where a pixel's samples are in the buffers.
    #[inline]
    pub fn of_pixel(&self, row: usize, column: usize) -> impl Iterator<Item = usize> + use<> {
        let count = self.grid.lines_per_row();
        let first = self.index(row * count, column);
        let width = self.window.columns.len();
        (0..count).map(move |line| first + line * width)
    }

    /// At equal depth the first primitive stays.
    #[inline]
    fn passes_depth_test(&self, sample: usize, depth: f32) -> bool {
        depth > self.depths[sample] || self.skips_depth_test
    }

    /// Makes `owner` the owner of each sample at which the polygon is the nearest so far.
    #[inline]
    pub fn test_depth(
        &mut self,
        polygon: &[Corner<f64>],
        converter: &mut ScanConverter<f64>,
        owner: u32,
    ) {
        converter.scan(polygon, self.grid, &self.window.clone(), |span| {
            let mut sample = self.index(span.line, span.columns.start);
            span.along(span.columns.clone(), |_, &depth| {
                if self.passes_depth_test(sample, depth as f32) {
                    self.depths[sample] = depth as f32;
                    self.owners[sample] = owner;
                }
                sample += 1;
            });
        });
    }

    /// Paints the background, and says of each of `count` primitives whether it owns a sample.
    pub fn start_shading(&mut self, count: usize, background: Vec4) -> Vec<bool> {
        let mut is_seen = vec![false; count];
        self.colors.resize(self.owners.len(), Vec4::NAN);
        for (&owner, color) in self.owners.iter().zip(&mut self.colors) {
            if owner == NOBODY {
                *color = background;
            } else {
                *color = Vec4::NAN;
                is_seen[owner as usize] = true;
            }
        }
        is_seen
    }

    /// Colours those of a pixel's samples that `owner` has.
    #[inline]
    pub fn paint(&mut self, row: usize, column: usize, owner: u32, color: Vec4) {
        for sample in self.of_pixel(row, column) {
            if self.owners[sample] == owner {
                self.colors[sample] = color;
            }
        }
    }

    /// Shades each pixel of an opaque primitive once: at its centre if the primitive has all of
    /// it, and otherwise at the first sample that it has, as a GPU's centroid sampling does.
    #[inline]
    pub fn shade_owned<S: Shading>(
        &mut self,
        shaded: &Shaded<'_, S>,
        polygon: &[Corner<Fragment<S::Varyings>>],
        converter: &mut ScanConverter<Fragment<S::Varyings>>,
        owner: u32,
    ) {
        let window = self.window.clone();
        converter.scan(polygon, self.centres, &window, |span| {
            let mut rest = span.columns.clone();
            while let Some(run) = next_run(&mut rest, |column| {
                self.has_whole_pixel(owner, span.line, column)
            }) {
                self.shade_run(shaded, span, span.line, run, owner);
            }
        });
        let lines_per_row = self.grid.lines_per_row();
        if lines_per_row > 1 {
            converter.scan(polygon, self.grid, &window, |span| {
                let mut rest = span.columns.clone();
                while let Some(run) = next_run(&mut rest, |column| {
                    self.is_unshaded(owner, span.line, column)
                }) {
                    self.shade_run(shaded, span, span.line / lines_per_row, run, owner);
                }
            });
        }
    }

    #[inline]
    fn has_whole_pixel(&self, owner: u32, row: usize, column: usize) -> bool {
        self.of_pixel(row, column)
            .all(|sample| self.owners[sample] == owner)
    }

    #[inline]
    fn is_unshaded(&self, owner: u32, line: usize, column: usize) -> bool {
        let sample = self.index(line, column);
        self.owners[sample] == owner && self.colors[sample].w.is_nan()
    }

    fn shade_run<S: Shading>(
        &mut self,
        shaded: &Shaded<'_, S>,
        span: &Span<'_, Fragment<S::Varyings>>,
        row: usize,
        columns: Range<usize>,
        owner: u32,
    ) {
        let steps = shaded.uv_steps(span);
        span.along(columns, |column, fragment| {
            let color = shaded.output(fragment, &steps).unwrap_or_default();
            self.paint(row, column, owner, color);
        });
    }

    /// Whether a primitive with alpha is seen depends on its colour, so it is shaded as it comes,
    /// sample by sample, and laid over what is there.
    pub fn blend<S: Shading>(
        &mut self,
        shaded: &Shaded<'_, S>,
        polygon: &[Corner<Fragment<S::Varyings>>],
        converter: &mut ScanConverter<Fragment<S::Varyings>>,
        owner: u32,
    ) {
        let hides_what_follows = shaded.side.draw.pass == Pass::Cutout;
        converter.scan(polygon, self.grid, &self.window.clone(), |span| {
            let steps = shaded.uv_steps(span);
            span.along(span.columns.clone(), |column, fragment| {
                let sample = self.index(span.line, column);
                if !self.passes_depth_test(sample, fragment.depth as f32) {
                    return;
                }
                let Some(color) = shaded.output(fragment, &steps) else {
                    return;
                };
                let alpha = color.w;
                self.colors[sample] = color + self.colors[sample] * (1.0 - alpha);
                if alpha > 0.0 {
                    self.owners[sample] = owner;
                }
                if hides_what_follows {
                    self.depths[sample] = fragment.depth as f32;
                }
            });
        });
    }

    /// The resolve: each pixel gets the mean of its samples, through `convert`.
    pub fn average<T: Copy>(&self, pixels: &mut [T], convert: impl Fn(Vec4) -> T) {
        let width = self.window.columns.len();
        let lines_per_row = self.grid.lines_per_row();
        // Neighbours often have one colour, and converting it takes a while.
        let mut last_color = self.colors[0];
        let mut last_pixel = convert(last_color);
        for (pixels, colors) in pixels
            .chunks_mut(width)
            .zip(self.colors.chunks(lines_per_row * width))
        {
            for (column, pixel) in pixels.iter_mut().enumerate() {
                let on_line = |line: usize| colors[line * width + column];
                let color = match lines_per_row {
                    1 => on_line(0),
                    _ => ((on_line(0) + on_line(1)) + (on_line(2) + on_line(3))) / 4.0,
                };
                if color != last_color {
                    last_color = color;
                    last_pixel = convert(color);
                }
                *pixel = last_pixel;
            }
        }
    }
}

/// Takes the next unbroken run of wanted columns off the front of `rest`.
#[inline]
fn next_run(rest: &mut Range<usize>, is_wanted: impl Fn(usize) -> bool) -> Option<Range<usize>> {
    let start = rest.find(|&column| is_wanted(column))?;
    let end = rest.end;
    Some(start..rest.find(|&column| !is_wanted(column)).unwrap_or(end))
}
