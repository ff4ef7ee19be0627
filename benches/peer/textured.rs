//! The inputs that have images: a GLB with five maps, and a light probe.

use std::io::Cursor;

use glam::{Vec2, Vec3};
use image::codecs::jpeg::JpegEncoder;
use image::{ImageFormat, Rgb, Rgb32FImage, RgbImage};
use serde_json::{Value, json};

use crate::Result;
use crate::meshes::Mesh;

/// Waves with a little noise, so that it packs about as well as a painted map.
fn jpeg(number: u32, base: [f32; 3]) -> Result<Vec<u8>> {
    let image = RgbImage::from_fn(2048, 2048, |x, y| {
        let noise = (x * 7919 + y * 104_729 + number)
            .wrapping_mul(0x9e37_79b9)
            .rotate_left(13)
            .wrapping_mul(0x85eb_ca6b)
            >> 29;
        let wave = (x as f32 / 23.0 + number as f32).sin() * (y as f32 / 31.0).cos();
        Rgb([0, 1, 2].map(|channel| {
            (base[channel] + (40.0 - 12.0 * channel as f32) * wave + noise as f32) as u8
        }))
    });
    let mut bytes = Vec::new();
    image.write_with_encoder(JpegEncoder::new_with_quality(&mut bytes, 85))?;
    Ok(bytes)
}

/// A GLB's binary chunk, and the views of it.
#[derive(Default)]
struct Buffer {
    bytes: Vec<u8>,
    views: Vec<Value>,
}

impl Buffer {
    fn view(&mut self, bytes: &[u8]) -> usize {
        self.views
            .push(json!({"buffer": 0, "byteOffset": self.bytes.len(), "byteLength": bytes.len()}));
        self.bytes.extend(bytes);
        self.bytes.resize(self.bytes.len().next_multiple_of(4), 0);
        self.views.len() - 1
    }
}

/// With normals and UVs but no tangents, and colour, metal-rough, normal, occlusion and emissive maps.
pub fn glb(mesh: &Mesh) -> Result<Vec<u8>> {
    let [columns, rows] = mesh.grid;
    let mut normals = Vec::new();
    let mut uvs = Vec::new();
    for (&position, vertex) in mesh.positions.iter().zip(0..) {
        let position = Vec3::from(position);
        normals.push((position - position.with_z(0.0).normalize()).normalize());
        // There and back again, so that there is no seam.
        let around = Vec2::new(
            (vertex % columns) as f32 / columns as f32,
            (vertex / columns) as f32 / rows as f32,
        );
        uvs.push((2.0 * around - 1.0).abs());
    }
    let mut buffer = Buffer::default();
    let count = mesh.positions.len();
    let accessors = json!([
        {"bufferView": buffer.view(bytemuck::cast_slice(&mesh.positions)), "componentType": 5126, "type": "VEC3", "count": count,
         "min": [-1.5, -1.5, -0.5], "max": [1.5, 1.5, 0.5]},
        {"bufferView": buffer.view(bytemuck::cast_slice(&normals)), "componentType": 5126, "type": "VEC3", "count": count},
        {"bufferView": buffer.view(bytemuck::cast_slice(&uvs)), "componentType": 5126, "type": "VEC2", "count": count},
        {"bufferView": buffer.view(bytemuck::cast_slice(&mesh.triangles)), "componentType": 5125, "type": "SCALAR", "count": 3 * mesh.triangles.len()},
    ]);
    let bases = [
        [170.0, 120.0, 90.0],
        [128.0, 140.0, 40.0],
        [124.0, 124.0, 230.0],
        [200.0; 3],
        [45.0, 30.0, 20.0],
    ];
    let mut images = Vec::new();
    let mut textures = Vec::new();
    for (base, number) in bases.into_iter().zip(0..) {
        images.push(
            json!({"bufferView": buffer.view(&jpeg(number, base)?), "mimeType": "image/jpeg"}),
        );
        textures.push(json!({"source": number}));
    }
    let document = json!({
        "asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "NORMAL": 1, "TEXCOORD_0": 2}, "indices": 3, "material": 0}]}],
        "materials": [{
            "pbrMetallicRoughness": {"baseColorTexture": {"index": 0}, "metallicRoughnessTexture": {"index": 1}},
            "normalTexture": {"index": 2}, "occlusionTexture": {"index": 3},
            "emissiveTexture": {"index": 4}, "emissiveFactor": [1, 1, 1],
        }],
        "accessors": accessors, "images": images, "textures": textures,
        "bufferViews": buffer.views, "buffers": [{"byteLength": buffer.bytes.len()}],
    });
    let mut text = document.to_string().into_bytes();
    text.resize(text.len().next_multiple_of(4), b' ');
    let word = |number: usize| (number as u32).to_le_bytes();
    let length = 28 + text.len() + buffer.bytes.len();
    Ok([
        &b"glTF"[..],
        &word(2),
        &word(length),
        &word(text.len()),
        b"JSON",
        &text,
        &word(buffer.bytes.len()),
        b"BIN\0",
        &buffer.bytes,
    ]
    .concat())
}

/// A Radiance file of 1024 × 512: a rippled sky with a sun, over a dark ground.
pub fn light_probe() -> Result<Vec<u8>> {
    let image = Rgb32FImage::from_fn(1024, 512, |x, y| {
        let place = Vec2::new(x as f32, y as f32);
        let ripple = 1.0 + 0.3 * (place.x / 9.0).sin() * (place.y / 7.0).sin();
        let sun = 200.0 * (-place.distance_squared(Vec2::new(130.0, 140.0)) / 90.0).exp();
        let base = if y < 256 {
            Vec3::new(0.5, 0.7, 1.1)
        } else {
            Vec3::new(0.25, 0.2, 0.15)
        };
        Rgb((base * ripple + sun).into())
    });
    let mut bytes = Cursor::new(Vec::new());
    image.write_to(&mut bytes, ImageFormat::Hdr)?;
    Ok(bytes.into_inner())
}

/// A MERL table that holds one matte grey. What a lookup costs does not depend on that.
pub fn measured_table() -> Vec<u8> {
    let sizes = [90i32, 90, 180].map(i32::to_le_bytes).concat();
    [sizes, 200f64.to_le_bytes().repeat(3 * 90 * 90 * 180)].concat()
}
