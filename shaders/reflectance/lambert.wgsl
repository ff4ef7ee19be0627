// Lambert 1760: a matte surface looks the same from every side.

fn reflectance(m: Material, n: vec3f, l: vec3f, v: vec3f) -> Reflected {
    return Reflected(m.diffuse * dot(n, l), vec3f(0.0));
}

fn lobe_widths(m: Material, n_v: f32) -> vec3f {
    return vec3f(0.0);
}
