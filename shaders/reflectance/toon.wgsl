// Lambert's cosine in a few flat steps, under Blinn's highlight.

fn reflectance(m: Material, n: vec3f, l: vec3f, v: vec3f) -> Reflected {
    let band = min(floor(m.bands * dot(n, l)), m.bands - 1.0);
    return Reflected(m.diffuse * band / m.bands, m.specular * power(dot(n, unit(l + v)), m.shininess));
}

fn lobe_widths(m: Material, n_v: f32) -> vec3f {
    return vec3f(alpha_of_exponent(m.shininess));
}
