// Gouraud shading (1971): light each vertex, and interpolate the colours.

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) @interpolate(perspective, centroid) front: vec3f,
    @location(1) @interpolate(perspective, centroid) back: vec3f,
}

@vertex
fn vertex_stage(vertex: Vertex) -> Varyings {
    let color = light_vertex(vertex);
    return Varyings(to_clip(vertex.position), color.front, color.back);
}

@fragment
fn fragment_stage(in: Varyings, @builtin(front_facing) is_front: bool) -> @location(0) vec4f {
    return solid(select(in.back, in.front, is_front), is_front);
}
