// What the shadings share around the lighting: vertices coming in, and the pixel going out.

struct Vertex {
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
    @location(2) uv: vec2f,
    @location(3) color: vec4f,
    @location(4) tangent: vec4f,
}

fn to_view(position: vec3f) -> vec3f {
    return (draw.view_from_mesh * vec4f(position, 1.0)).xyz;
}

fn normal_to_view(normal: vec3f) -> vec3f {
    return unit(draw.normal_from_mesh * normal);
}

fn to_clip(position: vec3f) -> vec4f {
    return frame.clip_from_view * vec4f(to_view(position), 1.0);
}

fn light_point(position: vec3f, n: vec3f) -> Sides {
    return lighting(material_at(position, n), position, n, true);
}

fn solid(color: vec3f, is_front: bool) -> vec4f {
    return vec4f(select(saturate(color), vec3f(1.0, 0.0, 1.0), MARK_BACKFACES && !is_front), 1.0);
}
