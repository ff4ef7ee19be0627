//! The textures of a material.

use super::MaterialSettings;
use crate::error::Result;
use crate::files::Cache;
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
}

impl Maps {
    /// In the order of [`Self::all`].
    pub const NAMES: [&str; 5] = ["color", "normal", "metal-rough", "emissive", "specular"];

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
        Ok(Self {
            color: load(&settings.texture, &from_file.color)?,
            normal: load(&settings.normal_map, &from_file.normal)?,
            specular: load(&settings.specular_map, &from_file.specular)?,
            ..from_file.clone()
        })
    }

    pub fn is_empty(&self) -> bool {
        self.all().iter().all(Option::is_none)
    }

    pub fn all(&self) -> [Option<&Map>; 5] {
        [
            &self.color,
            &self.normal,
            &self.metal_rough,
            &self.emissive,
            &self.specular,
        ]
        .map(Option::as_ref)
    }

    pub fn all_mut(&mut self) -> impl Iterator<Item = &mut Map> {
        let Self {
            color,
            normal,
            metal_rough,
            emissive,
            specular,
        } = self;
        [color, normal, metal_rough, emissive, specular]
            .into_iter()
            .flatten()
    }
}
