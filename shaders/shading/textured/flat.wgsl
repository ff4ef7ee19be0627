// ../flat.wgsl with the varyings that textures, vertex colours, alpha and screen interpolation need.

struct Varyings {
    @builtin(position) @invariant clip: vec4f,
    // This one has the alpha of both sides too: WebGL2 has no room for another varying.
    @location(0) @interpolate(flat, either) front_plain: vec4f,
    @location(1) @interpolate(flat, either) front_textured: vec3f,
    @location(2) @interpolate(flat, either) front_specular: vec3f,
    @location(3) @interpolate(flat, either) front_direct_plain: vec3f,
    @location(4) @interpolate(flat, either) front_direct_textured: vec3f,
    @location(5) @interpolate(flat, either) front_direct_specular: vec3f,
    @location(6) @interpolate(flat, either) back_plain: vec3f,
    @location(7) @interpolate(flat, either) back_textured: vec3f,
    @location(8) @interpolate(flat, either) back_specular: vec3f,
    @location(9) @interpolate(flat, either) back_direct_plain: vec3f,
    @location(10) @interpolate(flat, either) back_direct_textured: vec3f,
    @location(11) @interpolate(flat, either) back_direct_specular: vec3f,
    @location(12) @interpolate(perspective, centroid) uvs: vec4f,
    @location(13) @interpolate(perspective, centroid) weight: f32,
}

@vertex
fn vertex_stage(face: Vertex, @location(5) position: vec3f, @location(6) uvs: vec4f) -> Varyings {
    let front = light_mapped_vertex(face, true);
    let back = light_mapped_vertex(face, false);
    let clip = to_clip(position);
    let weight = weight_of(clip);
    return Varyings(
        clip,
        vec4f(front.whole.plain, vertex_color(face.color).a), front.whole.textured, front.whole.specular,
        front.direct.plain, front.direct.textured, front.direct.specular,
        back.whole.plain, back.whole.textured, back.whole.specular,
        back.direct.plain, back.direct.textured, back.direct.specular,
        uvs * weight, weight,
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
    let uvs = in.uvs * unweight(in.weight);
    let texel = color_texel(uvs);
    let lit = with_maps(LitVertex(whole, direct), texel.rgb, uvs);
    return finish(lit, in.front_plain.a, texel, uvs, is_front);
}
