// Light from a light probe, for any reflectance model.
//
// The matte part is one lookup of irradiance. The rest is gathered from a fixed set of directions,
// each reading the light probe blurred over the solid angle that it stands for, so there is no noise
// (Křivánek and Colbert 2008, "Real-time shading with filtered importance sampling").
//
// The directions follow GGX lobes of the three widths that the model's `lobe_widths` gives. Equal
// widths say that S is one such lobe and D is matte; rising ones, that D may hold a lobe of any width.

fn environment_light(m: Material, n: vec3f, v: vec3f) -> vec3f {
    let basis = sampling_basis(n);
    // The eye is kept above the horizon. In the basis, z is the normal.
    let local_eye = unit(vec3f((v * basis).xy, max(dot(n, v), 0.02)));
    let eye = basis * local_eye;
    let n_v = local_eye.z;

    let widths = lobe_widths(m, n_v);
    let lobe_in_diffuse = widths[2] > widths[0];
    let matte = matte_part(m, basis, eye, lobe_in_diffuse);
    let irradiance = textureSampleLevel(irradiance_map, wrapping_sampler, panorama_uv(frame.environment_from_view * n), 0.0).rgb;
    var sum = Reflected(matte * irradiance, vec3f(0.0));

    // Read once: a software driver would fetch them again on every turn of the loop.
    let environment_from_view = frame.environment_from_view;
    let least_blur = frame.least_blur;
    let finest_blur = frame.finest_blur;
    let count = select(frame.environment_samples, 0u, widths[0] == 0.0);
    for (var i = 0u; i < count; i++) {
        let lattice = vec2f((f32(i) + 0.5) / f32(count), fract(f32(i) * 0.618034));
        let h = basis * visible_normal(local_eye, widths[i % 3u], lattice);
        let l = mirror(eye, h);
        if dot(n, l) > 0.0 {
            let density = density_of(n, h, n_v, widths[0]) + density_of(n, h, n_v, widths[1]) + density_of(n, h, n_v, widths[2]);
            let solid_angle = 3.0 / (density * f32(count));
            let blur = max(0.65 * sqrt(solid_angle), least_blur);
            let level = max(log2(blur / finest_blur), 0.0);
            let radiance = textureSampleLevel(radiance_map, wrapping_sampler, panorama_uv(environment_from_view * l), level).rgb;
            let light = radiance * solid_angle / PI;
            let parts = reflectance(m, n, l, eye);
            sum.diffuse += select(vec3f(0.0), light * (parts.diffuse - matte * dot(n, l)), lobe_in_diffuse);
            sum.specular += light * parts.specular;
        }
    }
    let color = frame.terms.diffuse * max(sum.diffuse, vec3f(0.0)) + frame.terms.specular * sum.specular;
    return frame.environment_intensity * color * select(1.0, m.occlusion, HAS_OCCLUSION_MAP);
}

// Its last column is n. Its only pole faces away from the viewer, where the twist in the samples cannot show.
fn sampling_basis(n: vec3f) -> mat3x3f {
    let lean = n.xy / max(1.0 + n.z, 1e-4);
    return mat3x3f(vec3f(1.0 - n.x * lean.x, -n.x * lean.y, -n.x), vec3f(-n.y * lean.x, 1.0 - n.y * lean.y, -n.y), n);
}

// The part of D that is the same from every direction.
fn matte_part(m: Material, basis: mat3x3f, eye: vec3f, lobe_in_diffuse: bool) -> vec3f {
    let n = basis[2];
    var matte = reflectance(m, n, n, eye).diffuse;
    if lobe_in_diffuse {
        // The lobe cannot cover all of these directions, so the least of them is the matte part.
        for (var i = 0u; i < 4u; i++) {
            let l = unit(n + basis[i / 2u] * select(1.0, -1.0, i % 2u == 0u));
            matte = min(matte, reflectance(m, n, l, eye).diffuse / dot(n, l));
        }
    }
    return matte;
}

// A microfacet normal as the eye sees them (Dupuy and Benyoub 2023, "Sampling visible GGX normals
// with spherical caps").
fn visible_normal(eye: vec3f, alpha: f32, lattice: vec2f) -> vec3f {
    let stretch = vec3f(alpha, alpha, 1.0);
    let stretched_eye = unit(eye * stretch);
    let height = 1.0 - lattice.x * (1.0 + stretched_eye.z);
    let turn = 2.0 * PI * lattice.y;
    let on_cap = vec3f(sqrt(saturate(1.0 - height * height)) * vec2f(cos(turn), sin(turn)), height);
    return unit((on_cap + stretched_eye) * stretch);
}

// How densely `visible_normal` sends reflections along the direction with the half vector h.
fn density_of(n: vec3f, h: vec3f, n_v: f32, alpha: f32) -> f32 {
    return ggx_distribution(n, h, alpha) / (2.0 * (n_v + smith_root(n_v, alpha)));
}

// Where a direction is in an equirectangular image.
fn panorama_uv(d: vec3f) -> vec2f {
    return vec2f(0.5 + angle_of(d.x, -d.z) / (2.0 * PI), angle_of(length(d.xz), d.y) / PI);
}
