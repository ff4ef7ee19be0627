// A user's BRDF. It sees directions in a frame where z is the normal.

fn reflectance(m: Material, n: vec3f, l: vec3f, v: vec3f) -> Reflected {
    let basis = basis_around(n);
    let eye = v * basis;
    let f = custom_brdf(m, l * basis, unit(vec3f(eye.xy, max(eye.z, LEAST_N_V))));
    return Reflected(PI * made_sound(f) * dot(n, l), vec3f(0.0));
}

// NaN and what is negative become 0, and infinity 1e9. Under fast math a compiler assumes that no
// float is NaN, so this works on the bits, after mixing in a zero that only the run time knows.
fn made_sound(f: vec3f) -> vec3f {
    let zero = u32(material.periods[0].x < 0.0);
    let bits = bitcast<vec3u>(f) ^ vec3u(zero);
    // As integers, positive floats are in order, and all others lie above infinity.
    let is_positive = bits <= vec3u(0x7f800000u);
    // A product, since WebGL2 cannot `select` among vectors of integers.
    return bitcast<vec3f>(min(bits, bitcast<vec3u>(vec3f(1e9))) * vec3u(is_positive));
}

fn lobe_widths(m: Material, n_v: f32) -> vec3f {
    return vec3f(0.02, 0.12, 0.5);
}
