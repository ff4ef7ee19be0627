//! Shades a run of primitives that have one draw, and so one material.

use std::ops::Range;

use super::colors::Colors;
use super::painter::Painter;
use super::samples::{Coverage, NOBODY, Samples};
use super::scan::{Corner, Linear, ScanConverter, Window};
use super::setup::{Primitive, Setup};
use super::shading::{Fragment, Shading, Vertices};
use super::triangle::Plane;
use crate::frame::Pass;
use crate::lanes::{Simd, vectorized};

/// A primitive that has alpha, or was the nearest somewhere when its depth was tested.
pub struct Candidate {
    /// Its place in the tile's list.
    pub owner: u32,
    /// Its box, if it is a small opaque triangle.
    pub small: Option<Window>,
}

/// Primitives of one draw that are about to be shaded.
#[derive(Default)]
pub struct Run {
    pub primitives: Vec<Primitive>,
    /// For each, its place in the tile's list and, for a small triangle, its part of `covered`.
    details: Vec<(u32, Option<Range<usize>>)>,
    covered: Vec<Coverage>,
    /// For [`Painter::paint_polygon`]. It is empty until a polygon needs it.
    pub last_painted: Vec<u32>,
}

/// What scanning a primitive needs, kept from one to the next to spare allocating it.
pub struct Scratch<V> {
    pub polygon: Vec<Corner<V>>,
    pub converter: ScanConverter<V>,
}

/// The same for a shading with the varyings `V`.
pub struct Workspace<V> {
    vertices: Vertices<V>,
    scratch: Scratch<Fragment<V>>,
}

impl<V: Linear> Scratch<V> {
    pub fn new() -> Self {
        Self {
            polygon: Vec::new(),
            converter: ScanConverter::new(),
        }
    }
}

impl<V: Linear> Workspace<V> {
    pub fn new() -> Self {
        Self {
            vertices: Vertices::new(),
            scratch: Scratch::new(),
        }
    }
}

impl Run {
    /// Takes the candidates that are still seen, now that all depths are known.
    #[inline(always)]
    pub fn list<S: Simd>(
        &mut self,
        simd: S,
        candidates: &[Candidate],
        primitives: &[Primitive],
        samples: &Samples,
    ) {
        self.primitives.clear();
        self.details.clear();
        self.covered.clear();
        for &Candidate { owner, ref small } in candidates {
            let mut part = None;
            if let Some(within) = small {
                let first = self.covered.len();
                samples.list_coverage(simd, owner, within, &mut self.covered);
                if self.covered.len() == first {
                    continue;
                }
                part = Some(first..self.covered.len());
            }
            self.primitives.push(primitives[owner as usize]);
            self.details.push((owner, part));
        }
    }

    /// The vertex stage for all of the primitives, and then each one's fragments.
    #[inline(never)]
    pub fn paint<T: Shading, S: Simd>(
        &mut self,
        simd: S,
        setup: &Setup<'_>,
        workspace: &mut Workspace<T::Varyings>,
        samples: &mut Samples,
        colors: &mut Colors,
    ) {
        let Workspace {
            vertices,
            scratch: Scratch { polygon, converter },
        } = workspace;
        let draw = setup.draw_of(self.primitives[0]);
        let pixel_count = samples.window.rows.len() * samples.window.columns.len();
        let mut painter = Painter::<T, S>::new(simd, setup.frame, draw, samples, colors);
        vectorized!(simd, {
            vertices.shade::<T, S>(simd, setup, &self.primitives);
            for (nth, (&primitive, (owner, part))) in
                self.primitives.iter().zip(&self.details).enumerate()
            {
                if let Some(part) = part
                    && let Some(corners) = setup.triangle(primitive)
                {
                    let plane = Plane::through(
                        &corners,
                        &vertices.triangle(setup, nth, primitive, &corners),
                    );
                    painter.paint_triangle(&plane, &self.covered[part.clone()], primitive.is_front);
                    continue;
                }
                vertices.polygon(setup, nth, primitive, polygon);
                if draw.pass == Pass::Opaque {
                    self.last_painted.resize(pixel_count, NOBODY);
                    painter.paint_polygon(
                        polygon,
                        converter,
                        *owner,
                        primitive.is_front,
                        &mut self.last_painted,
                    );
                } else {
                    painter.blend_polygon(polygon, converter, *owner, primitive.is_front);
                }
            }
        });
        painter.flush();
    }
}
