// ../flat.wgsl with the varyings that textures, vertex colours, alpha and screen interpolation need.

struct Varyings {
    @builtin(position) @invariant clip: vec4f,
    @location(0) @interpolate(flat, either) front: vec4f,
    @location(1) @interpolate(flat, either) back: vec3f,
    @location(2) @interpolate(flat, either) tinted_front: vec3f,
    @location(3) @interpolate(flat, either) tinted_back: vec3f,
    @location(4) @interpolate(perspective, centroid) uv_weight: vec3f,
}

@vertex
fn vertex_stage(face: Vertex, @location(5) position: vec3f, @location(6) uv: vec2f) -> Varyings {
    let lit = light_vertex(face);
    let clip = to_clip(position);
    let front = vec4f(lit.plain.front, vertex_color(face.color).a);
    return Varyings(clip, front, lit.plain.back, lit.tinted.front, lit.tinted.back, vec3f(uv, 1.0) * weight_of(clip));
}

@fragment
fn fragment_stage(in: Varyings, @builtin(front_facing) is_front: bool) -> @location(0) vec4f {
    let color = select(in.back, in.front.rgb, is_front);
    let tinted = select(in.tinted_back, in.tinted_front, is_front);
    return textured(color, tinted, vec3f(in.uv_weight.xy * unweight(in.uv_weight.z), in.front.a), is_front);
}
