// Lighting that is done before the pixel is known, for flat and Gouraud shading under textures.

// A lit colour, in the parts that textures will multiply at each pixel.
struct LitColor {
    plain: vec3f,
    // What the colour texture multiplies.
    textured: vec3f,
    // What the specular map multiplies.
    specular: vec3f,
}

// Under an ambient or an occlusion map a vertex is lit twice, and each pixel lies between the two.
struct LitVertex {
    // Where that map is white.
    whole: LitColor,
    // Where it is black.
    direct: LitColor,
}

fn light_mapped_vertex(vertex: Vertex, is_front: bool) -> LitVertex {
    let p = to_view(vertex.position);
    let n = unit_normal_to_view(vertex.normal);
    var m = with_lobe_texels(colored_material(p, n, vertex_color(vertex.color).rgb), lobe_texels_at_vertex(vertex.uvs));
    var lit: LitVertex;
    lit.whole = light_in_parts(m, p, n, is_front);
    if HAS_AMBIENT_MAP || HAS_OCCLUSION_MAP {
        m.ambient = vec3f(0.0);
        m.occlusion = 0.0;
        lit.direct = light_in_parts(m, p, n, is_front);
    }
    return lit;
}

// The lighting is not affine in these, so they cannot wait for the pixel.
fn lobe_texels_at_vertex(uvs: vec4f) -> LobeTexels {
    var texels: LobeTexels;
    if HAS_METAL_ROUGH_MAP {
        texels.metal_rough = textureSampleLevel(metal_rough_map, metal_rough_sampler, place_on(material.metal_rough_use, uvs), 0.0);
    }
    if HAS_ROUGHNESS_MAP {
        texels.roughness = textureSampleLevel(roughness_map, roughness_sampler, place_on(material.roughness_use, uvs), 0.0);
    }
    if HAS_METALLIC_MAP {
        texels.metallic = textureSampleLevel(metallic_map, metallic_sampler, place_on(material.metallic_use, uvs), 0.0);
    }
    if HAS_SHININESS_MAP {
        texels.shininess = textureSampleLevel(shininess_map, shininess_sampler, place_on(material.shininess_use, uvs), 0.0);
    }
    return texels;
}

// The lighting is affine in a texel, so its values for black and for white give it for any.
fn light_in_parts(under_white: Material, p: vec3f, n: vec3f, is_front: bool) -> LitColor {
    var m = under_white;
    let whole = light_side(m, p, n, is_front);
    var without_specular = whole;
    if HAS_SPECULAR_MAP {
        m.specular = vec3f(0.0);
        without_specular = light_side(m, p, n, is_front);
    }
    var plain = without_specular;
    if HAS_COLOR_MAP {
        plain = light_side(with_color_texel(m, vec3f(0.0)), p, n, is_front);
    }
    return LitColor(at_vertex(plain), at_vertex(without_specular - plain), at_vertex(whole - without_specular));
}

fn at_vertex(color: vec3f) -> vec3f {
    return select(color, saturate(color), CLAMP_AT_VERTEX);
}

// The colour at a pixel.
fn with_maps(lit: LitVertex, texel: vec3f, uvs: vec4f) -> vec3f {
    let whole = with_textures(lit.whole, texel, uvs);
    if !(HAS_AMBIENT_MAP || HAS_OCCLUSION_MAP) {
        return whole;
    }
    return mix(with_textures(lit.direct, texel, uvs), whole, ambient_texel(uvs) * occlusion_at(uvs));
}

// A part that is known to be zero is not read, which spares its varying.
fn with_textures(lit: LitColor, texel: vec3f, uvs: vec4f) -> vec3f {
    var color = lit.plain;
    if HAS_COLOR_MAP {
        color += lit.textured * texel;
    }
    if HAS_SPECULAR_MAP {
        color += lit.specular * specular_texel(uvs) * select(vec3f(1.0), texel, TEXTURED_SPECULAR);
    }
    return color;
}
