//! Turns the primitives that are seen into fragments, and has those shaded sixteen at a time.

use glam::IVec2;

use super::colors::Colors;
use super::samples::{Coverage, Samples};
use super::scan::{Corner, Grid, Linear, SUBPIXELS, ScanConverter};
use super::shading::{Batch, Fragment, Shading, UvSteps};
use super::triangle::Plane;
use crate::frame::{Draw, Frame, Pass};
use crate::lanes::{LANES, Simd, vectorized};

type Polygon<T> = [Corner<Fragment<<T as Shading>::Varyings>>];
type Converter<T> = ScanConverter<Fragment<<T as Shading>::Varyings>>;

/// Paints primitives of one draw into a tile, under the shading `T`.
pub struct Painter<'a, T: Shading, S: Simd> {
    simd: S,
    pass: Pass,
    samples: &'a mut Samples,
    colors: &'a mut Colors,
    batch: Batch<'a, T::Varyings>,
    /// For each fragment of the batch, its pixel in `colors`, and a bit for each of its samples.
    pixels: [usize; LANES],
    covered: [u8; LANES],
    /// The same for fragments with alpha, which have had no depth pass.
    untested: [Untested; LANES],
}

/// One sample of a primitive with alpha.
#[derive(Clone, Copy, Default)]
struct Untested {
    line: usize,
    column: usize,
    owner: u32,
    depth: f32,
}

/// The samples of a pixel that is wholly covered.
const WHOLE: u8 = 0b1111;

impl<'a, T: Shading, S: Simd> Painter<'a, T, S> {
    pub fn new(
        simd: S,
        frame: &'a Frame,
        draw: &'a Draw,
        samples: &'a mut Samples,
        colors: &'a mut Colors,
    ) -> Self {
        Self {
            simd,
            pass: draw.pass,
            samples,
            colors,
            batch: Batch::new(frame, draw),
            pixels: [0; LANES],
            covered: [0; LANES],
            untested: Default::default(),
        }
    }

    /// Each pixel of an opaque primitive is shaded once: at its centre if the primitive has all of
    /// it, and otherwise at the first sample that it has, as a GPU's centroid sampling does.
    #[inline(always)]
    pub fn paint_triangle(
        &mut self,
        plane: &Plane<Fragment<T::Varyings>>,
        covered: &[Coverage],
        is_front: bool,
    ) {
        let steps = UvSteps::new(&plane.across, &plane.down);
        for &Coverage {
            row,
            first_column,
            lines: [a, b, c, d],
        } in covered
        {
            let first_pixel = self.colors.pixel(row as usize, first_column as usize);
            let corner = IVec2::new(first_column as i32, row as i32) * SUBPIXELS as i32;
            let whole = a & b & c & d;
            if whole != 0 {
                let at_first_centre = plane.at(corner + SUBPIXELS as i32 / 2);
                for lane in set_bits(whole) {
                    let fragment = at_first_centre.plus(&plane.across, f64::from(lane as f32));
                    self.add(&fragment, &steps, is_front, first_pixel + lane, WHOLE);
                }
            }
            for lane in set_bits((a | b | c | d) & !whole) {
                let samples = (a >> lane & 1)
                    | (b >> lane & 1) << 1
                    | (c >> lane & 1) << 2
                    | (d >> lane & 1) << 3;
                let line = samples.trailing_zeros() as usize;
                let grid = &self.samples.grid;
                let first_sample = IVec2::new(
                    grid.subpixel_of(lane, line) as i32,
                    grid.y_of(line as i64) as i32,
                );
                self.add(
                    &plane.at(corner + first_sample),
                    &steps,
                    is_front,
                    first_pixel + lane,
                    samples,
                );
            }
        }
    }

    /// The same for an opaque polygon of any size and shape, along the scan converter's spans.
    /// `last_painted` has, for each pixel of the tile, the owner that was last shaded there.
    #[inline(never)]
    pub fn paint_polygon(
        &mut self,
        polygon: &Polygon<T>,
        converter: &mut Converter<T>,
        owner: u32,
        is_front: bool,
        last_painted: &mut [u32],
    ) {
        let window = self.samples.window.clone();
        let of_samples = self.samples.grid;
        let all_samples: u8 = (1 << of_samples.lines_per_row()) - 1;
        let both = [of_samples.at_centres(), of_samples];
        let grids: &[Grid] = if of_samples.lines_per_row() > 1 {
            &both
        } else {
            &both[..1]
        };
        for &grid in grids {
            let lines = grid.lines_per_row();
            converter.scan(polygon, grid, &window, |span| {
                let row = span.line / lines;
                let needed = if lines == 1 {
                    all_samples
                } else {
                    1 << (span.line % lines)
                };
                let first = (row - window.rows.start) * window.columns.len() + span.columns.start
                    - window.columns.start;
                let steps = UvSteps::of_span(span);
                for (column, last) in span.columns.clone().zip(&mut last_painted[first..]) {
                    if *last == owner {
                        continue;
                    }
                    let owned = self.samples.owned_in_pixel(owner, row, column);
                    if owned & needed == needed {
                        *last = owner;
                        let samples = if owned == all_samples { WHOLE } else { owned };
                        self.add(
                            &span.value_at(column),
                            &steps,
                            is_front,
                            self.colors.pixel(row, column),
                            samples,
                        );
                    }
                }
            });
        }
    }

    /// Whether a primitive with alpha is seen depends on its colour, so it is shaded as it comes,
    /// sample by sample, and laid over what is there.
    #[inline(never)]
    pub fn blend_polygon(
        &mut self,
        polygon: &Polygon<T>,
        converter: &mut Converter<T>,
        owner: u32,
        is_front: bool,
    ) {
        let grid = self.samples.grid;
        let lines = grid.lines_per_row();
        converter.scan(polygon, grid, &self.samples.window.clone(), |span| {
            let steps = UvSteps::of_span(span);
            span.along(span.columns.clone(), |column, fragment| {
                let depth = fragment.depth as f32;
                if self.samples.passes_depth_test(span.line, column, depth) {
                    self.untested[self.batch.count] = Untested {
                        line: span.line,
                        column,
                        owner,
                        depth,
                    };
                    let pixel = self.colors.pixel(span.line / lines, column);
                    self.add(fragment, &steps, is_front, pixel, 1 << (span.line % lines));
                }
            });
        });
    }

    #[inline(always)]
    fn add(
        &mut self,
        fragment: &Fragment<T::Varyings>,
        steps: &UvSteps,
        is_front: bool,
        pixel: usize,
        samples: u8,
    ) {
        let lane = self.batch.push(fragment, steps, is_front);
        self.pixels[lane] = pixel;
        self.covered[lane] = samples;
        if self.batch.is_full() {
            self.flush();
        }
    }

    /// Shades the fragments that are waiting, and writes them in order.
    #[inline(never)]
    pub fn flush(&mut self) {
        if self.batch.count == 0 {
            return;
        }
        vectorized!(self.simd, {
            let outputs = self.batch.outputs::<T, S>(self.simd);
            for (lane, &color) in outputs.iter().enumerate().take(self.batch.count) {
                match self.pass {
                    Pass::Opaque => self
                        .colors
                        .paint(self.pixels[lane], self.covered[lane], color),
                    Pass::Cutout | Pass::Blend => self.blend(lane, color),
                }
            }
        });
        self.batch.clear();
    }

    #[inline(never)]
    fn blend(&mut self, lane: usize, color: glam::Vec4) {
        let Untested {
            line,
            column,
            owner,
            depth,
        } = self.untested[lane];
        // An earlier fragment of this batch may have hidden it since it was tested.
        if color.w > 0.0 && self.samples.passes_depth_test(line, column, depth) {
            self.colors
                .blend(self.pixels[lane], self.covered[lane], color);
            self.samples.set(
                line,
                column,
                owner,
                (self.pass == Pass::Cutout).then_some(depth),
            );
        }
    }
}

/// The places of the bits that are 1, from the lowest.
#[inline(always)]
fn set_bits(mut bits: u8) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (bits != 0).then_some(bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        place
    })
}
