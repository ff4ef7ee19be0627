//! The structs of `frame.wgsl`, as the host fills them.

use bytemuck::{Pod, Zeroable};
use glam::{Mat3, Mat4, UVec2, Vec2, Vec3, Vec4};

use super::Tile;
use crate::environment::blur_of_level;
use crate::frame::Frame;
use crate::frame::{Draw, Light};
use crate::keys::MAX_LIGHTS;
use crate::material::custom::MAX_PARAMETERS;
use crate::material::{MAX_KEYFRAMES, Material, MaterialInstance};

/// WGSL pads each column of a 3×3 matrix to four floats.
type PaddedMat3 = [Vec4; 3];

fn padded(matrix: Mat3) -> PaddedMat3 {
    [0, 1, 2].map(|column| matrix.col(column).extend(0.0))
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct FrameUniform {
    clip_from_view: Mat4,
    world_from_view: PaddedMat3,
    probe_from_view: PaddedMat3,
    terms: crate::frame::TermWeights,
    ambient: Vec3,
    probe_intensity: f32,
    up: Vec3,
    probe_samples: u32,
    backdrop_scale: Vec2,
    backdrop_offset: Vec2,
    least_blur: f32,
    finest_blur: f32,
    exposure: f32,
    padding: f32,
    lights: [Light; MAX_LIGHTS],
}

impl FrameUniform {
    /// `probe_unit` is the radiance that 1 in the probe's textures stands for.
    pub fn new(frame: &Frame, tile: Tile, probe_unit: f32) -> Self {
        let [whole, origin, size] =
            [frame.render.size, tile.origin, tile.size].map(|pair| UVec2::from(pair).as_vec2());
        let (share, centre) = (
            size / whole,
            ((2.0 * origin + size) / whole - 1.0) * Vec2::new(1.0, -1.0),
        );
        let tile_from_whole = Mat4::from_scale(share.recip().extend(1.0))
            * Mat4::from_translation(-centre.extend(0.0));
        let mut uniform = Self {
            clip_from_view: tile_from_whole * frame.clip_from_view,
            world_from_view: padded(frame.world_from_view),
            terms: frame.terms,
            ambient: frame.ambient,
            up: frame.up(),
            backdrop_scale: frame.camera.tan_half_fov.as_vec2() * share,
            backdrop_offset: frame.camera.tan_half_fov.as_vec2() * centre,
            exposure: frame.exposure(),
            ..Self::zeroed()
        };
        uniform.lights[..frame.lights.len()].copy_from_slice(&frame.lights);
        let Some(environment) = &frame.environment else {
            return uniform;
        };
        Self {
            probe_from_view: padded(environment.probe_from_view),
            probe_intensity: environment.intensity * probe_unit,
            probe_samples: environment.samples,
            least_blur: environment.least_blur,
            finest_blur: blur_of_level(&environment.probe.levels[0]),
            ..uniform
        }
    }

    /// For evaluating a BRDF about the normal z: its tangent is then x.
    pub fn upright() -> Self {
        Self {
            up: Vec3::Y,
            ..Self::zeroed()
        }
    }
}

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

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct MaterialUniform {
    keyframes: [Material; MAX_KEYFRAMES],
    parameters: [f32; MAX_PARAMETERS],
    periods: [f32; MAX_KEYFRAMES],
    color_uv: [Vec4; 2],
    normal_uv: [Vec4; 2],
    metal_rough_uv: [Vec4; 2],
    emissive_uv: [Vec4; 2],
    keyframe_count: u32,
    age: f32,
    mask_scale: f32,
    opacity: f32,
    normal_strength: f32,
    padding: [f32; 3],
}

impl MaterialUniform {
    pub fn new(material: &MaterialInstance) -> Self {
        let [color_uv, normal_uv, metal_rough_uv, emissive_uv] = material.maps.all().map(|map| {
            let transform = map.map_or(Mat3::IDENTITY, |map| map.transform.into());
            [0, 1].map(|row| transform.row(row).extend(0.0))
        });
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
            color_uv,
            normal_uv,
            metal_rough_uv,
            emissive_uv,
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
        check!("Light", Light, place color specular attenuation);
        check!("Material", Material, ambient shininess diffuse roughness specular metallic emissive ior bands table age padding);
        check!("Draw", DrawUniform, view_from_mesh mesh_from_view normal_from_mesh cutoff handedness padding);
        check!("MaterialInstance", MaterialUniform, keyframes parameters periods color_uv normal_uv metal_rough_uv emissive_uv
            keyframe_count age mask_scale opacity normal_strength);
        check!("Frame", FrameUniform, clip_from_view world_from_view probe_from_view terms ambient probe_intensity up
            probe_samples backdrop_scale backdrop_offset least_blur finest_blur exposure padding lights);
    }
}
