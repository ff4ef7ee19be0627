// Phong 1975: a highlight around the mirror direction of the light.

fn reflectance(m: Material, n: vec3f, l: vec3f, v: vec3f) -> Reflected {
    let r = mirror(l, n);
    let matte = m.diffuse * dot(n, l);
    let highlight = m.specular * power(dot(r, v), m.shininess);
    return Reflected(matte, highlight);
}

// Seen from the half vector, this lobe is half as wide, and widens toward grazing angles.
fn lobe_widths(m: Material, n_v: f32) -> vec3f {
    return vec3f(alpha_of_exponent(4.0 * m.shininess * max(n_v, 0.1)));
}
