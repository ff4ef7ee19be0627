//! The lobe: `f` as a surface around the point of incidence, drawn by shadelab itself.

use glam::{DVec3, Vec2, Vec3};

use super::plot::{PALETTE, Scale, Style};
use super::{Brdf, direction};
use crate::error::Result;
use crate::figure::overlay::segment_on_screen;
use crate::image::{Image, Transfer, canvas, luminance};
use crate::numbers::short;
use crate::renderer::Renderer;
use crate::scanline;
use crate::scene::Scene;

const RINGS: u32 = 64;
const SPOKES: u32 = 72;

/// From the BRDF's frame, where z is up, to a scene's.
fn upright(direction: Vec3) -> Vec3 {
    Vec3::new(direction.x, direction.z, -direction.y)
}

pub fn draw(brdf: &Brdf, style: &Style, renderer: &mut Renderer) -> Result<Image> {
    // The mesh's pole is the mirror direction, with its rings crowded there, where the lobe is sharp.
    let (l, tilt) = (
        direction(style.incidence, 180.0),
        glam::Quat::from_rotation_y(style.incidence.to_radians() as f32),
    );
    let eye = |i: u32| {
        tilt * direction(
            179.0 * (f64::from(i / SPOKES) / f64::from(RINGS)).powi(2),
            360.0 * f64::from(i % SPOKES) / f64::from(SPOKES),
        )
    };
    // What would be below the horizon is gathered on its rim.
    let above = |v: Vec3| {
        if v.z > 0.03 {
            v
        } else {
            v.truncate().normalize_or(Vec2::X).extend(0.03).normalize()
        }
    };
    let pairs: Vec<[Vec3; 2]> = (0..(RINGS + 1) * SPOKES)
        .map(|i| [l, above(eye(i))])
        .collect();
    let values: Vec<f32> = brdf
        .eval(&pairs, renderer)?
        .into_iter()
        .map(luminance)
        .collect();
    let peak = values.iter().copied().fold(0.0, f32::max);
    let scale = Scale::new(peak, style.log);
    let positions: Vec<[f64; 3]> = pairs
        .iter()
        .zip(&values)
        .map(|([_, v], &f)| upright(*v * scale.length(f)).as_dvec3().into())
        .collect();
    let quad = |i: u32| {
        let next = i - i % SPOKES + (i + 1) % SPOKES;
        [[i, i + SPOKES, next + SPOKES], [i, next + SPOKES, next]]
    };

    let mut scene = Scene::from_triangles(
        &positions,
        &(0..RINGS * SPOKES).flat_map(quad).collect::<Vec<_>>(),
    )?;
    scene.put("render.size", style.size)?;
    scene.put("render.background", [0.0; 4])?;
    scene.put("camera.eye", [0.7, 1.9, 4.6])?;
    scene.put("camera.target", [0.0, 0.33, 0.0])?;
    scene.put("geometry.crease_angle", 60.0)?;
    scene.put("light.0.color", 1.0)?;
    scene.put("lighting.ambient", 0.6)?;
    scene.put(
        "camera.fov",
        21.0 * (1.45 * f64::from(style.size[1]) / f64::from(style.size[0])).clamp(1.0, 6.0),
    )?;
    scene.put(
        "material.diffuse",
        Transfer::Srgb.light(PALETTE[1]).truncate().to_array(),
    )?;
    let frame = scene.frame()?;

    let (theme, width) = (style.theme, style.size[0] as f32);
    let text = style.text_size();
    let view = |point: Vec3| {
        frame
            .camera
            .view_from_world()
            .transform_point3(DVec3::from(upright(point)))
            .as_vec3()
    };
    let line = |plot: &mut Image, ends: [Vec3; 2], color: canvas::Color| {
        let [from, to] = segment_on_screen(&frame, ends.map(view))
            .unwrap_or_default()
            .map(Vec3::truncate);
        plot.line(from, to, (text / 18.0).max(1.0), color);
        to
    };
    let (mut plot, grid) = (
        Image::filled(style.size, theme.paper),
        canvas::flattened(theme.faint, theme.paper),
    );
    for &mark in &scale.marks {
        let on_ring = |step: u32| direction(90.0, f64::from(step) * 3.0) * scale.length(mark);
        (0..120).for_each(|step| _ = line(&mut plot, [on_ring(step), on_ring(step + 1)], grid));
    }
    (0..12).for_each(|step| {
        _ = line(
            &mut plot,
            [Vec3::ZERO, direction(90.0, f64::from(step) * 30.0)],
            grid,
        )
    });
    let lobe = scanline::render(&frame)?;
    for (y, x) in (0..lobe.height()).flat_map(|y| (0..lobe.width()).map(move |x| (y, x))) {
        plot.blend(
            x as i32,
            y as i32,
            lobe.pixel(x, y),
            f32::from(lobe.pixel(x, y)[3].min(1)),
        );
    }
    for (name, toward) in [
        ("light", l),
        ("normal", Vec3::Z),
        ("mirror", direction(style.incidence, 0.0)),
    ] {
        let reach = pairs
            .iter()
            .zip(&values)
            .max_by(|a, b| a.0[1].dot(toward).total_cmp(&b.0[1].dot(toward)));
        let tip = line(
            &mut plot,
            [
                toward * reach.map_or(0.0, |(_, &f)| scale.length(f)),
                toward * (1.05 - 0.25 * toward.z.powi(4)),
            ],
            theme.ink,
        );
        plot.centred_text(
            name,
            tip - Vec2::Y * 0.7 * text,
            0.9 * text,
            width,
            theme.ink,
        );
    }
    let rings = scale
        .marks
        .iter()
        .map(|&mark| short(mark, 5))
        .collect::<Vec<_>>()
        .join(", ");
    let title = format!(
        "{}: light at {}°, peak f = {}/sr",
        brdf.label,
        short(style.incidence, 1),
        short(peak, 3)
    );
    plot.centred_text(
        &title,
        Vec2::new(width / 2.0, 1.1 * text),
        1.1 * text,
        0.96 * width,
        theme.ink,
    );
    plot.centred_text(
        &format!("rings at {rings} per sr"),
        Vec2::new(width / 2.0, style.size[1] as f32 - text),
        0.9 * text,
        0.96 * width,
        theme.ink,
    );
    Ok(plot)
}
