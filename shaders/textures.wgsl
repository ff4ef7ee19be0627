// Textures, vertex colours, alpha and screen interpolation, for the shaders in shading/textured.

// Lighting done before the pixel is known. A texture multiplies the `tinted` part of it later.
struct Lit {
    plain: Sides,
    tinted: Sides,
}

fn tangent_to_view(tangent: vec4f) -> vec4f {
    return vec4f(unit((draw.view_from_mesh * vec4f(tangent.xyz, 0.0)).xyz), tangent.w * draw.handedness);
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

// Lights a point of the mesh in the vertex stage. The lighting is affine in the tint, so its values
// for black and for white give it for any texel.
fn light_vertex(vertex: Vertex) -> Lit {
    let p = to_view(vertex.position);
    let n = normal_to_view(vertex.normal);
    var m = tinted(material_at(p, n), vertex_color(vertex.color).rgb);
    if HAS_METAL_ROUGH_MAP {
        m = with_metal_rough(m, textureSampleLevel(metal_rough_map, metal_rough_sampler, moved(vertex.uv, material.metal_rough_uv), 0.0));
    }
    let white = lighting(m, p, n, true);
    if !HAS_COLOR_MAP {
        return Lit(white, Sides());
    }
    let black = lighting(tinted(m, vec3f(0.0)), p, n, true);
    return Lit(black, Sides(white.front - black.front, white.back - black.back));
}

// The pixel's colour from lighting done at vertices. `surface` is u, v and alpha.
fn textured(plain: vec3f, tinted: vec3f, surface: vec3f, is_front: bool) -> vec4f {
    if !HAS_COLOR_MAP {
        return finish(plain, surface.z, surface.xy, is_front);
    }
    let texel = color_texel(surface.xy);
    return finish(plain + tinted * texel.rgb, surface.z * texel.a, surface.xy, is_front);
}

fn moved(uv: vec2f, transform: UvTransform) -> vec2f {
    return vec2f(dot(transform.u.xyz, vec3f(uv, 1.0)), dot(transform.v.xyz, vec3f(uv, 1.0)));
}

fn color_texel(uv: vec2f) -> vec4f {
    if !HAS_COLOR_MAP {
        return vec4f(1.0);
    }
    return textureSample(color_map, color_sampler, moved(uv, material.color_uv));
}

fn with_metal_rough(m: Material, texel: vec4f) -> Material {
    var result = m;
    result.roughness *= texel.g;
    result.metallic *= texel.b;
    return result;
}

fn pixel_material(position: vec3f, n: vec3f, uv: vec2f, tint: vec3f) -> Material {
    let m = tinted(material_at(position, n), tint);
    if !HAS_METAL_ROUGH_MAP {
        return m;
    }
    return with_metal_rough(m, textureSample(metal_rough_map, metal_rough_sampler, moved(uv, material.metal_rough_uv)));
}

fn mapped_normal(n: vec3f, tangent: vec4f, uv: vec2f) -> vec3f {
    if !HAS_NORMAL_MAP {
        return n;
    }
    let texel = textureSample(normal_map, normal_sampler, moved(uv, material.normal_uv)).xyz * 2.0 - 1.0;
    let t = unit(tangent.xyz - n * dot(n, tangent.xyz));
    let b = cross(n, t) * select(1.0, -1.0, tangent.w < 0.0);
    return unit((t * texel.x + b * texel.y) * material.normal_strength + n * texel.z);
}

// Clamps the colour and multiplies it by its alpha.
fn finish(lit: vec3f, surface_alpha: f32, uv: vec2f, is_front: bool) -> vec4f {
    var color = lit;
    if HAS_EMISSIVE_MAP {
        let texel = textureSample(emissive_map, emissive_sampler, moved(uv, material.emissive_uv));
        color += frame.terms.emissive * material.keyframes[0].emissive * texel.rgb;
    }
    let alpha = saturate(surface_alpha * material.opacity);
    if CUTOUT && alpha < draw.cutoff {
        discard;
    }
    return solid(color, is_front) * select(1.0, alpha, BLEND);
}
