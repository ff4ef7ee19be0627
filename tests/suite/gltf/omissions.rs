//! What is not drawn is named: one warning for each kind, with a count.

use serde_json::{Value, json};
use shadelab::Scene;

use super::square;
use crate::shapes::Gltf;
use crate::support::*;

/// The file opens, with one warning for each of `expected`, which contains it.
#[track_caller]
fn assert_warns(gltf: &Gltf, expected: &[&str]) {
    let folder = Folder::new();
    let warnings = Scene::open(folder.write("a.glb", gltf.glb()))
        .unwrap()
        .warnings();
    assert_eq!(warnings.len(), expected.len(), "{warnings:?}");
    for words in expected {
        assert!(
            warnings.iter().any(|warning| warning.contains(words)),
            "no `{words}` in {warnings:?}"
        );
    }
}

/// The square twice, each time with its own copy of `material`. A third copy is not used.
fn twice(material: &Value) -> Gltf {
    square(json!({})).with(|json| {
        let mut second = json["meshes"][0]["primitives"][0].clone();
        second["material"] = json!(1);
        json["meshes"][0]["primitives"]
            .as_array_mut()
            .unwrap()
            .push(second);
        json["materials"] = json!([material, material, material]);
    })
}

#[test]
fn a_material_s_extension_is_named_if_it_does_something_even_when_required() {
    let cases = [
        (
            "KHR_materials_transmission",
            json!({"transmissionFactor": 1}),
            true,
        ),
        (
            "KHR_materials_transmission",
            json!({"transmissionFactor": 0}),
            false,
        ),
        (
            "KHR_materials_clearcoat",
            json!({"clearcoatFactor": 0.5}),
            true,
        ),
        (
            "KHR_materials_clearcoat",
            json!({"clearcoatRoughnessFactor": 0.5}),
            false,
        ),
        (
            "KHR_materials_sheen",
            json!({"sheenColorFactor": [0, 1, 0]}),
            true,
        ),
        ("KHR_materials_volume", json!({"thicknessFactor": 2}), true),
        (
            "KHR_materials_anisotropy",
            json!({"anisotropyStrength": 1}),
            true,
        ),
        (
            "KHR_materials_iridescence",
            json!({"iridescenceFactor": 1}),
            true,
        ),
        (
            "KHR_materials_specular",
            json!({"specularTexture": {"index": 0}}),
            true,
        ),
        (
            "KHR_materials_specular",
            json!({"specularColorFactor": [1, 1, 1]}),
            false,
        ),
        ("ACME_glitter", json!({}), true),
        ("KHR_xmp_json_ld", json!({"packet": 0}), false),
    ];
    for (name, settings, is_named) in cases {
        let mut gltf = twice(&json!({"extensions": {name: settings}}));
        gltf.json["extensionsUsed"] = json!([name]);
        gltf.json["extensionsRequired"] = json!([name]);
        let warning = format!("2 uses: the extension `{name}` is not drawn");
        let expected = if is_named {
            vec![warning.as_str()]
        } else {
            Vec::new()
        };
        assert_warns(&gltf, &expected);
    }
}

#[test]
fn an_unknown_extension_of_a_node_refuses_the_file_only_when_required() {
    let mut gltf = square(json!({"extras": {"extensions": {"not_one": {}}}}));
    gltf.json["extensionsUsed"] = json!(["ACME_bend"]);
    assert_warns(&gltf, &["`ACME_bend`"]);
    gltf.json["nodes"][0]["extensions"] = json!({"ACME_bend": 7});
    assert_warns(&gltf, &["1 use: the extension `ACME_bend`"]);
    gltf.json["extensionsRequired"] = json!(["ACME_bend"]);
    let folder = Folder::new();
    folder.write("a.glb", gltf.glb());
    folder.fails("info a.glb", &["requires `ACME_bend`"]);
}

#[test]
fn required_lights_open() {
    let gltf = square(json!({})).with(|json| {
        json["extensionsRequired"] = json!(["KHR_lights_punctual"]);
        json["extensions"] = json!({"KHR_lights_punctual": {"lights": [{"type": "point"}]}});
        json["nodes"][0]["extensions"] = json!({"KHR_lights_punctual": {"light": 0}});
    });
    assert_warns(&gltf, &["KHR_lights_punctual"]);
}

#[test]
fn animation_scenes_variants_points_and_lines_are_counted() {
    let gltf = square(json!({})).with(|json| {
        let target = json!({"path": "pointer", "extensions": {"KHR_animation_pointer": {"pointer": "/nodes/0/scale"}}});
        json["animations"] = json!([{"channels": [{"sampler": 0, "target": target}]}, {}]);
        json["scenes"] = json!([{}, {"nodes": [0]}, {}]);
        json["scene"] = json!(1);
        let primitives = json["meshes"][0]["primitives"].as_array_mut().unwrap();
        primitives[0]["extensions"] = json!({"KHR_materials_variants": {"mappings": []}});
        primitives.extend((0..4).map(|mode| json!({"attributes": {"POSITION": 0}, "mode": mode})));
        primitives.push(json!({"attributes": {}}));
    });
    let expected = [
        "2 animations: animation is not played",
        "2 further scenes: only scene 1",
        "4 primitives: points and lines",
        "1 primitive: left out for lack of positions",
        "KHR_materials_variants",
    ];
    assert_warns(&gltf, &expected);
}

#[test]
fn flaws_in_materials_and_textures_are_counted() {
    let textured = twice(&json!({"emissiveTexture": {"index": 0}, "normalTexture": {"index": 1}}));
    let changed = |change: fn(&mut Value)| textured.clone().with(change);
    assert_warns(
        &changed(|json| json["samplers"][0]["minFilter"] = json!(9987)),
        &[],
    );
    let unfiltered = changed(|json| json["samplers"][0]["minFilter"] = json!(9729));
    assert_warns(&unfiltered, &["1 texture: drawn with mipmaps"]);
    let missing = changed(|json| {
        json["images"] =
            json!([{"uri": "first.png"}, {"uri": "second.png"}, {"uri": "unused.png"}]);
        json["textures"][1]["source"] = json!(1);
    });
    assert_warns(
        &missing,
        &["2 images: left out; the first: image 0: `first.png`"],
    );
    assert_warns(
        &changed(|json| json["textures"] = json!([{}])),
        &["2 textures: left out"],
    );
    let no_uvs = twice(&json!({"emissiveTexture": {"index": 0, "texCoord": 1}}));
    assert_warns(&no_uvs, &["no texture coordinates"]);
    let some_uvs = changed(|json| json["materials"][1]["normalTexture"]["texCoord"] = json!(1));
    assert_warns(&some_uvs, &["1 primitive: the UVs"]);
    assert_warns(
        &twice(&json!({"emissiveFactor": [1, 1]})),
        &["2 materials: a default stands in"],
    );
    let mirror = twice(&json!({"extensions": {"KHR_materials_ior": {"ior": 0}}}));
    assert_warns(&mirror, &["2 materials: an `ior`"]);
}

#[test]
fn broken_instancing_draws_the_mesh_once() {
    let attributes = json!({"TRANSLATION": 99, "_COLOR_0": 0});
    let mut gltf = square(json!({}));
    gltf.json["nodes"][0]["extensions"] =
        json!({"EXT_mesh_gpu_instancing": {"attributes": attributes}});
    assert_warns(&gltf, &["1 node: drawn once", "colours of instances"]);
}

#[test]
fn a_position_that_is_not_a_number_costs_only_its_triangles() {
    let mut gltf = square(json!({}));
    // The second vertex, which only the first triangle has.
    gltf.buffer[12..16].copy_from_slice(&f32::NAN.to_le_bytes());
    assert_warns(&gltf, &["1 triangle: left out"]);
    let folder = Folder::new();
    folder.write("a.glb", gltf.glb());
    assert_eq!(folder.json("info a.glb")["triangles"], 1);
}
