// What a reflectance model is given, and what it gives back.

struct Material {
    ambient: vec3f,
    shininess: f32,
    diffuse: vec3f,
    roughness: f32,
    specular: vec3f,
    metallic: f32,
    emissive: vec3f,
    ior: f32,
    bands: f32,
    // Which measured table; a fraction mixes two.
    table: f32,
    // When, from 0 at the first keyframe to 1 at the last, these are the values.
    age: f32,
    // The share of a light probe's light that arrives: 1 unless a map says otherwise.
    occlusion: f32,
}

// The matte part and the highlight, which the manual calls D and S. They add up to π × BRDF × n·l,
// so a white matte surface that faces a white light shows 1.
struct Reflected {
    diffuse: vec3f,
    specular: vec3f,
}
