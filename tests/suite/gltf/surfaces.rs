//! Occlusion, a second set of UVs, unlit materials and specular-glossiness.

use serde_json::json;

use super::square;
use crate::shapes::Gltf;
use crate::support::*;

#[track_caller]
fn assert_shows(gltf: &Gltf, settings: &str, [left, right]: [[u8; 3]; 2]) {
    let folder = Folder::new();
    let scene = open(folder.write("a.glb", gltf.glb()), HEAD_ON);
    assert!(scene.warnings().is_empty(), "{:?}", scene.warnings());
    for engine in ENGINES {
        for shading in ["gouraud", "phong"] {
            let image = render(
                &scene,
                &format!("{settings} shading={shading} engine={engine}"),
            );
            let what = format!("{settings}: {shading} on {engine}");
            assert_levels(image.pixel(16, 30), left, &what);
            assert_levels(image.pixel(48, 30), right, &what);
        }
    }
}

#[test]
fn occlusion_dims_the_light_from_all_around_and_no_other() {
    // The texture's red is 0.2 on the left and 1 on the right.
    let occluded = square(json!({"occlusionTexture": {"index": 0}}));
    let ambient = "light=[] lighting.ambient=1 material.ambient=1";
    assert_shows(&occluded, ambient, [[51; 3], [255; 3]]);
    assert_shows(
        &occluded,
        "light=[] environment=builtin:white",
        [[51; 3], [255; 3]],
    );
    assert_shows(&occluded, "", [[255; 3]; 2]);
    let halved = square(json!({"occlusionTexture": {"index": 0, "strength": 0.5}}));
    assert_shows(&halved, ambient, [[153; 3], [255; 3]]);
}

#[test]
fn each_texture_lies_on_its_own_uvs() {
    let mut gltf = square(json!({
        "pbrMetallicRoughness": {"baseColorTexture": {"index": 0}},
        "occlusionTexture": {"index": 0, "texCoord": 1},
    }));
    let mirrored = gltf.floats("VEC2", &[1.0, 1.0, 0.0, 1.0, 0.0, 0.0, 1.0, 0.0]);
    gltf.json["meshes"][0]["primitives"][0]["attributes"]["TEXCOORD_1"] = json!(mirrored);
    assert_shows(
        &gltf,
        "light=[] lighting.ambient=1 material.ambient=1",
        [[51, 102, 153], [51; 3]],
    );
}

#[test]
fn an_unlit_material_shows_factor_texture_and_vertex_colours() {
    let mut gltf = square(json!({
        "pbrMetallicRoughness": {"baseColorFactor": [1, 0.5, 1, 1], "baseColorTexture": {"index": 0}},
        "extensions": {"KHR_materials_unlit": {}},
    }));
    let colors = gltf.floats("VEC3", &[1.0, 1.0, 0.2].repeat(4));
    gltf.json["meshes"][0]["primitives"][0]["attributes"]["COLOR_0"] = json!(colors);
    assert_shows(
        &gltf,
        "light.direction=1,0,0",
        [[51, 51, 31], [255, 128, 51]],
    );
}

#[test]
fn specular_glossiness_scatters_and_reflects_as_its_factors_say() {
    let material = |diffuse: [f64; 4], specular: [f64; 3]| {
        let values =
            json!({"diffuseFactor": diffuse, "specularFactor": specular, "glossinessFactor": 0});
        square(json!({"extensions": {"KHR_materials_pbrSpecularGlossiness": values}}))
    };
    // Head on and fully rough, it shows diffuse × (1 − the largest specular) + specular / 4.
    assert_shows(
        &material([0.5, 0.25, 0.0, 1.0], [0.04; 3]),
        "reflectance=ggx",
        [[125, 64, 3]; 2],
    );
    assert_shows(
        &material([0.0, 0.0, 0.0, 1.0], [1.0, 0.8, 0.4]),
        "reflectance=ggx",
        [[64, 51, 26]; 2],
    );
}
