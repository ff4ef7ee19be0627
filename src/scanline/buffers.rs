//! What a frame has at each pixel besides its colour: depth, normal, position or face.

use glam::Vec3;

use super::for_each_band;
use super::lighting::SurfacePoint;
use super::setup::{Primitive, Setup};
use super::shading::{Phong, Shaded};
use super::tile::{Scratch, Tile};
use crate::error::{Result, bail};
use crate::frame::Frame;
use crate::image::FloatImage;
use crate::keys::{Interpolation, Shading};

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
    for_each_band(&frame, 1, &mut pixels, |tile, pixels| {
        let setup = tile.setup;
        for_each_seen(tile, |primitive, pixel, point| {
            pixels[pixel] = match buffer {
                Buffer::Depth => {
                    Vec3::splat((f64::from(-point.position.z) * frame.camera.unit) as f32)
                }
                Buffer::Normal => frame.world_from_view * lit_normal(setup, primitive, point),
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

/// Under flat shading a face has one normal; under the others, the interpolated one.
fn lit_normal(setup: &Setup<'_>, primitive: Primitive, point: &SurfacePoint<'_>) -> Vec3 {
    if setup.frame.render.shading.is_flat() {
        return super::shading::Side::of(setup, primitive)
            .face_point(setup.face(primitive))
            .n;
    }
    point.n
}

/// Calls `visit` with the primitive that is seen at each covered pixel of the tile, the pixel's
/// place in the tile, and the point of the surface there.
fn for_each_seen(tile: &mut Tile<'_>, mut visit: impl FnMut(Primitive, usize, &SurfacePoint<'_>)) {
    tile.draw();
    let Scratch {
        mut polygon,
        mut converter,
    } = Scratch::new();
    let uses_maps = tile.setup.frame.render.shading == Shading::Phong;
    for (&primitive, owner) in tile.primitives.iter().zip(0..) {
        let shaded = Shaded::new(Phong, tile.setup, primitive, &mut polygon);
        converter.scan(&polygon, tile.setup.grid, &tile.samples.window, |span| {
            let steps = shaded.uv_steps(span);
            span.along(span.columns.clone(), |column, fragment| {
                let pixel = tile.samples.index(span.line, column);
                if tile.samples.owners[pixel] != owner {
                    return;
                }
                let varyings = fragment.varyings();
                let at = shaded.footprint(fragment, &steps);
                let point = if uses_maps {
                    varyings.point(&shaded.side, &at)
                } else {
                    let n = Vec3::from(varyings.normal).normalize_or_zero();
                    shaded
                        .side
                        .point(varyings.position.into(), n, varyings.color, &at)
                };
                visit(primitive, pixel, &point);
            });
        });
    }
}
