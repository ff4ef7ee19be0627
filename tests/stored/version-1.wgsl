override gain: f32 = 0.5; // 0..1

fn brdf(l: vec3f, v: vec3f, diffuse: vec3f, specular: vec3f) -> vec3f {
    return gain * diffuse + specular * l.z * v.z;
}
