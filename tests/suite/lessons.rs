//! What each lesson claims, measured on its own panels.

use std::collections::HashSet;

use shadelab::{Image, Scene};

use crate::support::*;

/// Each panel alone, without words, with `settings` on top.
fn panels(name: &str, settings: &str) -> Vec<Image> {
    let mut file: toml::Table =
        std::fs::read_to_string(format!("{ROOT}/assets/lessons/{name}.toml"))
            .unwrap()
            .parse()
            .unwrap();
    let panels = file.remove("panel").unwrap();
    file.remove("figure");
    let base = Scene::from_toml(&file.to_string(), "").unwrap();
    let draw = |panel: &toml::Value| {
        let mut scene = base.clone();
        for (key, value) in panel["set"]
            .as_array()
            .unwrap()
            .iter()
            .map(|text| text.as_str().unwrap().split_once('=').unwrap())
        {
            scene.set(key, value).unwrap();
        }
        render(
            &scene,
            &format!(
                "size=201x201 samples=1 background=0,0,0,0 wireframe=false vertex_normals=false engine=scanline {settings}"
            ),
        )
    };
    panels.as_array().unwrap().iter().map(draw).collect()
}

fn surface(image: &Image) -> impl Iterator<Item = [u8; 4]> {
    pixels(image).filter(|pixel| pixel[3] > 0)
}

fn row(image: &Image) -> Vec<u8> {
    (0..image.width())
        .map(|x| image.pixel(x, image.height() / 2))
        .filter(|pixel| pixel[3] > 0)
        .map(|pixel| pixel[0])
        .collect()
}

fn largest_step(levels: &[u8]) -> u8 {
    levels
        .windows(2)
        .map(|pair| pair[0].abs_diff(pair[1]))
        .max()
        .unwrap()
}

fn mean(image: &Image, channel: usize) -> f64 {
    surface(image)
        .map(|pixel| f64::from(pixel[channel]))
        .sum::<f64>()
        / surface(image).count() as f64
}

fn peak(image: &Image, channel: usize) -> u8 {
    surface(image).map(|pixel| pixel[channel]).max().unwrap()
}

fn same_outline(a: &Image, b: &Image) -> bool {
    pixels(a)
        .zip(pixels(b))
        .filter(|(a, b)| a[3] != b[3])
        .count()
        < 10
}

fn falls(values: impl IntoIterator<Item = f64>) -> bool {
    values
        .into_iter()
        .collect::<Vec<_>>()
        .windows(2)
        .all(|pair| pair[1] < pair[0])
}

#[test]
fn every_lesson_is_listed_and_renders_as_a_figure_on_the_gpu() {
    let listed = Folder::new().ok("list").out;
    let names: Vec<&str> = listed
        .split_whitespace()
        .filter(|word| word.starts_with("lesson:"))
        .collect();
    assert_eq!(
        names.len(),
        std::fs::read_dir(format!("{ROOT}/assets/lessons"))
            .unwrap()
            .count()
    );
    for name in names {
        let figure = render(
            &Scene::open(name).unwrap(),
            "size=640x400 samples=1 lighting.samples=4",
        );
        assert!(
            (0..640).any(|x| figure.pixel(x, 20)[0] > 150),
            "{name} has no title"
        );
        assert!(
            pixels(&figure)
                .skip(640 * 80)
                .take(640 * 220)
                .filter(|pixel| *pixel != figure.pixel(0, 0))
                .count()
                > 10_000,
            "{name}"
        );
    }
}

#[test]
fn shading_and_tessellation() {
    let [flat, gouraud, phong] = &panels("shading", "")[..] else {
        panic!()
    };
    assert!(
        rmse(flat, phong) > rmse(gouraud, phong)
            && rmse(gouraud, phong) > 2.0
            && same_outline(flat, phong)
    );
    let steps = panels("tessellation", "");
    assert!(
        falls(steps[..3].iter().map(|step| rmse(step, &steps[3])))
            && steps.iter().all(|step| same_outline(step, &steps[3]))
    );
}

#[test]
fn flat_vertex_slides_the_pattern_and_flat_becomes_exact_far_away() {
    let lean = |image: &Image| row(image)[20].abs_diff(*row(image).iter().nth_back(20).unwrap());
    let both = panels("flat-vertex", "");
    assert!(lean(&both[0]) <= 1 && lean(&both[1]) > 30);
    let squares = panels("flat-distance", "");
    assert!(
        falls((0..3).map(|column| rmse(&squares[column], &squares[column + 3])))
            && rmse(&squares[2], &squares[5]) < 0.5
    );
}

#[test]
fn terms_only_add_and_the_sweeps_follow_ka_plus_kd_cosine() {
    let terms = panels("terms", "");
    assert!(
        surface(&terms[0]).collect::<HashSet<_>>().len() == 1
            && falls(terms.iter().map(|image| -mean(image, 1)))
    );
    let coefficients = [
        (0.4, 0.0),
        (0.55, 0.0),
        (0.7, 0.0),
        (0.85, 0.0),
        (1.0, 0.0),
        (0.4, 0.0),
        (0.4, 0.15),
        (0.4, 0.3),
        (0.4, 0.45),
        (0.4, 0.6),
    ];
    for (image, (kd, ka)) in panels("diffuse-sweep", "").iter().zip(coefficients) {
        let darkest = surface(image).map(|pixel| pixel[0]).min().unwrap();
        assert_near(
            &vec![darkest, peak(image, 0)].into(),
            &[255.0 * ka, 255.0 * (ka + kd)],
            1.0,
        );
    }
}

#[test]
fn four_times_the_exponent_halves_the_highlight() {
    let area = |image: &Image| surface(image).filter(|pixel| pixel[0] > 115).count() as f64;
    let areas: Vec<f64> = panels("shininess", "terms=specular transfer=none size=601x601")
        .iter()
        .map(area)
        .collect();
    assert!(
        areas
            .windows(2)
            .all(|pair| (1.85..2.15).contains(&(pair[0] / pair[1]).sqrt())),
        "{areas:?}"
    );
}

#[test]
fn attenuation_and_two_lights() {
    let peaks = |image: &Image| {
        row(image)
            .chunks(row(image).len().div_ceil(6))
            .map(|ball| f64::from(*ball.iter().max().unwrap()))
            .collect::<Vec<_>>()
    };
    let rows: Vec<_> = panels("attenuation", "size=1400x200")
        .iter()
        .map(peaks)
        .collect();
    // The last ball's nearest point is √148.09 − 0.85 from the lamp.
    assert_near(
        &vec![rows[0][5], rows[1][5], rows[2][5]].into(),
        &[255.0, 45.0, 8.0],
        2.0,
    );
    let [white, both, red] = &panels("brass", "lighting.ambient=0")[..] else {
        panic!()
    };
    assert!(
        pixels(white)
            .zip(pixels(red))
            .zip(pixels(both))
            .all(|((a, b), sum)| a[0].saturating_add(b[0]).abs_diff(sum[0]) <= 1)
    );
    assert!(
        peak(red, 1) == 0
            && red.pixel(135, 100)[0] > red.pixel(65, 100)[0]
            && white.pixel(65, 100)[0] > white.pixel(135, 100)[0]
    );
}

#[test]
fn bands_are_even_in_the_pixels() {
    let strips = |image: &Image| row(image).chunk_by(|a, b| a == b).count();
    let mach = panels("mach-bands", "");
    assert!(strips(&mach[0]) <= 10 && largest_step(&row(&mach[0])) > 30 && strips(&mach[1]) > 80);
    assert_eq!(
        surface(&panels("toon", "")[1])
            .collect::<HashSet<_>>()
            .len(),
        4
    );
}

#[test]
fn gouraud_misses_a_highlight_or_smears_it_and_opens_a_seam() {
    let bright: Vec<usize> = panels("missed-highlight", "")
        .iter()
        .map(|image| surface(image).filter(|pixel| pixel[1] > 128).count())
        .collect();
    assert!(
        bright[0] == 0 && bright[1] > 100 && bright[2] > 5 * bright[3],
        "{bright:?}"
    );
    let seam = panels("t-junction", "");
    assert!(largest_step(&row(&seam[1])) > 80 && largest_step(&row(&seam[2])) < 4);
}

#[test]
fn only_perspective_interpolation_shrinks_the_far_squares() {
    let depths = |image: &Image| {
        let column: Vec<bool> = (0..401)
            .filter_map(|y| {
                (0..401)
                    .map(|x| image.pixel(x, y))
                    .filter(|pixel| pixel[3] > 0)
                    .nth(8)
            })
            .map(|pixel| pixel[0] > 140)
            .collect();
        column
            .chunk_by(|a, b| a == b)
            .map(|square| square.len() as f64)
            .collect::<Vec<_>>()
    };
    let floors = panels("screen-interpolation", "size=401x401");
    let [screen, perspective] = [0, 1]
        .map(|panel| depths(&floors[panel]))
        .map(|depths| depths[depths.len() - 3] / depths[2]);
    assert!(
        (0.85..1.15).contains(&screen) && perspective > 1.5,
        "{screen} {perspective}"
    );
}

#[test]
fn a_whole_polygon_changes_as_it_turns_and_triangles_do_not() {
    let centres = |settings: &str| {
        panels("rotation", settings)
            .iter()
            .map(|image| f64::from(centre(image)[0]))
            .collect::<Vec<_>>()
    };
    let whole = centres("");
    let split = centres("polygons=triangles");
    assert!(
        whole[0] - whole[3] > 150.0 && split.iter().all(|level| (level - split[0]).abs() <= 1.0),
        "{whole:?} {split:?}"
    );
}

#[test]
fn normals_make_the_shape() {
    let middle = |image: &Image| {
        (70..130)
            .map(|x| image.pixel(x, 100)[0])
            .collect::<Vec<_>>()
    };
    let pleats = panels("vertex-normals", "");
    assert!(largest_step(&middle(&pleats[0])) <= 1 && largest_step(&middle(&pleats[1])) > 60);
    let [plain, mapped, gouraud] = &panels("normal-map", "")[..] else {
        panic!()
    };
    assert!(same_outline(plain, mapped) && rmse(plain, mapped) > 3.0 * rmse(plain, gouraud));
}

#[test]
fn phong_stays_round_and_blinn_draws_a_streak() {
    let aspect = |image: &Image| {
        let bright: Vec<(u32, u32)> = (0..201 * 201)
            .map(|i| (i % 201, i / 201))
            .filter(|&(x, y)| image.pixel(x, y)[0] > 190)
            .collect();
        let count = |axis: fn(&(u32, u32)) -> u32| {
            bright.iter().map(axis).collect::<HashSet<_>>().len() as f64
        };
        count(|pixel| pixel.1) / count(|pixel| pixel.0)
    };
    let both = panels("phong-vs-blinn", "");
    assert!((0.9..1.1).contains(&aspect(&both[0])) && aspect(&both[1]) > 3.0);
}

#[test]
fn plastic_has_a_white_highlight_and_metal_a_coloured_one() {
    let blueness = |image: &Image| mean(image, 2) / mean(image, 0);
    let found: Vec<f64> = panels(
        "plastic-and-metal",
        "terms=specular transfer=none light=[{}] exposure=-2",
    )
    .iter()
    .map(blueness)
    .collect();
    assert!(
        found[0] == 1.0 && found[2] == 1.0 && found[1] < 0.3 && found[3] < 0.3,
        "{found:?}"
    );
}

#[test]
fn roughness_blurs_and_ageing_moves_on() {
    let detail = |image: &Image| {
        (120..170)
            .flat_map(|y| {
                (60..140).map(move |x| {
                    f64::from(image.pixel(x, y)[0].abs_diff(image.pixel(x + 1, y)[0])).powi(2)
                })
            })
            .sum::<f64>()
    };
    assert!(falls(panels("roughness", "")[..4].iter().map(detail)));
    let aged = panels("ageing", "");
    let greenness = |image: &Image| mean(image, 1) - mean(image, 0);
    assert!(
        falls(aged[..5].iter().map(greenness))
            && falls(aged[5..10].iter().map(|image| -greenness(image)))
    );
    assert!(falls(aged[10..].iter().map(|image| -mean(image, 0))));
}

#[test]
fn a_short_normal_costs_the_highlight_far_more_than_the_diffuse_light() {
    let share_kept = |settings: &str| {
        let both = panels("unit-normals", &format!("transfer=none {settings}"));
        mean(&both[0], 0) / mean(&both[1], 0)
    };
    // The diffuse light is in proportion to the normal's length, and the highlight to its power.
    let length = share_kept("terms=diffuse");
    assert!((0.95..0.99).contains(&length));
    assert!(share_kept("terms=specular") < 0.5);
    assert!((share_kept("terms=specular shininess=4") - length.powi(4)).abs() < 0.03);
    assert!(share_kept("terms=specular subdivide=3") > 0.95);
}

#[test]
fn only_the_inverse_transpose_agrees_with_the_squashed_faces() {
    let side_on = "camera.eye=0,0,5 projection=orthographic transfer=none terms=diffuse diffuse=1";
    let found = panels("normal-matrix", side_on);
    let top = (0..100).find(|&y| found[1].pixel(100, y)[3] > 0).unwrap();
    let halfway_up = |image: &Image| image.pixel(100, (top + 100) / 2)[0];
    // There the ball's normal was (0, 0.5, 0.866). Its y is multiplied by 0.4, or divided by it.
    let n_l = |y: f64| y / y.hypot(0.866);
    assert_near(
        &vec![halfway_up(&found[0]), halfway_up(&found[1])].into(),
        &[255.0 * n_l(0.5 * 0.4), 255.0 * n_l(0.5 / 0.4)],
        5.0,
    );
    assert!(rmse(&found[0], &found[2]) > 5.0 * rmse(&found[1], &found[2]));
    let even = panels("normal-matrix", "object.0.scale=0.7,0.7,0.7");
    assert_same(&even[0], &even[1], "an even scale");
}

#[test]
fn a_light_left_in_world_space_follows_the_camera() {
    let balls = panels("light-space", "object.0.mesh=builtin:sphere:64");
    let (mixed, right) = balls.split_at(3);
    assert_same(&mixed[0], &right[0], "from the front");
    assert!(
        mixed
            .iter()
            .all(|ball| (mean(ball, 1) - mean(&mixed[0], 1)).abs() < 1.0)
    );
    assert!(falls(right.iter().map(|ball| mean(ball, 1))));
    assert!(mean(&right[2], 1) < 0.7 * mean(&mixed[2], 1));
}

#[test]
fn the_exponent_acts_on_the_length_of_the_halfway_vector() {
    let found = panels("halfway-vector", "terms=specular transfer=none");
    let average_length = 30f64.to_radians().cos();
    assert_near(
        &vec![peak(&found[0], 0), peak(&found[2], 0)].into(),
        &[204.0 * average_length.powi(20), 204.0],
        1.0,
    );
    let burnt_out = surface(&found[1]).filter(|pixel| pixel[0] == 255).count();
    assert!(2 * burnt_out > surface(&found[1]).count());
    let from_the_eye = panels("halfway-vector", "light.0.direction=0,0,1");
    assert_same(&from_the_eye[0], &from_the_eye[2], "l = v");
}

#[test]
fn an_unclamped_cosine_takes_light_away_unless_there_is_none_to_take() {
    let both = panels("negative-light", "transfer=none");
    assert!(
        pixels(&both[0])
            .zip(pixels(&both[1]))
            .all(|(a, b)| a[1] <= b[1])
    );
    // The lights have the same green and their x cancel, so at the sides little is left of it.
    let at_the_side = |image: &Image| {
        let left = (0..100).find(|&x| image.pixel(x, 100)[3] > 0).unwrap();
        f64::from(image.pixel(left + 2, 100)[1])
    };
    assert!(at_the_side(&both[0]) < 0.45 * at_the_side(&both[1]));
    let one_light = panels("negative-light", "light.1.color=0 terms=diffuse");
    assert_eq!(one_light[0], one_light[1]);
}

#[test]
fn a_fifth_of_full_light_encoded_never_once_and_twice() {
    let found = panels("gamma-twice", "terms=emissive emissive=0.2");
    // By the sRGB curve, 0.2 becomes 0.4845, and that becomes 0.7250.
    for (image, level) in found.iter().zip([51, 124, 185]) {
        assert_levels(centre(image), [level; 3], "the urn");
    }
}
