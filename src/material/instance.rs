//! A material with its files loaded and its defaults filled in: what the engines shade with.

use std::path::Path;
use std::sync::Arc;

use glam::Vec3;
use toml::Table;

use super::custom::Shader;
use super::keyframes::Timeline;
use super::reflectance::{Directions, Reflectance, Reflected};
use super::{AlphaMode, Maps, Mask, Material, MaterialSettings, Materials, layers, measured};
use crate::error::{Result, bail};
use crate::files::Cache;
use crate::lanes::{self, LANES, Simd, Vector};

/// The most keyframes under a mask, and the most measured tables, in one material.
pub const MAX_KEYFRAMES: usize = 8;

/// A material as a mesh file gives it: the lowest layer.
#[derive(Debug, Clone, Default)]
pub struct FileMaterial {
    pub name: String,
    pub keys: Table,
    pub maps: Maps,
}

/// All that one draw call needs of a material: its numbers, its textures, its table or its shader.
#[derive(Debug, Clone)]
pub struct MaterialInstance {
    pub name: String,
    /// At the scene's time. `alpha_mode` is never `auto`, and the colours are all set.
    pub settings: MaterialSettings,
    /// One, or under a mask one for each keyframe.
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
    /// Lays `over` on the file's material. `has_colors` says whether the vertices bring colours.
    pub fn new(
        file: &FileMaterial,
        over: &[&Table],
        has_colors: bool,
        time: f64,
        cache: &Cache,
    ) -> Result<Self> {
        let timeline = Timeline::new(layers::merge([&[&file.keys], over].concat()));
        let settings = timeline.at(time)?;
        let mut maps = Maps::load(&settings, &file.maps, cache)?;
        let is_tinted = has_colors || maps.color.is_some();
        let mut settings = with_defaults(settings, is_tinted);
        settings.alpha_mode = alpha_mode(&settings, &maps);
        if hides_clear_texels(&settings) {
            maps.premultiply();
        }
        if settings.unlit {
            settings.reflectance = Reflectance::Lambert;
        }

        let mut instance = Self {
            name: file.name.clone(),
            keyframes: keyframes(&timeline, settings.mask, time, is_tinted)?,
            settings,
            age: timeline.age_at(time) as f32,
            lifetime: timeline.lifetime(),
            maps,
            tables: Vec::new(),
            shader: None,
            parameters: Vec::new(),
        };
        match instance.settings.reflectance {
            Reflectance::Measured => instance.load_tables(&timeline.tables(), cache)?,
            Reflectance::Custom => instance.load_shader(cache)?,
            _ => {}
        }
        Ok(instance)
    }

    /// D + S of the first keyframe about the normal z, by the Rust twin of the model, for each pair
    /// of directions: toward the light, and toward the eye.
    pub fn reflect(&self, pairs: &[[Vec3; 2]]) -> Vec<Vec3> {
        let simd = lanes::baseline();
        let m = Materials::splat(simd, &self.keyframes[0]);
        let n = Vector::splat(simd, Vec3::Z);
        let mut reflected = Vec::with_capacity(pairs.len());
        for some in pairs.chunks(LANES) {
            let [l, v] =
                [0, 1].map(|which| Vector::from_fn(simd, |lane| some[lane % some.len()][which]));
            let sums = self.reflectance(&m, &Directions::new(n, l, v)).sum();
            reflected.extend((0..some.len()).map(|lane| sums.lane(lane)));
        }
        reflected
    }

    /// The matte part and the highlight, for a light that is above the horizon.
    #[inline(always)]
    pub fn reflectance<S: Simd>(
        &self,
        m: &Materials<S>,
        directions: &Directions<S>,
    ) -> Reflected<S> {
        self.settings
            .reflectance
            .evaluate(m, &self.tables, directions)
    }

    fn load_tables(&mut self, names: &[&str], cache: &Cache) -> Result<()> {
        if names.is_empty() {
            bail!("reflectance `measured` needs a file: set material.measured");
        }
        for name in names {
            let open = || measured::Table::open(&cache.files, Path::new(name));
            self.tables.push(cache.get(name, open)?);
        }
        Ok(())
    }

    fn load_shader(&mut self, cache: &Cache) -> Result<()> {
        let Some(name) = &self.settings.shader else {
            bail!("reflectance `custom` needs a WGSL file: set material.shader");
        };
        let shader = cache.get(name, || Shader::open(&cache.files, Path::new(name)))?;
        self.parameters = shader
            .values(&self.settings.parameters)
            .map_err(|error| error.in_file(name))?;
        self.shader = Some(shader);
        Ok(())
    }
}

/// Under a mask each point has its own age, so every keyframe is kept. Otherwise only `time` counts.
fn keyframes(timeline: &Timeline, mask: Mask, time: f64, is_tinted: bool) -> Result<Vec<Material>> {
    let is_masked = mask != Mask::None && timeline.lifetime().is_some();
    let times = if is_masked {
        &timeline.times[..]
    } else {
        &[time]
    };
    if times.len().max(timeline.tables().len()) > MAX_KEYFRAMES {
        bail!(
            "a material can have {MAX_KEYFRAMES} keyframes under a mask or with measured tables, and no more"
        );
    }
    let mut keyframes = Vec::new();
    for &time in times {
        keyframes.push(Material {
            table: timeline.table_at(time) as f32,
            age: timeline.age_at(time) as f32,
            ..Material::new(&with_defaults(timeline.at(time)?, is_tinted))
        });
    }
    Ok(keyframes)
}

/// What `auto` comes to.
fn alpha_mode(settings: &MaterialSettings, maps: &Maps) -> AlphaMode {
    match settings.alpha_mode {
        AlphaMode::Auto if settings.opacity < 1.0 || maps.have_transparency() => AlphaMode::Blend,
        AlphaMode::Auto => AlphaMode::Opaque,
        chosen => chosen,
    }
}

/// Whether a texel with an alpha of 0 cannot be seen.
fn hides_clear_texels(settings: &MaterialSettings) -> bool {
    match settings.alpha_mode {
        AlphaMode::Blend => true,
        AlphaMode::Cutout => settings.alpha_cutoff > 0.0,
        AlphaMode::Auto | AlphaMode::Opaque => false,
    }
}

/// Fills in the colours that are unset. A tinted surface takes its colour from its texture or vertices.
fn with_defaults(mut settings: MaterialSettings, is_tinted: bool) -> MaterialSettings {
    const CLAY: [f64; 3] = [0.52, 0.38, 0.27];
    let diffuse = *settings
        .diffuse
        .get_or_insert(if is_tinted { [1.0; 3] } else { CLAY });
    settings
        .ambient
        .get_or_insert(diffuse.map(|channel| channel / 4.0));
    // Cook and Torrance's Fresnel term already scales the highlight down.
    let specular = if settings.reflectance == Reflectance::CookTorrance {
        1.0
    } else {
        0.35
    };
    settings.specular.get_or_insert([specular; 3]);
    settings
}
