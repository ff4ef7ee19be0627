//! Lists, for each band of rows, the primitives that reach into it.

use std::ops::Range;

use glam::IVec2;
use rayon::prelude::*;

use super::scan::{Corner, SUBPIXELS, Window};
use super::setup::{Primitive, Setup};
use crate::frame::{Pass, Sides, back_to_front};

pub const BAND_ROWS: usize = 16;
/// How many primitives one thread takes at a time.
const BLOCK: usize = 1 << 15;

/// For each band, its primitives in the order of drawing.
pub struct Bins {
    size: [usize; 2],
    bands: Vec<Vec<Primitive>>,
}

impl Bins {
    pub fn new(setup: &Setup<'_>) -> Self {
        let size = setup.frame.render.size.map(|side| side as usize);
        let binned = bin(setup, |window, into_bin| {
            (window.rows.start / BAND_ROWS..window.rows.end.div_ceil(BAND_ROWS)).for_each(into_bin);
        });
        let bands = sorted_into(size[1].div_ceil(BAND_ROWS), binned, setup);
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

/// Primitives in the order of drawing, each with the number of a bin that it is in.
type Binned = Vec<Vec<(u32, Primitive)>>;

/// Puts each primitive that is not culled into bins. `choose` is given the pixels of its bounding
/// box, and names the bins.
pub fn bin(setup: &Setup<'_>, choose: impl Fn(&Window, &mut dyn FnMut(usize)) + Sync) -> Binned {
    let blocks = blocks(setup).into_par_iter();
    let bin_run = |(draw, numbers): (u32, Range<usize>)| {
        bin_block(setup, numbers.map(|number| (draw, number as u32)), &choose)
    };
    let mut binned: Binned = blocks.map(bin_run).collect();
    let bin_sorted = |block: &[(u32, u32)]| bin_block(setup, block.iter().copied(), &choose);
    binned.par_extend(blended(setup).par_chunks(BLOCK).map(bin_sorted));
    binned
}

/// A list of primitives for each of `count` bins.
pub fn sorted_into(count: usize, binned: Binned, setup: &Setup<'_>) -> Vec<Vec<Primitive>> {
    let mut bins = vec![Vec::new(); count];
    for (bin, primitive) in binned.into_iter().flatten() {
        bins[bin as usize].push(primitive);
    }
    if setup.frame.hooks.skips_depth_test {
        for bin in &mut bins {
            sort_as_in_files(setup, bin);
        }
    }
    bins
}

/// Every primitive that does not blend, in order and in runs: a draw, and some of its primitives.
fn blocks(setup: &Setup<'_>) -> Vec<(u32, Range<usize>)> {
    let mut blocks = Vec::new();
    for (draw, number) in setup.frame.draws.iter().zip(0..) {
        if draw.pass == Pass::Blend {
            break;
        }
        let all = setup.primitives_of(draw);
        for first in all.clone().step_by(BLOCK) {
            blocks.push((number, first..(first + BLOCK).min(all.end)));
        }
    }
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

/// Each of `primitives` is a draw and a number.
fn bin_block(
    setup: &Setup<'_>,
    primitives: impl Iterator<Item = (u32, u32)>,
    choose: impl Fn(&Window, &mut dyn FnMut(usize)),
) -> Vec<(u32, Primitive)> {
    let mut binned = Vec::new();
    let mut polygon = Vec::new();
    for (draw, number) in primitives {
        let mut primitive = Primitive {
            draw,
            number,
            is_front: true,
        };
        let draw = setup.draw_of(primitive);
        setup.depth_polygon(primitive, &mut polygon);
        let Some(window) = bounding_box(setup, &polygon) else {
            continue;
        };
        // With y down, a polygon that is counter-clockwise to the viewer has a negative area.
        let area = twice_area(&polygon);
        primitive.is_front = (area < 0) != draw.mirrored;
        let other_side = if primitive.is_front {
            Sides::Back
        } else {
            Sides::Front
        };
        if area != 0 && draw.sides != other_side {
            choose(&window, &mut |bin| binned.push((bin as u32, primitive)));
        }
    }
    binned
}

/// The pixels of the polygon's bounding box; nothing if the box slips between the samples.
#[inline]
fn bounding_box(setup: &Setup<'_>, polygon: &[Corner<f64>]) -> Option<Window> {
    let grid = setup.grid;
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
    if !lines.clone().take(4).any(holds_sample) {
        return None;
    }
    let row = |line: i64| (line * grid.spacing() / SUBPIXELS) as usize;
    let column = |x: i64| (x / SUBPIXELS).clamp(0, width - 1) as usize;
    Some(Window {
        rows: row(lines.start)..row(lines.end - 1) + 1,
        columns: column(left)..column(right) + 1,
    })
}

/// The shoelace formula, in square subpixels.
#[inline]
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
