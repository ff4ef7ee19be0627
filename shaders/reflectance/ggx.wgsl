// glTF's metallic-roughness model: GGX slopes (Walter et al. 2007) with height-correlated Smith masking.

fn reflectance(m: Material, n: vec3f, l: vec3f, v: vec3f) -> Reflected {
    let h = unit(l + v);
    let n_l = dot(n, l);
    let n_v = max(dot(n, v), LEAST_N_V);
    let v_h = dot(v, h);
    let alpha = alpha_of(m);
    let root_f0 = (m.ior - 1.0) / (m.ior + 1.0);
    let f0 = vec3f(root_f0 * root_f0);
    let visibility = 0.5 / (n_l * smith_root(n_v, alpha) + n_v * smith_root(n_l, alpha));
    return Reflected(
        (1.0 - m.metallic) * (1.0 - schlick(f0, v_h)) * m.diffuse * n_l,
        PI * n_l * schlick(mix(f0, m.diffuse, m.metallic), v_h) * ggx_distribution(n, h, alpha) * visibility,
    );
}

fn lobe_widths(m: Material, n_v: f32) -> vec3f {
    return vec3f(alpha_of(m));
}
