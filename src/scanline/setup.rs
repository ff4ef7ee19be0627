//! Projects every vertex, and lists for each band of rows the polygons that reach into it.

use glam::{IVec2, Vec4};
use rayon::prelude::*;

use super::clip;
use super::walk::{Corner, Grid, Linear, SUBPIXELS};
use crate::frame::Frame;
use crate::frame::{Draw, Sides};
use crate::keys::Polygons;

pub const BAND_ROWS: usize = 16;
const BLOCK: usize = 1 << 15;

#[derive(Debug, Clone, Copy, Default)]
pub struct Projected {
    at: IVec2,
    pub depth: f32,
    /// Zero for a vertex that must be clipped away.
    pub inverse_w: f32,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Polygon {
    pub draw: u32,
    /// A triangle's number, or a face's when polygons are filled whole.
    pub number: u32,
    pub is_front: bool,
}

pub struct Setup<'a> {
    pub frame: &'a Frame,
    pub grid: Grid,
    planes: [Vec4; 5],
    /// For each placed mesh, its vertices.
    projected: Vec<Vec<Projected>>,
    /// For each band, its polygons in the order of drawing.
    pub bands: Vec<Vec<Polygon>>,
}

impl<'a> Setup<'a> {
    pub fn new(frame: &'a Frame, samples: u32) -> Self {
        let grid = if samples > 1 {
            Grid::FOUR
        } else {
            Grid::CENTRES
        };
        let mut setup = Self {
            frame,
            grid,
            planes: clip::planes(frame.render.size),
            projected: Vec::new(),
            bands: Vec::new(),
        };
        let mut first_draws = vec![None; frame.placed.len()];
        frame
            .draws
            .iter()
            .for_each(|draw| first_draws[draw.placed] = Some(draw));
        setup.projected = first_draws
            .par_iter()
            .map(|draw| draw.map_or_else(Vec::new, |draw| setup.project_all(draw)))
            .collect();

        let blocks = frame.draws.iter().zip(0..).flat_map(|(draw, number)| {
            let all = if setup.fills_whole() {
                draw.faces.clone()
            } else {
                draw.surface.faces.triangle_range(draw.faces.clone())
            };
            all.clone()
                .step_by(BLOCK)
                .map(move |first| (number, first as u32..(first + BLOCK).min(all.end) as u32))
        });
        let sorted: Vec<_> = blocks
            .collect::<Vec<_>>()
            .into_par_iter()
            .map(|(draw, numbers)| setup.sort(draw, numbers))
            .collect();
        setup.bands = vec![Vec::new(); (frame.render.size[1] as usize).div_ceil(BAND_ROWS)];
        sorted
            .into_iter()
            .flatten()
            .for_each(|(band, polygon)| setup.bands[band as usize].push(polygon));
        setup
    }

    fn fills_whole(&self) -> bool {
        self.frame.render.polygons == Polygons::Whole
    }

    #[inline]
    pub fn draw_of(&self, polygon: Polygon) -> &'a Draw {
        &self.frame.draws[polygon.draw as usize]
    }

    #[inline]
    pub fn vertices(&self, polygon: Polygon) -> &'a [u32] {
        let (surface, number) = (&self.draw_of(polygon).surface, polygon.number as usize);
        if self.fills_whole() {
            surface.faces.vertices(number)
        } else {
            &surface.triangles()[number]
        }
    }

    pub fn face(&self, polygon: Polygon) -> usize {
        let number = polygon.number as usize;
        if self.fills_whole() {
            number
        } else {
            self.draw_of(polygon).surface.faces.face_of_triangle(number)
        }
    }

    #[inline]
    pub fn to_clip(&self, draw: &Draw, vertex: u32) -> Vec4 {
        let position = draw
            .view_from_mesh
            .transform_point3(draw.surface.positions[vertex as usize]);
        self.frame.clip_from_view * position.extend(1.0)
    }

    #[inline]
    fn project(&self, clip: Vec4) -> Projected {
        let screen = self.frame.to_screen(clip);
        let at = (screen.truncate() * SUBPIXELS as f32)
            .round()
            .clamp(glam::Vec2::splat(-3e8), glam::Vec2::splat(3e8));
        Projected {
            at: at.as_ivec2(),
            depth: screen.z,
            inverse_w: 1.0 / clip.w,
        }
    }

    fn project_all(&self, draw: &Draw) -> Vec<Projected> {
        let project = |vertex: u32| {
            let clip = self.to_clip(draw, vertex);
            if self.planes.iter().all(|plane| plane.dot(clip) >= 0.0) {
                self.project(clip)
            } else {
                Projected::default()
            }
        };
        (0..draw.surface.positions.len() as u32)
            .into_par_iter()
            .map(project)
            .collect()
    }

    /// The polygon's corners on the screen, clipped if need be. `at_vertex` gives a vertex's value in
    /// clip space, and `on_screen` turns such a value into the one that is interpolated.
    #[inline]
    pub fn outline<V: Linear>(
        &self,
        polygon: Polygon,
        outline: &mut Vec<Corner<V>>,
        at_vertex: impl Fn(u32) -> V,
        on_screen: impl Fn(V, &Projected) -> V,
    ) {
        let (draw, vertices) = (self.draw_of(polygon), self.vertices(polygon));
        let projected = &self.projected[draw.placed];
        let corner = |value: V, point: &Projected| Corner {
            x: point.at.x,
            y: point.at.y,
            value: on_screen(value, point),
        };
        outline.clear();
        if !self.is_clipped(polygon) {
            outline.extend(
                vertices
                    .iter()
                    .map(|&vertex| corner(at_vertex(vertex), &projected[vertex as usize])),
            );
            return;
        }
        for clipped in clip::clip(
            vertices.iter().map(|&vertex| self.to_clip(draw, vertex)),
            &self.planes,
        ) {
            let add = |sum: V, &(source, share): &(usize, f32)| {
                sum.plus(&at_vertex(vertices[source]), share.into())
            };
            outline.push(corner(
                clipped.shares.iter().fold(V::ZERO, add),
                &self.project(clipped.clip),
            ));
        }
    }

    #[inline]
    pub fn is_clipped(&self, polygon: Polygon) -> bool {
        let projected = &self.projected[self.draw_of(polygon).placed];
        self.vertices(polygon)
            .iter()
            .any(|&vertex| projected[vertex as usize].inverse_w == 0.0)
    }

    #[inline]
    pub fn depth_outline(&self, polygon: Polygon, outline: &mut Vec<Corner<f64>>) {
        self.outline(polygon, outline, |_| 0.0, |_, point| point.depth.into());
    }

    /// Pairs each polygon with every band that it reaches, leaving out those that are culled or
    /// that slip between the samples.
    fn sort(&self, draw: u32, numbers: std::ops::Range<u32>) -> Vec<(u32, Polygon)> {
        let Draw {
            mirrored, sides, ..
        } = self.frame.draws[draw as usize];
        let [width, height] = self.frame.render.size.map(i64::from);
        let per_row = self.grid.lines_per_row() as i64;
        let (mut sorted, mut outline) = (Vec::new(), Vec::new());
        for number in numbers {
            let polygon = Polygon {
                draw,
                number,
                is_front: true,
            };
            self.depth_outline(polygon, &mut outline);
            let points = outline.iter().map(|corner| IVec2::new(corner.x, corner.y));
            let (min, max) = points.fold((IVec2::MAX, IVec2::MIN), |(min, max), point| {
                (min.min(point), max.max(point))
            });
            let lines =
                self.grid.line_from(min.y).max(0)..self.grid.line_from(max.y).min(height * per_row);
            let holds_sample = |line: i64| {
                self.grid.column_from(min.x.into(), line).max(0)
                    < self.grid.column_from(max.x.into(), line).min(width)
            };
            if !lines.clone().take(4).any(holds_sample) {
                continue;
            }
            // With y down, a polygon that is counter-clockwise to the viewer has a negative area.
            let area = twice_area(&outline);
            let is_front = (area < 0) != mirrored;
            if area != 0 && sides != if is_front { Sides::Back } else { Sides::Front } {
                let band = |line: i64| (line / per_row) as u32 / BAND_ROWS as u32;
                sorted.extend((band(lines.start)..=band(lines.end - 1)).map(|band| {
                    (
                        band,
                        Polygon {
                            is_front,
                            ..polygon
                        },
                    )
                }));
            }
        }
        sorted
    }
}

fn twice_area(outline: &[Corner<f64>]) -> i128 {
    let from_first = |corner: &Corner<f64>| {
        (
            i64::from(corner.x - outline[0].x),
            i64::from(corner.y - outline[0].y),
        )
    };
    let cross = |(ax, ay): (i64, i64), (bx, by): (i64, i64)| i128::from(ax * by - ay * bx);
    outline[1..]
        .windows(2)
        .map(|edge| cross(from_first(&edge[0]), from_first(&edge[1])))
        .sum()
}
