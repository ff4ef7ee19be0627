//! Draws one window of the picture. Opaque primitives are drawn twice: first for depth alone, to
//! learn which is seen at each sample, and then to shade only what is seen.

use glam::Vec4;

use super::colors::Colors;
use super::run::{Candidate, Run, Scratch, Workspace};
use super::samples::Samples;
use super::scan::Window;
use super::setup::{Primitive, Setup};
use super::shading::{Dimmed, DimmedColor, Flat, Gouraud, LitColor, Phong, PhongVaryings};
use super::triangle::Triangle;
use crate::frame::Pass;
use crate::keys;
use crate::lanes::{Simd, with_simd};

/// How many primitives are shaded together: few enough that their vertices stay in the cache.
const RUN_LENGTH: usize = 512;

/// A window, the primitives that reach into it, and its buffers.
pub struct Tile<'a> {
    pub setup: &'a Setup<'a>,
    /// In the order of drawing.
    pub primitives: &'a [Primitive],
    pub samples: Samples,
    colors: Colors,
    /// The primitives that may be seen, in the same order.
    candidates: Vec<Candidate>,
    for_depth: Scratch<f64>,
    run: Run,
    for_colors: Workspace<LitColor>,
    for_dimmed_colors: Workspace<DimmedColor>,
    for_normals: Workspace<PhongVaryings>,
}

impl<'a> Tile<'a> {
    pub fn new(setup: &'a Setup<'a>) -> Self {
        Self {
            setup,
            primitives: &[],
            samples: Samples::new(setup),
            colors: Colors::new(setup.grid.lines_per_row()),
            candidates: Vec::new(),
            for_depth: Scratch::new(),
            run: Run::default(),
            for_colors: Workspace::new(),
            for_dimmed_colors: Workspace::new(),
            for_normals: Workspace::new(),
        }
    }

    pub fn move_to(&mut self, window: Window, primitives: &'a [Primitive]) {
        self.samples.window = window;
        self.primitives = primitives;
    }

    /// Draws the tile, and hands each pixel's colour through `convert` into `pixels`.
    pub fn resolve<T: Copy>(&mut self, pixels: &mut [T], convert: impl Fn(Vec4) -> T) {
        let frame = self.setup.frame;
        if self.primitives.is_empty() && !frame.shows_environment() {
            return pixels.fill(convert(frame.background()));
        }
        self.draw();
        with_simd!(self.setup.level, |simd| self.colors.resolve(
            simd,
            frame,
            &self.samples.window.columns,
            pixels,
            convert
        ));
    }

    /// Gives every sample its colour, and its owner.
    pub fn draw(&mut self) {
        self.find_nearest();
        let has_alpha = self
            .primitives
            .last()
            .is_some_and(|&last| self.setup.draw_of(last).pass != Pass::Opaque);
        let Window { rows, columns } = self.samples.window.clone();
        if has_alpha || self.setup.frame.shows_environment() {
            self.samples.use_strips(&columns);
        }
        self.colors.clear(
            &Window {
                rows,
                columns: self.samples.used_columns(),
            },
            has_alpha,
        );
        self.run.last_painted.clear();

        let candidates = std::mem::take(&mut self.candidates);
        let primitives = self.primitives;
        let draw_of = |candidate: &Candidate| primitives[candidate.owner as usize].draw;
        for of_one_draw in candidates.chunk_by(|a, b| draw_of(a) == draw_of(b)) {
            for some in of_one_draw.chunks(RUN_LENGTH) {
                with_simd!(self.setup.level, |simd| self.shade(simd, some));
            }
        }
        self.candidates = candidates;
    }

    /// The depth pass: finds the nearest opaque primitive at each sample.
    pub fn find_nearest(&mut self) {
        self.samples.clear();
        self.candidates.clear();
        with_simd!(self.setup.level, |simd| {
            for (&primitive, owner) in self.primitives.iter().zip(0..) {
                if let Some(candidate) = self.test_depth(simd, primitive, owner) {
                    self.candidates.push(candidate);
                }
            }
        });
    }

    #[inline(always)]
    fn test_depth<S: Simd>(
        &mut self,
        simd: S,
        primitive: Primitive,
        owner: u32,
    ) -> Option<Candidate> {
        let Self {
            setup,
            samples,
            for_depth,
            ..
        } = self;
        if setup.draw_of(primitive).pass != Pass::Opaque {
            return Some(Candidate { owner, small: None });
        }
        if !setup.frame.hooks.skips_depth_test
            && let Some(corners) = setup.triangle(primitive)
            && let Some(triangle) = Triangle::new(simd, corners, &setup.grid, &samples.window)
        {
            let is_seen = samples.test_triangle(simd, &triangle, owner);
            let small = Some(Window {
                rows: setup.grid.rows_of(&triangle.lines),
                columns: triangle.columns,
            });
            return is_seen.then_some(Candidate { owner, small });
        }
        setup.depth_polygon(primitive, &mut for_depth.polygon);
        let is_seen = samples.test_depth(simd, &for_depth.polygon, &mut for_depth.converter, owner);
        is_seen.then_some(Candidate { owner, small: None })
    }

    /// After [`Self::draw`]: the primitive that was drawn last at a pixel's first sample.
    pub fn seen_at(&self, x: usize, y: usize) -> Option<Primitive> {
        let owner = self.samples.owner(y * self.setup.grid.lines_per_row(), x);
        self.primitives.get(owner as usize).copied()
    }

    /// For candidates of one draw.
    #[inline(always)]
    fn shade<S: Simd>(&mut self, simd: S, candidates: &[Candidate]) {
        let Self {
            setup,
            samples,
            colors,
            run,
            ..
        } = self;
        run.list(simd, candidates, self.primitives, samples);
        let Some(&first) = run.primitives.first() else {
            return;
        };
        let is_dimmed = setup.draw_of(first).material.maps.dim_ambient();
        match setup.frame.render.shading {
            keys::Shading::Flat | keys::Shading::FlatVertex if is_dimmed => run
                .paint::<Dimmed<Flat>, S>(
                    simd,
                    setup,
                    &mut self.for_dimmed_colors,
                    samples,
                    colors,
                ),
            keys::Shading::Gouraud if is_dimmed => run.paint::<Dimmed<Gouraud>, S>(
                simd,
                setup,
                &mut self.for_dimmed_colors,
                samples,
                colors,
            ),
            keys::Shading::Flat | keys::Shading::FlatVertex => {
                run.paint::<Flat, S>(simd, setup, &mut self.for_colors, samples, colors)
            }
            keys::Shading::Gouraud => {
                run.paint::<Gouraud, S>(simd, setup, &mut self.for_colors, samples, colors)
            }
            keys::Shading::Phong => {
                run.paint::<Phong, S>(simd, setup, &mut self.for_normals, samples, colors)
            }
        }
    }
}
