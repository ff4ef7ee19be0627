// D + S for a list of direction pairs about the normal z, one pair to a pixel.

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) @interpolate(flat, either) reflected: vec3f,
}

@vertex
fn vertex_stage(@location(0) place: vec2f, @location(1) l: vec3f, @location(2) v: vec3f) -> Varyings {
    let parts = reflectance(material.keyframes[0], vec3f(0.0, 0.0, 1.0), l, v);
    return Varyings(vec4f(place, 0.0, 1.0), parts.diffuse + parts.specular);
}

// As bits, since GL need not be able to draw into a float texture.
@fragment
fn fragment_stage(in: Varyings) -> @location(0) vec4u {
    return bitcast<vec4u>(vec4f(in.reflected, 1.0));
}
