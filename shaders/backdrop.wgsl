// The light probe behind the scene.

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) direction: vec3f,
}

// One triangle that covers the whole picture.
@vertex
fn vertex_stage(@builtin(vertex_index) corner: u32) -> Varyings {
    let place = vec2f(f32(corner & 1u), f32(corner >> 1u)) * 4.0 - 1.0;
    return Varyings(vec4f(place, 0.0, 1.0), vec3f(frame.backdrop_scale * place + frame.backdrop_offset, -1.0));
}

@fragment
fn fragment_stage(in: Varyings) -> @location(0) vec4f {
    let light = textureSampleLevel(radiance_map, wrapping_sampler, panorama_uv(frame.environment_from_view * in.direction), 0.0).rgb;
    return vec4f(clamped(light * frame.environment_intensity * frame.exposure), 1.0);
}
