//! The material at one point of a surface. The twin of `material.wgsl`.

use glam::{DVec3, FloatExt, Vec3};

use super::MaterialSettings;
use crate::lanes::{Float, LANES, Simd, Vector};

/// The numbers that enter the equations. They are laid out as WGSL lays them out.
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
    /// The share of a light probe's light that arrives: 1 unless a map says otherwise.
    pub occlusion: f32,
}

impl Material {
    pub fn new(settings: &MaterialSettings) -> Self {
        let color = |color: Option<[f64; 3]>| DVec3::from(color.unwrap_or_default()).as_vec3();
        let lit = Self {
            ambient: color(settings.ambient),
            diffuse: color(settings.diffuse),
            specular: color(settings.specular),
            emissive: color(Some(settings.emissive)),
            shininess: settings.shininess as f32,
            roughness: settings.roughness as f32,
            metallic: settings.metallic as f32,
            ior: settings.ior as f32,
            bands: settings.bands as f32,
            occlusion: 1.0,
            ..Self::default()
        };
        if settings.unlit { lit.unlit() } else { lit }
    }

    /// One that gives off this one's colour, and reflects nothing.
    fn unlit(self) -> Self {
        Self {
            emissive: self.diffuse,
            ambient: Vec3::ZERO,
            diffuse: Vec3::ZERO,
            specular: Vec3::ZERO,
            ..self
        }
    }

    /// Every number `share` of the way to `other`'s; the bands stay whole.
    pub fn mix(&self, other: &Self, share: f32) -> Self {
        let mut numbers: [f32; 20] = bytemuck::cast(*self);
        let others: [f32; 20] = bytemuck::cast(*other);
        for (number, other) in numbers.iter_mut().zip(others) {
            *number = FloatExt::lerp(*number, other, share);
        }
        let mut mixed: Self = bytemuck::cast(numbers);
        mixed.bands = (mixed.bands + 0.5).floor();
        mixed
    }
}

/// A [`Material`] in each lane.
#[derive(Clone, Copy)]
pub struct Materials<S: Simd> {
    pub ambient: Vector<S>,
    pub diffuse: Vector<S>,
    pub specular: Vector<S>,
    pub emissive: Vector<S>,
    pub shininess: Float<S>,
    pub roughness: Float<S>,
    pub metallic: Float<S>,
    pub ior: Float<S>,
    pub bands: Float<S>,
    pub table: Float<S>,
    pub occlusion: Float<S>,
}

impl<S: Simd> Materials<S> {
    /// The same in every lane.
    #[inline(always)]
    pub fn splat(simd: S, material: &Material) -> Self {
        Self {
            ambient: Vector::splat(simd, material.ambient),
            diffuse: Vector::splat(simd, material.diffuse),
            specular: Vector::splat(simd, material.specular),
            emissive: Vector::splat(simd, material.emissive),
            shininess: Float::splat(simd, material.shininess),
            roughness: Float::splat(simd, material.roughness),
            metallic: Float::splat(simd, material.metallic),
            ior: Float::splat(simd, material.ior),
            bands: Float::splat(simd, material.bands),
            table: Float::splat(simd, material.table),
            occlusion: Float::splat(simd, material.occlusion),
        }
    }

    #[inline(always)]
    pub fn from_array(simd: S, materials: &[Material; LANES]) -> Self {
        Self {
            ambient: Vector::from_fn(simd, |lane| materials[lane].ambient),
            diffuse: Vector::from_fn(simd, |lane| materials[lane].diffuse),
            specular: Vector::from_fn(simd, |lane| materials[lane].specular),
            emissive: Vector::from_fn(simd, |lane| materials[lane].emissive),
            shininess: Float::from_fn(simd, |lane| materials[lane].shininess),
            roughness: Float::from_fn(simd, |lane| materials[lane].roughness),
            metallic: Float::from_fn(simd, |lane| materials[lane].metallic),
            ior: Float::from_fn(simd, |lane| materials[lane].ior),
            bands: Float::from_fn(simd, |lane| materials[lane].bands),
            table: Float::from_fn(simd, |lane| materials[lane].table),
            occlusion: Float::from_fn(simd, |lane| materials[lane].occlusion),
        }
    }
}
