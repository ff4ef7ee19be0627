// The lighting equation, written once for every shading.

// The colour of a point seen from each side. From behind, it is lit with −n.
struct Sides {
    front: vec3f,
    back: vec3f,
}

fn lighting(m: Material, position: vec3f, n: vec3f, needs_back: bool) -> Sides {
    if NORMAL_COLORS {
        let half = 0.5 * (frame.world_from_view * n);
        return Sides(0.5 + half, 0.5 - half);
    }
    let v = select(unit(-position), vec3f(0.0, 0.0, 1.0), ORTHOGRAPHIC);
    // A mapped glow is added per pixel instead.
    let glow = select(frame.terms.emissive * m.emissive, vec3f(0.0), HAS_EMISSIVE_MAP);
    let unlit = glow + frame.terms.ambient * m.ambient * frame.ambient;
    var lit = Sides(unlit, unlit);

    for (var i = 0u; i < LIGHT_COUNT; i++) {
        let light = frame.lights[i];
        var l = light.place.xyz;
        var attenuation = 1.0;
        if HAS_POINT_LIGHTS {
            let to_light = light.place.xyz - position * light.place.w;
            let d = length(to_light);
            l = to_light / max(d, 1e-18);
            attenuation = 1.0 / max(dot(light.attenuation.xyz, vec3f(1.0, d, d * d)), 1e-18);
        }
        // A light reaches only the side that faces it, so one evaluation serves both.
        let facing = dot(n, l);
        let reflected = reflectance(m, select(n, -n, facing < 0.0), l, v);
        let color = attenuation * weighted(light.color.rgb * reflected.diffuse, light.specular.rgb * reflected.specular);
        lit.front += select(vec3f(0.0), color, facing > 0.0);
        lit.back += select(vec3f(0.0), color, facing < 0.0);
    }

    if HAS_PROBE {
        lit.front += probe_light(m, n, v);
        if needs_back {
            lit.back += probe_light(m, -n, v);
        }
    }
    return lit;
}

fn weighted(diffuse: vec3f, specular: vec3f) -> vec3f {
    return frame.terms.diffuse * diffuse + frame.terms.specular * specular;
}
