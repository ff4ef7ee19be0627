// Lambert's cosine in a few flat steps, under Blinn's highlight.

fn reflectance(m: Material, n: vec3f, l: vec3f, v: vec3f) -> Reflected {
    let h = unit(l + v);
    let band = min(floor(m.bands * dot(n, l)), m.bands - 1.0);
    let matte = m.diffuse * band / m.bands;
    let highlight = m.specular * power(dot(n, h), m.shininess);
    return Reflected(matte, highlight);
}

fn lobe_widths(m: Material, n_v: f32) -> vec3f {
    return vec3f(alpha_of_exponent(m.shininess));
}
