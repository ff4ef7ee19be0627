//! Why one pixel has its colour. Every number comes from the scanline engine's own functions,
//! stopped at that pixel; positions and directions are given in world space.

mod lit;
mod summary;
mod text;

use glam::{UVec2, Vec3};
use serde::Serialize;

use crate::error::Result;
use crate::frame::Frame;
use crate::keys::Shading;
use crate::scanline::band::Band;
use crate::scanline::setup::{BAND_ROWS, Polygon, Setup};
use crate::scanline::shading::{Shader, Varyings};
use crate::scanline::walk::{Corner, Edge, Grid, Linear, SUBPIXELS, Walker, Window};
use crate::scanline::{self, light_probe};
pub use lit::{Highlight, Lit};

#[derive(Debug, Serialize)]
pub struct Explanation {
    pub pixel: [u32; 2],
    /// The label of the panel that `pixel` is counted in, if that is not the whole picture.
    #[serde(skip)]
    pub panel: Option<String>,
    pub shading: Shading,
    /// Nothing where the background shows.
    pub hit: Option<Hit>,
    /// At the pixel's centre, before transfer and clamping.
    pub color: [f32; 3],
    pub transfer: &'static str,
    /// `color` as 8-bit levels.
    pub levels: [u8; 3],
    /// The pixel in the image, after anti-aliasing and blending.
    pub rgba: [u8; 4],
    /// The pixel's whole row in the image.
    #[serde(skip)]
    pub row: Vec<[u8; 4]>,
}

#[derive(Debug, Serialize)]
pub struct Hit {
    pub object: usize,
    pub mesh: String,
    pub material: String,
    pub reflectance: crate::material::Reflectance,
    /// Counted from 0, in the order of the file.
    pub face: usize,
    pub back_face: bool,
    pub marked: bool,
    pub vertices: Vec<Vertex>,
    pub scanline: Scanline,
    pub position: [f64; 3],
    /// The interpolated normal, before it is normalised.
    pub normal: [f32; 3],
    /// Each point at which the lighting was evaluated for this pixel.
    pub lit: Vec<Lit>,
    pub texture: Option<[f32; 4]>,
    pub alpha: f32,
    /// The whole face's corners.
    #[serde(skip)]
    pub outline: Vec<glam::DVec3>,
}

#[derive(Debug, Serialize)]
pub struct Vertex {
    pub label: String,
    /// Counted from 0, in the order of the file; nothing if clipping or subdivision made it.
    pub index: Option<u32>,
    pub position: [f64; 3],
    pub screen: [f64; 2],
    pub normal: [f32; 3],
    /// What is interpolated: the colour, or under Phong shading the normal.
    pub value: [f32; 3],
    /// Its share of the pixel, by distances on the screen.
    pub screen_weight: f64,
    /// Its share of the pixel as it is used: corrected for perspective unless that is off.
    pub weight: f64,
}

#[derive(Debug, Serialize)]
pub struct Scanline {
    pub left: Crossing,
    pub right: Crossing,
    /// How far the pixel is from the left crossing to the right one.
    pub share: f64,
    pub value: [f32; 3],
}

#[derive(Debug, Serialize)]
pub struct Crossing {
    /// The edge's upper and lower end, as positions in `vertices`.
    pub edge: [usize; 2],
    /// How far down the edge the scanline is.
    pub share: f64,
    pub x: f64,
    pub value: [f32; 3],
}

impl Hit {
    /// Where the lighting was evaluated; under Gouraud shading, the vertex that counts most.
    pub fn chief_lit(&self) -> Option<&Lit> {
        let heaviest = self
            .vertices
            .iter()
            .enumerate()
            .max_by(|a, b| a.1.weight.total_cmp(&b.1.weight));
        heaviest
            .and_then(|(corner, _)| self.lit.get(corner))
            .or(self.lit.first())
    }
}

impl Linear for Vec3 {
    const ZERO: Self = Self::ZERO;

    fn plus(&self, other: &Self, times: f64) -> Self {
        *self + *other * times as f32
    }
}

impl crate::scene::Scene {
    pub(crate) fn explain(&self, x: u32, y: u32) -> Result<Explanation> {
        let figure = crate::figure::Figure::new(self, true)?;
        let Some((cell, within)) = figure.cell_at(UVec2::new(x, y)) else {
            let [width, height] = self.settings().render.size;
            let area = if figure.is_plain() {
                ""
            } else {
                "panels of the "
            };
            crate::error::bail!("pixel {x},{y} is outside the {area}{width}x{height} image")
        };
        let cell = &figure.cells[cell];
        let mut explanation = explain(&cell.scene.frame()?, within)?;
        explanation.panel = (within != UVec2::new(x, y)).then(|| cell.label.clone());
        Ok(explanation)
    }
}

/// `pixel` must be inside the frame.
pub fn explain(frame: &Frame, pixel: UVec2) -> Result<Explanation> {
    scanline::require_support(frame)?;
    let [width, height] = frame.render.size;
    let (x, y) = (pixel.x as usize, pixel.y as usize);
    let draw_band = |setup: &Setup<'_>| {
        let (mut band, first_row) = (Band::new(setup), y - y % BAND_ROWS);
        let mut pixels = vec![[0; 4]; width as usize * BAND_ROWS.min(height as usize - first_row)];
        band.draw(y / BAND_ROWS, &mut pixels);
        (
            pixels[(y - first_row) * width as usize..][..width as usize].to_vec(),
            band.seen_at(x, y),
        )
    };
    let setup = Setup::new(frame, 1);
    let (row, polygon) = draw_band(&setup);
    let row = if frame.samples() > 1 {
        draw_band(&Setup::new(frame, frame.samples())).0
    } else {
        row
    };
    let (hit, color) = polygon
        .and_then(|polygon| hit(&setup, polygon, x, y))
        .unzip();
    let color = color.unwrap_or_else(|| match frame.shows_probe() {
        true => light_probe::backdrop(frame, pixel.as_vec2() + 0.5),
        false => glam::DVec3::from_slice(&frame.render.background).as_vec3(),
    });
    let (transfer, shading) = (frame.render.transfer, frame.render.shading);
    let [r, g, b, _] = transfer.levels(color.extend(1.0));
    Ok(Explanation {
        pixel: pixel.into(),
        panel: None,
        shading,
        hit,
        color: color.into(),
        transfer: transfer.name(),
        levels: [r, g, b],
        rgba: row[x],
        row,
    })
}

fn hit(setup: &Setup<'_>, polygon: Polygon, x: usize, y: usize) -> Option<(Hit, Vec3)> {
    let (frame, draw, face) = (setup.frame, setup.draw_of(polygon), setup.face(polygon));
    let mut outline = Vec::new();
    let shader = Shader::new(setup, polygon, &mut outline);
    let mut found = None;
    Walker::new().walk(
        &outline,
        Grid::CENTRES,
        &Window {
            rows: y..y + 1,
            width: x + 1,
        },
        |span| {
            if span.columns.contains(&x) {
                span.along(x..x + 1, |_, varyings| {
                    found = Some(([*span.left, *span.right], *varyings, shader.steps(span)))
                });
            }
        },
    );
    let (edges, varyings, steps) = found?;
    let (color, at) = (
        shader.color(&varyings, &steps),
        shader.footprint(&varyings, &steps),
    );
    let texel = shader.texel(&draw.material.maps.color, &at);
    let shown = |varyings: &Varyings| {
        let values = varyings.unweighted();
        match frame.render.shading {
            Shading::Phong => frame.world_from_view * values.second.truncate(),
            _ => (values.first + values.second).truncate(),
        }
    };
    let crossing = |edge: &Edge<Varyings>| {
        let [top, bottom] = edge
            .corners
            .map(|corner| f64::from(outline[corner].y) / SUBPIXELS as f64);
        Crossing {
            edge: edge.corners,
            share: (y as f64 + 0.5 - top) / (bottom - top),
            x: edge.x(),
            value: shown(&edge.value).into(),
        }
    };
    let [left, right] = edges.each_ref().map(crossing);
    let scanline = Scanline {
        share: (x as f64 + 0.5 - left.x) / (right.x - left.x),
        left,
        right,
        value: shown(&varyings).into(),
    };
    let vertices = vertices(setup, polygon, &outline, &scanline, shown);

    let samples: Vec<(String, _)> = match frame.render.shading {
        Shading::Phong => vec![(
            "the pixel".into(),
            shader.pixel_sample(&varyings.unweighted(), &at),
        )],
        Shading::Flat => vec![("the face's centre".into(), shader.face_sample(face))],
        Shading::FlatVertex => vec![("the face's last vertex".into(), shader.face_sample(face))],
        Shading::Gouraud => {
            let name = |corner: usize| {
                if setup.is_clipped(polygon) {
                    format!("unclipped vertex {corner}")
                } else {
                    format!("vertex {}", label(corner))
                }
            };
            setup
                .vertices(polygon)
                .iter()
                .enumerate()
                .map(|(corner, &vertex)| (name(corner), shader.vertex_sample(vertex)))
                .collect()
        }
    };
    let placed = &frame.placed[draw.placed];
    let to_world = |&vertex: &u32| {
        placed
            .world_from_mesh
            .transform_point3(draw.surface.positions[vertex as usize].as_dvec3())
    };
    let hit = Hit {
        object: placed.object,
        mesh: placed.name.clone(),
        material: draw.material.name.clone(),
        reflectance: draw.material.settings.reflectance,
        face: placed.file_face(face),
        back_face: !polygon.is_front,
        marked: !polygon.is_front && frame.render.backfaces == crate::keys::Backfaces::Mark,
        position: vertices
            .iter()
            .map(|vertex| glam::DVec3::from(vertex.position) * vertex.weight)
            .sum::<glam::DVec3>()
            .into(),
        normal: vertices
            .iter()
            .map(|vertex| Vec3::from(vertex.normal) * vertex.weight as f32)
            .sum::<Vec3>()
            .into(),
        vertices,
        scanline,
        lit: samples
            .into_iter()
            .map(|(at, sample)| Lit::new(frame, &draw.material, at, &sample))
            .collect(),
        texture: draw.material.maps.color.as_ref().map(|_| texel.into()),
        alpha: if draw.pass == crate::frame::Pass::Blend {
            color.w
        } else {
            1.0
        },
        outline: draw
            .surface
            .faces
            .vertices(face)
            .iter()
            .map(to_world)
            .collect(),
    };
    Some((hit, color.truncate()))
}

fn label(corner: usize) -> String {
    ('A'..='Z')
        .nth(corner)
        .map_or_else(|| format!("V{corner}"), String::from)
}

fn vertices(
    setup: &Setup<'_>,
    polygon: Polygon,
    outline: &[Corner<Varyings>],
    scanline: &Scanline,
    shown: impl Fn(&Varyings) -> Vec3,
) -> Vec<Vertex> {
    let (frame, draw) = (setup.frame, setup.draw_of(polygon));
    let placed = &frame.placed[draw.placed];
    let (mut positions, mut normals) = (Vec::new(), Vec::new());
    setup.outline(
        polygon,
        &mut positions,
        |vertex| draw.surface.positions[vertex as usize],
        |value, _| value,
    );
    let normal = |vertex: u32| {
        (frame.world_from_view * draw.normal_from_mesh * draw.surface.normals[vertex as usize])
            .normalize_or_zero()
    };
    setup.outline(polygon, &mut normals, normal, |value, _| value);

    let mut screen_weights = vec![0.0; outline.len()];
    for (crossing, share) in [
        (&scanline.left, 1.0 - scanline.share),
        (&scanline.right, scanline.share),
    ] {
        screen_weights[crossing.edge[0]] += share * (1.0 - crossing.share);
        screen_weights[crossing.edge[1]] += share * crossing.share;
    }
    let corrected =
        |corner: usize| screen_weights[corner] * f64::from(outline[corner].value.weight);
    let total: f64 = (0..outline.len()).map(corrected).sum();
    let vertex = |corner: usize| Vertex {
        label: label(corner),
        index: (!setup.is_clipped(polygon))
            .then(|| placed.file_vertex(setup.face(polygon), setup.vertices(polygon)[corner]))
            .flatten(),
        position: placed
            .world_from_mesh
            .transform_point3(positions[corner].value.as_dvec3())
            .into(),
        screen: [outline[corner].x, outline[corner].y].map(|at| f64::from(at) / SUBPIXELS as f64),
        normal: normals[corner].value.into(),
        value: shown(&outline[corner].value).into(),
        screen_weight: screen_weights[corner],
        weight: corrected(corner) / total,
    };
    (0..outline.len()).map(vertex).collect()
}
