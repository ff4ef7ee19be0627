// ../phong.wgsl with the varyings that textures, vertex colours, alpha and screen interpolation need.

struct Varyings {
    @builtin(position) @invariant clip: vec4f,
    @location(0) @interpolate(perspective, centroid) position: vec3f,
    @location(1) @interpolate(perspective, centroid) normal: vec3f,
    @location(2) @interpolate(perspective, centroid) tangent: vec4f,
    @location(3) @interpolate(perspective, centroid) color: vec4f,
    @location(4) @interpolate(perspective, centroid) uvs: vec4f,
    @location(5) @interpolate(perspective, centroid) weight: f32,
}

@vertex
fn vertex_stage(vertex: Vertex) -> Varyings {
    let clip = to_clip(vertex.position);
    let w = weight_of(clip);
    return Varyings(
        clip,
        to_view(vertex.position) * w,
        normal_to_view(vertex.normal) * w,
        tangent_to_view(vertex.tangent) * w,
        vertex.color * w,
        vertex.uvs * w,
        w,
    );
}

@fragment
fn fragment_stage(in: Varyings, @builtin(front_facing) is_front: bool) -> @location(0) vec4f {
    let k = unweight(in.weight);
    let p = in.position * k;
    let uvs = in.uvs * k;
    let color = vertex_color(in.color * k);
    let texel = color_texel(uvs);
    let n = mapped_normal(unit(in.normal), in.tangent, uvs);
    let m = mapped_material(colored_material(p, n, color.rgb), uvs, texel.rgb);
    return finish(light_side(m, p, n, is_front), color.a, texel, uvs, is_front);
}
