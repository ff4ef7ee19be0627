// Blinn 1977: a highlight where the normal lies halfway between the light and the eye.

fn reflectance(m: Material, n: vec3f, l: vec3f, v: vec3f) -> Reflected {
    let h = unit(l + v);
    let matte = m.diffuse * dot(n, l);
    let highlight = m.specular * power(dot(n, h), m.shininess);
    return Reflected(matte, highlight);
}

fn lobe_widths(m: Material, n_v: f32) -> vec3f {
    return vec3f(alpha_of_exponent(m.shininess));
}
