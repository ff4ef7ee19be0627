// The lighting equation, written once for every shading. The highlight is in reflectance/.

// The colour of the point p with the unit normal n.
fn lighting(m: Material, p: vec3f, n: vec3f) -> vec3f {
    let v = toward_eye(p);
    var color = frame.terms.emissive * m.emissive + frame.terms.ambient * m.ambient * frame.ambient;
    for (var i = 0u; i < LIGHT_COUNT; i++) {
        let light = frame.lights[i];
        let incidence = arriving(light, p);
        color += incidence.attenuation * reflected(m, light, n, incidence.l, v);
    }
    if HAS_ENVIRONMENT {
        color += environment_light(m, n, v);
    }
    return color;
}

fn toward_eye(p: vec3f) -> vec3f {
    if DISTANT_VIEWER {
        return vec3f(0.0, 0.0, 1.0);
    }
    return unit(select(-p, frame.eye - p, EYE_OFF_ORIGIN));
}

// How one light meets one point.
struct Incidence {
    // Toward the light.
    l: vec3f,
    // What distance and a spotlight's cone leave of it.
    attenuation: f32,
}

fn arriving(light: Light, p: vec3f) -> Incidence {
    if !HAS_POINT_LIGHTS {
        return Incidence(light.position_or_direction, 1.0);
    }
    // A directional light passes through unchanged: its d is 1, and its attenuation (1, 0, 0).
    let to_light = light.position_or_direction - p * light.is_point;
    let d = length(to_light);
    let l = to_light / max(d, 1e-18);
    let attenuation = 1.0 / max(dot(light.attenuation, vec3f(1.0, d, d * d)), 1e-18);
    return Incidence(l, attenuation * range_factor(light, d) * spot_factor(light, l));
}

// The window of KHR_lights_punctual. `power` stops at 1, so beyond the range this is 0.
fn range_factor(light: Light, d: f32) -> f32 {
    if !HAS_RANGES {
        return 1.0;
    }
    return 1.0 - power(d * light.inverse_range, 4.0);
}

fn spot_factor(light: Light, l: vec3f) -> f32 {
    if !HAS_SPOTLIGHTS {
        return 1.0;
    }
    let cosine = -dot(l, light.spot_axis);
    var fade = saturate((cosine - light.spot_cos_cutoff) / max(light.spot_penumbra, 1e-12));
    if HAS_SQUARED_FADES {
        fade *= mix(1.0, fade, light.spot_squares_fade);
    }
    return power(cosine, light.spot_exponent) * fade;
}

// What one light adds, before attenuation. As a rule a light behind the surface adds nothing.
fn reflected(m: Material, light: Light, n: vec3f, l: vec3f, v: vec3f) -> vec3f {
    let is_lit = dot(n, l) > 0.0;
    let parts = reflectance(m, n, l, v);
    let diffuse = select(vec3f(0.0), light.color * parts.diffuse, is_lit);
    let specular = select(vec3f(0.0), light.specular * parts.specular, is_lit || HIGHLIGHT_ANYWHERE);
    var color = frame.terms.diffuse * diffuse + frame.terms.specular * specular;
    if HAS_LIGHT_AMBIENT {
        color += frame.terms.ambient * light.ambient * m.ambient;
    }
    return color;
}
