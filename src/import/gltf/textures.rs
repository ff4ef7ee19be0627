//! A material's textures. In glTF a *texture* is an image with a sampler, and a *slot* of a
//! material names a texture.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use glam::{Affine2, DVec2, Vec2};
use rayon::prelude::*;
use serde_json::Value;

use super::document::Document;
use super::json::{element, item, numbers, whole};
use super::{buffers, ktx};
use crate::error::{Result, bail};
use crate::image::texture::{Map, Sampler, Texture, Wrap};

// A sampler's settings are OpenGL's constants.
const NEAREST: usize = 9728;
const LINEAR: usize = 9729;
const CLAMP_TO_EDGE: usize = 33071;
const MIRRORED_REPEAT: usize = 33648;

/// Decoded images by their index in the document. One that cannot be read is `None`.
pub type Images = BTreeMap<usize, Option<Arc<Texture>>>;

impl Document<'_> {
    /// The images that `slots` need. A texture's fallback is read only if its first choice fails.
    pub fn images(&self, slots: &[&Value]) -> Images {
        let mut images = Images::new();
        loop {
            let mut wanted = BTreeSet::new();
            for slot in slots {
                let choices = image_choices(self.texture_of(slot));
                let has_failed = |number: &usize| matches!(images.get(number), Some(None));
                wanted.extend(choices.into_iter().find(|number| !has_failed(number)));
            }
            wanted.retain(|number| !images.contains_key(number));
            if wanted.is_empty() {
                return images;
            }
            self.decode_images(&wanted, &mut images);
        }
    }

    /// Decodes in parallel. A missing or broken image is a warning.
    fn decode_images(&self, numbers: &BTreeSet<usize>, images: &mut Images) {
        let decoded: Vec<_> = numbers
            .par_iter()
            .map(|&number| self.image(number))
            .collect();
        for (&number, result) in numbers.iter().zip(decoded) {
            if let Err(error) = &result {
                let error = error.clone().at(format_args!("image {number}"));
                self.omissions.add_failure("image", "left out", error);
            }
            images.insert(number, result.ok().map(Arc::new));
        }
    }

    fn image(&self, number: usize) -> Result<Texture> {
        let described = item(&self.root.images, number, "image")?;
        if let Some(view) = described.buffer_view {
            decode(self.view(view.value())?)
        } else if let Some(uri) = &described.uri {
            decode(&buffers::fetch(uri, self.source)?)
        } else {
            bail!("it has no data")
        }
    }

    /// Null if the slot is empty, or names a texture that does not exist.
    fn texture_of(&self, slot: &Value) -> &Value {
        element(&self.json["textures"], &slot["index"])
    }

    fn sampler_of(&self, slot: &Value) -> &Value {
        element(&self.json["samplers"], &self.texture_of(slot)["sampler"])
    }

    pub fn map(&self, slot: &Value, images: &Images) -> Option<Map> {
        let choices = image_choices(self.texture_of(slot));
        let texture = choices
            .iter()
            .find_map(|number| images.get(number)?.clone())?;
        Some(Map {
            sampler: sampler(self.sampler_of(slot)),
            transform: uv_transform(&slot["extensions"]["KHR_texture_transform"]),
            ..Map::new(texture)
        })
    }

    /// Names the textures that are not drawn as the file asks.
    pub fn name_texture_omissions(&self, slots: &[&Value]) {
        let mut seen = BTreeSet::new();
        for slot in slots {
            if !slot.is_object() || !seen.insert(whole(&slot["index"])) {
                continue;
            }
            let min_filter = whole(&self.sampler_of(slot)["minFilter"]);
            if image_choices(self.texture_of(slot)).is_empty() {
                let message = "left out: the texture does not exist, or names no image";
                self.omissions.add(1, "texture", message);
            } else if matches!(min_filter, Some(NEAREST | LINEAR)) {
                let message = "drawn with mipmaps, though `minFilter` asks for none";
                self.omissions.add(1, "texture", message);
            }
        }
    }
}

/// The images that a texture offers, in the order in which they are tried.
fn image_choices(texture: &Value) -> Vec<usize> {
    let extensions = &texture["extensions"];
    let offers = [
        &extensions["KHR_texture_basisu"],
        &extensions["EXT_texture_webp"],
        texture,
        &extensions["MSFT_texture_dds"],
        &extensions["EXT_texture_avif"],
    ];
    offers
        .iter()
        .filter_map(|offer| whole(&offer["source"]))
        .collect()
}

/// The content decides the format, whatever `mimeType` says.
fn decode(bytes: &[u8]) -> Result<Texture> {
    if bytes.starts_with(ktx::SIGNATURE) {
        return ktx::decode(bytes).map(Texture::new);
    }
    if bytes.get(4..12) == Some(b"ftypavif") {
        bail!("AVIF is not read; export the textures as PNG, JPEG, WebP or KTX2");
    }
    Texture::decode(bytes)
}

fn sampler(described: &Value) -> Sampler {
    let wrap = |axis: &str| match whole(&described[axis]) {
        Some(CLAMP_TO_EDGE) => Wrap::Clamp,
        Some(MIRRORED_REPEAT) => Wrap::Mirror,
        _ => Wrap::Repeat,
    };
    Sampler {
        wrap: [wrap("wrapS"), wrap("wrapT")],
        nearest: whole(&described["magFilter"]) == Some(NEAREST),
    }
}

fn uv_transform(described: &Value) -> Affine2 {
    let pair = |key: &str| numbers(&described[key]).map(|pair| DVec2::from(pair).as_vec2());
    let scale = pair("scale").unwrap_or(Vec2::ONE);
    let offset = pair("offset").unwrap_or(Vec2::ZERO);
    // The rotation is counter-clockwise as seen, and v points down.
    let angle = -described["rotation"].as_f64().unwrap_or(0.0) as f32;
    Affine2::from_scale_angle_translation(scale, angle, offset)
}
