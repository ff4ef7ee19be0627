//! A material with its files loaded and its defaults filled in: what the engines shade with.

use std::path::Path;
use std::sync::Arc;

use glam::{DVec3, FloatExt, Vec3};
use toml::Table;

use super::custom::Shader;
use super::keyframes::Timeline;
use super::{AlphaMode, Mask, MaterialSettings, Reflectance, layers, measured};
use crate::error::{Result, bail};
use crate::files::Cache;
use crate::image::texture::{Map, Texture};

/// The most keyframes under a mask, and the most measured tables, in one material.
pub const MAX_KEYFRAMES: usize = 8;

#[derive(Debug, Clone, Default)]
pub struct Maps {
    pub color: Option<Map>,
    pub normal: Option<Map>,
    /// Roughness in green and metallic in blue, as glTF has them.
    pub metal_rough: Option<Map>,
    pub emissive: Option<Map>,
}

impl Maps {
    pub fn is_empty(&self) -> bool {
        self.all().iter().all(Option::is_none)
    }

    pub fn all(&self) -> [Option<&Map>; 4] {
        [&self.color, &self.normal, &self.metal_rough, &self.emissive].map(Option::as_ref)
    }
}

/// A material as a mesh file gives it: the lowest layer.
#[derive(Debug, Clone, Default)]
pub struct FileMaterial {
    pub name: String,
    pub keys: Table,
    pub maps: Maps,
}

/// The numbers that enter the equations at one point. Its twin is `Material` in `material.wgsl`.
#[repr(C)]
#[derive(Debug, Clone, Copy, Default, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
pub struct Material {
    pub ambient: Vec3,
    pub shininess: f32,
    pub diffuse: Vec3,
    pub roughness: f32,
    pub specular: Vec3,
    pub metallic: f32,
    pub emissive: Vec3,
    pub ior: f32,
    pub bands: f32,
    /// Which measured table; a fraction mixes two.
    pub table: f32,
    /// When, from 0 at the first keyframe to 1 at the last, these are the values.
    pub age: f32,
    pub padding: f32,
}

impl Material {
    pub fn mix(&self, other: &Self, share: f32) -> Self {
        let [a, b]: [[f32; 20]; 2] = bytemuck::cast([*self, *other]);
        let mixed: Self = bytemuck::cast(std::array::from_fn::<f32, 20, _>(|i| {
            FloatExt::lerp(a[i], b[i], share)
        }));
        Self {
            bands: (mixed.bands + 0.5).floor(),
            ..mixed
        }
    }

    pub fn tinted(&self, tint: Vec3) -> Self {
        Self {
            ambient: self.ambient * tint,
            diffuse: self.diffuse * tint,
            ..*self
        }
    }
}

#[derive(Debug, Clone)]
pub struct MaterialInstance {
    pub name: String,
    /// The settings at the scene's time. `alpha_mode` is never `auto`, and the colours are all set.
    pub settings: MaterialSettings,
    /// One, or under a mask one per keyframe.
    pub keyframes: Vec<Material>,
    /// How far the scene's time is from the first keyframe to the last.
    pub age: f32,
    /// The first keyframe's time and the last's.
    pub lifetime: Option<[f64; 2]>,
    pub maps: Maps,
    pub tables: Vec<Arc<measured::Table>>,
    pub shader: Option<Arc<Shader>>,
    /// The values of the shader's parameters, in its order.
    pub parameters: Vec<f32>,
}

impl MaterialInstance {
    /// D + S of the first keyframe about the normal z, by the Rust twin of the model.
    pub fn reflect(&self, l: Vec3, v: Vec3) -> Vec3 {
        let point = super::reflectance::Point {
            m: &self.keyframes[0],
            tables: &self.tables,
            n: Vec3::Z,
            v,
        };
        (self.settings.reflectance.model().reflect)(&point, l).sum()
    }

    /// Lays `over` on the file's material. `has_colors` says whether the vertices bring colours.
    pub fn new(
        file: &FileMaterial,
        over: &[&Table],
        has_colors: bool,
        time: f64,
        cache: &Cache,
    ) -> Result<Self> {
        let timeline = Timeline::new(layers::merge([&[&file.keys], over].concat()));
        let material = timeline.at(time)?;
        let maps = load_maps(&material, &file.maps, cache)?;
        let is_tinted = has_colors || maps.color.is_some();
        let mut material = with_defaults(material, is_tinted);
        if material.alpha_mode == AlphaMode::Auto {
            let sheer = material.opacity < 1.0
                || maps
                    .color
                    .as_ref()
                    .is_some_and(|map| map.texture.has_transparency());
            material.alpha_mode = if sheer {
                AlphaMode::Blend
            } else {
                AlphaMode::Opaque
            };
        }

        let lifetime = match timeline.times[..] {
            [first, .., last] => Some([first, last]),
            _ => None,
        };
        let age_at = |time: f64| {
            lifetime.map_or(0.0, |[first, last]| {
                ((time - first) / (last - first)).clamp(0.0, 1.0)
            })
        };
        let times = if material.mask != Mask::None && lifetime.is_some() {
            &timeline.times[..]
        } else {
            &[time]
        };
        if times.len().max(timeline.tables().len()) > MAX_KEYFRAMES {
            bail!(
                "a material can have {MAX_KEYFRAMES} keyframes under a mask or with measured tables, and no more"
            );
        }
        let stage = |&time: &f64| {
            let params = params(&with_defaults(timeline.at(time)?, is_tinted));
            Ok(Material {
                table: timeline.table_at(time) as f32,
                age: age_at(time) as f32,
                ..params
            })
        };
        let keyframes = times.iter().map(stage).collect::<Result<_>>()?;

        let (mut tables, mut shader, mut parameters) = (Vec::new(), None, Vec::new());
        match (material.reflectance, &material.shader) {
            (Reflectance::Measured, _) if timeline.tables().is_empty() => {
                bail!("reflectance `measured` needs a file: set material.measured")
            }
            (Reflectance::Measured, _) => {
                for name in timeline.tables() {
                    tables.push(cache.get(name, || {
                        measured::Table::open(&cache.files, Path::new(name))
                    })?);
                }
            }
            (Reflectance::Custom, None) => {
                bail!("reflectance `custom` needs a WGSL file: set material.shader")
            }
            (Reflectance::Custom, Some(name)) => {
                let loaded = cache.get(name, || Shader::open(&cache.files, Path::new(name)))?;
                parameters = loaded
                    .values(&material.parameters)
                    .map_err(|error| error.in_file(name))?;
                shader = Some(loaded);
            }
            _ => {}
        }
        let (name, age) = (file.name.clone(), age_at(time) as f32);
        Ok(Self {
            name,
            settings: material,
            keyframes,
            age,
            lifetime,
            maps,
            tables,
            shader,
            parameters,
        })
    }
}

fn load_maps(material: &MaterialSettings, from_file: &Maps, cache: &Cache) -> Result<Maps> {
    let load = |name: &Option<String>, otherwise: &Option<Map>| match name.as_deref() {
        None => Ok(otherwise.clone()),
        Some("") => Ok(None),
        Some(name) => cache
            .get(name, || Texture::open(&cache.files, name))
            .map(|texture| Some(Map::new(texture))),
    };
    let (color, normal) = (
        load(&material.texture, &from_file.color)?,
        load(&material.normal_map, &from_file.normal)?,
    );
    Ok(Maps {
        color,
        normal,
        ..from_file.clone()
    })
}

fn with_defaults(mut material: MaterialSettings, is_tinted: bool) -> MaterialSettings {
    const CLAY: [f64; 3] = [0.52, 0.38, 0.27];
    let diffuse = *material
        .diffuse
        .get_or_insert(if is_tinted { [1.0; 3] } else { CLAY });
    material
        .ambient
        .get_or_insert(diffuse.map(|channel| channel / 4.0));
    // Cook and Torrance's Fresnel term already scales the highlight down.
    material.specular.get_or_insert(
        [if material.reflectance == Reflectance::CookTorrance {
            1.0
        } else {
            0.35
        }; 3],
    );
    material
}

fn params(material: &MaterialSettings) -> Material {
    let color = |color: Option<[f64; 3]>| DVec3::from(color.unwrap_or_default()).as_vec3();
    Material {
        ambient: color(material.ambient),
        diffuse: color(material.diffuse),
        specular: color(material.specular),
        emissive: color(Some(material.emissive)),
        shininess: material.shininess as f32,
        roughness: material.roughness as f32,
        metallic: material.metallic as f32,
        ior: material.ior as f32,
        bands: material.bands as f32,
        ..Material::default()
    }
}
