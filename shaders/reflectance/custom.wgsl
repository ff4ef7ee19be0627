// A user's BRDF. It sees directions in a frame where z is the normal.

fn reflectance(m: Material, n: vec3f, l: vec3f, v: vec3f) -> Reflected {
    let basis = basis_around(n);
    let eye = v * basis;
    let f = custom_brdf(m, l * basis, unit(vec3f(eye.xy, max(eye.z, LEAST_N_V))));
    // NaN is found by its bits, since a compiler may assume that comparisons never meet one.
    let is_number = (bitcast<vec3u>(f) & vec3u(0x7fffffffu)) <= vec3u(0x7f800000u);
    return Reflected(PI * clamp(select(vec3f(0.0), f, is_number), vec3f(0.0), vec3f(1e9)) * dot(n, l), vec3f(0.0));
}

fn lobe_widths(m: Material, n_v: f32) -> vec3f {
    return vec3f(0.02, 0.12, 0.5);
}
