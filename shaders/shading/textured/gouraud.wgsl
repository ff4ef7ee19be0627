// ../gouraud.wgsl with the varyings that textures, vertex colours, alpha and screen interpolation need.

struct Varyings {
    @builtin(position) @invariant clip: vec4f,
    @location(0) @interpolate(perspective, centroid) front_plain: vec3f,
    @location(1) @interpolate(perspective, centroid) front_textured: vec3f,
    @location(2) @interpolate(perspective, centroid) front_specular: vec3f,
    @location(3) @interpolate(perspective, centroid) back_plain: vec3f,
    @location(4) @interpolate(perspective, centroid) back_textured: vec3f,
    @location(5) @interpolate(perspective, centroid) back_specular: vec3f,
    @location(6) @interpolate(perspective, centroid) alpha: f32,
    @location(7) @interpolate(perspective, centroid) uv: vec2f,
    @location(8) @interpolate(perspective, centroid) weight: f32,
}

@vertex
fn vertex_stage(vertex: Vertex) -> Varyings {
    let front = light_in_parts(vertex, true);
    let back = light_in_parts(vertex, false);
    let clip = to_clip(vertex.position);
    let w = weight_of(clip);
    return Varyings(
        clip,
        front.plain * w, front.textured * w, front.specular * w,
        back.plain * w, back.textured * w, back.specular * w,
        vertex_color(vertex.color).a * w, vertex.uv * w, w,
    );
}

@fragment
fn fragment_stage(in: Varyings, @builtin(front_facing) is_front: bool) -> @location(0) vec4f {
    let lit = LitColor(
        select(in.back_plain, in.front_plain, is_front),
        select(in.back_textured, in.front_textured, is_front),
        select(in.back_specular, in.front_specular, is_front),
    );
    let k = unweight(in.weight);
    let uv = in.uv * k;
    let texel = color_texel(uv);
    return finish(with_textures(lit, texel.rgb, uv) * k, in.alpha * k, texel, uv, is_front);
}
