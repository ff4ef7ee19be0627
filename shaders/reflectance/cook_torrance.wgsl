// Cook and Torrance 1982: tiny mirrors with Beckmann's slopes, in V-shaped grooves that shadow them.

fn reflectance(m: Material, n: vec3f, l: vec3f, v: vec3f) -> Reflected {
    let h = unit(l + v);
    let n_l = dot(n, l);
    let n_v = max(dot(n, v), LEAST_N_V);
    let v_h = max(dot(v, h), 1e-6);
    let fresnel = mix(m.specular * dielectric_fresnel(m.ior, v_h), schlick(m.diffuse, v_h), m.metallic);
    let unshadowed = min(1.0, 2.0 * max(dot(n, h), 0.0) * min(n_v, n_l) / v_h);
    return Reflected(
        (1.0 - m.metallic) * m.diffuse * n_l,
        PI * fresnel * beckmann(n, h, alpha_of(m)) * unshadowed / (4.0 * n_v),
    );
}

fn lobe_widths(m: Material, n_v: f32) -> vec3f {
    return vec3f(alpha_of(m));
}

fn beckmann(n: vec3f, h: vec3f, alpha: f32) -> f32 {
    let cosine2 = max(dot(n, h) * dot(n, h), 1e-8);
    let exponent = sine_squared(n, h) / (cosine2 * alpha * alpha);
    return select(0.0, exp(-exponent) / (PI * alpha * alpha * cosine2 * cosine2), exponent < 80.0);
}

// Exact, for unpolarised light that meets the surface at the cosine c.
fn dielectric_fresnel(ior: f32, c: f32) -> f32 {
    let g = sqrt(max(ior * ior - 1.0 + c * c, 0.0));
    let a = (g - c) / (g + c);
    let b = (c * (g + c) - 1.0) / max(c * (g - c) + 1.0, 1e-6);
    return min(0.5 * a * a * (1.0 + b * b), 1.0);
}
