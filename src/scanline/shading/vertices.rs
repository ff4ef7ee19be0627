//! Runs the vertex stage for many primitives, and about once for each vertex that they share.

use super::fragment::Fragment;
use super::side::Side;
use super::stages::Shading;
use crate::keys::Interpolation;
use crate::lanes::{self, LANES, Simd};
use crate::scanline::scan::{Corner, Linear};
use crate::scanline::setup::{Primitive, Projected, Setup};

/// What the vertex stage is run for: one side of a vertex, or under flat shading of a face.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Input {
    number: u32,
    is_front: bool,
}

/// The varyings at the corners of some primitives of one draw.
pub struct Vertices<V> {
    inputs: Vec<Input>,
    /// One for each input.
    varyings: Vec<V>,
    /// For each corner, primitive after primitive, its place among the inputs.
    places: Vec<u32>,
    /// Where each primitive's corners start in `places`.
    starts: Vec<u32>,
    /// A GPU's post-transform cache: by the low bits of its number, the place of the latest input.
    latest: Vec<u32>,
}

impl<V: Linear> Vertices<V> {
    pub fn new() -> Self {
        Self {
            inputs: Vec::new(),
            varyings: Vec::new(),
            places: Vec::new(),
            starts: Vec::new(),
            latest: Vec::new(),
        }
    }

    /// There is at least one primitive, and all are of one draw.
    #[inline(always)]
    pub fn shade<T: Shading<Varyings = V>, S: Simd>(
        &mut self,
        simd: S,
        setup: &Setup<'_>,
        primitives: &[Primitive],
    ) {
        self.list_inputs(setup, primitives, T::IS_PER_FACE);
        let draw = setup.draw_of(primitives[0]);
        self.varyings.clear();
        for inputs in self.inputs.chunks(LANES) {
            let mut numbers = [0; LANES];
            let mut backs = 0;
            for (lane, input) in inputs.iter().enumerate() {
                numbers[lane] = input.number;
                backs |= u16::from(!input.is_front) << lane;
            }
            let side = Side::new(simd, setup.frame, draw, inputs.len(), backs);
            self.varyings.extend(T::vertex_stage(&side, &numbers));
        }
    }

    fn list_inputs(&mut self, setup: &Setup<'_>, primitives: &[Primitive], is_per_face: bool) {
        self.inputs.clear();
        self.places.clear();
        self.starts.clear();
        // An entry that is left over from other primitives fails the comparison below.
        let size = (8 * primitives.len())
            .next_power_of_two()
            .max(self.latest.len());
        self.latest.resize(size, 0);
        for &primitive in primitives {
            self.starts.push(self.places.len() as u32);
            let face = is_per_face.then(|| setup.face(primitive) as u32);
            for &vertex in setup.vertices(primitive) {
                let input = Input {
                    number: face.unwrap_or(vertex),
                    is_front: primitive.is_front,
                };
                let place = &mut self.latest[input.number as usize & (size - 1)];
                if self.inputs.get(*place as usize) != Some(&input) {
                    *place = self.inputs.len() as u32;
                    self.inputs.push(input);
                }
                self.places.push(*place);
            }
        }
    }

    /// Fills `polygon` with the corners of the `nth` of the primitives that were shaded.
    #[inline(always)]
    pub fn polygon(
        &self,
        setup: &Setup<'_>,
        nth: usize,
        primitive: Primitive,
        polygon: &mut Vec<Corner<Fragment<V>>>,
    ) {
        let at_vertex =
            |corner: usize, vertex: u32| self.in_clip_space(setup, nth, primitive, corner, vertex);
        setup.polygon(primitive, polygon, at_vertex, on_screen);
    }

    /// The same for a triangle whose corners are `points`, with no clipping.
    #[inline(always)]
    pub fn triangle(
        &self,
        setup: &Setup<'_>,
        nth: usize,
        primitive: Primitive,
        points: &[Projected; 3],
    ) -> [Fragment<V>; 3] {
        let vertices = setup.vertices(primitive);
        [
            on_screen(
                self.in_clip_space(setup, nth, primitive, 0, vertices[0]),
                &points[0],
            ),
            on_screen(
                self.in_clip_space(setup, nth, primitive, 1, vertices[1]),
                &points[1],
            ),
            on_screen(
                self.in_clip_space(setup, nth, primitive, 2, vertices[2]),
                &points[2],
            ),
        ]
    }

    #[inline(always)]
    fn in_clip_space(
        &self,
        setup: &Setup<'_>,
        nth: usize,
        primitive: Primitive,
        corner: usize,
        vertex: u32,
    ) -> Fragment<V> {
        let draw = setup.draw_of(primitive);
        let place = self.places[self.starts[nth] as usize + corner];
        let values = Fragment {
            varyings: self.varyings[place as usize],
            uvs: draw.surface.uv_sets(vertex),
            weight: 1.0,
            depth: 0.0,
        };
        match setup.frame.render.interpolation {
            Interpolation::Perspective => values,
            // This cancels the division by w that follows.
            Interpolation::Screen => values.times(setup.to_clip(draw, vertex).w.into()),
        }
    }
}

#[inline(always)]
fn on_screen<V: Linear>(values: Fragment<V>, point: &Projected) -> Fragment<V> {
    Fragment {
        depth: point.depth.into(),
        ..values.times(point.inverse_w.into())
    }
}

/// The corners of one primitive by itself, after the vertex stage.
pub fn shaded_polygon<T: Shading>(
    setup: &Setup<'_>,
    primitive: Primitive,
) -> Vec<Corner<Fragment<T::Varyings>>> {
    let mut vertices = Vertices::new();
    vertices.shade::<T, _>(lanes::baseline(), setup, &[primitive]);
    let mut polygon = Vec::new();
    vertices.polygon(setup, 0, primitive, &mut polygon);
    polygon
}
