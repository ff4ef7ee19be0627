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

// Where a map is read: at its own set of texture coordinates, under its own transform.
fn place_on(map: MapUse, uvs: vec4f) -> vec2f {
    let uv = select(uvs.xy, uvs.zw, HAS_SECOND_UVS && map.uv_set == 1u);
    return vec2f(dot(map.u, vec3f(uv, 1.0)), dot(map.v, vec3f(uv, 1.0)));
}

fn number_in(map: MapUse, texel: vec4f) -> f32 {
    return saturate(dot(texel, map.channel_weights) + map.channel_offset);
}

// A texture with transparency is filtered premultiplied, so that unseen texels leave no fringe.
fn straight(texel: vec4f, is_premultiplied: bool) -> vec4f {
    return select(texel, vec4f(texel.rgb / max(texel.a, 1e-9), texel.a), is_premultiplied);
}

fn color_texel(uvs: vec4f) -> vec4f {
    if !HAS_COLOR_MAP {
        return vec4f(1.0);
    }
    return straight(textureSample(color_map, color_sampler, place_on(material.color_use, uvs)), PREMULTIPLIED_COLOR_MAP);
}

fn specular_texel(uvs: vec4f) -> vec3f {
    if !HAS_SPECULAR_MAP {
        return vec3f(1.0);
    }
    return textureSample(specular_map, specular_sampler, place_on(material.specular_use, uvs)).rgb;
}

fn ambient_texel(uvs: vec4f) -> vec3f {
    if !HAS_AMBIENT_MAP {
        return vec3f(1.0);
    }
    return textureSample(ambient_map, ambient_sampler, place_on(material.ambient_use, uvs)).rgb;
}

fn occlusion_at(uvs: vec4f) -> f32 {
    if !HAS_OCCLUSION_MAP {
        return 1.0;
    }
    let map = material.occlusion_use;
    return number_in(map, textureSample(occlusion_map, occlusion_sampler, place_on(map, uvs)));
}

fn opacity_at(uvs: vec4f) -> f32 {
    if !HAS_OPACITY_MAP {
        return material.opacity;
    }
    let map = material.opacity_use;
    return material.opacity * number_in(map, textureSample(opacity_map, opacity_sampler, place_on(map, uvs)));
}

// The material at a point, before any map.
fn colored_material(p: vec3f, n: vec3f, color: vec3f) -> Material {
    var m = material_at(p, n);
    m.ambient *= color;
    m.diffuse *= color;
    m.emissive *= select(vec3f(1.0), color, UNLIT);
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

// The texels of the maps that shape the highlight. That of a missing map is not used.
struct LobeTexels {
    metal_rough: vec4f,
    roughness: vec4f,
    metallic: vec4f,
    shininess: vec4f,
}

fn with_lobe_texels(plain: Material, texels: LobeTexels) -> Material {
    var m = plain;
    if HAS_METAL_ROUGH_MAP {
        // As glTF keeps them.
        m.roughness *= min(texels.metal_rough.g, 1.0);
        m.metallic *= min(texels.metal_rough.b, 1.0);
    }
    if HAS_ROUGHNESS_MAP {
        m.roughness *= number_in(material.roughness_use, texels.roughness);
    }
    if HAS_METALLIC_MAP {
        m.metallic *= number_in(material.metallic_use, texels.metallic);
    }
    if HAS_SHININESS_MAP {
        // An exponent of 0 would light the whole surface.
        m.shininess = max(m.shininess * number_in(material.shininess_use, texels.shininess), 1.0);
    }
    return m;
}

// The material with every map applied, for lighting a pixel.
fn mapped_material(plain: Material, uvs: vec4f, texel: vec3f) -> Material {
    var m = with_color_texel(plain, texel);
    m.specular *= specular_texel(uvs);
    m.occlusion = occlusion_at(uvs);
    m.ambient *= ambient_texel(uvs) * m.occlusion;
    var texels: LobeTexels;
    if HAS_METAL_ROUGH_MAP {
        texels.metal_rough = textureSample(metal_rough_map, metal_rough_sampler, place_on(material.metal_rough_use, uvs));
    }
    if HAS_ROUGHNESS_MAP {
        texels.roughness = textureSample(roughness_map, roughness_sampler, place_on(material.roughness_use, uvs));
    }
    if HAS_METALLIC_MAP {
        texels.metallic = textureSample(metallic_map, metallic_sampler, place_on(material.metallic_use, uvs));
    }
    if HAS_SHININESS_MAP {
        texels.shininess = textureSample(shininess_map, shininess_sampler, place_on(material.shininess_use, uvs));
    }
    return with_lobe_texels(m, texels);
}

fn mapped_normal(n: vec3f, tangent: vec4f, uvs: vec4f) -> vec3f {
    if !HAS_NORMAL_MAP {
        return n;
    }
    let texel = textureSample(normal_map, normal_sampler, place_on(material.normal_use, uvs)).xyz;
    let in_tangent_space = select(texel * 2.0 - 1.0, texel, SIGNED_NORMAL_MAP);
    let t = unit(tangent.xyz - n * dot(n, tangent.xyz));
    let b = cross(n, t) * select(1.0, -1.0, tangent.w < 0.0);
    let slope = t * in_tangent_space.x + b * in_tangent_space.y;
    return unit(slope * material.normal_strength + n * in_tangent_space.z);
}

// What every shading does last: a mapped glow, the cut-out, and multiplying the colour by its alpha.
fn finish(lit: vec3f, vertex_alpha: f32, texel: vec4f, uvs: vec4f, is_front: bool) -> vec4f {
    var color = lit;
    if HAS_EMISSIVE_MAP {
        let filtered = textureSample(emissive_map, emissive_sampler, place_on(material.emissive_use, uvs));
        let glow = straight(filtered, PREMULTIPLIED_EMISSIVE_MAP).rgb;
        let tint = select(vec3f(1.0), texel.rgb, TEXTURED_EMISSIVE);
        color += frame.terms.emissive * material.keyframes[0].emissive * glow * tint;
    }
    let alpha = saturate(vertex_alpha * texel.a * opacity_at(uvs));
    if CUTOUT && alpha < draw.cutoff {
        discard;
    }
    return solid(color, is_front) * select(1.0, alpha, BLEND);
}
