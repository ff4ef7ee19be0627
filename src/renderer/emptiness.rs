//! Says why a picture shows nothing of its model.

use glam::{Vec3, Vec4};

use crate::error::Error;
use crate::frame::{Draw, Frame, Pass, Sides};
use crate::lanes;
use crate::scanline::binning::twice_area;
use crate::scanline::run::Scratch;
use crate::scanline::scan::{Corner, SUBPIXELS, ScanConverter, Window};
use crate::scanline::setup::{Primitive, Setup};
use crate::scanline::shading::{Batch, Phong, UvSteps, shaded_polygon};
use crate::scene::Scene;

/// Where the pipeline loses a primitive, from its first step to its last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Loss {
    NoArea,
    Behind,
    Outside,
    BeyondFar,
    BeforeNear,
    EdgeOn,
    Culled,
    TooSmall,
    CutOut,
    Transparent,
}

/// The setting that shows a transparent model.
const OPAQUE: &str = "--set material.opacity=1";

impl Loss {
    fn in_words(self) -> String {
        let framing = "without camera.eye and camera.target the camera frames it";
        match self {
            Self::NoArea => "no face has an area; look at the vertices, and at object.scale".into(),
            Self::Behind => format!("the model is behind the camera; {framing}"),
            Self::Outside => format!("the model is outside the view; {framing}"),
            Self::BeyondFar => "the model is beyond the far plane, camera.far".into(),
            Self::BeforeNear => "the model is nearer than the near plane, camera.near".into(),
            Self::EdgeOn => "the model is flat and seen edge on; try another camera.view".into(),
            Self::Culled => "every face in view is culled; look from the other side, or \
                --set render.backfaces=lit --set material.double_sided=true"
                .into(),
            Self::TooSmall => "the model is smaller than a pixel, or thinner".into(),
            Self::CutOut => "the model is wholly cut out, since its alpha is below the cutoff; \
                --set material.alpha_mode=opaque shows it"
                .into(),
            Self::Transparent => format!(
                "the model is wholly transparent; {OPAQUE} or --set material.alpha_mode=opaque shows it"
            ),
        }
    }
}

/// Warns if no primitive of the frame has reached any of its `pixels`.
pub fn warn_if_empty<T: PartialEq>(scene: &Scene, frame: &Frame, pixels: &[T]) {
    // Most pictures have something in the middle, so the search starts there, and soon ends.
    let (upper, lower) = pixels.split_at(pixels.len() / 2);
    let is_one_color = lower.iter().chain(upper).all(|pixel| *pixel == pixels[0]);
    if !is_one_color && !frame.shows_environment() {
        return;
    }
    let Some(loss) = latest_loss(frame) else {
        return;
    };
    // A reader may have said so already, in its format's own words.
    let gives_advice = |warning: &Error| warning.cause().contains(OPAQUE);
    if loss == Loss::Transparent && scene.cache.warnings().iter().any(gives_advice) {
        return;
    }
    let warning = Error::new(format!("the picture is empty: {}", loss.in_words()));
    scene.cache.warn(warning.in_file(&scene.input));
}

/// What becomes of the primitive that gets furthest. Nothing as soon as one is seen.
fn latest_loss(frame: &Frame) -> Option<Loss> {
    // Only alpha counts here.
    let mut frame = frame.clone();
    frame.lights.clear();
    frame.environment = None;
    let mut tracer = Tracer {
        setup: Setup::for_a_few_pixels(&frame, frame.samples()),
        for_depth: Scratch::new(),
    };
    let mut latest = None;
    for (draw, draw_number) in frame.draws.iter().zip(0..) {
        for number in tracer.setup.primitives_of(draw) {
            let loss = tracer.loss_of(Primitive {
                draw: draw_number,
                number: number as u32,
                is_front: true,
            })?;
            latest = latest.max(Some(loss));
        }
    }
    latest
}

/// Follows single primitives through the scanline engine.
struct Tracer<'a> {
    setup: Setup<'a>,
    for_depth: Scratch<f64>,
}

impl Tracer<'_> {
    /// Nothing if the primitive is seen.
    fn loss_of(&mut self, primitive: Primitive) -> Option<Loss> {
        let draw = self.setup.draw_of(primitive);
        if let Some(loss) = loss_in_space(&self.setup, primitive) {
            return Some(loss);
        }
        let Scratch { polygon, converter } = &mut self.for_depth;
        self.setup.depth_polygon(primitive, polygon);
        if let Some(loss) = loss_on_screen(draw, polygon) {
            return Some(loss);
        }
        let mut holds_sample = false;
        let window = whole_picture(self.setup.frame);
        converter.scan(polygon, self.setup.grid, &window, |_| holds_sample = true);
        match draw.pass {
            _ if !holds_sample && is_within(polygon, &window) => Some(Loss::TooSmall),
            _ if !holds_sample => Some(Loss::Outside),
            Pass::Opaque => None,
            Pass::Cutout => (!self.has_alpha(primitive)).then_some(Loss::CutOut),
            Pass::Blend => (!self.has_alpha(primitive)).then_some(Loss::Transparent),
        }
    }

    /// Whether any of its fragments is drawn with an alpha that 8 bits can show.
    fn has_alpha(&self, primitive: Primitive) -> bool {
        let setup = &self.setup;
        let polygon = shaded_polygon::<Phong>(setup, primitive);
        let mut is_seen = false;
        ScanConverter::new().scan(&polygon, setup.grid, &whole_picture(setup.frame), |span| {
            let steps = UvSteps::of_span(span);
            let mut batch = Batch::new(setup.frame, setup.draw_of(primitive));
            for column in span.columns.clone() {
                if is_seen {
                    return;
                }
                batch.push(&span.value_at(column), &steps, primitive.is_front);
                if batch.is_full() || column + 1 == span.columns.end {
                    let outputs = batch.outputs::<Phong, _>(lanes::baseline());
                    is_seen = outputs[..batch.count].iter().any(|color| color.w > 1e-4);
                    batch.clear();
                }
            }
        });
        is_seen
    }
}

fn whole_picture(frame: &Frame) -> Window {
    let [width, height] = frame.render.size;
    Window {
        rows: 0..height as usize,
        columns: 0..width as usize,
    }
}

/// What shows before the primitive is projected.
fn loss_in_space(setup: &Setup<'_>, primitive: Primitive) -> Option<Loss> {
    let draw = setup.draw_of(primitive);
    let camera = &setup.frame.camera;
    let vertices = setup.vertices(primitive);
    let in_mesh = |vertex: u32| draw.surface.positions[vertex as usize];
    let all_in_view = |holds: &dyn Fn(Vec3) -> bool| {
        let in_view = |&vertex: &u32| draw.view_from_mesh.transform_point3(in_mesh(vertex));
        vertices.iter().map(in_view).all(holds)
    };
    let is_outside = |plane: Vec4| {
        let side = |&vertex: &u32| plane.dot(setup.to_clip(draw, vertex));
        vertices.iter().map(side).all(|side| side < 0.0)
    };
    let sides = [Vec4::X, Vec4::NEG_X, Vec4::Y, Vec4::NEG_Y].map(|inward| inward.with_w(1.0));
    let far = camera
        .far
        .map_or(f64::INFINITY, |far| camera.in_view_space(far));

    if !has_area(setup, primitive) {
        Some(Loss::NoArea)
    } else if !camera.orthographic && all_in_view(&|point| point.z >= 0.0) {
        Some(Loss::Behind)
    } else if sides.into_iter().any(is_outside) {
        Some(Loss::Outside)
    } else if all_in_view(&|point| f64::from(-point.z) >= far) {
        Some(Loss::BeyondFar)
    } else if is_outside(Vec4::new(0.0, 0.0, -1.0, 1.0)) || is_outside(Vec4::Z) {
        Some(Loss::BeforeNear)
    } else {
        None
    }
}

fn has_area(setup: &Setup<'_>, primitive: Primitive) -> bool {
    let draw = setup.draw_of(primitive);
    let world_from_mesh = setup.frame.placed[draw.placed].world_from_mesh;
    let vertices = setup.vertices(primitive);
    let from_first = |vertex: u32| {
        let positions = &draw.surface.positions;
        let edge = positions[vertex as usize] - positions[vertices[0] as usize];
        world_from_mesh.transform_vector3(edge.as_dvec3())
    };
    let mut far_edges = vertices[1..].array_windows();
    far_edges.any(|&[from, to]| from_first(from).cross(from_first(to)) != glam::DVec3::ZERO)
}

/// What shows before the polygon is scanned.
fn loss_on_screen(draw: &Draw, polygon: &[Corner<f64>]) -> Option<Loss> {
    let Some(first) = polygon.first() else {
        return Some(Loss::Outside);
    };
    let is_far_from_first = |corner: &Corner<f64>| {
        let distance = corner.x.abs_diff(first.x).max(corner.y.abs_diff(first.y));
        i64::from(distance) > SUBPIXELS / 16
    };
    let area = twice_area(polygon);
    let is_front = (area < 0) != draw.mirrored;
    match draw.sides {
        _ if area == 0 && polygon.iter().any(is_far_from_first) => Some(Loss::EdgeOn),
        _ if area == 0 => Some(Loss::TooSmall),
        Sides::Front if !is_front => Some(Loss::Culled),
        Sides::Back if is_front => Some(Loss::Culled),
        _ => None,
    }
}

/// Whether any corner lies in the window.
fn is_within(polygon: &[Corner<f64>], window: &Window) -> bool {
    let holds = |range: &std::ops::Range<usize>, at: i32| {
        (0..=range.end as i64 * SUBPIXELS).contains(&at.into())
    };
    let is_inside =
        |corner: &Corner<f64>| holds(&window.columns, corner.x) && holds(&window.rows, corner.y);
    polygon.iter().any(is_inside)
}
