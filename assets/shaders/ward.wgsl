// Ward 1992, "Measuring and modeling anisotropic reflection": a highlight that is stretched, as on
// brushed metal. z is the normal, and x runs around the world's vertical.

override alpha_x: f32 = 0.35; // 0.02..0.6
override alpha_y: f32 = 0.1; // 0.02..0.6

const PI = 3.14159265;

fn brdf(l: vec3f, v: vec3f, diffuse: vec3f, specular: vec3f) -> vec3f {
    let h = l + v;
    let slope = h.xy / (h.z * vec2f(alpha_x, alpha_y));
    let lobe = exp(-dot(slope, slope)) / (4.0 * PI * alpha_x * alpha_y * sqrt(l.z * v.z));
    return diffuse / PI + 0.25 * specular * lobe;
}
