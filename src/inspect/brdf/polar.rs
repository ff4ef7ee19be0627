//! The polar plot: `f` as a distance from the point of incidence, in each direction of the eye.

use glam::Vec2;

use super::plot::{Line, Scale, Style};
use crate::image::Image;
use crate::numbers::short;

pub fn draw(lines: &[Line], style: &Style) -> Image {
    let (theme, [width, height]) = (style.theme, style.size.map(|side| side as f32));
    let text = style.text_size();
    let legend_rows = lines.len().div_ceil(3) as f32;
    let centre = Vec2::new(width / 2.0, height - text * (2.4 + 1.4 * legend_rows));
    let radius = (width / 2.0 - 2.8 * text)
        .min(centre.y - 3.8 * text)
        .max(1.0);
    let at = |angle: f32, length: f32| {
        centre + Vec2::from_angle((angle - 90.0).to_radians()) * radius * length
    };
    let scale = Scale::new(
        lines
            .iter()
            .flat_map(|line| &line.points)
            .map(|point| point.1)
            .fold(0.0, f32::max),
        style.log,
    );

    let mut plot = Image::filled(style.size, theme.paper);
    let title = format!(
        "f in 1/sr{}, by the eye's angle; light at {}°",
        if style.log { ", log scale" } else { "" },
        short(style.incidence, 1)
    );
    plot.centred_text(
        &title,
        Vec2::new(width / 2.0, 1.1 * text),
        1.1 * text,
        0.96 * width,
        theme.ink,
    );
    let (rule, stroke) = ((text / 20.0).max(1.0), (text / 8.0).max(1.5));
    let grid = crate::image::canvas::flattened(theme.faint, theme.paper);
    for &mark in &scale.marks {
        let length = scale.length(mark);
        (-90..90).for_each(|angle| {
            plot.line(
                at(angle as f32, length),
                at(angle as f32 + 1.0, length),
                rule,
                grid,
            )
        });
        let room = radius / scale.marks.len() as f32;
        plot.centred_text(
            &short(mark, 5),
            at(90.0, length) + Vec2::Y * 0.9 * text,
            0.85 * text,
            0.95 * room,
            theme.ink,
        );
    }
    for angle in (-90..=90).step_by(30).map(|angle| angle as f32) {
        plot.line(
            centre,
            at(angle, 1.0),
            rule,
            if angle.abs() == 90.0 { theme.ink } else { grid },
        );
        plot.centred_text(
            &format!("{}°", angle.abs()),
            at(angle, 1.0 + 1.2 * text / radius),
            0.85 * text,
            width,
            theme.ink,
        );
    }
    let incidence = style.incidence as f32;
    plot.line(centre, at(-incidence, 1.0), rule * 1.4, theme.ink);
    plot.disc(at(-incidence, 1.0), 0.32 * text, theme.ink);
    (0..20).map(|dash| dash as f32 / 20.0).for_each(|from| {
        plot.line(
            at(incidence, from),
            at(incidence, from + 0.02),
            rule,
            theme.ink,
        )
    });

    let slot = width / lines.len().min(3) as f32;
    for (number, line) in lines.iter().enumerate() {
        let points: Vec<Vec2> = line
            .points
            .iter()
            .map(|&(angle, f)| at(angle, scale.length(f)))
            .collect();
        points
            .windows(2)
            .for_each(|pair| plot.line(pair[0], pair[1], stroke, line.color));
        let place = Vec2::new(
            ((number % 3) as f32 + 0.5) * slot + 0.6 * text,
            centre.y + text * (2.5 + 1.4 * (number / 3) as f32),
        );
        let room = crate::image::canvas::text_width(&line.label, text).min(slot - 2.0 * text);
        plot.centred_text(&line.label, place, text, room, theme.ink);
        plot.disc(
            place - Vec2::X * (room / 2.0 + 0.7 * text),
            0.3 * text,
            line.color,
        );
    }
    plot
}
