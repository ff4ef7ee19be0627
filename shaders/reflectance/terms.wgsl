// What several reflectance models share. Every model is a file with two functions:
//
//     fn reflectance(m: Material, n: vec3f, l: vec3f, v: vec3f) -> Reflected    the matte part and the highlight
//     fn lobe_widths(m: Material, n_v: f32) -> vec3f                            see environment.wgsl

const PI = 3.14159265;
// Interpolated normals can face away from the eye.
const LEAST_N_V = 1e-4;
// A perfect mirror would reflect a point light into no pixel at all.
const LEAST_ALPHA = 1e-3;

// normalize() is undefined for zero.
fn unit(direction: vec3f) -> vec3f {
    return direction * inverseSqrt(max(dot(direction, direction), 1e-36));
}

// saturate(base)^exponent, with 0^0 = 1; pow() is undefined there. The twin also takes a base
// above 1, which only mistakes give it.
fn power(base: f32, exponent: f32) -> f32 {
    return select(f32(exponent == 0.0), pow(clamp(base, 1e-30, 1.0), exponent), base > 0.0);
}

// The angle of the point (x, y), and 0 for the origin. Under fast math, WGSL's own function is
// undefined there and on the axes.
fn angle_of(y: f32, x: f32) -> f32 {
    let size = abs(vec2f(x, y));
    let to_nearest_axis = atan(min(size.x, size.y) / max(max(size.x, size.y), 1e-30));
    let acute = select(to_nearest_axis, PI / 2.0 - to_nearest_axis, size.y > size.x);
    return select(acute, PI - acute, x < 0.0) * select(1.0, -1.0, y < 0.0);
}

// l reflected about n.
fn mirror(l: vec3f, n: vec3f) -> vec3f {
    return 2.0 * dot(n, l) * n - l;
}

// The width of the microfacets' distribution.
fn alpha_of(m: Material) -> f32 {
    return max(m.roughness * m.roughness, LEAST_ALPHA);
}

// The microfacet width that matches a cosine power (Walter et al. 2007).
fn alpha_of_exponent(exponent: f32) -> f32 {
    return max(sqrt(2.0 / (exponent + 2.0)), LEAST_ALPHA);
}

// Schlick 1994: from f0 head on, to 1 at a grazing angle.
fn schlick_fresnel(f0: vec3f, v_h: f32) -> vec3f {
    let away = saturate(1.0 - v_h);
    return f0 + (1.0 - f0) * away * away * away * away * away;
}

// sin²θ by a cross product: 1 − cos²θ has no digits left inside a sharp highlight.
fn sine_squared(a: vec3f, b: vec3f) -> f32 {
    let across = cross(a, b);
    return dot(across, across);
}

// Trowbridge and Reitz 1975.
fn ggx_distribution(n: vec3f, h: vec3f, alpha: f32) -> f32 {
    let root = sine_squared(n, h) / alpha + dot(n, h) * dot(n, h) * alpha;
    return 1.0 / (PI * max(root * root, 1e-12));
}

// The root in Smith's masking term for GGX (Heitz 2014).
fn smith_root(cosine: f32, alpha: f32) -> f32 {
    return sqrt(cosine * cosine * (1.0 - alpha * alpha) + alpha * alpha);
}

// Columns: east, north and n itself, with the world's y as the pole.
fn basis_around(n: vec3f) -> mat3x3f {
    let sideways = cross(frame.up, n);
    let east = unit(select(cross(frame.up.yzx * vec3f(1.0, -1.0, 2.0), n), sideways, dot(sideways, sideways) > 1e-10));
    return mat3x3f(east, cross(n, east), n);
}
