//! Draws one window of the picture. Opaque primitives are scanned twice: first for depth alone, to
//! learn which is seen at each sample, and then to shade only what is seen.

use glam::{Vec2, Vec4};

use super::environment;
use super::samples::{NOBODY, Samples};
use super::scan::{Corner, Linear, ScanConverter, Window};
use super::setup::{Primitive, Setup};
use super::shading::{
    Dimmed, DimmedColor, Flat, Fragment, Gouraud, LitColor, Phong, PhongVaryings, Shaded, Shading,
    Side,
};
use crate::frame::Pass;
use crate::keys;

/// A window, the primitives that reach into it, and its buffers.
pub struct Tile<'a> {
    pub setup: &'a Setup<'a>,
    /// In the order of drawing.
    pub primitives: &'a [Primitive],
    pub samples: Samples,
    for_depth: Scratch<f64>,
    for_colors: Scratch<Fragment<LitColor>>,
    for_dimmed_colors: Scratch<Fragment<DimmedColor>>,
    for_normals: Scratch<Fragment<PhongVaryings>>,
}

/// What scanning a primitive needs, kept from one to the next to spare allocating it.
pub struct Scratch<V> {
    pub polygon: Vec<Corner<V>>,
    pub converter: ScanConverter<V>,
}

impl<V: Linear> Scratch<V> {
    pub fn new() -> Self {
        Self {
            polygon: Vec::new(),
            converter: ScanConverter::new(),
        }
    }
}

impl<'a> Tile<'a> {
    pub fn new(setup: &'a Setup<'a>) -> Self {
        Self {
            setup,
            primitives: &[],
            samples: Samples::new(setup),
            for_depth: Scratch::new(),
            for_colors: Scratch::new(),
            for_dimmed_colors: Scratch::new(),
            for_normals: Scratch::new(),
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
        self.samples.average(pixels, convert);
    }

    /// Gives every sample its colour, and its owner.
    pub fn draw(&mut self) {
        self.find_nearest();
        let is_seen = self
            .samples
            .start_shading(self.primitives.len(), self.setup.frame.background());
        if self.setup.frame.shows_environment() {
            self.draw_backdrop();
        }
        for (&primitive, owner) in self.primitives.iter().zip(0..) {
            if is_seen[owner as usize] || self.setup.draw_of(primitive).pass != Pass::Opaque {
                self.shade(primitive, owner);
            }
        }
    }

    /// The depth pass: finds the nearest opaque primitive at each sample, and returns the depths.
    pub fn find_nearest(&mut self) -> &[f32] {
        let Self {
            setup,
            samples,
            for_depth,
            ..
        } = self;
        samples.clear();
        for (&primitive, owner) in self.primitives.iter().zip(0..) {
            if setup.draw_of(primitive).pass != Pass::Opaque {
                break;
            }
            setup.depth_polygon(primitive, &mut for_depth.polygon);
            samples.test_depth(&for_depth.polygon, &mut for_depth.converter, owner);
        }
        &samples.depths
    }

    /// After [`Self::draw`]: the primitive that was drawn last at a pixel's first sample.
    pub fn seen_at(&self, x: usize, y: usize) -> Option<Primitive> {
        let owner = self.samples.owners[self.samples.of_pixel(y, x).next()?];
        self.primitives.get(owner as usize).copied()
    }

    fn shade(&mut self, primitive: Primitive, owner: u32) {
        let Self {
            setup,
            samples,
            for_colors,
            for_dimmed_colors,
            for_normals,
            ..
        } = self;
        let is_dimmed = setup.draw_of(primitive).material.maps.dim_ambient();
        match setup.frame.render.shading {
            keys::Shading::Flat | keys::Shading::FlatVertex if is_dimmed => {
                let face = setup.face(primitive);
                let flat = Dimmed::new(&Side::of(setup, primitive), |side| Flat::new(side, face));
                shade_with(flat, setup, primitive, owner, for_dimmed_colors, samples);
            }
            keys::Shading::Gouraud if is_dimmed => {
                let gouraud = Dimmed::new(&Side::of(setup, primitive), |_| Gouraud);
                shade_with(gouraud, setup, primitive, owner, for_dimmed_colors, samples);
            }
            keys::Shading::Flat | keys::Shading::FlatVertex => {
                let flat = Flat::new(&Side::of(setup, primitive), setup.face(primitive));
                shade_with(flat, setup, primitive, owner, for_colors, samples);
            }
            keys::Shading::Gouraud => {
                shade_with(Gouraud, setup, primitive, owner, for_colors, samples)
            }
            keys::Shading::Phong => {
                shade_with(Phong, setup, primitive, owner, for_normals, samples)
            }
        }
    }

    fn draw_backdrop(&mut self) {
        let frame = self.setup.frame;
        let samples = &mut self.samples;
        for row in samples.window.rows.clone() {
            for column in samples.window.columns.clone() {
                if samples
                    .of_pixel(row, column)
                    .any(|sample| samples.owners[sample] == NOBODY)
                {
                    let color =
                        environment::backdrop(frame, Vec2::new(column as f32, row as f32) + 0.5);
                    samples.paint(row, column, NOBODY, frame.output.clamped(color).extend(1.0));
                }
            }
        }
    }
}

fn shade_with<S: Shading>(
    shading: S,
    setup: &Setup<'_>,
    primitive: Primitive,
    owner: u32,
    Scratch { polygon, converter }: &mut Scratch<Fragment<S::Varyings>>,
    samples: &mut Samples,
) {
    let shaded = Shaded::new(shading, setup, primitive, polygon);
    match setup.draw_of(primitive).pass {
        Pass::Opaque => samples.shade_owned(&shaded, polygon, converter, owner),
        Pass::Cutout | Pass::Blend => samples.blend(&shaded, polygon, converter, owner),
    }
}
