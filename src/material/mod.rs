//! Materials: their settings, presets and keyframes, the reflectance models, and measured tables.

mod ageing;
pub mod custom;
mod instance;
mod keyframes;
pub mod layers;
mod maps;
pub mod measured;
mod point;
pub mod reflectance;

use std::collections::BTreeMap;

pub use instance::{FileMaterial, MAX_KEYFRAMES, MaterialInstance};
pub use maps::Maps;
pub use point::{Material, Materials};
pub use reflectance::Reflectance;

use crate::settings::{COLOR, Kind, choice, settings};

choice! {
    /// What a surface's alpha does.
    enum AlphaMode { Auto = "auto", Opaque = "opaque", Cutout = "cutout", Blend = "blend" }
    /// Where on a surface time runs ahead.
    enum Mask { None = "none", Up = "up", Patches = "patches" }
}

settings! {
    /// A material at one time, after its layers are merged.
    struct MaterialSettings {
        /// A named set of these keys; keys beside it win.
        preset: Option<String> = None => Kind::Choice(layers::presets().map(|preset| preset.0).collect()),
        /// What is evaluated.
        reflectance: Reflectance = Reflectance::Blinn,
        /// The share of ambient light reflected. Unset: a quarter of `diffuse`.
        ambient: Option<[f64; 3]> = None => COLOR,
        /// The matte colour, and a metal's colour. Unset: clay, or white under a texture or vertex colours.
        diffuse: Option<[f64; 3]> = None => COLOR,
        /// The highlight's colour. Unset: 0.35, or 1 for `cook-torrance`.
        specular: Option<[f64; 3]> = None => COLOR,
        /// Light that the surface gives off.
        emissive: [f64; 3] = [0.0; 3] => COLOR,
        /// Shows `diffuse`, times the texture and the vertex colours, with no lighting.
        unlit: bool = false,
        /// The highlight's exponent in `phong`, `blinn` and `toon`.
        shininess: f64 = 64.0 => Kind::at_least(0.0, 1000.0),
        /// The square root of the microfacets' slope α.
        roughness: f64 = 0.4 => Kind::between(0.0, 1.0),
        /// 0 for a dielectric, 1 for a metal.
        metallic: f64 = 0.0 => Kind::between(0.0, 1.0),
        /// The index of refraction.
        ior: f64 = 1.5 => Kind::Number { allowed: 0.1..=1000.0, usual: 1.0..=3.0 },
        /// How many steps `toon` has.
        bands: u32 = 4 => Kind::Whole(1..=256),
        /// A colour texture, or `builtin:checker`. It multiplies the terms of `convention.textured`.
        texture: Option<String> = None => Kind::File,
        /// A colour texture that multiplies `specular`.
        specular_map: Option<String> = None => Kind::File,
        /// A tangent-space normal map with green up, or `builtin:studs`. It acts under `phong` shading.
        normal_map: Option<String> = None => Kind::File,
        /// Scales the normal map's slopes.
        normal_strength: f64 = 1.0 => Kind::any_number(0.0, 2.0),
        /// Multiplies the alpha of the texture and the vertex colours.
        opacity: f64 = 1.0 => Kind::between(0.0, 1.0),
        /// `auto` blends if anything is transparent.
        alpha_mode: AlphaMode = AlphaMode::Auto,
        /// Under `cutout`, the least alpha that is drawn.
        alpha_cutoff: f64 = 0.5 => Kind::between(0.0, 1.0),
        /// False hides back faces that would be lit.
        double_sided: bool = true,
        /// A MERL `.binary` or RGL `_rgb.bsdf` file. It implies `reflectance = "measured"`.
        measured: Option<String> = None => Kind::File,
        /// A WGSL file with a `brdf` function. It implies `reflectance = "custom"`.
        shader: Option<String> = None => Kind::File,
        /// Values for the parameters that `shader` declares.
        parameters: BTreeMap<String, f64> = BTreeMap::new() => Kind::Named,
        /// How the keyframes spread over the surface.
        mask: Mask = Mask::None,
        /// How many patches span the model.
        mask_scale: f64 = 4.0 => Kind::Number { allowed: 0.0..=10_000.0, usual: 1.0..=20.0 },
    }
}
