//! Seeded scenes, as the keys of a scene file. They state no convention.

use glam::DVec3;
use serde_json::{Value, json};

use crate::random::{Random, tidy};
use crate::shapes;

/// Where a case's folder finds the shared meshes and textures.
pub const ASSETS: &str = "../assets";

pub fn random_scene(random: &mut Random) -> Value {
    let toward_eye = random.near(DVec3::new(0.0, 0.35, 1.0), 0.7);
    let light_count = random.pick(&[1, 1, 2, 2, 3]);
    let lights: Vec<Value> = (0..light_count)
        .map(|number| light(random, toward_eye, number == 0))
        .collect();
    let object_count = random.whole(1, 3);
    let textured = random.chance(0.3);
    let objects: Vec<Value> = (0..object_count)
        .map(|number| object(random, object_count, textured && number != 1))
        .collect();
    let shadings = [
        "phong",
        "phong",
        "phong",
        "phong",
        "gouraud",
        "gouraud",
        "flat",
        "flat-vertex",
    ];
    let backgrounds = [
        [0.0; 3],
        [0.0; 3],
        random.triple(0.0, 0.08),
        random.triple(0.1, 0.7),
    ];
    let sizes = [
        [200, 150],
        [240, 240],
        [256, 192],
        [320, 240],
        [301, 227],
        [400, 300],
    ];
    json!({
        "version": 1,
        "render": {
            "shading": random.pick(&shadings),
            "size": random.pick(&sizes),
            "background": random.pick(&backgrounds),
        },
        "camera": camera(random, toward_eye),
        "lighting": { "ambient": random.between(0.1, 0.4) },
        "light": lights,
        "object": objects,
        "material": {
            "reflectance": random.pick(&["phong", "blinn"]),
            "shininess": tidy(random.between(1.2, 4.6).exp()),
        },
    })
}

pub fn numbers(vector: DVec3) -> [f64; 3] {
    vector.to_array().map(tidy)
}

fn camera(random: &mut Random, toward_eye: DVec3) -> Value {
    let fov = random.between(28.0, 55.0);
    let half_height = random.between(1.3, 1.9);
    // No object reaches farther than 3 from the origin, so all stay in front of the eye.
    let distance = (half_height / (fov.to_radians() / 2.0).tan()).max(3.6);
    json!({
        "eye": numbers(distance * toward_eye),
        "target": random.triple(-0.15, 0.15),
        "up": [0.0, 1.0, 0.0],
        "fov": fov,
        "projection": if random.chance(0.12) { "orthographic" } else { "perspective" },
    })
}

/// The key light is the brightest, and stands on the camera's side.
fn light(random: &mut Random, toward_eye: DVec3, is_key: bool) -> Value {
    let direction = random.near(toward_eye, if is_key { 0.9 } else { 1.8 });
    let mut strength = if is_key {
        random.between(0.7, 1.4)
    } else {
        random.between(0.25, 0.7)
    };
    let mut light = json!({});
    if random.chance(0.3) {
        light["direction"] = json!(numbers(direction));
    } else {
        let d = random.between(3.0, 6.0);
        light["position"] = json!(numbers(d * direction));
        if random.chance(0.6) {
            let gentle = [1.0, random.between(0.0, 0.15), random.between(0.01, 0.08)];
            let [a, b, c] = random.pick(&[gentle, gentle, gentle, [0.0, 0.0, 1.0]]);
            light["attenuation"] = json!([a, b, c]);
            strength *= 0.85 * (a + b * d + c * d * d);
        }
        if random.chance(0.18) {
            make_spot(&mut light, random, -direction);
        }
    }
    light["color"] = json!(numbers(strength * DVec3::from(random.triple(0.65, 1.0))));
    if random.chance(0.12) {
        light["specular"] = json!(tidy(strength));
    }
    if random.chance(0.1) {
        light["ambient"] = json!(tidy(0.15 * strength));
    }
    light
}

fn make_spot(light: &mut Value, random: &mut Random, toward_origin: DVec3) {
    let cutoff = random.between(12.0, 28.0);
    light["spot_direction"] = json!(numbers(random.near(toward_origin, 0.08)));
    light["spot_cutoff"] = json!(cutoff);
    if random.chance(0.5) {
        light["spot_exponent"] = json!(random.between(2.0, 25.0));
    } else {
        light["spot_inner"] = json!(tidy(0.6 * cutoff));
    }
}

/// One of `count` objects. The more there are, the smaller and the farther apart.
fn object(random: &mut Random, count: usize, textured: bool) -> Value {
    let size = if count == 1 { 1.15 } else { 0.8 };
    let spread = if count == 1 { 0.2 } else { 0.8 };
    let scale = match random.chance(0.65) {
        true => random.triple(0.55 * size, 1.3 * size),
        false => [random.between(0.8 * size, 1.2 * size); 3],
    };
    let diffuse = random.triple(0.15, 0.9);
    let ambients = [diffuse, random.triple(0.1, 0.6)];
    let mut material = json!({
        "ambient": random.pick(&ambients),
        "diffuse": diffuse,
        "specular": random.between(0.25, 0.9),
    });
    if random.chance(0.08) {
        material["emissive"] = json!(random.triple(0.0, 0.15));
    }
    if textured {
        let (name, _size) = random.pick(&shapes::TEXTURES);
        material["texture"] = json!(format!("{ASSETS}/{name}.png"));
    }
    json!({
        "mesh": format!("{ASSETS}/{}.obj", random.pick(&shapes::mesh_names())),
        "scale": scale,
        "rotate": random.triple(-70.0, 70.0),
        "translate": random.triple(-spread, spread),
        "material": material,
    })
}

pub fn has_texture(scene: &Value) -> bool {
    scene["object"][0]["material"]["texture"].is_string()
}
