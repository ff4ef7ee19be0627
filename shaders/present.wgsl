// Copies the finished picture into the window, texel for pixel.

// A surface that encodes what it is given needs the levels decoded first.
override SURFACE_IS_SRGB: bool;

@group(0) @binding(0) var picture: texture_2d<f32>;

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) texel: vec2f,
}

@vertex
fn vertex_stage(@builtin(vertex_index) corner: u32) -> Varyings {
    let place = vec2f(f32(corner & 1u), f32(corner >> 1u));
    return Varyings(vec4f(2.0 * place.x - 1.0, 1.0 - 2.0 * place.y, 0.0, 1.0), place * vec2f(textureDimensions(picture)));
}

@fragment
fn fragment_stage(in: Varyings) -> @location(0) vec4f {
    let levels = textureLoad(picture, vec2i(in.texel), 0).rgb;
    if SURFACE_IS_SRGB {
        return vec4f(select(pow((levels + 0.055) / 1.055, vec3f(2.4)), levels / 12.92, levels <= vec3f(0.04045)), 1.0);
    }
    return vec4f(levels, 1.0);
}
