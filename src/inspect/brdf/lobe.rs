//! The lobe: `f` as a surface around the point of incidence, drawn by shadelab itself.

use glam::{DVec3, Quat, Vec2, Vec3};

use super::scale::Scale;
use super::style::{BLUE, Style};
use super::{Brdf, direction};
use crate::error::Result;
use crate::figure::overlay::segment_on_screen;
use crate::frame::Frame;
use crate::image::canvas::Color;
use crate::image::{Image, Transfer, luminance};
use crate::numbers::short;
use crate::renderer::Renderer;
use crate::scanline;
use crate::scene::Scene;

const RINGS: u32 = 64;
const SPOKES: u32 = 72;

/// The luminance of `f` toward each vertex of a globe, ring by ring.
struct Lobe {
    eyes: Vec<Vec3>,
    values: Vec<f32>,
    peak: f32,
    scale: Scale,
}

/// The plot as it is drawn, and the frame whose camera it is seen through.
struct Sheet<'a> {
    plot: Image,
    frame: &'a Frame,
    style: &'a Style,
}

pub async fn draw(brdf: &Brdf, style: &Style, renderer: &mut Renderer) -> Result<Image> {
    let lobe = Lobe::sample(brdf, style, renderer).await?;
    let frame = lobe.scene(style)?.frame()?;
    let mut sheet = Sheet {
        plot: Image::filled(style.size, style.theme.paper),
        frame: &frame,
        style,
    };
    sheet.draw_floor(&lobe.scale);
    sheet.lay_over(&scanline::render(&frame)?);
    sheet.draw_pointer("light", direction(style.incidence, 180.0), &lobe);
    sheet.draw_pointer("normal", Vec3::Z, &lobe);
    sheet.draw_pointer("mirror", direction(style.incidence, 0.0), &lobe);
    sheet.draw_words(&brdf.label, &lobe);
    Ok(sheet.plot)
}

/// From the BRDF's frame, where z is up, to a scene's world space, where y is.
fn upright(point: Vec3) -> DVec3 {
    Vec3::new(point.x, point.z, -point.y).as_dvec3()
}

/// The globe's pole is the mirror direction, with its rings crowded there, where the lobe is sharp.
fn eye_directions(incidence: f64) -> Vec<Vec3> {
    let tilt = Quat::from_rotation_y(incidence.to_radians() as f32);
    let mut eyes = Vec::new();
    for ring in 0..=RINGS {
        let theta = 179.0 * (f64::from(ring) / f64::from(RINGS)).powi(2);
        for spoke in 0..SPOKES {
            let phi = 360.0 * f64::from(spoke) / f64::from(SPOKES);
            eyes.push(above_horizon(tilt * direction(theta, phi)));
        }
    }
    eyes
}

/// What would be below the horizon is gathered on its rim.
fn above_horizon(v: Vec3) -> Vec3 {
    const RIM: f32 = 0.03;
    if v.z > RIM {
        v
    } else {
        v.truncate().normalize_or(Vec2::X).extend(RIM).normalize()
    }
}

/// Two for each vertex but those of the last ring.
fn globe_triangles() -> Vec<[u32; 3]> {
    let mut triangles = Vec::new();
    for ring in 0..RINGS {
        for spoke in 0..SPOKES {
            let here = ring * SPOKES + spoke;
            let next = ring * SPOKES + (spoke + 1) % SPOKES;
            triangles.push([here, here + SPOKES, next + SPOKES]);
            triangles.push([here, next + SPOKES, next]);
        }
    }
    triangles
}

impl Lobe {
    async fn sample(brdf: &Brdf, style: &Style, renderer: &mut Renderer) -> Result<Self> {
        let l = direction(style.incidence, 180.0);
        let eyes = eye_directions(style.incidence);
        let pairs: Vec<[Vec3; 2]> = eyes.iter().map(|&v| [l, v]).collect();
        let colors = brdf.eval(&pairs, renderer).await?;
        let values: Vec<f32> = colors.into_iter().map(luminance).collect();
        let peak = values.iter().copied().fold(0.0, f32::max);
        Ok(Self {
            eyes,
            values,
            peak,
            scale: Scale::new(peak, style.log),
        })
    }

    /// The lobe as a lit mesh on a clear background.
    fn scene(&self, style: &Style) -> Result<Scene> {
        let mut positions = Vec::new();
        for (&v, &f) in self.eyes.iter().zip(&self.values) {
            positions.push(upright(v * self.scale.length(f)).to_array());
        }
        let [width, height] = style.size.map(f64::from);
        // A narrow plot needs a wider view, to keep the whole floor in it.
        let fov = 21.0 * (1.45 * height / width).clamp(1.0, 6.0);
        let color = Transfer::Srgb.light(BLUE).truncate();

        let mut scene = Scene::from_triangles(&positions, &globe_triangles())?;
        scene.put("render.size", style.size)?;
        scene.put("render.background", [0.0; 4])?;
        scene.put("camera.eye", [0.7, 1.9, 4.6])?;
        scene.put("camera.target", [0.0, 0.33, 0.0])?;
        scene.put("camera.fov", fov)?;
        scene.put("geometry.crease_angle", 60.0)?;
        scene.put("light.0.color", 1.0)?;
        scene.put("lighting.ambient", 0.6)?;
        scene.put("material.diffuse", color.to_array())?;
        Ok(scene)
    }

    /// How far the surface is from the centre, at the vertex nearest to a direction.
    fn reach(&self, toward: Vec3) -> f32 {
        let nearness = |vertex: usize| self.eyes[vertex].dot(toward);
        let nearest = (0..self.eyes.len()).max_by(|&a, &b| nearness(a).total_cmp(&nearness(b)));
        nearest.map_or(0.0, |vertex| self.scale.length(self.values[vertex]))
    }
}

impl Sheet<'_> {
    /// Draws between two points of the BRDF's frame. Gives the pixel at which the line ends.
    fn line(&mut self, ends: [Vec3; 2], color: Color) -> Vec2 {
        let view_from_world = self.frame.camera.view_from_world();
        let in_view = ends.map(|end| view_from_world.transform_point3(upright(end)).as_vec3());
        let on_screen = segment_on_screen(self.frame, in_view).unwrap_or_default();
        let [from, to] = on_screen.map(Vec3::truncate);
        let stroke = (self.style.text_size() / 18.0).max(1.0);
        self.plot.line(from, to, stroke, color);
        to
    }

    /// A ring for each mark of the scale, and a spoke every 30°.
    fn draw_floor(&mut self, scale: &Scale) {
        let grid = self.style.grid_color();
        let on_floor = |degrees: u32| direction(90.0, degrees.into());
        for &mark in &scale.marks {
            let radius = scale.length(mark);
            for degrees in (0..360).step_by(3) {
                let ends = [on_floor(degrees) * radius, on_floor(degrees + 3) * radius];
                self.line(ends, grid);
            }
        }
        for degrees in (0..360).step_by(30) {
            self.line([Vec3::ZERO, on_floor(degrees)], grid);
        }
    }

    fn lay_over(&mut self, picture: &Image) {
        for y in 0..picture.height() {
            for x in 0..picture.width() {
                let color @ [.., alpha] = picture.pixel(x, y);
                let coverage = if alpha > 0 { 1.0 } else { 0.0 };
                self.plot.blend(x as i32, y as i32, color, coverage);
            }
        }
    }

    /// A named line outward from the lobe's surface.
    fn draw_pointer(&mut self, name: &str, toward: Vec3, lobe: &Lobe) {
        let ink = self.style.theme.ink;
        let size = self.style.text_size();
        // A steep one is shorter, to stay clear of the title.
        let length = 1.05 - 0.25 * toward.z.powi(4);
        let tip = self.line([toward * lobe.reach(toward), toward * length], ink);
        let place = tip - Vec2::Y * 0.7 * size;
        let room = self.plot.width() as f32;
        self.plot.centred_text(name, place, 0.9 * size, room, ink);
    }

    fn draw_words(&mut self, label: &str, lobe: &Lobe) {
        let incidence = short(self.style.incidence, 1);
        let peak = short(lobe.peak, 3);
        let title = format!("{label}: light at {incidence}°, peak f = {peak}/sr");
        self.style.draw_title(&mut self.plot, &title);

        let marks: Vec<String> = lobe.scale.marks.iter().map(|&f| short(f, 5)).collect();
        let caption = format!("rings at {} per sr", marks.join(", "));
        let [width, height] = self.style.size.map(|side| side as f32);
        let size = self.style.text_size();
        let place = Vec2::new(width / 2.0, height - size);
        let ink = self.style.theme.ink;
        self.plot
            .centred_text(&caption, place, 0.9 * size, 0.96 * width, ink);
    }
}
