// Textures, vertex colours, alpha and screen interpolation, for the shaders in shading/textured.

fn tangent_to_view(tangent: vec4f) -> vec4f {
    let direction = (draw.view_from_mesh * vec4f(tangent.xyz, 0.0)).xyz;
    return vec4f(unit(direction), tangent.w * draw.handedness);
}

fn vertex_color(color: vec4f) -> vec4f {
    return select(vec4f(1.0), color, HAS_VERTEX_COLORS);
}

// Multiply a varying by this, and divide by the same interpolated: with w, that undoes the
// hardware's perspective correction. GLES has no @interpolate(linear).
fn weight_of(clip: vec4f) -> f32 {
    return select(1.0, clip.w, SCREEN_INTERPOLATION);
}

fn unweight(weight: f32) -> f32 {
    return select(1.0, 1.0 / weight, SCREEN_INTERPOLATION);
}

fn moved(uv: vec2f, transform: UvTransform) -> vec2f {
    return vec2f(dot(transform.u, vec3f(uv, 1.0)), dot(transform.v, vec3f(uv, 1.0)));
}

fn color_texel(uv: vec2f) -> vec4f {
    if !HAS_COLOR_MAP {
        return vec4f(1.0);
    }
    return textureSample(color_map, color_sampler, moved(uv, material.color_uv));
}

fn specular_texel(uv: vec2f) -> vec3f {
    if !HAS_SPECULAR_MAP {
        return vec3f(1.0);
    }
    return textureSample(specular_map, specular_sampler, moved(uv, material.specular_uv)).rgb;
}

// The material at a point, before any map.
fn colored_material(p: vec3f, n: vec3f, color: vec3f) -> Material {
    var m = material_at(p, n);
    m.ambient *= color;
    m.diffuse *= color;
    // A mapped glow is added per pixel instead, by `finish`.
    m.emissive = select(m.emissive, vec3f(0.0), HAS_EMISSIVE_MAP);
    return m;
}

// Multiplies the terms of `convention.textured`.
fn with_color_texel(plain: Material, texel: vec3f) -> Material {
    var m = plain;
    m.emissive *= select(vec3f(1.0), texel, TEXTURED_EMISSIVE);
    m.ambient *= select(vec3f(1.0), texel, TEXTURED_AMBIENT);
    m.diffuse *= select(vec3f(1.0), texel, TEXTURED_DIFFUSE);
    m.specular *= select(vec3f(1.0), texel, TEXTURED_SPECULAR);
    return m;
}

// glTF keeps roughness in green and metallic in blue.
fn with_metal_rough(plain: Material, texel: vec4f) -> Material {
    var m = plain;
    m.roughness *= texel.g;
    m.metallic *= texel.b;
    return m;
}

// The material with every map applied, for lighting a pixel.
fn mapped_material(plain: Material, uv: vec2f, texel: vec3f) -> Material {
    var m = with_color_texel(plain, texel);
    m.specular *= specular_texel(uv);
    if HAS_METAL_ROUGH_MAP {
        m = with_metal_rough(m, textureSample(metal_rough_map, metal_rough_sampler, moved(uv, material.metal_rough_uv)));
    }
    return m;
}

fn mapped_normal(n: vec3f, tangent: vec4f, uv: vec2f) -> vec3f {
    if !HAS_NORMAL_MAP {
        return n;
    }
    let in_tangent_space = textureSample(normal_map, normal_sampler, moved(uv, material.normal_uv)).xyz * 2.0 - 1.0;
    let t = unit(tangent.xyz - n * dot(n, tangent.xyz));
    let b = cross(n, t) * select(1.0, -1.0, tangent.w < 0.0);
    let slope = t * in_tangent_space.x + b * in_tangent_space.y;
    return unit(slope * material.normal_strength + n * in_tangent_space.z);
}

// What every shading does last: a mapped glow, the cut-out, and multiplying the colour by its alpha.
fn finish(lit: vec3f, vertex_alpha: f32, texel: vec4f, uv: vec2f, is_front: bool) -> vec4f {
    var color = lit;
    if HAS_EMISSIVE_MAP {
        let glow = textureSample(emissive_map, emissive_sampler, moved(uv, material.emissive_uv)).rgb;
        let tint = select(vec3f(1.0), texel.rgb, TEXTURED_EMISSIVE);
        color += frame.terms.emissive * material.keyframes[0].emissive * glow * tint;
    }
    let alpha = saturate(vertex_alpha * texel.a * material.opacity);
    if CUTOUT && alpha < draw.cutoff {
        discard;
    }
    return solid(color, is_front) * select(1.0, alpha, BLEND);
}
