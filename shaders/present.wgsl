// Copies the finished picture into the window, with no filter.

// A surface that encodes what it is given needs the levels decoded first.
override SURFACE_IS_SRGB: bool;
// GL cannot read an sRGB texture without decoding it.
override PICTURE_IS_DECODED: bool;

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
    var color = textureLoad(picture, vec2i(in.texel), 0).rgb;
    if SURFACE_IS_SRGB && !PICTURE_IS_DECODED {
        color = select(pow((color + 0.055) / 1.055, vec3f(2.4)), color / 12.92, color <= vec3f(0.04045));
    } else if PICTURE_IS_DECODED && !SURFACE_IS_SRGB {
        color = select(1.055 * pow(color, vec3f(1.0 / 2.4)) - 0.055, color * 12.92, color <= vec3f(0.0031308));
    }
    return vec4f(color, 1.0);
}
