//! Light probes, against closed forms and brute force.

use std::f64::consts::PI;

use glam::DVec3;
use shadelab::Scene;

use crate::support::*;

fn equirectangular(u: f64, v: f64) -> DVec3 {
    let (azimuth, polar) = (2.0 * PI * (u - 0.5), PI * v);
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
        let (u, v) = (
            (f64::from(x) + 0.5) / f64::from(width),
            (f64::from(y) + 0.5) / f64::from(height),
        );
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
fn a_uniform_probe_on_white_lambert_gives_its_value() {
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

#[test]
fn every_model_matches_brute_force_integration() {
    let sun = DVec3::new(0.5, 0.6, 0.62).normalize();
    let sky =
        |d: DVec3| 0.25 + 0.2 * (3.0 * d.y).tanh() + 20.0 * (150.0 * (d.dot(sun) - 1.0)).exp();
    let folder = Folder::new();
    let scene = lit_by(&folder, "a.exr", [512, 256], |d| DVec3::splat(sky(d)));
    let cell = |i: u32| {
        (
            equirectangular(
                (f64::from(i % 400) + 0.5) / 400.0,
                (f64::from(i / 400) + 0.5) / 200.0,
            ),
            PI * PI / 40_000.0,
        )
    };
    let light: Vec<(DVec3, f64)> = (0..80_000)
        .map(cell)
        .map(|(l, area)| (l, sky(l) * area * (1.0 - l.y * l.y).sqrt() / PI))
        .collect();

    let ggx = |alpha: f64| {
        move |n: DVec3, l: DVec3| {
            let (a2, n_l, n_v) = (alpha * alpha, n.dot(l), n.z);
            let distribution =
                a2 / (PI * (n.dot((l + DVec3::Z).normalize()).powi(2) * (a2 - 1.0) + 1.0).powi(2));
            PI * n_l * distribution * 0.5
                / (n_l * (n_v * n_v * (1.0 - a2) + a2).sqrt()
                    + n_v * (n_l * n_l * (1.0 - a2) + a2).sqrt())
        }
    };
    let beckmann = |n: DVec3, l: DVec3| {
        let h = (l + DVec3::Z).normalize();
        let (c2, unshadowed) = (
            n.dot(h).powi(2),
            (2.0 * n.dot(h) * n.z.min(n.dot(l)) / h.z).min(1.0),
        );
        ((c2 - 1.0) / (c2 * 0.0625)).exp() / (0.0625 * c2 * c2) * unshadowed / (4.0 * n.z)
    };
    type Reflect<'a> = &'a dyn Fn(DVec3, DVec3) -> f64;
    let models: [(&str, Reflect<'_>); 7] = [
        ("reflectance=lambert", &|n, l| n.dot(l)),
        (
            "reflectance=phong diffuse=0 specular=10 shininess=20",
            &|n, l| 10.0 * (2.0 * n.dot(l) * n - l).z.max(0.0).powi(20),
        ),
        (
            "reflectance=blinn diffuse=0 specular=10 shininess=80",
            &|n, l| 10.0 * n.dot((l + DVec3::Z).normalize()).powi(80),
        ),
        (
            "reflectance=cook-torrance metallic=1 roughness=0.5",
            &beckmann,
        ),
        ("reflectance=ggx metallic=1 roughness=0.3", &ggx(0.09)),
        ("reflectance=ggx metallic=1 roughness=0.6", &ggx(0.36)),
        ("reflectance=ggx metallic=1 roughness=1", &ggx(1.0)),
    ];
    let places = (0..256)
        .map(|i| (2 + i % 16 * 4, 2 + i / 16 * 4))
        .map(|(x, y)| {
            (
                x,
                y,
                glam::DVec2::new(f64::from(x) - 31.5, 31.5 - f64::from(y)) / 32.0,
            )
        });
    let places: Vec<_> = places.filter(|place| place.2.length() < 0.95).collect();
    for (settings, reflect) in models {
        let integral = |n: DVec3| {
            light
                .iter()
                .filter(|(l, _)| n.dot(*l) > 0.0)
                .map(|&(l, weight)| weight * reflect(n, l))
                .sum::<f64>()
                .min(1.0)
        };
        let expected: Vec<f64> = places
            .iter()
            .map(|place| integral(place.2.extend((1.0 - place.2.length_squared()).sqrt())))
            .collect();
        for engine in ENGINES {
            let image = render(&scene, &format!("{settings} transfer=srgb engine={engine}"));
            let found = places.iter().map(|&(x, y, _)| {
                ((f64::from(image.pixel(x, y)[0]) / 255.0 + 0.055) / 1.055).powf(2.4)
            });
            let errors: Vec<f64> = found
                .zip(&expected)
                .map(|(found, expected)| (found / expected - 1.0).abs())
                .collect();
            let (mean, worst) = (
                errors.iter().sum::<f64>() / errors.len() as f64,
                errors.iter().copied().fold(0.0, f64::max),
            );
            println!("{settings} on {engine}: mean {mean:.3}, worst {worst:.3}");
            assert!(
                if settings.contains("lambert") {
                    worst < 0.03
                } else {
                    mean < 0.1
                },
                "{settings} on {engine}: {mean}, {worst}"
            );
        }
    }
}

/// A highlight that is stretched one way must not make the matte part depend on the side it is read from.
#[test]
fn an_anisotropic_shader_under_a_probe_has_no_seam() {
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
