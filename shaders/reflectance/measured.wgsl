// A measured BRDF, looked up by Rusinkiewicz's (1998) half and difference angles.

fn reflectance(m: Material, n: vec3f, l: vec3f, v: vec3f) -> Reflected {
    let h = unit(l + v);
    let across = cross(n, h);
    // Not by acos: the first θh bins are narrower than it resolves.
    let theta_h = angle_of(length(across), dot(n, h));
    let theta_d = angle_of(length(cross(h, l)), dot(h, l));
    let phi_d = angle_of(dot(l, across), dot(l, cross(across, h)));
    let angles = vec3f(phi_d, theta_d / (PI / 2.0), sqrt(theta_h / (PI / 2.0)));
    let f = mix(look_up(floor(m.table), angles), look_up(ceil(m.table), angles), fract(m.table));
    return Reflected(PI * f * dot(n, l), vec3f(0.0));
}

fn lobe_widths(m: Material, n_v: f32) -> vec3f {
    return vec3f(0.02, 0.12, 0.5);
}

// The tables are stacked along θh. Missing samples are zero in all four channels, so dividing by
// alpha keeps them out of the interpolation.
fn look_up(table: f32, angles: vec3f) -> vec3f {
    let period = material.periods[u32(table) / 4u][u32(table) % 4u];
    let bins = min(angles.yz * 90.0, vec2f(89.0));
    let texel = vec3f(angles.x / period * 180.0, bins.x, bins.y + 90.0 * table) + 0.5;
    let sum = textureSampleLevel(tables, wrapping_sampler, texel / vec3f(textureDimensions(tables)), 0.0);
    return sum.rgb / max(sum.a, 1e-6);
}
