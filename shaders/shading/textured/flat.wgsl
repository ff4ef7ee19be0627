// ../flat.wgsl with the varyings that textures, vertex colours, alpha and screen interpolation need.

struct Varyings {
    @builtin(position) @invariant clip: vec4f,
    @location(0) @interpolate(flat, either) front_plain: vec3f,
    @location(1) @interpolate(flat, either) front_textured: vec3f,
    @location(2) @interpolate(flat, either) front_specular: vec3f,
    @location(3) @interpolate(flat, either) back_plain: vec3f,
    @location(4) @interpolate(flat, either) back_textured: vec3f,
    @location(5) @interpolate(flat, either) back_specular: vec3f,
    @location(6) @interpolate(flat, either) alpha: f32,
    @location(7) @interpolate(perspective, centroid) uv: vec2f,
    @location(8) @interpolate(perspective, centroid) weight: f32,
}

@vertex
fn vertex_stage(face: Vertex, @location(5) position: vec3f, @location(6) uv: vec2f) -> Varyings {
    let front = light_in_parts(face, true);
    let back = light_in_parts(face, false);
    let clip = to_clip(position);
    let w = weight_of(clip);
    return Varyings(
        clip,
        front.plain, front.textured, front.specular,
        back.plain, back.textured, back.specular,
        vertex_color(face.color).a, uv * w, w,
    );
}

@fragment
fn fragment_stage(in: Varyings, @builtin(front_facing) is_front: bool) -> @location(0) vec4f {
    let lit = LitColor(
        select(in.back_plain, in.front_plain, is_front),
        select(in.back_textured, in.front_textured, is_front),
        select(in.back_specular, in.front_specular, is_front),
    );
    let uv = in.uv * unweight(in.weight);
    let texel = color_texel(uv);
    return finish(with_textures(lit, texel.rgb, uv), in.alpha, texel, uv, is_front);
}
