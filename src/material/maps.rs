//! The textures of a material.

use std::sync::Arc;

use super::MaterialSettings;
use crate::error::Result;
use crate::files::Cache;
use crate::image::Transfer;
use crate::image::texture::{Map, Texture};

/// Each map multiplies the material's own value.
#[derive(Debug, Clone, Default)]
pub struct Maps {
    pub color: Option<Map>,
    /// In tangent space.
    pub normal: Option<Map>,
    /// Roughness in green and metallic in blue, as glTF has them.
    pub metal_rough: Option<Map>,
    pub emissive: Option<Map>,
    pub specular: Option<Map>,
    /// It takes the colour texture's place in the ambient term.
    pub ambient: Option<Map>,
    /// The share of ambient light, and of a light probe's, that arrives. This and those below give
    /// one number, by their [`Map::channel`].
    pub occlusion: Option<Map>,
    pub opacity: Option<Map>,
    pub roughness: Option<Map>,
    pub metallic: Option<Map>,
    pub shininess: Option<Map>,
}

impl Maps {
    /// In the order of [`Self::all`].
    pub const NAMES: [&str; 11] = [
        "color",
        "normal",
        "metal-rough",
        "emissive",
        "specular",
        "ambient",
        "occlusion",
        "opacity",
        "roughness",
        "metallic",
        "shininess",
    ];

    /// The maps that the settings name, and for the rest those of the mesh file.
    pub fn load(settings: &MaterialSettings, from_file: &Self, cache: &Cache) -> Result<Self> {
        let load = |name: &Option<String>, otherwise: &Option<Map>| match name.as_deref() {
            None => Ok(otherwise.clone()),
            Some("") => Ok(None),
            Some(name) => {
                let texture = cache.get(name, || Texture::open(&cache.files, name));
                texture.map(|texture| Some(Map::new(texture)))
            }
        };
        let color = load(&settings.texture, &from_file.color)?;
        if settings.unlit {
            let opacity = from_file.opacity.clone();
            return Ok(Self {
                color,
                opacity,
                ..Self::default()
            });
        }
        Ok(Self {
            color,
            normal: load(&settings.normal_map, &from_file.normal)?,
            specular: load(&settings.specular_map, &from_file.specular)?,
            ..from_file.clone()
        })
    }

    pub fn is_empty(&self) -> bool {
        self.all().iter().all(Option::is_none)
    }

    /// Whether any makes a surface less than opaque.
    pub fn have_transparency(&self) -> bool {
        let color = self.color.as_ref();
        self.opacity.is_some() || color.is_some_and(|map| map.texture.has_transparency())
    }

    /// Whether any multiplies the light that comes from all around.
    pub fn dim_ambient(&self) -> bool {
        self.ambient.is_some() || self.occlusion.is_some()
    }

    /// For a material whose alpha counts: the colours under transparent texels must not show.
    pub fn premultiply(&mut self) {
        let Some(color) = self.color.as_mut() else {
            return;
        };
        color.premultiplies = color.texture.has_transparency();
        if let Some(emissive) = &mut self.emissive
            && Arc::ptr_eq(&emissive.texture, &color.texture)
        {
            emissive.premultiplies = color.premultiplies;
        }
    }

    pub fn all(&self) -> [Option<&Map>; Self::NAMES.len()] {
        [
            &self.color,
            &self.normal,
            &self.metal_rough,
            &self.emissive,
            &self.specular,
            &self.ambient,
            &self.occlusion,
            &self.opacity,
            &self.roughness,
            &self.metallic,
            &self.shininess,
        ]
        .map(Option::as_ref)
    }

    /// Each with the curve that it is on. Colours are on `transfer`, and numbers on none.
    pub fn with_transfers(&self, transfer: Transfer) -> impl Iterator<Item = (&Map, Transfer)> {
        let colors = [&self.color, &self.emissive, &self.specular, &self.ambient];
        let numbers = [
            &self.normal,
            &self.metal_rough,
            &self.occlusion,
            &self.opacity,
            &self.roughness,
            &self.metallic,
            &self.shininess,
        ];
        let colors = colors.into_iter().flatten().map(move |map| (map, transfer));
        colors.chain(
            numbers
                .into_iter()
                .flatten()
                .map(|map| (map, Transfer::None)),
        )
    }

    pub fn all_mut(&mut self) -> impl Iterator<Item = &mut Map> {
        [
            &mut self.color,
            &mut self.normal,
            &mut self.metal_rough,
            &mut self.emissive,
            &mut self.specular,
            &mut self.ambient,
            &mut self.occlusion,
            &mut self.opacity,
            &mut self.roughness,
            &mut self.metallic,
            &mut self.shininess,
        ]
        .into_iter()
        .flatten()
    }
}
