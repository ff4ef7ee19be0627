// ../gouraud.wgsl with the varyings that textures, vertex colours, alpha and screen interpolation need.

struct Varyings {
    @builtin(position) @invariant clip: vec4f,
    @location(0) @interpolate(perspective, centroid) front: vec3f,
    @location(1) @interpolate(perspective, centroid) back: vec3f,
    @location(2) @interpolate(perspective, centroid) tinted_front: vec3f,
    @location(3) @interpolate(perspective, centroid) tinted_back: vec3f,
    @location(4) @interpolate(perspective, centroid) uv_alpha_weight: vec4f,
}

@vertex
fn vertex_stage(vertex: Vertex) -> Varyings {
    let lit = light_vertex(vertex);
    let clip = to_clip(vertex.position);
    let w = weight_of(clip);
    let rest = vec4f(vertex.uv, vertex_color(vertex.color).a, 1.0);
    return Varyings(clip, lit.plain.front * w, lit.plain.back * w, lit.tinted.front * w, lit.tinted.back * w, rest * w);
}

@fragment
fn fragment_stage(in: Varyings, @builtin(front_facing) is_front: bool) -> @location(0) vec4f {
    let k = unweight(in.uv_alpha_weight.w);
    let color = select(in.back, in.front, is_front) * k;
    let tinted = select(in.tinted_back, in.tinted_front, is_front) * k;
    return textured(color, tinted, in.uv_alpha_weight.xyz * k, is_front);
}
