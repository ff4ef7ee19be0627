// Phong shading (1975): interpolate the normals, and light each pixel.

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) @interpolate(perspective, centroid) position: vec3f,
    @location(1) @interpolate(perspective, centroid) normal: vec3f,
}

@vertex
fn vertex_stage(vertex: Vertex) -> Varyings {
    return Varyings(to_clip(vertex.position), to_view(vertex.position), normal_to_view(vertex.normal));
}

@fragment
fn fragment_stage(in: Varyings, @builtin(front_facing) is_front: bool) -> @location(0) vec4f {
    let n = unit(in.normal);
    let m = material_at(in.position, n);
    return solid(light_side(m, in.position, n, is_front), is_front);
}
