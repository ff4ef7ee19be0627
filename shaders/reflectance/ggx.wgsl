// glTF's metallic-roughness model: GGX slopes (Walter et al. 2007) with height-correlated Smith masking.

fn reflectance(m: Material, n: vec3f, l: vec3f, v: vec3f) -> Reflected {
    let h = unit(l + v);
    let n_l = dot(n, l);
    let n_v = max(dot(n, v), LEAST_N_V);
    let v_h = dot(v, h);
    let alpha = alpha_of(m);
    let f0 = dielectric_f0(m.ior);

    let D = ggx_distribution(n, h, alpha);                         // how many facets face h
    let V = smith_visibility(n_l, n_v, alpha);                     // how many are lit and seen, over 4 (n·l)(n·v)
    let F = schlick_fresnel(mix(f0, m.diffuse, m.metallic), v_h);  // how much each one reflects

    // Only the light that enters a dielectric is scattered.
    let matte = (1.0 - m.metallic) * (1.0 - schlick_fresnel(f0, v_h)) * m.diffuse * n_l;
    let highlight = PI * n_l * F * D * V;
    return Reflected(matte, highlight);
}

fn lobe_widths(m: Material, n_v: f32) -> vec3f {
    return vec3f(alpha_of(m));
}

// The share that a dielectric reflects head on.
fn dielectric_f0(ior: f32) -> vec3f {
    let root = (ior - 1.0) / (ior + 1.0);
    return vec3f(root * root);
}

fn smith_visibility(n_l: f32, n_v: f32, alpha: f32) -> f32 {
    return 0.5 / (n_l * smith_root(n_v, alpha) + n_v * smith_root(n_l, alpha));
}
