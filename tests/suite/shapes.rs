//! One mesh, and writers for the forms that it can be saved in.

use base64::Engine;
use proptest::prelude::*;
use serde_json::{Value, json};

/// Triangles that index their positions from 0.
#[derive(Debug, Clone)]
pub struct Shape {
    pub positions: Vec<[f64; 3]>,
    pub triangles: Vec<[u32; 3]>,
}

impl Shape {
    /// A lopsided ring with no symmetry. Its coordinates are exact in f32 and in decimal.
    pub fn ring() -> Self {
        let around = 18;
        let across = 12;
        let position = |i: u32| {
            let u = std::f64::consts::TAU * f64::from(i % around) / 18.0;
            let v = std::f64::consts::TAU * f64::from(i / around) / 12.0;
            let radius = 1.0 + (0.4 + 0.1 * (u + 1.0).sin()) * v.cos();
            [
                radius * u.cos(),
                radius * u.sin(),
                0.4 * v.sin() + 0.2 * u.cos(),
            ]
            .map(|x| (x * 1024.0).round() / 1024.0)
        };
        let quad = |i: u32| {
            let at =
                |right: u32, up: u32| (i + right) % around + (i / around + up) % across * around;
            [
                [at(0, 0), at(1, 0), at(1, 1)],
                [at(0, 0), at(1, 1), at(0, 1)],
            ]
        };
        Self {
            positions: (0..around * across).map(position).collect(),
            triangles: (0..around * across).flat_map(quad).collect(),
        }
    }

    /// A few triangles over a few points, within the square that `HEAD_ON` shows.
    pub fn any() -> impl Strategy<Value = Self> {
        let coordinate = (-64..64).prop_map(|steps| f64::from(steps) / 64.0);
        let positions = prop::collection::vec(prop::array::uniform3(coordinate), 6);
        let triangles = prop::collection::vec(prop::array::uniform3(0..6u32), 1..6);
        (positions, triangles).prop_map(|(positions, triangles)| Self {
            positions,
            triangles,
        })
    }

    pub fn moved(&self, change: impl Fn([f64; 3]) -> [f64; 3]) -> Self {
        Self {
            positions: self.positions.iter().copied().map(change).collect(),
            ..self.clone()
        }
    }

    /// `corner` spells an index that counts from 1.
    pub fn obj_with(&self, after_vertex: &str, corner: impl Fn(i64) -> String) -> String {
        let vertices = self
            .positions
            .iter()
            .map(|[x, y, z]| format!("v {x:?} {y:?} {z:?}{after_vertex}\n"));
        let faces = self.triangles.iter().map(|face| {
            format!(
                "f {}\n",
                face.map(|index| corner(i64::from(index) + 1)).join(" ")
            )
        });
        vertices.chain(faces).collect()
    }

    pub fn obj(&self) -> String {
        self.obj_with("", |index| index.to_string())
    }

    /// The counts follow `keyword` at once.
    pub fn off(&self, keyword: &str) -> String {
        let mut text = format!(
            "{keyword}{} {} 0\n",
            self.positions.len(),
            self.triangles.len()
        );
        for [x, y, z] in &self.positions {
            text += &format!("{x} {y} {z}\n");
        }
        for [a, b, c] in &self.triangles {
            text += &format!("3 {a} {b} {c}\n");
        }
        text
    }

    /// With z up, as that format has it.
    pub fn three_mf(&self) -> Vec<u8> {
        let mut xml = String::from("<model><resources><object id='1'><mesh><vertices>\n");
        for [x, y, z] in &self.positions {
            xml += &format!("<vertex x='{x}' y='{}' z='{y}'/>\n", -z);
        }
        xml += "</vertices><triangles>\n";
        for [a, b, c] in &self.triangles {
            xml += &format!("<triangle v1='{a}' v2='{b}' v3='{c}'/>\n");
        }
        xml +=
            "</triangles></mesh></object></resources><build><item objectid='1'/></build></model>";
        crate::formats::helpers::zip(&[("3D/3dmodel.model", xml.as_bytes())])
    }

    pub fn text_stl(&self) -> String {
        let vertex = |index: u32| {
            format!(
                "      vertex {}\n",
                self.positions[index as usize]
                    .map(|x| format!("{x:e}"))
                    .join(" ")
            )
        };
        let facet = |face: &[u32; 3]| {
            format!(
                "  facet normal 0 0 0\n    outer loop\n{}    endloop\n  endfacet\n",
                face.map(vertex).concat()
            )
        };
        format!(
            "solid ring\n{}endsolid ring\n",
            self.triangles.iter().map(facet).collect::<String>()
        )
    }

    pub fn binary_stl(&self, header: &str) -> Vec<u8> {
        let mut bytes = format!("{header:80}").into_bytes();
        bytes.extend((self.triangles.len() as u32).to_le_bytes());
        for face in &self.triangles {
            let corners = face
                .iter()
                .flat_map(|&index| self.positions[index as usize]);
            bytes.extend(
                [0.0; 3]
                    .into_iter()
                    .chain(corners)
                    .flat_map(|x| (x as f32).to_le_bytes())
                    .chain([0, 0]),
            );
        }
        bytes
    }

    pub fn ply(&self, format: &str, [real, count, index]: [&str; 3]) -> Vec<u8> {
        let vertices = self.positions.len();
        let faces = self.triangles.len();
        let mut bytes = format!(
            "ply\nformat {format} 1.0\ncomment a ring\nelement vertex {vertices}\nproperty {real} x\nproperty {real} y\n\
             property {real} z\nproperty uchar quality\nelement face {faces}\nproperty list {count} {index} vertex_indices\nend_header\n"
        )
        .into_bytes();
        let mut put = |kind: &str, value: f64| {
            let mut little = match kind {
                _ if format == "ascii" => format!("{value}\n").into_bytes(),
                "float" | "float32" => (value as f32).to_le_bytes().to_vec(),
                "double" => value.to_le_bytes().to_vec(),
                "uchar" | "uint8" => vec![value as u8],
                "ushort" => (value as u16).to_le_bytes().to_vec(),
                _ => (value as i32).to_le_bytes().to_vec(),
            };
            if format == "binary_big_endian" {
                little.reverse();
            }
            bytes.extend(little);
        };
        for position in &self.positions {
            for &coordinate in position {
                put(real, coordinate);
            }
            put("uchar", 10.0);
        }
        for face in &self.triangles {
            put(count, 3.0);
            face.iter().for_each(|&vertex| put(index, vertex.into()));
        }
        bytes
    }

    /// Accessor 0 is the positions and 1 the indices.
    pub fn gltf(&self) -> Gltf {
        let mut gltf = Gltf::default();
        gltf.floats("VEC3", self.positions.as_flattened());
        gltf.indices(self.triangles.as_flattened());
        gltf.json["meshes"] =
            json!([{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1}]}]);
        gltf
    }
}

/// A glTF document and its one buffer.
#[derive(Clone)]
pub struct Gltf {
    pub json: Value,
    pub buffer: Vec<u8>,
}

impl Default for Gltf {
    fn default() -> Self {
        let json = json!({"asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}], "bufferViews": [], "accessors": []});
        Self {
            json,
            buffer: Vec::new(),
        }
    }
}

impl Gltf {
    pub fn view(&mut self, bytes: &[u8]) -> usize {
        let views = self.json["bufferViews"].as_array_mut().unwrap();
        views
            .push(json!({"buffer": 0, "byteOffset": self.buffer.len(), "byteLength": bytes.len()}));
        self.buffer.extend(bytes);
        self.buffer.resize(self.buffer.len().next_multiple_of(4), 0);
        views.len() - 1
    }

    fn accessor(&mut self, component: u32, kind: &str, count: usize, bytes: &[u8]) -> usize {
        let accessor = json!({"bufferView": self.view(bytes), "componentType": component, "type": kind, "count": count});
        let accessors = self.json["accessors"].as_array_mut().unwrap();
        accessors.push(accessor);
        accessors.len() - 1
    }

    pub fn floats(&mut self, kind: &str, numbers: &[f64]) -> usize {
        let bytes: Vec<u8> = numbers
            .iter()
            .flat_map(|&x| (x as f32).to_le_bytes())
            .collect();
        self.accessor(
            5126,
            kind,
            numbers.len() / kind[3..].parse::<usize>().unwrap(),
            &bytes,
        )
    }

    pub fn indices(&mut self, indices: &[u32]) -> usize {
        let bytes: Vec<u8> = indices
            .iter()
            .flat_map(|&index| (index as u16).to_le_bytes())
            .collect();
        self.accessor(5123, "SCALAR", indices.len(), &bytes)
    }

    pub fn with(mut self, change: impl FnOnce(&mut Value)) -> Self {
        change(&mut self.json);
        self
    }

    /// As text whose buffer is at `uri`.
    pub fn naming(&self, uri: &str) -> String {
        self.clone()
            .with(|json| json["buffers"] = json!([{"uri": uri, "byteLength": self.buffer.len()}]))
            .json
            .to_string()
    }

    pub fn embedded(&self) -> String {
        self.naming(&format!(
            "data:application/octet-stream;base64,{}",
            base64::engine::general_purpose::STANDARD.encode(&self.buffer)
        ))
    }

    pub fn glb(&self) -> Vec<u8> {
        let mut text = self
            .clone()
            .with(|json| json["buffers"] = json!([{"byteLength": self.buffer.len()}]))
            .json
            .to_string()
            .into_bytes();
        text.resize(text.len().next_multiple_of(4), b' ');
        let length = |bytes: usize| (bytes as u32).to_le_bytes();
        let total = length(28 + text.len() + self.buffer.len());
        let json = length(text.len());
        let binary = length(self.buffer.len());
        [
            &b"glTF\x02\0\0\0"[..],
            &total,
            &json,
            b"JSON",
            &text,
            &binary,
            b"BIN\0",
            &self.buffer,
        ]
        .concat()
    }
}

pub fn utf16(text: &str, write: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{text}")
        .encode_utf16()
        .flat_map(write)
        .collect()
}
