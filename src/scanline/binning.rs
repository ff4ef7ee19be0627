//! Lists, for each band of rows, the primitives that reach into it.

use std::ops::Range;

use glam::IVec2;
use rayon::prelude::*;

use super::scan::{Corner, SUBPIXELS, Window};
use super::setup::{Primitive, Setup};
use crate::frame::{Pass, Sides, back_to_front};

pub const BAND_ROWS: usize = 16;
/// How many primitives one thread takes at a time, at least.
const LEAST_BLOCK: usize = 1 << 15;

/// For each band, its primitives in the order of drawing.
pub struct Bins {
    size: [usize; 2],
    bands: Vec<Vec<Primitive>>,
}

impl Bins {
    pub fn new(setup: &Setup<'_>) -> Self {
        let size = setup.frame.render.size.map(|side| side as usize);
        let bands_of =
            |window: Window| window.rows.start / BAND_ROWS..window.rows.end.div_ceil(BAND_ROWS);
        let bands = bin(setup, size[1].div_ceil(BAND_ROWS), bands_of);
        Self { size, bands }
    }

    pub fn primitives(&self, band: usize) -> &[Primitive] {
        &self.bands[band]
    }

    pub fn window(&self, band: usize) -> Window {
        let [width, height] = self.size;
        Window {
            rows: band * BAND_ROWS..((band + 1) * BAND_ROWS).min(height),
            columns: 0..width,
        }
    }
}

/// A list of primitives for each of `count` bins, in the order of drawing. Those that are culled are
/// in none. `choose` is given the pixels of a primitive's bounding box, and names its bins.
pub fn bin<I: Iterator<Item = usize>>(
    setup: &Setup<'_>,
    count: usize,
    choose: impl Fn(Window) -> I + Sync,
) -> Vec<Vec<Primitive>> {
    let bin_runs = |runs: Vec<(u32, Range<usize>)>| {
        let mut binner = Binner::new(setup, count);
        for (draw, numbers) in runs {
            for number in numbers {
                binner.add(draw, number as u32, &choose);
            }
        }
        binner.bins
    };
    let bin_sorted = |sorted: &[(u32, u32)]| {
        let mut binner = Binner::new(setup, count);
        for &(draw, number) in sorted {
            binner.add(draw, number, &choose);
        }
        binner.bins
    };
    // Each block has its own bins, so a large scene gets larger blocks, and not more.
    let block_length = LEAST_BLOCK.max(setup.frame.triangle_count() / 64);
    let mut of_blocks: Vec<_> = blocks(setup, block_length)
        .into_par_iter()
        .map(bin_runs)
        .collect();
    of_blocks.par_extend(blended(setup).par_chunks(block_length).map(bin_sorted));

    let mut bins = joined(of_blocks, count);
    if setup.frame.hooks.skips_depth_test {
        for bin in &mut bins {
            sort_as_in_files(setup, bin);
        }
    }
    bins
}

fn joined(mut of_blocks: Vec<Vec<Vec<Primitive>>>, count: usize) -> Vec<Vec<Primitive>> {
    if of_blocks.len() == 1 {
        return of_blocks.remove(0);
    }
    let join = |bin: usize| {
        let lists: Vec<&[Primitive]> = of_blocks.iter().map(|bins| &bins[bin][..]).collect();
        lists.concat()
    };
    (0..count).into_par_iter().map(join).collect()
}

/// Every primitive that does not blend, in order and in blocks. A block has runs: a draw, and some
/// of its primitives.
fn blocks(setup: &Setup<'_>, length: usize) -> Vec<Vec<(u32, Range<usize>)>> {
    let mut blocks = Vec::new();
    let mut block = Vec::new();
    let mut room = length;
    for (draw, number) in setup.frame.draws.iter().zip(0..) {
        let mut rest = setup.primitives_of(draw);
        while !rest.is_empty() && draw.pass != Pass::Blend {
            let taken = rest.len().min(room);
            block.push((number, rest.start..rest.start + taken));
            rest.start += taken;
            room -= taken;
            if room == 0 {
                blocks.push(std::mem::take(&mut block));
                room = length;
            }
        }
    }
    blocks.push(block);
    blocks
}

/// Every primitive that blends, from back to front: its draw, and its number.
fn blended(setup: &Setup<'_>) -> Vec<(u32, u32)> {
    let mut primitives = Vec::new();
    for blended in back_to_front(setup.frame) {
        if !setup.fills_whole_faces() {
            primitives.push((blended.draw, blended.triangle));
            continue;
        }
        // A whole face takes the place of its first triangle.
        let faces = &setup.frame.draws[blended.draw as usize].surface.faces;
        let face = faces.face_of_triangle(blended.triangle as usize);
        if faces.triangle_range(face..face + 1).start == blended.triangle as usize {
            primitives.push((blended.draw, face as u32));
        }
    }
    primitives
}

/// The bins of one block.
struct Binner<'a> {
    setup: &'a Setup<'a>,
    bins: Vec<Vec<Primitive>>,
    polygon: Vec<Corner<f64>>,
}

impl<'a> Binner<'a> {
    fn new(setup: &'a Setup<'a>, count: usize) -> Self {
        Self {
            setup,
            bins: vec![Vec::new(); count],
            polygon: Vec::new(),
        }
    }

    #[inline(always)]
    fn add<I: Iterator<Item = usize>>(
        &mut self,
        draw: u32,
        number: u32,
        choose: impl Fn(Window) -> I,
    ) {
        let primitive = Primitive {
            draw,
            number,
            is_front: true,
        };
        // Knowing that there are three corners, the compiler leaves the loops out.
        let seen = if let Some([a, b, c]) = self.setup.triangle(primitive) {
            unless_culled(
                self.setup,
                primitive,
                &[a.with(0.0), b.with(0.0), c.with(0.0)],
            )
        } else {
            self.setup.depth_polygon(primitive, &mut self.polygon);
            unless_culled(self.setup, primitive, &self.polygon)
        };
        if let Some((primitive, window)) = seen {
            for bin in choose(window) {
                self.bins[bin].push(primitive);
            }
        }
    }
}

/// The primitive with the side that is seen, and its bounding box.
#[inline(always)]
fn unless_culled(
    setup: &Setup<'_>,
    primitive: Primitive,
    polygon: &[Corner<f64>],
) -> Option<(Primitive, Window)> {
    let window = bounding_box(setup, polygon)?;
    let draw = setup.draw_of(primitive);
    // With y down, a polygon that is counter-clockwise to the viewer has a negative area.
    let area = twice_area(polygon);
    let is_front = (area < 0) != draw.mirrored;
    let other_side = if is_front { Sides::Back } else { Sides::Front };
    (area != 0 && draw.sides != other_side).then_some((
        Primitive {
            is_front,
            ..primitive
        },
        window,
    ))
}

/// The pixels of the polygon's bounding box; nothing if the box slips between the samples.
#[inline(always)]
fn bounding_box(setup: &Setup<'_>, polygon: &[Corner<f64>]) -> Option<Window> {
    let grid = &setup.grid;
    let [width, height] = setup.frame.render.size.map(i64::from);
    let mut min = IVec2::MAX;
    let mut max = IVec2::MIN;
    for corner in polygon {
        min = min.min(IVec2::new(corner.x, corner.y));
        max = max.max(IVec2::new(corner.x, corner.y));
    }
    let [left, top] = min.to_array().map(i64::from);
    let [right, bottom] = max
        .to_array()
        .map(|end| i64::from(end) + i64::from(grid.includes_all_edges));
    let line_count = height * grid.lines_per_row() as i64;
    let lines = grid.line_from(top).max(0)..grid.line_from(bottom).min(line_count);
    let holds_sample =
        |line: i64| grid.column_from(left, line).max(0) < grid.column_from(right, line).min(width);
    // The pattern of samples repeats after four scanlines.
    if !(lines.start..lines.end.min(lines.start + 4)).any(holds_sample) {
        return None;
    }
    let row = |line: i64| (line * grid.spacing()) as usize / SUBPIXELS as usize;
    let column = |x: i64| (x / SUBPIXELS).clamp(0, width - 1) as usize;
    Some(Window {
        rows: row(lines.start)..row(lines.end - 1) + 1,
        columns: column(left)..column(right) + 1,
    })
}

/// The shoelace formula, in square subpixels.
#[inline(always)]
pub fn twice_area(polygon: &[Corner<f64>]) -> i128 {
    let first = &polygon[0];
    let from_first = |corner: &Corner<f64>| [corner.x - first.x, corner.y - first.y].map(i64::from);
    let mut area = 0;
    for [from, to] in polygon[1..].array_windows() {
        let [from_x, from_y] = from_first(from);
        let [to_x, to_y] = from_first(to);
        area += i128::from(from_x * to_y - from_y * to_x);
    }
    area
}

/// Draws group a mesh's faces by material. With no depth test, their order in the file would show.
fn sort_as_in_files(setup: &Setup<'_>, primitives: &mut [Primitive]) {
    primitives.sort_by_cached_key(|&primitive| {
        let draw = setup.draw_of(primitive);
        let face = setup.frame.placed[draw.placed].file_face(setup.face(primitive));
        (draw.pass, draw.placed, face)
    });
}
