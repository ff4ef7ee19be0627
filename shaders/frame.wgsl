// Everything that the host provides. Lighting happens in view space: the eye is at the origin and
// looks down −z.

override LIGHT_COUNT: u32;
override HAS_POINT_LIGHTS: bool;
override ORTHOGRAPHIC: bool;
override SCREEN_INTERPOLATION: bool;
override MARK_BACKFACES: bool;
override NORMAL_COLORS: bool;
override HAS_PROBE: bool;
override MASK_UP: bool;
override MASK_PATCHES: bool;
override HAS_COLOR_MAP: bool;
override HAS_NORMAL_MAP: bool;
override HAS_METAL_ROUGH_MAP: bool;
override HAS_EMISSIVE_MAP: bool;
override HAS_VERTEX_COLORS: bool;
override CUTOUT: bool;
override BLEND: bool;

struct Light {
    // A position with w = 1, or a direction with w = 0.
    place: vec4f,
    color: vec4f,
    specular: vec4f,
    attenuation: vec4f,
}

// What each term is multiplied by: the exposure, or 0 if the term is off.
struct Terms {
    emissive: f32,
    ambient: f32,
    diffuse: f32,
    specular: f32,
}

struct Frame {
    clip_from_view: mat4x4f,
    world_from_view: mat3x3f,
    probe_from_view: mat3x3f,
    terms: Terms,
    ambient: vec3f,
    probe_intensity: f32,
    up: vec3f,
    probe_samples: u32,
    // The direction behind a point of clip space is (scale · xy + offset, −1).
    backdrop_scale: vec2f,
    backdrop_offset: vec2f,
    least_blur: f32,
    finest_blur: f32,
    exposure: f32,
    padding: f32,
    lights: array<Light, 64>,
}

struct Draw {
    view_from_mesh: mat4x4f,
    mesh_from_view: mat4x4f,
    normal_from_mesh: mat3x3f,
    cutoff: f32,
    // −1 under a mirrored transform.
    handedness: f32,
    padding: vec2f,
}

// The rows of an affine map of texture coordinates.
struct UvTransform {
    u: vec4f,
    v: vec4f,
}

struct MaterialInstance {
    keyframes: array<Material, 8>,
    parameters: array<vec4f, 4>,
    periods: array<vec4f, 2>,
    color_uv: UvTransform,
    normal_uv: UvTransform,
    metal_rough_uv: UvTransform,
    emissive_uv: UvTransform,
    keyframe_count: u32,
    age: f32,
    mask_scale: f32,
    opacity: f32,
    normal_strength: f32,
}

@group(0) @binding(0) var<uniform> frame: Frame;
@group(0) @binding(1) var wrapping_sampler: sampler;
@group(0) @binding(2) var probe: texture_2d<f32>;
@group(0) @binding(3) var irradiance: texture_2d<f32>;

@group(1) @binding(0) var<uniform> draw: Draw;

@group(2) @binding(0) var<uniform> material: MaterialInstance;
@group(2) @binding(1) var tables: texture_3d<f32>;
@group(2) @binding(2) var color_map: texture_2d<f32>;
@group(2) @binding(3) var color_sampler: sampler;
@group(2) @binding(4) var normal_map: texture_2d<f32>;
@group(2) @binding(5) var normal_sampler: sampler;
@group(2) @binding(6) var metal_rough_map: texture_2d<f32>;
@group(2) @binding(7) var metal_rough_sampler: sampler;
@group(2) @binding(8) var emissive_map: texture_2d<f32>;
@group(2) @binding(9) var emissive_sampler: sampler;
