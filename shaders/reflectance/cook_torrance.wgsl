// Cook and Torrance 1982: tiny mirrors with Beckmann's slopes, in V-shaped grooves that shadow them.

fn reflectance(m: Material, n: vec3f, l: vec3f, v: vec3f) -> Reflected {
    let h = unit(l + v);
    let n_l = dot(n, l);
    let n_v = max(dot(n, v), LEAST_N_V);
    let v_h = max(dot(v, h), 1e-6);

    let D = beckmann_distribution(n, h, alpha_of(m));   // how many facets face h
    let G = groove_geometry(n_l, n_v, dot(n, h), v_h);  // how many of them are lit and seen
    let F = fresnel(m, v_h);                            // how much each one reflects

    let matte = (1.0 - m.metallic) * m.diffuse * n_l;
    // The n·l of the light cancels the one in the denominator.
    let highlight = PI * F * D * G / (4.0 * n_v);
    return Reflected(matte, highlight);
}

fn lobe_widths(m: Material, n_v: f32) -> vec3f {
    return vec3f(alpha_of(m));
}

fn beckmann_distribution(n: vec3f, h: vec3f, alpha: f32) -> f32 {
    let cosine2 = max(dot(n, h) * dot(n, h), 1e-8);
    let exponent = sine_squared(n, h) / (cosine2 * alpha * alpha);
    return select(0.0, exp(-exponent) / (PI * alpha * alpha * cosine2 * cosine2), exponent < 80.0);
}

// A groove's far wall hides a facet from the eye or from the light, whichever is lower.
fn groove_geometry(n_l: f32, n_v: f32, n_h: f32, v_h: f32) -> f32 {
    return min(1.0, 2.0 * max(n_h, 0.0) * min(n_v, n_l) / v_h);
}

// A dielectric reflects by its index of refraction, and a metal in its own colour.
fn fresnel(m: Material, v_h: f32) -> vec3f {
    return mix(m.specular * dielectric_fresnel(m.ior, v_h), schlick_fresnel(m.diffuse, v_h), m.metallic);
}

// Exact, for unpolarised light that meets the surface at the cosine c.
fn dielectric_fresnel(ior: f32, c: f32) -> f32 {
    let g = sqrt(max(ior * ior - 1.0 + c * c, 0.0));
    let a = (g - c) / (g + c);
    let b = (c * (g + c) - 1.0) / max(c * (g - c) + 1.0, 1e-6);
    return min(0.5 * a * a * (1.0 + b * b), 1.0);
}
