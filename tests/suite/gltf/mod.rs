//! glTF's ways of saying the same thing, and its materials.

mod compressed;
mod omissions;
mod pose;
mod staging;
mod surfaces;

use serde_json::json;

use crate::formats::all_show_the_ring;
use crate::shapes::{Gltf, Shape};
use crate::support::*;

#[test]
fn containers_transforms_and_sparse_accessors() {
    let folder = Folder::new();
    let ring = Shape::ring();
    folder.write("my data.bin", ring.gltf().buffer);
    let half = std::f64::consts::FRAC_1_SQRT_2;
    let turned = ring.moved(|[x, y, z]| [y / 2.0, -x / 2.0, z / 2.0]).gltf().with(|json| {
        json["nodes"] = json!([{"children": [1], "translation": [4_500_000.001, 0, 0]}, {"mesh": 0, "rotation": [0, 0, half, half], "scale": [2, 2, 2]}]);
    });
    let mut flipped = ring.moved(|[x, y, z]| [-x, y, z]);
    flipped
        .triangles
        .iter_mut()
        .for_each(|face| face.swap(1, 2));
    let mirrored = flipped.gltf().with(|json| {
        json["nodes"][0]["matrix"] = json!([-1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1])
    });

    let mut dented = ring.clone();
    dented.positions[7] = [9.0; 3];
    let mut sparse = dented.gltf();
    let index = sparse.view(&[7]);
    let value = sparse.view(&ring.positions[7].map(|x| (x as f32).to_le_bytes()).concat());
    sparse.json["accessors"][0]["sparse"] = json!({"count": 1, "indices": {"bufferView": index, "componentType": 5121}, "values": {"bufferView": value}});

    let mut strips_and_fans = ring.gltf();
    let primitive = |(quad, number): (&[[u32; 3]], u32)| {
        let [a, b, c] = quad[0];
        let d = quad[1][2];
        let (mode, indices) = if number % 2 == 0 {
            (5, [b, c, a, d])
        } else {
            (6, [a, b, c, d])
        };
        json!({"attributes": {"POSITION": 0}, "mode": mode, "indices": strips_and_fans.indices(&indices)})
    };
    let primitives: Vec<_> = ring.triangles.chunks(2).zip(0..).map(primitive).collect();
    strips_and_fans.json["meshes"][0]["primitives"] = primitives.into();

    let forms = vec![
        ("embedded.gltf", ring.gltf().embedded().into()),
        (
            "beside.GLTF",
            format!("\u{feff}{}", ring.gltf().naming("my%20data.bin")).into(),
        ),
        ("binary.gltf", ring.gltf().glb()),
        ("turned.glb", turned.glb()),
        ("mirrored.glb", mirrored.glb()),
        ("sparse.glb", sparse.glb()),
        ("strips-and-fans.glb", strips_and_fans.glb()),
    ];
    all_show_the_ring(&folder, forms);
}

#[test]
fn instances_count_and_widen_the_bounds() {
    let folder = Folder::new();
    let twice = square(json!({})).with(|json| {
        json["nodes"] = json!([{"mesh": 0, "children": [1]}, {"mesh": 0, "translation": [5, 0, 1]}])
    });
    folder.write("a.glb", twice.glb());
    let info = folder.json("info a.glb");
    assert_eq!(
        json!([
            info["triangles"],
            info["bounds"],
            info["materials"][0]["reflectance"]
        ]),
        json!([4, [[-1.0, -1.0, 0.0], [6.0, 1.0, 1.0]], "ggx"])
    );
}

/// Its texture is two texels: (51, 102, 153) and opaque on the left, white and faint on the right.
fn square(material: serde_json::Value) -> Gltf {
    let mut gltf = Shape {
        positions: vec![
            [-1.0, -1.0, 0.0],
            [1.0, -1.0, 0.0],
            [1.0, 1.0, 0.0],
            [-1.0, 1.0, 0.0],
        ],
        triangles: vec![[0, 1, 2], [0, 2, 3]],
    }
    .gltf();
    let folder = Folder::new();
    folder.write_image("a.png", [2, 1], |x, _| {
        if x == 0 {
            [51, 102, 153, 255]
        } else {
            [255, 255, 255, 102]
        }
    });
    let uvs = gltf.floats("VEC2", &[0.0, 1.0, 1.0, 1.0, 1.0, 0.0, 0.0, 0.0]);
    let image = gltf.view(&std::fs::read(folder.path("a.png")).unwrap());
    gltf.with(|json| {
        json["meshes"][0]["primitives"][0] = json!({"attributes": {"POSITION": 0, "TEXCOORD_0": uvs}, "indices": 1, "material": 0});
        json["images"] = json!([{"bufferView": image, "mimeType": "image/png"}]);
        json["samplers"] = json!([{"magFilter": 9728}, {"magFilter": 9728, "wrapS": 33071}, {"magFilter": 9728, "wrapS": 33648}]);
        json["textures"] = (0..3).map(|sampler| json!({"source": 0, "sampler": sampler})).collect();
        json["materials"] = json!([material]);
    })
}

#[test]
fn materials_samplers_and_alpha() {
    let blue = [51, 102, 153];
    let white = [255; 3];
    let shifted = |texture: u32| json!({"pbrMetallicRoughness": {"baseColorTexture": {"index": texture, "extensions": {"KHR_texture_transform": {"offset": [1, 0]}}}}});
    let textured = json!({"baseColorTexture": {"index": 0}});
    let cases = [
        (shifted(0), "", [blue, white]),
        (shifted(1), "", [white, white]),
        (shifted(2), "", [white, blue]),
        (
            json!({"pbrMetallicRoughness": textured, "alphaMode": "MASK"}),
            "",
            [blue, [0; 3]],
        ),
        (
            json!({"alphaMode": "MASK", "alphaCutoff": 1.0}),
            "",
            [white; 2],
        ),
        (
            json!({"alphaMode": "MASK", "alphaCutoff": 1.1}),
            "",
            [[0; 3]; 2],
        ),
        (json!({"alphaCutoff": 1.1}), "", [white; 2]),
        (
            json!({"pbrMetallicRoughness": textured, "alphaMode": "BLEND"}),
            "",
            [blue, [102; 3]],
        ),
        (
            json!({"emissiveTexture": {"index": 0}, "emissiveFactor": [1, 1, 0]}),
            "light=[]",
            [[51, 102, 0], [255, 255, 0]],
        ),
        (json!({}), "object.rotate=0,180,0", [[0; 3]; 2]),
        (
            json!({"doubleSided": true}),
            "object.rotate=0,180,0",
            [white; 2],
        ),
        // Roughness 0.4 and metallic 0.6 on the left: 0.4 × 0.96 × 0.02 + (0.4 × 0.04 + 0.6 × 0.02) / (4 × 0.4⁴).
        (
            json!({"pbrMetallicRoughness": {"baseColorFactor": [0.02, 0.02, 0.02, 1], "metallicRoughnessTexture": {"index": 0}}}),
            "reflectance=ggx",
            [[72; 3], [1; 3]],
        ),
    ];
    let folder = Folder::new();
    for (material, settings, [left, right]) in cases {
        let scene = open(
            folder.write("a.glb", square(material.clone()).glb()),
            HEAD_ON,
        );
        for engine in ENGINES {
            let image = render(&scene, &format!("{settings} engine={engine}"));
            assert_levels(
                image.pixel(16, 30),
                left,
                &format!("{material} on {engine}"),
            );
            assert_levels(
                image.pixel(48, 30),
                right,
                &format!("{material} on {engine}"),
            );
        }
    }
}
