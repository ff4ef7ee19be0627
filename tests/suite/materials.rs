//! Measured tables, keyframes, custom shaders and `brdf`.

use std::f64::consts::{FRAC_PI_2, PI};

use glam::{DQuat, DVec3};

use crate::support::*;

fn direction(theta: f64, phi: f64) -> DVec3 {
    DQuat::from_rotation_z(phi.to_radians()) * DQuat::from_rotation_y(theta.to_radians()) * DVec3::Z
}

/// `f` of θh, θd and φd in radians, in MERL's format. Samples below the horizon are missing.
fn merl(f: impl Fn(f64, f64, f64) -> [f64; 3]) -> Vec<u8> {
    let mut bytes = [90i32, 90, 180].map(i32::to_le_bytes).concat();
    for (channel, scale) in [1.0, 1.15, 1.66].into_iter().enumerate() {
        for index in 0..90 * 90 * 180 {
            let theta_h = (f64::from(index / 16200) / 90.0).powi(2) * FRAC_PI_2;
            let theta_d = f64::from(index / 180 % 90).to_radians();
            let phi_d = f64::from(index % 180).to_radians();
            let is_above =
                theta_h.cos() * theta_d.cos() > (theta_h.sin() * theta_d.sin() * phi_d.cos()).abs();
            bytes.extend(
                if is_above {
                    f(theta_h, theta_d, phi_d)[channel] * 1500.0 / scale
                } else {
                    -1.0
                }
                .to_le_bytes(),
            );
        }
    }
    bytes
}

fn rgl(phi_count: usize) -> Vec<u8> {
    // On 2×2 grids: a density (1 + x)(1 + 2y); red is the sample's x, green its y, and blue grows with θi.
    let colors = |blue: f32| [[0.0, 1.0, 0.0, 1.0], [0.0, 0.0, 1.0, 1.0], [blue; 4]].concat();
    let fields: [(&str, Vec<usize>, Vec<f32>); 6] = [
        ("theta_i", vec![2], vec![0.0, FRAC_PI_2 as f32]),
        ("phi_i", vec![phi_count], vec![0.0; phi_count]),
        ("ndf", vec![2, 2], vec![2.0; 4]),
        ("sigma", vec![2, 2], vec![1.0; 4]),
        ("vndf", vec![1, 2, 2, 2], [1.0, 2.0, 3.0, 6.0].repeat(2)),
        (
            "rgb",
            vec![1, 2, 3, 2, 2],
            [colors(0.0), colors(1.0)].concat(),
        ),
    ];
    let mut header = b"tensor_file\0\x01\0\x06\0\0\0".to_vec();
    let mut data = Vec::new();
    for (name, shape, values) in fields {
        header.extend(
            [
                &[name.len() as u8, 0],
                name.as_bytes(),
                &[shape.len() as u8, 0, 10],
            ]
            .concat(),
        );
        header.extend(
            [512 + data.len()]
                .iter()
                .chain(&shape)
                .flat_map(|&number| (number as u64).to_le_bytes()),
        );
        data.extend(values.iter().flat_map(|value| value.to_le_bytes()));
    }
    header.resize(512, 0);
    [header, data].concat()
}

const ANGLES: [[f64; 4]; 4] = [
    [30.0, 0.0, 30.3, 180.2],
    [10.0, 40.0, 65.0, 200.0],
    [60.0, 90.0, 30.0, 0.0],
    [75.0, 10.0, 50.0, 120.0],
];

#[track_caller]
fn assert_evaluates(folder: &Folder, options: &str, expected: impl Fn(DVec3, DVec3) -> [f64; 3]) {
    for ([ti, pi, to, po], engine) in ANGLES.into_iter().zip(ENGINES.iter().cycle()) {
        let engine = if options.contains("shader") {
            "auto"
        } else {
            engine
        };
        let found = numbers(
            &folder.json(&format!(
                "brdf builtin:sphere {options} --eval {ti},{pi},{to},{po} --engine {engine}"
            ))["f"],
        );
        let expected = expected(direction(ti, pi), direction(to, po));
        assert!(
            found
                .iter()
                .zip(expected)
                .all(|(a, b)| (a - b).abs() <= 0.01 * b + 1e-4),
            "{ti},{pi},{to},{po}: {found:?}, expected {expected:?}"
        );
    }
}

#[test]
fn a_merl_table_gives_back_the_model_that_filled_it() {
    let folder = Folder::new();
    let model = |theta_h: f64, theta_d: f64, phi_d: f64| {
        [
            0.05 + 40.0 / (1.0 + (theta_h / 0.01).powi(2)),
            0.1 + 0.1 * theta_d,
            0.1 + 0.05 * (2.0 * phi_d).sin() * theta_h,
        ]
    };
    let table = merl(model);
    folder.write("a.binary", &table);
    assert_evaluates(&folder, "--set measured=a.binary", |l, v| {
        let h = (l + v).normalize();
        let d = DQuat::from_rotation_y(-h.z.acos()) * DQuat::from_rotation_z(-h.y.atan2(h.x)) * l;
        model(h.z.acos(), d.z.acos(), d.y.atan2(d.x))
    });
    // Light at 60°, seen head on: θh = θd = 30°, and the pixel is π f cos 60°.
    let scene = open(
        "builtin:plane",
        &format!(
            "{HEAD_ON} object.rotate=90,0,0 light.direction=1.7320508,0,1 measured={}",
            folder.path("a.binary").display()
        ),
    );
    let expected = model(PI / 6.0, PI / 6.0, 0.0).map(|f| (255.0 * PI * f / 2.0).round() as u8);
    for settings in [
        "shading=flat",
        "shading=gouraud",
        "shading=phong",
        "engine=scanline",
    ] {
        assert_levels(centre(&render(&scene, settings)), expected, settings);
    }
    // Next to the missing samples, green must not be dragged toward zero.
    assert!(
        numbers(
            &folder.json("brdf builtin:sphere --set measured=a.binary --eval 89.8,0,20,180")["f"]
        )[1] > 0.19
    );
    folder.write("cut.binary", &table[..5000]);
    folder.fails(
        "render --set measured=cut.binary -o a.png",
        &["cut.binary", "truncated"],
    );
}

#[test]
fn an_rgl_file_follows_its_warp() {
    let folder = Folder::new();
    folder.write("a_rgb.bsdf", rgl(1));
    assert_evaluates(&folder, "--set measured=a_rgb.bsdf", |l, v| {
        let h = (l + v).normalize();
        let x = (h.z.acos() / FRAC_PI_2).sqrt();
        let y = ((h.y.atan2(h.x) - v.y.atan2(v.x) + PI) / (2.0 * PI)).rem_euclid(1.0);
        [
            (x + x * x / 2.0) / 1.5,
            (y + y * y) / 2.0,
            v.z.acos() / FRAC_PI_2,
        ]
        .map(|color| color * 0.5 / l.z)
    });
    folder.write("brushed_rgb.bsdf", rgl(5));
    folder.fails(
        "render --set measured=brushed_rgb.bsdf -o a.png",
        &["brushed_rgb.bsdf", "anisotropic"],
    );
    for length in [13, 40, 530] {
        folder.write("cut_rgb.bsdf", &rgl(1)[..length]);
        folder.fails(
            "render --set measured=cut_rgb.bsdf -o a.png",
            &["cut_rgb.bsdf", "truncated"],
        );
    }
}

fn timeline(folder: &Folder, keys: &str, keyframes: [&str; 2]) -> shadelab::Scene {
    let [first, last] = keyframes;
    let text = format!(
        "[[object]]\nmesh = 'builtin:sphere'\n[object.material]\n{keys}\nkeyframe = [{{ time = 3, {last} }}, {{ time = 1, {first} }}]"
    );
    with(
        &shadelab::Scene::from_toml(&text, folder.path("")).unwrap(),
        HEAD_ON,
    )
}

#[test]
fn keyframes_are_linear_between_and_held_outside() {
    let folder = Folder::new();
    folder.write("dark.binary", merl(|_, _, _| [0.2 / PI; 3]));
    folder.write("pale.binary", merl(|_, _, _| [1.0 / PI; 3]));
    let colors = timeline(&folder, "", ["diffuse = 0.2", "diffuse = 1"]);
    let tables = with(
        &timeline(
            &folder,
            "",
            ["measured = 'dark.binary'", "measured = 'pale.binary'"],
        ),
        "reflectance=measured",
    );
    for (scene, engine) in [&colors, &tables]
        .into_iter()
        .flat_map(|scene| ENGINES.map(|engine| (scene, engine)))
    {
        for (time, level) in [(0.0, 51), (1.5, 102), (9.0, 255)] {
            assert_levels(
                centre(&render(scene, &format!("time={time} engine={engine}"))),
                [level; 3],
                engine,
            );
        }
    }
    assert_levels(
        centre(&render(&colors, "time=2 diffuse=0.4")),
        [102; 3],
        "the command line wins",
    );
}

#[test]
fn dust_settles_only_on_what_faces_up() {
    let scene = timeline(
        &Folder::new(),
        "mask = 'up'\ndiffuse = 0",
        ["emissive = 0", "emissive = 0.8"],
    );
    for engine in ENGINES {
        let image = render(&scene, &format!("time=2 engine={engine}"));
        assert_levels(image.pixel(32, 3), [102; 3], engine);
        assert_levels(image.pixel(32, 50), [0; 3], engine);
    }
}

/// Its names are also used by shadelab's own shaders.
const CUSTOM: &str = "override gain: f32 = 0.2; // 0..2\nconst PI = 3.14159265;\nstruct Material { a: f32 }\n\
    fn unit(x: f32) -> f32 { return Material(x).a; }\nfn brdf(l: vec3f, v: vec3f) -> vec3f {\n    return vec3f(unit(gain), l.z, v.z * 0.6) / PI;\n}\n";

#[test]
fn a_custom_shader_works_under_every_shading_and_in_plots() {
    let folder = Folder::new();
    let scene = open(
        "builtin:plane",
        &format!(
            "{HEAD_ON} object.rotate=90,0,0 shader={}",
            folder.write("a.wgsl", CUSTOM).display()
        ),
    );
    for shading in ["flat", "flat-vertex", "gouraud", "phong"] {
        assert_levels(
            centre(&render(&scene, &format!("shading={shading}"))),
            [51, 255, 153],
            shading,
        );
    }
    assert_levels(
        centre(&render(&scene, "parameters.gain=0.4")),
        [102, 255, 153],
        "a parameter",
    );
    assert_evaluates(
        &folder,
        "--set shader=a.wgsl --set material.parameters.gain=1",
        |l, v| [1.0, l.z, 0.6 * v.z].map(|f| f / PI),
    );
    folder.ok("brdf builtin:sphere --set shader=a.wgsl --plot albedo -o a.csv");
    let csv = std::fs::read_to_string(folder.path("a.csv")).unwrap();
    let head_on: Vec<f64> = csv
        .lines()
        .nth(1)
        .unwrap()
        .split(',')
        .skip(1)
        .map(|number| number.parse().unwrap())
        .collect();
    assert_near(&head_on.into(), &[0.0, 0.2, 1.0, 0.4], 0.005);
    assert!(csv.contains("\"a.wgsl\""), "{csv}");
    folder.fails(
        "render --set shader=a.wgsl --engine scanline -o a.png",
        &["scanline", "gpu"],
    );
    folder.fails(
        "render --set shader=a.wgsl --set material.parameters.gian=1 -o a.png",
        &["a.wgsl", "`gain`"],
    );
}

#[test]
fn a_shader_is_an_input_and_gets_its_arguments_by_name() {
    let folder = Folder::new();
    for (arguments, value, expected) in [
        ("l: vec3f, v: vec3f, specular: vec3f", "specular", 0.7),
        (
            "l: vec3f, v: vec3f, specular: vec3f, diffuse: vec3f",
            "diffuse",
            0.2,
        ),
        ("v: vec3f, l: vec3f", "l.zzz", 0.5),
        ("wi: vec3f, wo: vec3f, kd: vec3f", "kd * wi.z", 0.1),
    ] {
        folder.write(
            "a.wgsl",
            format!("fn brdf({arguments}) -> vec3f {{ return {value}; }}"),
        );
        let found = folder.json("brdf a.wgsl --set diffuse=0.2 --set specular=0.7 --eval 60,0,0,0");
        assert_near(&found["f"], &[expected; 3], 1e-5);
    }
    folder.write(
        "a.wgsl",
        "fn brdf(l: vec3f, v: vec3f) -> vec3f {\n    return l + v.xy;\n}",
    );
    folder.fails(
        "render a.wgsl -o a.png",
        &["a.wgsl: line 2", "vec3f", "vec2f"],
    );
    folder.write(
        "a.wgsl",
        "fn brdf(l: vec3f, v: vec3f) -> vec3f {\n    return l.z;\n}",
    );
    folder.fails(
        "render a.wgsl -o a.png",
        &["a.wgsl: line 2", "the type that the function returns"],
    );
}

#[test]
fn a_fault_in_a_custom_shader_shows_its_own_line() {
    let folder = Folder::new();
    for (right, wrong, line) in [
        ("unit(gain)", "unit(gian)", 6),
        ("= 0.2;", "= ;", 1),
        ("v: vec3f", "v: vec4f", 5),
        ("l.z,", "dpdx(l.z),", 5),
        ("return Material(x).a", "return 1u", 4),
    ] {
        folder.write("mine.wgsl", CUSTOM.replace(right, wrong));
        folder.fails(
            "render --set shader=mine.wgsl -o a.png",
            &[&format!("mine.wgsl: line {line}")],
        );
    }
}

#[test]
fn eval_is_the_design_equation_over_pi_and_the_cosine() {
    let folder = Folder::new();
    assert_evaluates(
        &folder,
        "--reflectance blinn --set diffuse=0.5 --set specular=0.3 --set shininess=8",
        |l, v| [(0.5 + 0.3 * (l + v).normalize().z.powi(8) / l.z) / PI; 3],
    );
    assert_near(
        &folder.json("brdf builtin:sphere --eval 100,0,30,0")["f"],
        &[0.0; 3],
        0.0,
    );
}

#[test]
fn every_plot_draws_and_differs_with_the_material() {
    let folder = Folder::new();
    for plot in ["polar", "lobe", "slice", "albedo"] {
        let [rough, smooth] = [0.8, 0.3].map(|roughness| {
            folder.ok(&format!("brdf builtin:sphere --reflectance ggx --set metallic=1 --set roughness={roughness} --plot {plot} --size 300x200 -o a.png"));
            folder.image("a.png")
        });
        assert!(
            rough.width() == 300 && rmse(&rough, &smooth) > 5.0,
            "{plot}"
        );
        folder.ok(&format!(
            "brdf builtin:sphere --plot {plot} --size 3x2 -o a.png"
        ));
    }
    folder.ok(
        "brdf builtin:sphere --vary reflectance=phong,ggx --plot polar --incidence 30 -o a.csv",
    );
    let csv = std::fs::read_to_string(folder.path("a.csv")).unwrap();
    let red = |line: &&str| line.split(',').nth(2).unwrap().parse::<f64>().unwrap();
    let peak = csv
        .lines()
        .filter(|line| line.contains("phong"))
        .max_by(|a, b| red(a).total_cmp(&red(b)))
        .unwrap();
    assert!(
        peak.starts_with("\"phong\",30,") && csv.contains("\"ggx\""),
        "{peak}"
    );
}
