//! A tile's visibility buffer: the depth test, and which primitive is seen at each sample.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, mask32x8, u32x8};

use super::scan::{Corner, Grid, ScanConverter, Window};
use super::setup::Setup;
use super::triangle::{STRIP, Triangle};

/// The owner of a sample that shows the background.
pub const NOBODY: u32 = u32::MAX;

/// Eight neighbouring samples of one scanline.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Block {
    /// 1 at the near plane and 0 at the far one, so the greater is the nearer.
    depths: [f32; STRIP],
    /// The primitive that is seen, by its place in the tile's list.
    owners: [u32; STRIP],
}

/// The samples that one primitive has in eight neighbouring pixels of a row.
#[derive(Clone, Copy)]
pub struct Coverage {
    pub row: u32,
    pub first_column: u32,
    /// For each scanline through the row, a bit for each pixel.
    pub lines: [u8; 4],
}

/// The window is cut into *strips*, eight pixels wide.
pub struct Samples {
    pub window: Window,
    pub grid: Grid,
    /// The scanlines of the window.
    lines: Range<usize>,
    skips_depth_test: bool,
    /// Strip after strip, each from the top.
    blocks: Vec<Block>,
    /// The strips that may have been drawn in.
    used: Range<usize>,
}

impl Block {
    const CLEAR: Self = Self {
        depths: [0.0; STRIP],
        owners: [NOBODY; STRIP],
    };

    /// Gives `owner` the samples that `pass`, and says which those are.
    #[inline(always)]
    fn take<S: Simd>(&mut self, pass: mask32x8<S>, depths: f32x8<S>, owner: u32) -> u64 {
        let simd = depths.simd;
        let zero = f32x8::splat(simd, 0.0);
        // A plain select would become a masked store, which is very slow on AMD's processors.
        self.depths =
            (pass.select(depths, zero) + pass.select(zero, self.nearest(simd))).to_array();
        self.owners = pass
            .select(
                u32x8::splat(simd, owner),
                u32x8::load_array(simd, self.owners),
            )
            .to_array();
        pass.to_bitmask()
    }

    #[inline(always)]
    fn nearest<S: Simd>(&self, simd: S) -> f32x8<S> {
        f32x8::load_array(simd, self.depths)
    }

    #[inline(always)]
    fn owned_by<S: Simd>(&self, simd: S, owner: u32) -> u8 {
        u32x8::load_array(simd, self.owners)
            .simd_eq(owner)
            .to_bitmask() as u8
    }
}

impl Samples {
    pub fn new(setup: &Setup<'_>) -> Self {
        Self {
            window: Window {
                rows: 0..0,
                columns: 0..0,
            },
            grid: setup.grid,
            lines: 0..0,
            skips_depth_test: setup.frame.hooks.skips_depth_test,
            blocks: Vec::new(),
            used: 0..0,
        }
    }

    pub fn clear(&mut self) {
        if !self.used.is_empty() {
            self.blocks[self.used.start * self.lines.len()..self.used.end * self.lines.len()]
                .fill(Block::CLEAR);
        }
        let lines = self.grid.lines_of(&self.window.rows);
        self.lines = lines.start as usize..lines.end as usize;
        let strips = self.window.columns.len().div_ceil(STRIP);
        self.blocks.resize(strips * self.lines.len(), Block::CLEAR);
        // Empty, and so that the first strips to be used replace both ends.
        self.used = Range {
            start: strips,
            end: 0,
        };
    }

    /// The strips that reach into `columns`.
    #[inline(always)]
    fn strips(&self, columns: &Range<usize>) -> Range<usize> {
        let origin = self.window.columns.start;
        (columns.start - origin) / STRIP..(columns.end - origin).div_ceil(STRIP)
    }

    /// The same, for drawing in them.
    #[inline(always)]
    pub fn use_strips(&mut self, columns: &Range<usize>) -> Range<usize> {
        let strips = self.strips(columns);
        self.used = self.used.start.min(strips.start)..self.used.end.max(strips.end);
        strips
    }

    /// Outside these, nothing has been drawn.
    pub fn used_columns(&self) -> Range<usize> {
        let end = self
            .first_column(self.used.end)
            .min(self.window.columns.end);
        self.first_column(self.used.start).min(end)..end
    }

    #[inline(always)]
    fn first_column(&self, strip: usize) -> usize {
        self.window.columns.start + strip * STRIP
    }

    #[inline(always)]
    fn block_index(&self, strip: usize, line: usize) -> usize {
        strip * (self.lines.end - self.lines.start) + line - self.lines.start
    }

    /// A sample's block, and its lane there.
    #[inline(always)]
    fn place(&self, line: usize, column: usize) -> (usize, usize) {
        let within = column - self.window.columns.start;
        (self.block_index(within / STRIP, line), within % STRIP)
    }

    #[inline(always)]
    pub fn owner(&self, line: usize, column: usize) -> u32 {
        let (block, lane) = self.place(line, column);
        self.blocks[block].owners[lane]
    }

    #[inline(always)]
    pub fn depth(&self, line: usize, column: usize) -> f32 {
        let (block, lane) = self.place(line, column);
        self.blocks[block].depths[lane]
    }

    /// With no `depth`, what is drawn there later is not hidden.
    #[inline(always)]
    pub fn set(&mut self, line: usize, column: usize, owner: u32, depth: Option<f32>) {
        let (block, lane) = self.place(line, column);
        let block = &mut self.blocks[block];
        block.owners[lane] = owner;
        block.depths[lane] = depth.unwrap_or(block.depths[lane]);
    }

    /// A bit for each of a pixel's samples that `owner` has, from the top.
    #[inline(always)]
    pub fn owned_in_pixel(&self, owner: u32, row: usize, column: usize) -> u8 {
        let count = self.grid.lines_per_row();
        let (first, lane) = self.place(row * count, column);
        let blocks = self.blocks[first..first + count].iter().rev();
        blocks.fold(0, |bits, block| {
            bits << 1 | u8::from(block.owners[lane] == owner)
        })
    }

    /// At equal depth the first primitive stays.
    #[inline(always)]
    pub fn passes_depth_test(&self, line: usize, column: usize, depth: f32) -> bool {
        depth > self.depth(line, column) || self.skips_depth_test
    }

    /// Makes `owner` the owner of each sample at which the polygon is the nearest so far, and says
    /// whether there was any.
    #[inline(always)]
    pub fn test_depth<S: Simd>(
        &mut self,
        simd: S,
        polygon: &[Corner<f64>],
        converter: &mut ScanConverter<f64>,
        owner: u32,
    ) -> bool {
        let mut taken = 0;
        converter.scan(
            polygon,
            self.grid,
            &self.window.clone(),
            #[inline(always)]
            |span| {
                for strip in self.use_strips(&span.columns) {
                    let first = self.first_column(strip);
                    let columns = f32x8::from_fn(simd, |lane| lane as f32) + first as f32;
                    let is_inside = columns.simd_ge(span.columns.start as f32)
                        & columns.simd_lt(span.columns.end as f32);
                    let at_first = span.value_at(first);
                    let depths =
                        f32x8::from_fn(simd, |lane| (at_first + lane as f64 * span.step) as f32);
                    let index = self.block_index(strip, span.line);
                    let block = &mut self.blocks[index];
                    let is_nearer = depths.simd_gt(block.nearest(simd));
                    let pass =
                        is_inside & (is_nearer | mask32x8::splat(simd, self.skips_depth_test));
                    taken |= block.take(pass, depths, owner);
                }
            },
        );
        taken != 0
    }

    /// The same for a small triangle, always with a depth test.
    #[inline(always)]
    pub fn test_triangle<S: Simd>(&mut self, simd: S, triangle: &Triangle<S>, owner: u32) -> bool {
        let Range {
            start: top,
            end: bottom,
        } = triangle.lines;
        let mut taken = 0;
        for strip in self.use_strips(&triangle.columns) {
            let mut areas = triangle.first_areas(&self.grid, self.first_column(strip));
            let blocks = self.block_index(strip, top)..self.block_index(strip, bottom);
            for (block, line) in self.blocks[blocks].iter_mut().zip(top..) {
                let (is_inside, depths) = triangle.cover(areas);
                taken |= block.take(
                    is_inside & depths.simd_gt(block.nearest(simd)),
                    depths,
                    owner,
                );
                triangle.step_down(&mut areas, line);
            }
        }
        taken != 0
    }

    /// Lists where `owner` has any sample `within` a box. One sample stands for all four.
    #[inline(always)]
    pub fn list_coverage<S: Simd>(
        &self,
        simd: S,
        owner: u32,
        within: &Window,
        list: &mut Vec<Coverage>,
    ) {
        let count = self.grid.lines_per_row();
        for strip in self.strips(&within.columns) {
            let first_column = self.first_column(strip);
            let in_window = (self.window.columns.end - first_column).min(STRIP);
            let pixels_in_window = u32::from(u8::MAX >> (STRIP - in_window)) * 0x0101_0101;
            let blocks = self.block_index(strip, within.rows.start * count)
                ..self.block_index(strip, within.rows.end * count);
            let mut rest = &self.blocks[blocks];
            for row in within.rows.clone() {
                let lines = match rest {
                    [a, b, c, d, ..] if count == 4 => [
                        a.owned_by(simd, owner),
                        b.owned_by(simd, owner),
                        c.owned_by(simd, owner),
                        d.owned_by(simd, owner),
                    ],
                    _ => [rest[0].owned_by(simd, owner); 4],
                };
                rest = &rest[count..];
                let owned = u32::from_le_bytes(lines) & pixels_in_window;
                if owned != 0 {
                    list.push(Coverage {
                        row: row as u32,
                        first_column: first_column as u32,
                        lines: owned.to_le_bytes(),
                    });
                }
            }
        }
    }
}
