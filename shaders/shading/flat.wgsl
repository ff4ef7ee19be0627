// Flat shading: light one point of each face, and give the whole face its colour.
// The triangle's provoking vertex carries that point and its normal, as `face`.

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) @interpolate(flat, either) front: vec3f,
    @location(1) @interpolate(flat, either) back: vec3f,
}

@vertex
fn vertex_stage(face: Vertex, @location(5) position: vec3f) -> Varyings {
    let color = light_vertex(face);
    return Varyings(to_clip(position), color.front, color.back);
}

@fragment
fn fragment_stage(in: Varyings, @builtin(front_facing) is_front: bool) -> @location(0) vec4f {
    return solid(select(in.back, in.front, is_front), is_front);
}
