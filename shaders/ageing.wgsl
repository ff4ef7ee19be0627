// Under a mask, each point of a surface has its own age, and so its own place among the keyframes.

fn material_at(position: vec3f, n: vec3f) -> Material {
    var m = material.keyframes[0];
    if !(MASK_UP || MASK_PATCHES) {
        return m;
    }
    var age = material.age * smoothstep(-0.05, 0.75, dot(n, frame.up));
    if MASK_PATCHES {
        let place = (draw.mesh_from_view * vec4f(position, 1.0)).xyz * (0.5 * material.mask_scale);
        let lead = smoothstep(0.25, 0.75, 0.6 * noise(place) + 0.27 * noise(2.3 * place) + 0.13 * noise(6.1 * place));
        age = saturate(2.0 * material.age - 1.0 + lead);
    }
    for (var i = 1u; i < material.keyframe_count; i++) {
        let since = material.keyframes[i - 1u].age;
        m = mix_materials(m, material.keyframes[i], saturate((age - since) / (material.keyframes[i].age - since)));
    }
    return m;
}

fn mix_materials(a: Material, b: Material, t: f32) -> Material {
    return Material(
        mix(a.ambient, b.ambient, t), mix(a.shininess, b.shininess, t),
        mix(a.diffuse, b.diffuse, t), mix(a.roughness, b.roughness, t),
        mix(a.specular, b.specular, t), mix(a.metallic, b.metallic, t),
        mix(a.emissive, b.emissive, t), mix(a.ior, b.ior, t),
        floor(mix(a.bands, b.bands, t) + 0.5), mix(a.table, b.table, t), 0.0, 1.0,
    );
}

// Value noise from 0 to 1, with one random value at each whole coordinate.
fn noise(place: vec3f) -> f32 {
    let cell = bitcast<vec3u>(vec3i(floor(place)));
    let blend = smoothstep(vec3f(0.0), vec3f(1.0), fract(place));
    let sides = mix(four_corners(cell), four_corners(cell + vec3u(0u, 0u, 1u)), blend.z);
    let edges = mix(sides.xy, sides.zw, blend.y);
    return mix(edges.x, edges.y, blend.x);
}

fn four_corners(cell: vec3u) -> vec4f {
    let x = (cell.x + vec4u(0u, 1u, 0u, 1u)) * 0x8da6b343u;
    let y = (cell.y + vec4u(0u, 0u, 1u, 1u)) * 0xd8163841u;
    let mixed = x ^ y ^ vec4u(cell.z * 0xcb1ab31fu);
    return vec4f(((mixed ^ (mixed >> vec4u(15u))) * 0x2c1b3c6du) >> vec4u(16u)) / 65535.0;
}
