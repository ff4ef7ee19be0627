//! Lists, for each band of rows, the primitives that reach into it.

use std::ops::Range;

use glam::IVec2;
use rayon::prelude::*;

use super::scan::{Corner, Window};
use super::setup::{Primitive, Setup};
use crate::frame::Sides;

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
        let binned: Vec<_> = blocks(setup)
            .into_par_iter()
            .map(|(draw, numbers)| bin(setup, draw, numbers))
            .collect();
        let mut bands = vec![Vec::new(); size[1].div_ceil(BAND_ROWS)];
        for (band, primitive) in binned.into_iter().flatten() {
            bands[band as usize].push(primitive);
        }
        if setup.frame.hooks.skips_depth_test {
            bands
                .iter_mut()
                .for_each(|band| sort_as_in_files(setup, band));
        }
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

/// Every primitive of the frame in order, in runs: a draw, and some of its primitives.
fn blocks(setup: &Setup<'_>) -> Vec<(u32, Range<usize>)> {
    let mut blocks = Vec::new();
    for (draw, number) in setup.frame.draws.iter().zip(0..) {
        let faces = draw.faces.clone();
        let all = if setup.fills_whole_faces() {
            faces
        } else {
            draw.surface.faces.triangle_range(faces)
        };
        for first in all.clone().step_by(BLOCK) {
            blocks.push((number, first..(first + BLOCK).min(all.end)));
        }
    }
    blocks
}

/// Pairs each primitive with every band that it reaches, unless it is culled.
fn bin(setup: &Setup<'_>, draw_number: u32, numbers: Range<usize>) -> Vec<(u32, Primitive)> {
    let draw = &setup.frame.draws[draw_number as usize];
    let lines_per_band = (setup.grid.lines_per_row() * BAND_ROWS) as i64;
    let mut binned = Vec::new();
    let mut polygon = Vec::new();
    for number in numbers {
        let mut primitive = Primitive {
            draw: draw_number,
            number: number as u32,
            is_front: true,
        };
        setup.depth_polygon(primitive, &mut polygon);
        let Some(lines) = lines_with_samples(setup, &polygon) else {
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
            for band in lines.start / lines_per_band..=(lines.end - 1) / lines_per_band {
                binned.push((band as u32, primitive));
            }
        }
    }
    binned
}

/// The scanlines through the polygon's bounding box; nothing if the box slips between the samples.
#[inline]
fn lines_with_samples(setup: &Setup<'_>, polygon: &[Corner<f64>]) -> Option<Range<i64>> {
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
    lines.clone().take(4).any(holds_sample).then_some(lines)
}

/// The shoelace formula, in square subpixels.
#[inline]
fn twice_area(polygon: &[Corner<f64>]) -> i128 {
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
