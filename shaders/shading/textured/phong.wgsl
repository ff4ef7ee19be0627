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
    let weight = weight_of(clip);
    return Varyings(
        clip,
        to_view(vertex.position) * weight,
        normal_to_view(vertex.normal) * weight,
        tangent_to_view(vertex.tangent) * weight,
        vertex.color * weight,
        vertex.uvs * weight,
        weight,
    );
}

@fragment
fn fragment_stage(in: Varyings, @builtin(front_facing) is_front: bool) -> @location(0) vec4f {
    let undo = unweight(in.weight);
    let p = in.position * undo;
    let uvs = in.uvs * undo;
    let color = vertex_color(in.color * undo);
    let texel = color_texel(uvs);
    let n = mapped_normal(unit(in.normal), in.tangent, uvs);
    let m = mapped_material(colored_material(p, n, color.rgb), uvs, texel.rgb);
    return finish(light_side(m, p, n, is_front), color.a, texel, uvs, is_front);
}
