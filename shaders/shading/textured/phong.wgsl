// ../phong.wgsl with the varyings that textures, vertex colours, alpha and screen interpolation need.

struct Varyings {
    @builtin(position) @invariant clip: vec4f,
    @location(0) @interpolate(perspective, centroid) position: vec3f,
    @location(1) @interpolate(perspective, centroid) normal: vec3f,
    @location(2) @interpolate(perspective, centroid) tangent: vec4f,
    @location(3) @interpolate(perspective, centroid) color: vec4f,
    @location(4) @interpolate(perspective, centroid) uv_weight: vec3f,
}

@vertex
fn vertex_stage(vertex: Vertex) -> Varyings {
    let clip = to_clip(vertex.position);
    let w = weight_of(clip);
    let normal = normal_to_view(vertex.normal);
    return Varyings(clip, to_view(vertex.position) * w, normal * w, tangent_to_view(vertex.tangent) * w, vertex.color * w, vec3f(vertex.uv, 1.0) * w);
}

@fragment
fn fragment_stage(in: Varyings, @builtin(front_facing) is_front: bool) -> @location(0) vec4f {
    let k = unweight(in.uv_weight.z);
    let uv = in.uv_weight.xy * k;
    let n = mapped_normal(unit(in.normal), in.tangent, uv);
    let tint = vertex_color(in.color * k) * color_texel(uv);
    let m = pixel_material(in.position * k, n, uv, tint.rgb);
    let lit = lighting(m, in.position * k, select(-n, n, is_front), false);
    return finish(lit.front, tint.a, uv, is_front);
}
