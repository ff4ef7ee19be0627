// ../gouraud.wgsl with the varyings that textures, vertex colours, alpha and screen interpolation need.

struct Varyings {
    @builtin(position) @invariant clip: vec4f,
    // This one has the alpha of both sides too: WebGL2 has no room for another varying.
    @location(0) @interpolate(perspective, centroid) front_plain: vec4f,
    @location(1) @interpolate(perspective, centroid) front_textured: vec3f,
    @location(2) @interpolate(perspective, centroid) front_specular: vec3f,
    @location(3) @interpolate(perspective, centroid) front_direct_plain: vec3f,
    @location(4) @interpolate(perspective, centroid) front_direct_textured: vec3f,
    @location(5) @interpolate(perspective, centroid) front_direct_specular: vec3f,
    @location(6) @interpolate(perspective, centroid) back_plain: vec3f,
    @location(7) @interpolate(perspective, centroid) back_textured: vec3f,
    @location(8) @interpolate(perspective, centroid) back_specular: vec3f,
    @location(9) @interpolate(perspective, centroid) back_direct_plain: vec3f,
    @location(10) @interpolate(perspective, centroid) back_direct_textured: vec3f,
    @location(11) @interpolate(perspective, centroid) back_direct_specular: vec3f,
    @location(12) @interpolate(perspective, centroid) uvs: vec4f,
    @location(13) @interpolate(perspective, centroid) weight: f32,
}

@vertex
fn vertex_stage(vertex: Vertex) -> Varyings {
    let front = light_mapped_vertex(vertex, true);
    let back = light_mapped_vertex(vertex, false);
    let clip = to_clip(vertex.position);
    let weight = weight_of(clip);
    return Varyings(
        clip,
        vec4f(front.whole.plain, vertex_color(vertex.color).a) * weight, front.whole.textured * weight, front.whole.specular * weight,
        front.direct.plain * weight, front.direct.textured * weight, front.direct.specular * weight,
        back.whole.plain * weight, back.whole.textured * weight, back.whole.specular * weight,
        back.direct.plain * weight, back.direct.textured * weight, back.direct.specular * weight,
        vertex.uvs * weight, weight,
    );
}

@fragment
fn fragment_stage(in: Varyings, @builtin(front_facing) is_front: bool) -> @location(0) vec4f {
    let whole = LitColor(
        select(in.back_plain, in.front_plain.rgb, is_front),
        select(in.back_textured, in.front_textured, is_front),
        select(in.back_specular, in.front_specular, is_front),
    );
    let direct = LitColor(
        select(in.back_direct_plain, in.front_direct_plain, is_front),
        select(in.back_direct_textured, in.front_direct_textured, is_front),
        select(in.back_direct_specular, in.front_direct_specular, is_front),
    );
    let undo = unweight(in.weight);
    let uvs = in.uvs * undo;
    let texel = color_texel(uvs);
    let lit = with_maps(LitVertex(whole, direct), texel.rgb, uvs);
    return finish(lit * undo, in.front_plain.a * undo, texel, uvs, is_front);
}
