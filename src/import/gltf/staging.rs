//! Cameras, and the lights of `KHR_lights_punctual`.

use std::f64::consts::FRAC_PI_4;

use glam::DVec3;
use serde_json::Value;

use super::document::Document;
use super::json::{element, numbers, whole};
use super::nodes::PlacedNode;
use crate::import::staging::{FileCamera, FileLight, Lens, LightKind, Staging, Stance};
use crate::settings::HUGE;

const LIGHTS: &str = "KHR_lights_punctual";

impl Document<'_> {
    /// Those that `nodes` place. The cameras are in the order of the file's list.
    pub fn staging(&self, nodes: &[PlacedNode]) -> Staging {
        let mut nodes = nodes.to_vec();
        nodes.retain(|node| {
            let described = &self.json["nodes"][node.index];
            !described["camera"].is_null() || !described["extensions"][LIGHTS].is_null()
        });
        nodes.sort_by_key(|node| whole(&self.json["nodes"][node.index]["camera"]));
        let mut staging = Staging::default();
        for node in nodes {
            let described = &self.json["nodes"][node.index];
            let stance = Stance::AT_REST.moved(node.model_from_node);
            if let Some(index) = described.get("camera") {
                let camera = camera(element(&self.json["cameras"], index), described, stance);
                staging.cameras.extend(self.if_valid(camera, "camera"));
            }
            // A hidden node's light is off, but its camera still works.
            if let Some(used) = described["extensions"].get(LIGHTS).filter(|_| node.visible) {
                let own = element(&self.json["extensions"][LIGHTS]["lights"], &used["light"]);
                let light = light(own, described, stance);
                staging.lights.extend(self.if_valid(light, "light"));
            }
        }
        staging
    }

    fn if_valid<T>(&self, read: Option<T>, noun: &'static str) -> Option<T> {
        let message = "left out: it does not exist, or is not valid";
        self.omissions.add(read.is_none().into(), noun, message);
        read
    }
}

fn names(described: &Value, node: &Value) -> Vec<String> {
    let names = [&node["name"], &described["name"]].map(Value::as_str);
    names.into_iter().flatten().map(String::from).collect()
}

fn positive(value: &Value) -> Option<f64> {
    value
        .as_f64()
        .filter(|&number| number > 0.0 && number < 1e50)
}

fn camera(described: &Value, node: &Value, stance: Stance) -> Option<FileCamera> {
    let kind = described["type"].as_str()?;
    let numbers = &described[kind];
    let lens = match kind {
        "perspective" => Lens::Perspective {
            fov: positive(&numbers["yfov"])?.to_degrees().clamp(1e-3, 179.0),
        },
        "orthographic" => Lens::Orthographic {
            half_height: positive(&numbers["ymag"].as_f64()?.abs().into())?,
        },
        _ => return None,
    };
    // Without a near plane, an orthographic camera would also see what is behind it.
    let at_the_eye = (kind == "orthographic").then_some(0.0);
    let near = positive(&numbers["znear"]).or(at_the_eye);
    Some(FileCamera {
        names: names(described, node),
        stance,
        lens,
        near,
        far: positive(&numbers["zfar"]).filter(|&far| Some(far) > near),
    })
}

fn light(described: &Value, node: &Value, stance: Stance) -> Option<FileLight> {
    let angle = |key: &str, absent: f64| {
        let radians = described["spot"][key].as_f64().unwrap_or(absent);
        radians.to_degrees().clamp(0.0, 180.0)
    };
    let outer = angle("outerConeAngle", FRAC_PI_4);
    let inner = angle("innerConeAngle", 0.0).min(outer);
    let kind = match described["type"].as_str()? {
        "directional" => LightKind::Directional,
        "point" => LightKind::Point,
        "spot" => LightKind::Spot { inner, outer },
        _ => return None,
    };
    let color = numbers(&described["color"]).map_or(DVec3::ONE, DVec3::from);
    let intensity = described["intensity"].as_f64().unwrap_or(1.0);
    Some(FileLight {
        name: names(described, node)
            .into_iter()
            .next()
            .unwrap_or_default(),
        stance,
        kind,
        color: color.clamp(DVec3::ZERO, DVec3::splat(HUGE)),
        intensity: intensity.clamp(0.0, HUGE),
        range: positive(&described["range"]),
    })
}
