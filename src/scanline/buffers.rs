//! What a frame has at each pixel besides its colour: depth, normal, position or face.

use glam::{DVec2, UVec2, Vec3};

use super::for_each_band;
use super::scan::ScanConverter;
use super::setup::{Primitive, Setup};
use super::shading::{Batch, Phong, PhongVaryings, UvSteps, shaded_polygon};
use super::tile::Tile;
use crate::error::{Result, bail};
use crate::frame::{Frame, Pass};
use crate::image::FloatImage;
use crate::keys::{Interpolation, Shading};
use crate::lanes::{self, LANES};

/// A quantity that [`Scene::buffer`](crate::Scene::buffer) gives for each pixel. Each is 0 where
/// nothing is drawn.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Buffer {
    /// The distance along the view, in the scene's units. One channel.
    Depth,
    /// The unit normal as it is lit, in world space. Three channels.
    Normal,
    /// In world space. Three channels.
    Position,
    /// The face, counted from 1 within its object's mesh, in the order of the file. One channel.
    Face,
}

/// Beyond this, f32 skips whole numbers.
const LARGEST_EXACT: usize = 1 << 24;

pub fn render(frame: &Frame, buffer: Buffer) -> Result<FloatImage> {
    let is_opaque = frame.draws.iter().all(|draw| draw.pass == Pass::Opaque);
    if buffer == Buffer::Depth && is_opaque && !frame.hooks.skips_depth_test {
        return from_depth_pass(frame);
    }
    from_varyings(frame, buffer)
}

/// [`Buffer::Depth`] with nothing shaded: the depth test's own values, with the projection undone.
fn from_depth_pass(frame: &Frame) -> Result<FloatImage> {
    let [width, height] = frame.render.size;
    let view_from_clip = frame.precise_clip_from_view.inverse();
    let ndc_per_pixel = DVec2::new(2.0, -2.0) / UVec2::new(width, height).as_dvec2();
    let distance = |row: usize, column: usize, depth: f32| {
        let pixel = DVec2::new(column as f64, row as f64) + 0.5;
        let ndc = DVec2::new(-1.0, 1.0) + pixel * ndc_per_pixel;
        let in_view = view_from_clip * ndc.extend(depth.into()).extend(1.0);
        (-in_view.z / in_view.w * frame.camera.unit) as f32
    };
    let mut distances = vec![0.0; width as usize * height as usize];
    for_each_band(&Setup::new(frame, 1), &mut distances, |tile, band| {
        tile.find_nearest();
        let Tile {
            samples,
            primitives,
            ..
        } = &*tile;
        for (row, distances) in samples
            .window
            .rows
            .clone()
            .zip(band.chunks_mut(width as usize))
        {
            for column in samples.used_columns() {
                if (samples.owner(row, column) as usize) < primitives.len() {
                    distances[column] = distance(row, column, samples.depth(row, column));
                }
            }
        }
    });
    frame.output.flip(&mut distances, width);
    FloatImage::new(width, height, 1, distances)
}

/// Any buffer, from what Phong shading would interpolate.
fn from_varyings(frame: &Frame, buffer: Buffer) -> Result<FloatImage> {
    let mut frame = frame.clone();
    frame.lights.clear();
    frame.environment = None;
    if buffer == Buffer::Depth {
        // However varyings are interpolated, a surface is as deep as it is.
        frame.render.interpolation = Interpolation::Perspective;
    }
    let first_faces = first_faces(&frame);
    let [width, height] = frame.render.size;
    let mut pixels = vec![Vec3::ZERO; width as usize * height as usize];
    for_each_band(&Setup::new(&frame, 1), &mut pixels, |tile, pixels| {
        let setup = tile.setup;
        for_each_seen(tile, |primitive, pixel, point| {
            pixels[pixel] = match buffer {
                Buffer::Depth => {
                    Vec3::splat((f64::from(-point.position.z) * frame.camera.unit) as f32)
                }
                Buffer::Normal => frame.world_from_view * point.n,
                Buffer::Position => frame.camera.position_in_world(point.position).as_vec3(),
                Buffer::Face => {
                    let placed = setup.draw_of(primitive).placed;
                    let face = frame.placed[placed].file_face(setup.face(primitive));
                    Vec3::splat((first_faces[placed] + face) as f32)
                }
            };
        });
    });
    if buffer == Buffer::Face && pixels.iter().any(|face| face.x >= LARGEST_EXACT as f32) {
        bail!(
            "a buffer of floats holds face numbers below {LARGEST_EXACT}, and this mesh has more"
        );
    }
    frame.output.flip(&mut pixels, width);
    match buffer {
        Buffer::Normal | Buffer::Position => {
            FloatImage::new(width, height, 3, bytemuck::cast_vec(pixels))
        }
        Buffer::Depth | Buffer::Face => FloatImage::new(
            width,
            height,
            1,
            pixels.iter().map(|value| value.x).collect(),
        ),
    }
}

/// The number of each placed mesh's first face. A model's meshes are counted through, one after another.
fn first_faces(frame: &Frame) -> Vec<usize> {
    let faces_before = |placed: &crate::frame::Placed| -> usize {
        placed.model.meshes[..placed.mesh]
            .iter()
            .map(|mesh| mesh.faces.len())
            .sum()
    };
    frame
        .placed
        .iter()
        .map(|placed| 1 + faces_before(placed))
        .collect()
}

/// A point of a surface, in view space.
struct Point {
    position: Vec3,
    /// As it is lit.
    n: Vec3,
}

/// Calls `visit` with the primitive that is seen at each covered pixel of the tile, the pixel's
/// place in the tile, and the point of the surface there.
fn for_each_seen(tile: &mut Tile<'_>, mut visit: impl FnMut(Primitive, usize, Point)) {
    tile.draw();
    let Tile { setup, samples, .. } = &*tile;
    let window = &samples.window;
    let mut is_seen = vec![false; tile.primitives.len()];
    for row in window.rows.clone() {
        for column in samples.used_columns() {
            if let Some(is_seen) = is_seen.get_mut(samples.owner(row, column) as usize) {
                *is_seen = true;
            }
        }
    }
    let mut converter = ScanConverter::new();
    let mut fragments = Vec::new();
    for (owner, &primitive) in tile
        .primitives
        .iter()
        .enumerate()
        .filter(|&(owner, _)| is_seen[owner])
    {
        fragments.clear();
        converter.scan(
            &shaded_polygon::<Phong>(setup, primitive),
            setup.grid,
            window,
            |span| {
                let steps = UvSteps::of_span(span);
                span.along(span.columns.clone(), |column, &fragment| {
                    if samples.owner(span.line, column) == owner as u32 {
                        let pixel = (span.line - window.rows.start) * window.columns.len() + column;
                        fragments.push((pixel, fragment, steps));
                    }
                });
            },
        );
        for some in fragments.chunks(LANES) {
            let mut batch = Batch::new(setup.frame, setup.draw_of(primitive));
            for (_, fragment, steps) in some {
                batch.push(fragment, steps, primitive.is_front);
            }
            for ((pixel, ..), point) in some.iter().zip(points_of(&batch, setup.face(primitive))) {
                visit(primitive, *pixel, point);
            }
        }
    }
}

/// Under flat shading a face has one normal, and only under Phong shading does a normal map act.
fn points_of(batch: &Batch<'_, PhongVaryings>, face: usize) -> [Point; LANES] {
    let simd = lanes::baseline();
    let footprints = batch.footprints();
    let mut side = batch.side(simd);
    side.footprints = &footprints;
    let varyings = batch.varyings(simd);
    let position = varyings.vector(|at| at.position);
    let lit = match side.frame.render.shading {
        Shading::Flat | Shading::FlatVertex => side.face_points(&[face as u32; LANES]),
        Shading::Gouraud => side.points(position, varyings.vector(|at| at.normal).unit()),
        Shading::Phong => Phong::points(&side, varyings),
    };
    std::array::from_fn(|lane| Point {
        position: position.lane(lane),
        n: lit.n.lane(lane),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scanline::tests::torus;

    #[test]
    fn the_depth_pass_gives_the_depth_of_the_interpolated_position() {
        let sheared = "[[1,0.2,0,0],[0,1,0,0],[0.3,0.1,1.5,-6],[0,0,0,1]]";
        let variants: [&[(&str, &str)]; 5] = [
            &[("mistake.upside_down", "true"), ("interpolation", "screen")],
            &[("camera.projection", "orthographic"), ("polygons", "whole")],
            &[("camera.eye", "0.9,0.5,0.5"), ("camera.target", "0,0,-1")],
            &[("camera.matrix", sheared), ("viewport", "size-1")],
            &[
                ("snap", "floor"),
                ("camera.eye", "0,3,4"),
                ("camera.far", "5"),
            ],
        ];
        for settings in variants {
            let frame = torus("93x61", settings);
            let quick = from_depth_pass(&frame).unwrap();
            let expected = from_varyings(&frame, Buffer::Depth).unwrap();
            assert!(expected.values().iter().filter(|&&it| it > 0.0).count() > 100);
            for (quick, expected) in quick.values().iter().zip(expected.values()) {
                assert!(
                    (quick - expected).abs() <= 2e-5 * expected,
                    "{settings:?}: {quick} for {expected}"
                );
            }
        }
    }
}
