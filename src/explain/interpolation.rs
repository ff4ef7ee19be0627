//! How the values at a primitive's corners reach one pixel: down two edges, then along the span.

use glam::{UVec2, Vec3, Vec4};
use serde::Serialize;

use crate::frame::sample_offset;
use crate::lanes;
use crate::scanline::scan::{Corner, Edge, SUBPIXELS, ScanConverter, Window};
use crate::scanline::setup::{Primitive, Setup};
use crate::scanline::shading::{Batch, Fragment, Shading, UvSteps, shaded_polygon};

/// A corner of the primitive.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Vertex {
    /// A letter, by which the text calls it.
    pub label: String,
    /// Counted from 0, in the order of the file; nothing if clipping or subdivision made it.
    pub index: Option<u32>,
    /// Where it is.
    pub position: [f64; 3],
    /// In pixels, from the picture's top left corner.
    pub screen: [f64; 2],
    /// Its unit normal.
    pub normal: [f32; 3],
    /// What is interpolated: the colour, or under Phong shading the normal.
    pub value: [f32; 3],
    /// Its share of the pixel, by distances on the screen.
    pub screen_weight: f64,
    /// Its share of the pixel as it is used: corrected for perspective unless that is off.
    pub weight: f64,
}

/// The pixel's scanline, where it runs through the primitive.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Scanline {
    /// Where it enters.
    pub left: Crossing,
    /// Where it leaves.
    pub right: Crossing,
    /// How far the pixel is from the left crossing to the right one.
    pub share: f64,
    /// The interpolated value at the pixel.
    pub value: [f32; 3],
}

/// Where the scanline meets an edge.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Crossing {
    /// The edge's upper and lower end, as positions in the list of vertices.
    pub edge: [usize; 2],
    /// How far down the edge the scanline is.
    pub share: f64,
    /// In pixels.
    pub x: f64,
    /// The interpolated value there.
    pub value: [f32; 3],
}

/// One primitive drawn at one pixel, with every step kept.
pub struct Interpolated<'a, V> {
    pub vertices: Vec<Vertex>,
    pub scanline: Scanline,
    /// The pixel's fragment is its only one.
    pub batch: Batch<'a, V>,
    /// Before clamping, with its alpha.
    pub color: Vec4,
}

/// `shown` picks from the varyings the value that the explanation follows.
pub fn interpolate<'a, S: Shading>(
    setup: &Setup<'a>,
    primitive: Primitive,
    pixel: UVec2,
    shown: impl Fn(&S::Varyings) -> Vec3,
) -> Option<Interpolated<'a, S::Varyings>> {
    let [x, y] = pixel.to_array().map(|at| at as usize);
    let polygon = shaded_polygon::<S>(setup, primitive);
    let mut found = None;
    let window = Window {
        rows: y..y + 1,
        columns: x..x + 1,
    };
    ScanConverter::new().scan(&polygon, setup.grid, &window, |span| {
        span.along(x..x + 1, |_, &fragment| {
            found = Some(([*span.left, *span.right], fragment, UvSteps::of_span(span)));
        });
    });
    let (edges, fragment, steps) = found?;

    // The engine has moved the picture so that the sample is at the pixel's centre.
    let offset = sample_offset(&setup.frame.convention);
    let value_of = |fragment: &Fragment<S::Varyings>| shown(&fragment.varyings()).to_array();
    let crossing = |edge: &Edge<Fragment<S::Varyings>>| {
        let [top, bottom] = edge.corners.map(|corner| in_pixels(polygon[corner].y));
        Crossing {
            edge: edge.corners,
            share: (y as f64 + 0.5 - top) / (bottom - top),
            x: edge.x() + offset.x,
            value: value_of(&edge.value),
        }
    };
    let [left, right] = edges.each_ref().map(crossing);
    let width = right.x - left.x;
    let scanline = Scanline {
        share: if width > 0.0 {
            (x as f64 + 0.5 + offset.x - left.x) / width
        } else {
            0.0
        },
        left,
        right,
        value: value_of(&fragment),
    };
    let mut batch = Batch::new(setup.frame, setup.draw_of(primitive));
    batch.push(&fragment, &steps, primitive.is_front);
    Some(Interpolated {
        vertices: vertices(setup, primitive, &polygon, &scanline, value_of),
        scanline,
        color: batch.colors::<S, _>(lanes::baseline()).to_array()[0],
        batch,
    })
}

fn in_pixels(subpixels: i32) -> f64 {
    f64::from(subpixels) / SUBPIXELS as f64
}

pub fn label(corner: usize) -> String {
    ('A'..='Z')
        .nth(corner)
        .map_or_else(|| format!("V{corner}"), String::from)
}

fn vertices<V>(
    setup: &Setup<'_>,
    primitive: Primitive,
    polygon: &[Corner<Fragment<V>>],
    scanline: &Scanline,
    value_of: impl Fn(&Fragment<V>) -> [f32; 3],
) -> Vec<Vertex> {
    let frame = setup.frame;
    let draw = setup.draw_of(primitive);
    let placed = &frame.placed[draw.placed];
    let positions = at_corners(setup, primitive, |vertex| {
        draw.surface.positions[vertex as usize]
    });
    let normals = at_corners(setup, primitive, |vertex| {
        (frame.world_from_view * draw.normal_from_mesh * draw.surface.normals[vertex as usize])
            .normalize_or_zero()
    });
    let screen_weights = screen_weights(scanline, polygon.len());
    let corrected =
        |corner: usize| screen_weights[corner] * f64::from(polygon[corner].value.weight);
    let total: f64 = (0..polygon.len()).map(corrected).sum();
    let offset = sample_offset(&frame.convention);

    let mut vertices = Vec::new();
    for (number, corner) in polygon.iter().enumerate() {
        let index = if setup.is_clipped(primitive) {
            None
        } else {
            placed.file_vertex(setup.face(primitive), setup.vertices(primitive)[number])
        };
        vertices.push(Vertex {
            label: label(number),
            index,
            position: placed
                .world_from_mesh
                .transform_point3(positions[number].as_dvec3())
                .into(),
            screen: [
                in_pixels(corner.x) + offset.x,
                in_pixels(corner.y) + offset.y,
            ],
            normal: normals[number].into(),
            value: value_of(&corner.value),
            screen_weight: screen_weights[number],
            weight: corrected(number) / total,
        });
    }
    vertices
}

/// A value of the vertices at each corner, also at those that clipping makes.
fn at_corners(
    setup: &Setup<'_>,
    primitive: Primitive,
    at_vertex: impl Fn(u32) -> Vec3,
) -> Vec<Vec3> {
    let mut corners = Vec::new();
    setup.polygon(
        primitive,
        &mut corners,
        |_, vertex| at_vertex(vertex),
        |value, _| value,
    );
    corners.iter().map(|corner| corner.value).collect()
}

/// Each corner's share of the pixel; for a triangle, the barycentric coordinates on the screen.
fn screen_weights(scanline: &Scanline, corners: usize) -> Vec<f64> {
    let mut weights = vec![0.0; corners];
    for (crossing, share) in [
        (&scanline.left, 1.0 - scanline.share),
        (&scanline.right, scanline.share),
    ] {
        let [top, bottom] = crossing.edge;
        weights[top] += share * (1.0 - crossing.share);
        weights[bottom] += share * crossing.share;
    }
    weights
}
