//! Draws a few scattered pixels of a frame, each as a tile of its own. Finding what is seen at
//! them is done once, and serves every frame that differs only in its lighting.

use glam::UVec2;

use super::binning;
use super::scan::Window;
use super::setup::{Primitive, Setup};
use super::tile::Tile;
use crate::frame::{Frame, Pass, Sides};
use crate::keys::{Edges, Polygons, Snap};

/// For each of some pixels, the primitives that show in it.
pub struct Visibility(Vec<Vec<Primitive>>);

/// Of two frames of the same meshes in the same places, equal ones have the same [`Visibility`].
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Geometry {
    clip_from_world: [u64; 16],
    samples: u32,
    snap: Snap,
    edges: Edges,
    polygons: Polygons,
    skips_depth_test: bool,
    draws: Vec<(Pass, Sides)>,
}

impl Geometry {
    pub fn of(frame: &Frame) -> Self {
        let clip_from_world = frame.precise_clip_from_view * frame.precise_view_from_world;
        Self {
            clip_from_world: clip_from_world.to_cols_array().map(f64::to_bits),
            samples: frame.samples(),
            snap: frame.convention.snap,
            edges: frame.convention.edges,
            polygons: frame.render.polygons,
            skips_depth_test: frame.hooks.skips_depth_test,
            draws: frame
                .draws
                .iter()
                .map(|draw| (draw.pass, draw.sides))
                .collect(),
        }
    }
}

impl Visibility {
    /// `pixels` are sorted by row, and within a row by column.
    pub fn new(frame: &Frame, pixels: &[UVec2]) -> Self {
        let setup = Setup::new(frame, frame.samples());
        let [_, height] = frame.render.size;
        let row_starts: Vec<usize> = (0..=height)
            .map(|row| pixels.partition_point(|pixel| pixel.y < row))
            .collect();
        let near_each = binning::bin(&setup, pixels.len(), |Window { rows, columns }| {
            let in_rows = row_starts[rows.start]..row_starts[rows.end];
            in_rows.filter(move |&number| columns.contains(&(pixels[number].x as usize)))
        });

        let mut tile = Tile::new(&setup);
        let mut seen_at_each = Vec::new();
        for (&pixel, near) in pixels.iter().zip(&near_each) {
            tile.move_to(window_of(pixel), near);
            tile.find_nearest();
            let mut seen = Vec::new();
            for (&primitive, owner) in near.iter().zip(0..) {
                if tile
                    .samples
                    .owned_in_pixel(owner, pixel.y as usize, pixel.x as usize)
                    != 0
                    || setup.draw_of(primitive).pass != Pass::Opaque
                {
                    seen.push(primitive);
                }
            }
            seen_at_each.push(seen);
        }
        Self(seen_at_each)
    }

    /// The levels of the same `pixels` in a frame of the same [`Geometry`], before any flip.
    pub fn shade(&self, frame: &Frame, pixels: &[UVec2]) -> Vec<[u8; 4]> {
        let setup = Setup::for_a_few_pixels(frame, frame.samples());
        let mut tile = Tile::new(&setup);
        let mut levels = vec![[0; 4]; pixels.len()];
        for ((&pixel, seen), levels) in pixels.iter().zip(&self.0).zip(&mut levels) {
            tile.move_to(window_of(pixel), seen);
            tile.resolve(std::slice::from_mut(levels), |color| {
                frame.output.levels(color)
            });
        }
        levels
    }
}

fn window_of(pixel: UVec2) -> Window {
    let [x, y] = pixel.to_array().map(|at| at as usize);
    Window {
        rows: y..y + 1,
        columns: x..x + 1,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scanline::tests::torus;

    #[test]
    fn scattered_pixels_are_those_of_the_whole_picture() {
        let variants: [&[(&str, &str)]; 4] = [
            &[
                ("samples", "1"),
                ("shading", "gouraud"),
                ("snap", "floor"),
                ("edges", "all"),
            ],
            &[("samples", "4"), ("texture", "builtin:checker")],
            &[("opacity", "0.6"), ("shading", "flat")],
            &[
                ("no_depth_test", "true"),
                ("camera.eye", "0.9,0.3,0.5"),
                ("camera.target", "0,0,-1"),
            ],
        ];
        let pixels: Vec<UVec2> = (0..60 * 40)
            .step_by(7)
            .map(|i| UVec2::new(i % 60, i / 60))
            .collect();
        for settings in variants {
            let frame = torus("60x40", settings);
            let whole = crate::scanline::render(&frame).unwrap();
            let scattered = Visibility::new(&frame, &pixels).shade(&frame, &pixels);
            assert!(scattered.iter().filter(|levels| levels[0] > 20).count() > 50);
            for (pixel, levels) in pixels.iter().zip(scattered) {
                let expected = whole.pixel(pixel.x, pixel.y);
                assert!(
                    (0..4).all(|i| levels[i].abs_diff(expected[i]) <= 1),
                    "{settings:?} {pixel}"
                );
            }
        }
    }
}
