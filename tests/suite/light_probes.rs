//! Light probes, against closed forms and brute force.

use std::f64::consts::PI;

use glam::DVec3;
use shadelab::Scene;

use crate::support::*;

fn equirectangular(u: f64, v: f64) -> DVec3 {
    let azimuth = 2.0 * PI * (u - 0.5);
    let polar = PI * v;
    DVec3::new(
        polar.sin() * azimuth.sin(),
        polar.cos(),
        -polar.sin() * azimuth.cos(),
    )
}

/// A square file is an angular map, with a bright caption in its corners.
fn lit_by(
    folder: &Folder,
    name: &str,
    [width, height]: [u32; 2],
    sky: impl Fn(DVec3) -> DVec3,
) -> Scene {
    let texel = |x: u32, y: u32| {
        let u = (f64::from(x) + 0.5) / f64::from(width);
        let v = (f64::from(y) + 0.5) / f64::from(height);
        let from_centre = glam::DVec2::new(2.0 * u - 1.0, 1.0 - 2.0 * v);
        let angle = PI * from_centre.length();
        let color = match (width == height, angle < PI) {
            (false, _) => sky(equirectangular(u, v)),
            (true, true) => sky((from_centre.normalize() * angle.sin()).extend(-angle.cos())),
            (true, false) => DVec3::splat(500.0),
        };
        image::Rgb(color.as_vec3().to_array())
    };
    image::Rgb32FImage::from_fn(width, height, texel)
        .save(folder.path(name))
        .unwrap();
    open(
        "builtin:sphere:128",
        &format!(
            "{HEAD_ON} light=[] diffuse=1 environment={}",
            folder.path(name).display()
        ),
    )
}

#[test]
fn a_uniform_light_probe_on_white_lambert_gives_its_value() {
    let folder = Folder::new();
    folder.write_image("a.png", [8, 4], |_, _| [188, 188, 188, 255]);
    let half = |_| DVec3::splat(0.5);
    let from_png = with(
        &lit_by(&folder, "a.exr", [6, 3], half),
        &format!("environment={}", folder.path("a.png").display()),
    );
    for scene in [
        lit_by(&folder, "b.hdr", [64, 32], half),
        lit_by(&folder, "c.exr", [100, 100], half),
        from_png,
    ] {
        for settings in [
            "shading=flat",
            "shading=gouraud",
            "shading=phong",
            "engine=scanline",
        ] {
            let image = render(
                &scene,
                &format!("{settings} show_environment=true intensity=0.8"),
            );
            pixels(&image).for_each(|pixel| assert_levels(pixel, [102; 3], settings));
        }
    }
}

#[test]
fn both_layouts_put_each_direction_where_the_conventions_say() {
    let folder = Folder::new();
    for (size, engine) in [[256, 128], [200, 200]]
        .into_iter()
        .flat_map(|size| ENGINES.map(|engine| (size, engine)))
    {
        let scene = with(
            &lit_by(&folder, "a.exr", size, |d| 0.5 + 0.4 * d),
            "object=[] show_environment=true size=65x65",
        );
        let seen = |settings: &str| centre(&render(&scene, &format!("engine={engine} {settings}")));
        assert_levels(seen(""), [128, 128, 26], engine);
        assert_levels(seen("camera.eye=-1,0,0"), [230, 128, 128], engine);
        assert_levels(seen("camera.eye=0,-3,4"), [128, 189, 46], engine);
        // A quarter turn about y carries +x to −z.
        assert_levels(seen("lighting.rotation=90"), [230, 128, 128], engine);
    }
}

/// A grey sky that brightens upward, with a sun.
fn sunny_sky(direction: DVec3) -> f64 {
    let sun = DVec3::new(0.5, 0.6, 0.62).normalize();
    0.25 + 0.2 * (3.0 * direction.y).tanh() + 20.0 * (150.0 * (direction.dot(sun) - 1.0)).exp()
}

/// The sky as 80,000 directional lights: the direction of each, and its radiance times its solid
/// angle over π.
fn sky_as_lights() -> Vec<(DVec3, f64)> {
    let mut lights = Vec::new();
    for row in 0..200 {
        for column in 0..400 {
            let u = (f64::from(column) + 0.5) / 400.0;
            let v = (f64::from(row) + 0.5) / 200.0;
            let l = equirectangular(u, v);
            let solid_angle = PI * PI / 40_000.0 * (1.0 - l.y * l.y).sqrt();
            lights.push((l, sunny_sky(l) * solid_angle / PI));
        }
    }
    lights
}

/// What a white GGX metal reflects from `l` toward +z.
fn ggx(alpha: f64, n: DVec3, l: DVec3) -> f64 {
    let a2 = alpha * alpha;
    let n_l = n.dot(l);
    let n_v = n.z;
    let n_h = n.dot((l + DVec3::Z).normalize());
    let distribution = a2 / (PI * (n_h.powi(2) * (a2 - 1.0) + 1.0).powi(2));
    let visibility = 0.5
        / (n_l * (n_v * n_v * (1.0 - a2) + a2).sqrt() + n_v * (n_l * n_l * (1.0 - a2) + a2).sqrt());
    PI * n_l * distribution * visibility
}

/// What a white Cook-Torrance metal of roughness 0.5 reflects from `l` toward +z.
fn cook_torrance(n: DVec3, l: DVec3) -> f64 {
    let h = (l + DVec3::Z).normalize();
    let c2 = n.dot(h).powi(2);
    let unshadowed = (2.0 * n.dot(h) * n.z.min(n.dot(l)) / h.z).min(1.0);
    ((c2 - 1.0) / (c2 * 0.0625)).exp() / (0.0625 * c2 * c2) * unshadowed / (4.0 * n.z)
}

/// Every fourth pixel of the sphere as [`HEAD_ON`] shows it, short of its rim, with the normal there.
fn pixels_on_the_sphere() -> Vec<([u32; 2], DVec3)> {
    let mut found = Vec::new();
    for y in (2..64).step_by(4) {
        for x in (2..64).step_by(4) {
            let across = glam::DVec2::new(f64::from(x) - 31.5, 31.5 - f64::from(y)) / 32.0;
            if across.length() < 0.95 {
                found.push((
                    [x, y],
                    across.extend((1.0 - across.length_squared()).sqrt()),
                ));
            }
        }
    }
    found
}

/// Bounds the mean and the worst relative error over the sphere, on both engines. The bounds are in
/// percent, and are those of the table in docs/materials.md.
fn assert_matches_brute_force(
    settings: &str,
    reflect: fn(DVec3, DVec3) -> f64,
    mean_bound: f64,
    worst_bound: f64,
) {
    let folder = Folder::new();
    let scene = lit_by(&folder, "a.exr", [512, 256], |d| DVec3::splat(sunny_sky(d)));
    let lights = sky_as_lights();
    let mut expected = Vec::new();
    for (pixel, n) in pixels_on_the_sphere() {
        let above = lights.iter().filter(|(l, _)| n.dot(*l) > 0.0);
        let integral: f64 = above.map(|&(l, weight)| weight * reflect(n, l)).sum();
        expected.push((pixel, integral.min(1.0)));
    }
    for engine in ENGINES {
        let image = render(&scene, &format!("{settings} transfer=srgb engine={engine}"));
        let mut errors = Vec::new();
        for &([x, y], integral) in &expected {
            let found = ((f64::from(image.pixel(x, y)[0]) / 255.0 + 0.055) / 1.055).powf(2.4);
            errors.push(100.0 * (found / integral - 1.0).abs());
        }
        let mean = errors.iter().sum::<f64>() / errors.len() as f64;
        let worst = errors.iter().copied().fold(0.0, f64::max);
        let measured = format!("{settings} on {engine}: mean {mean:.1}%, worst {worst:.1}%");
        println!("{measured}");
        assert!(mean < mean_bound && worst < worst_bound, "{measured}");
    }
}

#[test]
fn lambert_matches_brute_force_integration() {
    assert_matches_brute_force("reflectance=lambert", |n, l| n.dot(l), 0.5, 1.5);
}

#[test]
fn the_classic_highlights_match_brute_force_integration() {
    let phong = |n: DVec3, l: DVec3| 10.0 * (2.0 * n.dot(l) * n - l).z.max(0.0).powi(20);
    let settings = "reflectance=phong diffuse=0 specular=10 shininess=20";
    assert_matches_brute_force(settings, phong, 3.5, 15.0);

    let blinn = |n: DVec3, l: DVec3| 10.0 * n.dot((l + DVec3::Z).normalize()).powi(80);
    let settings = "reflectance=blinn diffuse=0 specular=10 shininess=80";
    assert_matches_brute_force(settings, blinn, 3.0, 14.0);
}

#[test]
fn the_microfacet_models_match_brute_force_integration() {
    let settings = "reflectance=cook-torrance metallic=1 roughness=0.5";
    assert_matches_brute_force(settings, cook_torrance, 5.0, 18.0);

    let metal = |roughness: f64| format!("reflectance=ggx metallic=1 roughness={roughness}");
    assert_matches_brute_force(&metal(0.3), |n, l| ggx(0.09, n, l), 4.5, 14.0);
    assert_matches_brute_force(&metal(0.6), |n, l| ggx(0.36, n, l), 5.0, 28.0);
    assert_matches_brute_force(&metal(1.0), |n, l| ggx(1.0, n, l), 7.0, 40.0);
}

/// A highlight that is stretched one way must not make the matte part depend on the side it is read from.
#[test]
fn an_anisotropic_shader_under_a_light_probe_has_no_seam() {
    let scene = open(
        "builtin:sphere:128",
        &format!("{HEAD_ON} light=[] diffuse=0.2 specular=1 environment=builtin:white"),
    );
    let image = render(&scene, &format!("shader={ROOT}/assets/shaders/ward.wgsl"));
    // Near the middle Ward's lobe gives back about its weight of 0.25, on top of the 0.2.
    for (x, y) in (28..36).flat_map(|x| (28..36).map(move |y| (x, y))) {
        assert!(
            (105..=118).contains(&image.pixel(x, y)[0]),
            "{:?} at {x},{y}",
            image.pixel(x, y)
        );
    }
}

/// The direction of a point in the cell at `column` and `row` of a cross, where `x` runs right and
/// `y` up, from −1 to 1. Nothing beside the cross.
fn in_cross(column: u32, row: u32, x: f64, y: f64) -> Option<DVec3> {
    let direction = match (column, row) {
        (1, 0) => DVec3::new(x, 1.0, y),
        (0, 1) => DVec3::new(-1.0, y, -x),
        (1, 1) => DVec3::new(x, y, -1.0),
        (2, 1) => DVec3::new(1.0, y, x),
        (3, 1) => DVec3::new(-x, y, 1.0),
        (1, 2) => DVec3::new(x, -1.0, -y),
        (1, 3) => DVec3::new(x, -y, 1.0),
        _ => return None,
    };
    Some(direction.normalize())
}

#[test]
fn a_cube_cross_shows_what_its_panorama_shows() {
    let folder = Folder::new();
    let sky = |direction: DVec3| 0.5 + 0.4 * direction;
    let view =
        "object=[] show_environment=true projection=perspective fov=140 size=24x24 engine=scanline";
    // 4:3 like a horizontal cross, which it must not be taken for.
    let panorama = with(&lit_by(&folder, "a.exr", [128, 96], sky), view);
    for (name, columns, rows) in [("tall.exr", 3, 4), ("wide.exr", 4, 3)] {
        let texel = |x: u32, y: u32| {
            let within = |at: u32| (f64::from(at % 64) + 0.5) / 32.0 - 1.0;
            let direction = in_cross(x / 64, y / 64, within(x), -within(y));
            image::Rgb(
                direction
                    .map_or(DVec3::splat(500.0), sky)
                    .as_vec3()
                    .to_array(),
            )
        };
        let cross = image::Rgb32FImage::from_fn(64 * columns, 64 * rows, texel);
        cross.save(folder.path(name)).unwrap();
        let cross = with(
            &panorama,
            &format!("environment={}", folder.path(name).display()),
        );
        for eye in ["1,1,1", "-1,-1,-1", "1,-1,0"] {
            let settings = format!("engine=scanline camera.eye={eye}");
            assert_same(
                &render(&cross, &settings),
                &render(&panorama, &settings),
                name,
            );
        }
    }
}

#[test]
fn a_probe_s_alpha_leaves_its_light_as_it_is() {
    let folder = Folder::new();
    let scene = lit_by(&folder, "a.exr", [8, 4], |_| DVec3::ZERO);
    let faint = image::Rgba32FImage::from_pixel(8, 4, image::Rgba([0.4, 0.4, 0.4, 0.5]));
    faint.save(folder.path("b.exr")).unwrap();
    let settings = format!(
        "engine=scanline environment={}",
        folder.path("b.exr").display()
    );
    assert_levels(centre(&render(&scene, &settings)), [102; 3], "0.4");
}
