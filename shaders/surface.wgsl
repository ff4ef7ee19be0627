// What the shadings share around the lighting: vertices coming in, the two sides of a face, and
// the pixel going out.

// In the mesh's own space.
struct Vertex {
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
    // Two sets of texture coordinates, one after the other.
    @location(2) uvs: vec4f,
    @location(3) color: vec4f,
    // As glTF has it: w is the sign of the bitangent.
    @location(4) tangent: vec4f,
}

fn to_view(position: vec3f) -> vec3f {
    return (draw.view_from_mesh * vec4f(position, 1.0)).xyz;
}

fn to_clip(position: vec3f) -> vec4f {
    return frame.clip_from_view * vec4f(to_view(position), 1.0);
}

// A vertex normal as it is interpolated.
fn normal_to_view(normal: vec3f) -> vec3f {
    let turned = draw.normal_from_mesh * normal;
    return select(unit(turned), turned, SCALED_NORMALS);
}

// A vertex normal as it is lit.
fn unit_normal_to_view(normal: vec3f) -> vec3f {
    return unit(draw.normal_from_mesh * normal);
}

// The colour of one side of a point: its lighting, or its normal for `overlay.normal_colors`.
fn light_side(m: Material, p: vec3f, normal: vec3f, is_front: bool) -> vec3f {
    let is_turned_over = (TURN_BY_WINDING && !is_front) || (TURN_TOWARD_EYE && dot(normal, toward_eye(p)) < 0.0);
    let n = select(normal, -normal, is_turned_over);
    if NORMAL_COLORS {
        return 0.5 + 0.5 * (frame.world_from_view * n);
    }
    return lighting(m, p, n);
}

// The vertex stage cannot know which side of a face will be seen, so it lights both.
struct Sides {
    front: vec3f,
    back: vec3f,
}

fn light_vertex(vertex: Vertex) -> Sides {
    let p = to_view(vertex.position);
    let n = unit_normal_to_view(vertex.normal);
    let m = material_at(p, n);
    return Sides(light_side(m, p, n, true), light_side(m, p, n, false));
}

fn clamped(color: vec3f) -> vec3f {
    return select(color, saturate(color), CLAMP_OUTPUT);
}

// The pixel of an opaque surface.
fn solid(color: vec3f, is_front: bool) -> vec4f {
    const MAGENTA = vec3f(1.0, 0.0, 1.0);
    return vec4f(select(clamped(color), MAGENTA, MARK_BACKFACES && !is_front), 1.0);
}
