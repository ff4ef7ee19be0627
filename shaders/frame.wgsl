// Everything that the host provides. Lighting happens in view space: the eye is at the origin and
// looks down −z.

// Switches. They are fixed when a pipeline is built, so what is off costs nothing.

// What the lights have. Ranges and squared fades come with glTF's.
override LIGHT_COUNT: u32;
override HAS_POINT_LIGHTS: bool;
override HAS_SPOTLIGHTS: bool;
override HAS_RANGES: bool;
override HAS_SQUARED_FADES: bool;
override HAS_LIGHT_AMBIENT: bool;
override HAS_ENVIRONMENT: bool;

// v is z everywhere; or it points to an eye that a mistake has moved.
override DISTANT_VIEWER: bool;
override EYE_OFF_ORIGIN: bool;
// A highlight shows also where n·l ≤ 0.
override HIGHLIGHT_ANYWHERE: bool;
// n is turned over on back faces; or wherever n·v < 0.
override TURN_BY_WINDING: bool;
override TURN_TOWARD_EYE: bool;
// Normals are interpolated without being made unit first.
override SCALED_NORMALS: bool;
// Varyings are linear on the screen, with no perspective correction.
override SCREEN_INTERPOLATION: bool;
// Where colours are clamped to [0, 1].
override CLAMP_AT_VERTEX: bool;
override CLAMP_OUTPUT: bool;

// Colours for debugging: magenta on back faces, and the normal in place of the lighting.
override MARK_BACKFACES: bool;
override NORMAL_COLORS: bool;

// The material: how its keyframes spread over the surface, and its maps.
override MASK_UP: bool;
override MASK_PATCHES: bool;
override HAS_COLOR_MAP: bool;
override HAS_NORMAL_MAP: bool;
override HAS_METAL_ROUGH_MAP: bool;
override HAS_EMISSIVE_MAP: bool;
override HAS_SPECULAR_MAP: bool;
override HAS_AMBIENT_MAP: bool;
override HAS_OCCLUSION_MAP: bool;
override HAS_OPACITY_MAP: bool;
override HAS_ROUGHNESS_MAP: bool;
override HAS_METALLIC_MAP: bool;
override HAS_SHININESS_MAP: bool;
// Stored times alpha, so that unseen texels leave no fringe.
override PREMULTIPLIED_COLOR_MAP: bool;
override PREMULTIPLIED_EMISSIVE_MAP: bool;
// Stored from −1 to 1, and not from 0 to 1.
override SIGNED_NORMAL_MAP: bool;

override HAS_SECOND_UVS: bool;
override UNLIT: bool;
override HAS_VERTEX_COLORS: bool;
// The terms that the colour map multiplies.
override TEXTURED_EMISSIVE: bool;
override TEXTURED_AMBIENT: bool;
override TEXTURED_DIFFUSE: bool;
override TEXTURED_SPECULAR: bool;
// What alpha does.
override CUTOUT: bool;
override BLEND: bool;

// Each vec3f leaves room for one f32 after it, which decides the order of these fields.
struct Light {
    // A point light's position, or the unit direction toward any other.
    position_or_direction: vec3f,
    // 1 or 0.
    is_point: f32,
    color: vec3f,
    // Below this cosine from its axis a spotlight is dark.
    spot_cos_cutoff: f32,
    specular: vec3f,
    // Over this span of cosines above the cutoff it rises to full. 0 is a hard edge.
    spot_penumbra: f32,
    ambient: vec3f,
    spot_exponent: f32,
    // a, b and c of 1 / (a + b d + c d²).
    attenuation: vec3f,
    // 1 over the distance at which it has faded to nothing; 0 if it never does.
    inverse_range: f32,
    spot_axis: vec3f,
    // 1 if the rise over the penumbra is squared, as glTF has it, or 0.
    spot_squares_fade: f32,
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
    environment_from_view: mat3x3f,
    terms: Terms,
    ambient: vec3f,
    environment_intensity: f32,
    // The world's y.
    up: vec3f,
    environment_samples: u32,
    // The direction behind a point of clip space is (scale · xy + offset, −1).
    backdrop_scale: vec2f,
    backdrop_offset: vec2f,
    // Where v points to. Only a mistake moves it off the origin.
    eye: vec3f,
    exposure: f32,
    // In radians: the least that a reflection is blurred by, and the blur of the light probe's first level.
    least_blur: f32,
    finest_blur: f32,
    lights: array<Light, 64>,
}

struct Draw {
    view_from_mesh: mat4x4f,
    mesh_from_view: mat4x4f,
    normal_from_mesh: mat3x3f,
    // The least alpha that is drawn.
    cutoff: f32,
    // −1 under a mirrored transform.
    handedness: f32,
}

// How a material uses one of its textures.
struct MapUse {
    // With `v`, the rows of an affine map of texture coordinates.
    u: vec3f,
    // Which of a surface's two sets of them: 0 or 1.
    uv_set: u32,
    v: vec3f,
    // A map that gives one number gives dot(texel, channel_weights) + channel_offset.
    channel_offset: f32,
    channel_weights: vec4f,
}

struct MaterialInstance {
    keyframes: array<Material, 8>,
    // Lists of numbers, four to an element, since a uniform array's elements are 16 bytes apart:
    // a custom shader's parameters, and the angle after which each measured table repeats.
    parameters: array<vec4f, 4>,
    periods: array<vec4f, 2>,
    color_use: MapUse,
    normal_use: MapUse,
    metal_rough_use: MapUse,
    emissive_use: MapUse,
    specular_use: MapUse,
    ambient_use: MapUse,
    occlusion_use: MapUse,
    opacity_use: MapUse,
    roughness_use: MapUse,
    metallic_use: MapUse,
    shininess_use: MapUse,
    keyframe_count: u32,
    age: f32,
    mask_scale: f32,
    opacity: f32,
    normal_strength: f32,
}

@group(0) @binding(0) var<uniform> frame: Frame;
@group(0) @binding(1) var wrapping_sampler: sampler;
@group(0) @binding(2) var radiance_map: texture_2d<f32>;
@group(0) @binding(3) var irradiance_map: texture_2d<f32>;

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
@group(2) @binding(10) var specular_map: texture_2d<f32>;
@group(2) @binding(11) var specular_sampler: sampler;
@group(2) @binding(12) var ambient_map: texture_2d<f32>;
@group(2) @binding(13) var ambient_sampler: sampler;
@group(2) @binding(14) var occlusion_map: texture_2d<f32>;
@group(2) @binding(15) var occlusion_sampler: sampler;
@group(2) @binding(16) var opacity_map: texture_2d<f32>;
@group(2) @binding(17) var opacity_sampler: sampler;
@group(2) @binding(18) var roughness_map: texture_2d<f32>;
@group(2) @binding(19) var roughness_sampler: sampler;
@group(2) @binding(20) var metallic_map: texture_2d<f32>;
@group(2) @binding(21) var metallic_sampler: sampler;
@group(2) @binding(22) var shininess_map: texture_2d<f32>;
@group(2) @binding(23) var shininess_sampler: sampler;
