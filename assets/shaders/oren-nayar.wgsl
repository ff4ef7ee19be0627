// Oren and Nayar 1994, the qualitative model: a rough matte surface, flatter than Lambert's, that
// sends light back toward its source. z is the normal.

override sigma: f32 = 0.5; // 0..1.5 the spread of the facets' slopes, in radians

fn brdf(l: vec3f, v: vec3f, diffuse: vec3f) -> vec3f {
    let s2 = sigma * sigma;
    let a = 1.0 - 0.5 * s2 / (s2 + 0.33);
    let b = 0.45 * s2 / (s2 + 0.09);
    // cos(φi − φo) sin α tan β, where α is the larger angle from the normal and β the smaller.
    let backward = max(dot(l.xy, v.xy), 0.0) / max(l.z, v.z);
    return diffuse / 3.14159265 * (a + b * backward);
}
