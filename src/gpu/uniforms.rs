//! The structs of `frame.wgsl`, as the host fills them.

use bytemuck::{Pod, Zeroable};
use glam::{Mat3, Mat4, UVec2, Vec2, Vec3, Vec4};

use super::Tile;
use crate::environment::blur_of_level;
use crate::frame::Frame;
use crate::frame::{Draw, Light, PerTerm, Spot};
use crate::image::texture::Map;
use crate::keys::MAX_LIGHTS;
use crate::material::custom::MAX_PARAMETERS;
use crate::material::{MAX_KEYFRAMES, Material, MaterialInstance};

/// WGSL starts a vector of three floats every 16 bytes, also as a column of a matrix.
type PaddedVec3 = Vec4;
type PaddedMat3 = [PaddedVec3; 3];

fn padded(matrix: Mat3) -> PaddedMat3 {
    [0, 1, 2].map(|column| matrix.col(column).extend(0.0))
}

/// A light, as WGSL lays it out.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct LightUniform {
    position_or_direction: Vec3,
    is_point: f32,
    color: Vec3,
    spot_cos_cutoff: f32,
    specular: Vec3,
    spot_penumbra: f32,
    ambient: Vec3,
    spot_exponent: f32,
    attenuation: Vec3,
    inverse_range: f32,
    spot_axis: Vec3,
    spot_squares_fade: f32,
}

impl LightUniform {
    fn new(light: &Light) -> Self {
        let spot = light.spot.unwrap_or(Spot::EVERYWHERE);
        Self {
            position_or_direction: light.position_or_direction,
            is_point: light.is_point.into(),
            color: light.color.into(),
            spot_cos_cutoff: spot.cos_cutoff,
            specular: light.specular.into(),
            spot_penumbra: spot.penumbra,
            ambient: light.ambient.into(),
            spot_exponent: spot.exponent,
            attenuation: light.attenuation,
            inverse_range: light.inverse_range,
            spot_axis: spot.axis,
            spot_squares_fade: spot.squares_fade.into(),
        }
    }
}

/// What is the same for every draw of a picture.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct FrameUniform {
    clip_from_view: Mat4,
    world_from_view: PaddedMat3,
    environment_from_view: PaddedMat3,
    terms: [f32; 4],
    ambient: Vec3,
    environment_intensity: f32,
    up: Vec3,
    environment_samples: u32,
    backdrop_scale: Vec2,
    backdrop_offset: Vec2,
    eye: Vec3,
    exposure: f32,
    least_blur: f32,
    finest_blur: f32,
    padding: [f32; 2],
    lights: [LightUniform; MAX_LIGHTS],
}

impl FrameUniform {
    /// `radiance_unit` is the radiance that 1 in the light probe's textures stands for.
    pub fn new(frame: &Frame, tile: Tile, radiance_unit: f32) -> Self {
        let [whole, origin, size] =
            [frame.render.size, tile.origin, tile.size].map(|pair| UVec2::from(pair).as_vec2());
        // The tile's half size and its centre, in the whole picture's clip space.
        let share = size / whole;
        let centre = ((2.0 * origin + size) / whole - 1.0) * Vec2::new(1.0, -1.0);
        let tile_from_whole = Mat4::from_scale(share.recip().extend(1.0))
            * Mat4::from_translation(-centre.extend(0.0));
        let tan_half_fov = frame.camera.tan_half_fov.as_vec2();
        let PerTerm {
            emissive,
            ambient,
            diffuse,
            specular,
        } = frame.terms;
        let mut uniform = Self {
            clip_from_view: tile_from_whole * frame.clip_from_view,
            world_from_view: padded(frame.world_from_view),
            terms: [emissive, ambient, diffuse, specular],
            ambient: frame.ambient,
            up: frame.up(),
            backdrop_scale: tan_half_fov * share,
            backdrop_offset: tan_half_fov * centre + frame.camera.off_axis.as_vec2(),
            eye: frame.eye.unwrap_or_default(),
            exposure: frame.exposure(),
            ..Self::zeroed()
        };
        for (slot, light) in uniform.lights.iter_mut().zip(&frame.lights) {
            *slot = LightUniform::new(light);
        }
        if let Some(environment) = &frame.environment {
            uniform.environment_from_view = padded(environment.environment_from_view);
            uniform.environment_intensity = environment.intensity * radiance_unit;
            uniform.environment_samples = environment.samples;
            uniform.least_blur = environment.least_blur;
            uniform.finest_blur = blur_of_level(&environment.light_probe.levels[0]);
        }
        uniform
    }

    /// For evaluating a BRDF about the normal z: its tangent is then x.
    pub fn upright() -> Self {
        Self {
            up: Vec3::Y,
            ..Self::zeroed()
        }
    }
}

/// Where one draw stands.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct DrawUniform {
    view_from_mesh: Mat4,
    mesh_from_view: Mat4,
    normal_from_mesh: PaddedMat3,
    cutoff: f32,
    handedness: f32,
    /// Out to 256 bytes, the largest alignment that a device may ask of a dynamic offset.
    padding: [f32; 18],
}

impl DrawUniform {
    pub fn new(draw: &Draw) -> Self {
        Self {
            view_from_mesh: draw.view_from_mesh.into(),
            mesh_from_view: draw.mesh_from_view().into(),
            normal_from_mesh: padded(draw.normal_from_mesh),
            cutoff: draw.cutoff,
            handedness: if draw.mirrored { -1.0 } else { 1.0 },
            ..Self::zeroed()
        }
    }
}

/// How a material uses one of its textures.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct MapUniform {
    u: Vec3,
    uv_set: u32,
    v: Vec3,
    channel_offset: f32,
    channel_weights: Vec4,
}

impl MapUniform {
    fn new(map: &Option<Map>) -> Self {
        let Some(map) = map else {
            return Self::zeroed();
        };
        let transform = Mat3::from(map.transform);
        Self {
            u: transform.row(0),
            uv_set: map.uv_set as u32,
            v: transform.row(1),
            channel_offset: map.channel.offset,
            channel_weights: map.channel.weights,
        }
    }
}

/// The numbers of a material instance.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct MaterialUniform {
    keyframes: [Material; MAX_KEYFRAMES],
    parameters: [f32; MAX_PARAMETERS],
    periods: [f32; MAX_KEYFRAMES],
    color_use: MapUniform,
    normal_use: MapUniform,
    metal_rough_use: MapUniform,
    emissive_use: MapUniform,
    specular_use: MapUniform,
    ambient_use: MapUniform,
    occlusion_use: MapUniform,
    opacity_use: MapUniform,
    roughness_use: MapUniform,
    metallic_use: MapUniform,
    shininess_use: MapUniform,
    keyframe_count: u32,
    age: f32,
    mask_scale: f32,
    opacity: f32,
    normal_strength: f32,
    padding: [f32; 3],
}

impl MaterialUniform {
    pub fn new(material: &MaterialInstance) -> Self {
        let maps = &material.maps;
        Self {
            keyframes: std::array::from_fn(|i| {
                material.keyframes.get(i).copied().unwrap_or_default()
            }),
            parameters: std::array::from_fn(|i| {
                material.parameters.get(i).copied().unwrap_or_default()
            }),
            periods: std::array::from_fn(|i| {
                material.tables.get(i).map_or(1.0, |table| table.period)
            }),
            color_use: MapUniform::new(&maps.color),
            normal_use: MapUniform::new(&maps.normal),
            metal_rough_use: MapUniform::new(&maps.metal_rough),
            emissive_use: MapUniform::new(&maps.emissive),
            specular_use: MapUniform::new(&maps.specular),
            ambient_use: MapUniform::new(&maps.ambient),
            occlusion_use: MapUniform::new(&maps.occlusion),
            opacity_use: MapUniform::new(&maps.opacity),
            roughness_use: MapUniform::new(&maps.roughness),
            metallic_use: MapUniform::new(&maps.metallic),
            shininess_use: MapUniform::new(&maps.shininess),
            keyframe_count: material.keyframes.len() as u32,
            age: material.age,
            mask_scale: material.settings.mask_scale as f32,
            opacity: material.settings.opacity as f32,
            normal_strength: material.settings.normal_strength as f32,
            padding: [0.0; 3],
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gpu::shaders::{Program, source};

    #[test]
    fn every_field_is_where_naga_puts_it() {
        let module = naga::front::wgsl::parse_str(&source(
            Program::Backdrop,
            crate::material::Reflectance::Lambert,
            None,
        ))
        .unwrap();
        macro_rules! check {
            ($wgsl:literal, $rust:ty, $($field:ident)*) => {
                let found = module.types.iter().find(|(_, ty)| ty.name.as_deref() == Some($wgsl)).unwrap();
                let naga::TypeInner::Struct { members, span } = &found.1.inner else { panic!("{} is no struct", $wgsl) };
                let wgsl: Vec<_> = members.iter().map(|m| (m.name.as_deref().unwrap(), m.offset as usize)).collect();
                assert_eq!(wgsl, [$((stringify!($field), std::mem::offset_of!($rust, $field))),*]);
                assert_eq!(if $wgsl == "Draw" { 256 } else { *span as usize }, size_of::<$rust>());
            };
        }
        check!("Light", LightUniform, position_or_direction is_point color spot_cos_cutoff specular spot_penumbra
            ambient spot_exponent attenuation inverse_range spot_axis spot_squares_fade);
        check!("Material", Material, ambient shininess diffuse roughness specular metallic emissive ior bands table age occlusion);
        check!("MapUse", MapUniform, u uv_set v channel_offset channel_weights);
        check!("Draw", DrawUniform, view_from_mesh mesh_from_view normal_from_mesh cutoff handedness);
        check!("MaterialInstance", MaterialUniform, keyframes parameters periods color_use normal_use metal_rough_use emissive_use specular_use
            ambient_use occlusion_use opacity_use roughness_use metallic_use shininess_use
            keyframe_count age mask_scale opacity normal_strength);
        check!("Frame", FrameUniform, clip_from_view world_from_view environment_from_view terms ambient
            environment_intensity up environment_samples backdrop_scale backdrop_offset eye exposure
            least_blur finest_blur lights);
    }
}
