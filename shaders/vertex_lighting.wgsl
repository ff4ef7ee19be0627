// Lighting that is done before the pixel is known, for flat and Gouraud shading under textures.

// A lit colour, in the parts that textures will multiply at each pixel.
struct LitColor {
    plain: vec3f,
    // What the colour texture multiplies.
    textured: vec3f,
    // What the specular map multiplies.
    specular: vec3f,
}

// The lighting is affine in a texel, so its values for black and for white give it for any.
fn light_in_parts(vertex: Vertex, is_front: bool) -> LitColor {
    let p = to_view(vertex.position);
    let n = unit_normal_to_view(vertex.normal);
    var m = colored_material(p, n, vertex_color(vertex.color).rgb);
    if HAS_METAL_ROUGH_MAP {
        let uv = moved(vertex.uv, material.metal_rough_uv);
        m = with_metal_rough(m, textureSampleLevel(metal_rough_map, metal_rough_sampler, uv, 0.0));
    }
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

// The colour at a pixel. A part that is known to be zero is not read, which spares its varying.
fn with_textures(lit: LitColor, texel: vec3f, uv: vec2f) -> vec3f {
    var color = lit.plain;
    if HAS_COLOR_MAP {
        color += lit.textured * texel;
    }
    if HAS_SPECULAR_MAP {
        color += lit.specular * specular_texel(uv) * select(vec3f(1.0), texel, TEXTURED_SPECULAR);
    }
    return color;
}
