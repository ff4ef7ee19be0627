//! A tile's colour buffer: multisampling, blending and the background.

use std::ops::Range;

use glam::{UVec2, Vec4};

use super::environment;
use super::scan::Window;
use crate::frame::Frame;
use crate::lanes::{LANES, Simd};

/// How much of a pixel each set of its samples is.
const SHARES: [f32; 16] = {
    let mut shares = [0.0; 16];
    let mut samples: usize = 0;
    while samples < shares.len() {
        shares[samples] = samples.count_ones() as f32 / 4.0;
        samples += 1;
    }
    shares
};

/// Colours are multiplied by alpha. The background goes under them last, so they start clear.
pub struct Colors {
    /// The part of the tile that may show more than the plain background.
    window: Window,
    samples_per_pixel: usize,
    /// Blending needs a colour for each sample. Without it, a pixel only adds its samples up.
    keeps_samples: bool,
    /// Pixel after pixel.
    colors: Vec<Vec4>,
}

impl Colors {
    pub fn new(samples_per_pixel: usize) -> Self {
        Self {
            window: Window {
                rows: 0..0,
                columns: 0..0,
            },
            samples_per_pixel,
            keeps_samples: false,
            colors: Vec::new(),
        }
    }

    pub fn clear(&mut self, window: &Window, will_blend: bool) {
        self.window = window.clone();
        self.keeps_samples = will_blend && self.samples_per_pixel > 1;
        self.colors.clear();
        self.colors.resize(
            window.rows.len() * window.columns.len() * self.per_pixel(),
            Vec4::ZERO,
        );
    }

    #[inline(always)]
    fn per_pixel(&self) -> usize {
        if self.keeps_samples {
            self.samples_per_pixel
        } else {
            1
        }
    }

    /// A pixel's number, as [`Self::paint`] and [`Self::blend`] take it.
    #[inline(always)]
    pub fn pixel(&self, row: usize, column: usize) -> usize {
        let Window { rows, columns } = &self.window;
        (row - rows.start) * (columns.end - columns.start) + column - columns.start
    }

    /// For samples that are still clear. `samples` has a bit for each of four, or all four for one.
    #[inline(always)]
    pub fn paint(&mut self, pixel: usize, samples: u8, color: Vec4) {
        if self.keeps_samples {
            return self.blend(pixel, samples, color);
        }
        self.colors[pixel] += color * SHARES[usize::from(samples % 16)];
    }

    /// Lays `color` over what the samples have.
    #[inline(always)]
    pub fn blend(&mut self, pixel: usize, samples: u8, color: Vec4) {
        let count = self.per_pixel();
        for (sample, under) in self.colors[pixel * count..][..count].iter_mut().enumerate() {
            if samples >> sample & 1 == 1 {
                *under = color + *under * (1.0 - color.w);
            }
        }
    }

    /// The resolve: each pixel gets the mean of its samples, over the background, through `convert`.
    /// `pixels` are the tile's, and span its `columns`.
    #[inline(always)]
    pub fn resolve<S: Simd, T: Copy>(
        &mut self,
        simd: S,
        frame: &Frame,
        columns: &Range<usize>,
        pixels: &mut [T],
        convert: impl Fn(Vec4) -> T,
    ) {
        if self.keeps_samples {
            self.average_samples();
        }
        if frame.shows_environment() {
            self.lay_over_backdrop(simd, frame);
        }
        let background = frame.background();
        pixels.fill(convert(background));
        let width = self.window.columns.len().max(1);
        let left = self.window.columns.start - columns.start;
        for (pixels, colors) in pixels
            .chunks_mut(columns.len())
            .zip(self.colors.chunks(width))
        {
            for (pixel, &color) in pixels[left..].iter_mut().zip(colors) {
                if color.w != 0.0 {
                    *pixel = convert(color + background * (1.0 - color.w));
                }
            }
        }
    }

    fn average_samples(&mut self) {
        let count = self.colors.len() / 4;
        for pixel in 0..count {
            let samples = &self.colors[4 * pixel..][..4];
            self.colors[pixel] = ((samples[0] + samples[1]) + (samples[2] + samples[3])) / 4.0;
        }
        self.colors.truncate(count);
        self.keeps_samples = false;
    }

    #[inline(always)]
    fn lay_over_backdrop<S: Simd>(&mut self, simd: S, frame: &Frame) {
        let Window { rows, columns } = &self.window;
        for (colors, row) in self.colors.chunks_mut(columns.len()).zip(rows.clone()) {
            for (colors, column) in colors.chunks_mut(LANES).zip(columns.clone().step_by(LANES)) {
                if colors.iter().all(|color| color.w == 1.0) {
                    continue;
                }
                let backdrop =
                    environment::backdrop(simd, frame, UVec2::new(column as u32, row as u32));
                for (lane, color) in colors.iter_mut().enumerate() {
                    *color +=
                        frame.output.clamped(backdrop.lane(lane)).extend(1.0) * (1.0 - color.w);
                }
            }
        }
    }
}
