//! Draco, meshopt, KTX2 and WebP, from their own encoders. `tests/gltf` says how each was made.

use std::time::{Duration, Instant};

use proptest::prelude::*;
use serde_json::{Value, json};
use shadelab::Scene;

use super::square;
use crate::shapes::Gltf;
use crate::support::*;

const HILLS: [&str; 5] = [
    "hill-draco-sequential.glb",
    "hill-draco-edgebreaker.glb",
    "hill-quantized.glb",
    "hill-meshopt-ext.glb",
    "hill-meshopt-khr.glb",
];

fn sample(name: &str) -> Vec<u8> {
    std::fs::read(format!("{ROOT}/tests/gltf/{name}")).unwrap()
}

/// A sample GLB's two chunks.
fn unpacked(name: &str) -> Gltf {
    let bytes = sample(name);
    let length = u32::from_le_bytes(bytes[12..16].try_into().unwrap()) as usize;
    Gltf {
        json: serde_json::from_slice(&bytes[20..20 + length]).unwrap(),
        buffer: bytes[28 + length..].to_vec(),
    }
}

/// The square, whose texture offers `image` through `extension` and its own PNG as a fallback.
fn offering(extension: &str, image: &[u8]) -> Gltf {
    let material =
        json!({"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}, "alphaMode": "BLEND"});
    let mut gltf = square(material);
    let image = json!({"bufferView": gltf.view(image)});
    gltf.with(|json| {
        json["images"].as_array_mut().unwrap().push(image);
        json["textures"][0]["extensions"] = json!({extension: {"source": 1}});
        json["extensionsUsed"] = json!([extension]);
    })
}

#[test]
fn compressed_geometry_looks_like_its_original() {
    let picture = |name: &str| {
        let scene = open(format!("{ROOT}/tests/gltf/{name}"), "size=96x96 samples=1");
        assert_eq!(scene.warnings(), [""; 0], "{name}");
        render(&scene, "engine=scanline reflectance=lambert")
    };
    let original = picture("hill.glb");
    assert!(pixels(&original).filter(|pixel| pixel[2] > 50).count() > 1000);
    for name in HILLS {
        assert_same(&picture(name), &original, name);
    }
}

#[test]
fn ktx2_and_webp_show_their_texels() {
    let quarters = [
        ([16, 16], [200, 40, 40]),
        ([48, 16], [40, 200, 40]),
        ([16, 48], [40, 40, 200]),
        ([48, 48], [100, 100, 100]),
    ];
    // ETC1S keeps five bits of each channel, so its colours are 8 levels apart.
    let cases = [
        ("KHR_texture_basisu", "etc1s.ktx2", 8),
        ("KHR_texture_basisu", "uastc.ktx2", 1),
        ("KHR_texture_basisu", "uastc-zstd.ktx2", 1),
        ("KHR_texture_basisu", "rgba.ktx2", 1),
        ("KHR_texture_basisu", "rgba-zstd.ktx2", 1),
        ("EXT_texture_webp", "lossless.webp", 1),
    ];
    let folder = Folder::new();
    for (extension, name, levels) in cases {
        let gltf = offering(extension, &sample(name)).with(|json| {
            json["textures"][0]
                .as_object_mut()
                .unwrap()
                .remove("source");
            json["extensionsRequired"] = json!([extension]);
        });
        let scene = open(folder.write("a.glb", gltf.glb()), HEAD_ON);
        assert_eq!(scene.warnings(), [""; 0], "{name}");
        let image = render(&scene, "engine=scanline");
        for ([x, y], expected) in quarters {
            let found = image.pixel(x, y);
            let is_near = found
                .iter()
                .zip(expected)
                .all(|(a, b)| a.abs_diff(b) <= levels);
            assert!(is_near, "{name}: {found:?}, expected {expected:?}");
        }
    }
}

#[test]
fn an_image_that_cannot_be_read_gives_way_to_its_fallback() {
    let mut huge = sample("etc1s.ktx2");
    huge[20..24].copy_from_slice(&1_000_000_u32.to_le_bytes());
    let mut bomb = sample("uastc-zstd.ktx2");
    bomb[96..104].copy_from_slice(&(1_u64 << 40).to_le_bytes());
    let cut = sample("uastc.ktx2")[..200].to_vec();
    let folder = Folder::new();
    for (image, cause) in [(huge, "limit"), (bomb, "claims more"), (cut, "broken KTX2")] {
        let gltf = offering("KHR_texture_basisu", &image);
        let scene = open(folder.write("a.glb", gltf.glb()), HEAD_ON);
        let warnings = scene.warnings().concat();
        assert!(
            warnings.contains("image 1") && warnings.contains(cause),
            "{warnings}"
        );
        assert_levels(
            render(&scene, "engine=scanline").pixel(16, 30),
            [51, 102, 153],
            cause,
        );
    }
}

#[test]
fn broken_optional_compression_gives_way_to_the_plain_data() {
    let meshopt =
        json!({"buffer": 0, "byteLength": 8, "byteStride": 12, "count": 4, "mode": "ATTRIBUTES"});
    let draco = json!({"bufferView": 1, "attributes": {"POSITION": 0}});
    let gltf = square(json!({})).with(|json| {
        json["bufferViews"][0]["extensions"] = json!({"EXT_meshopt_compression": meshopt});
        json["meshes"][0]["primitives"][0]["extensions"] =
            json!({"KHR_draco_mesh_compression": draco});
    });
    let folder = Folder::new();
    folder.write("a.glb", gltf.glb());
    assert_eq!(
        folder.json("info a.glb")["bounds"],
        json!([[-1.0, -1.0, 0.0], [1.0, 1.0, 0.0]])
    );
}

#[test]
fn a_huge_claim_is_refused_at_once() {
    let claiming = |count: u64| {
        unpacked("hill-meshopt-ext.glb").with(|json: &mut Value| {
            for view in json["bufferViews"].as_array_mut().unwrap() {
                view["extensions"]["EXT_meshopt_compression"]["count"] = json!(count);
                view["buffer"] = json!(1);
            }
        })
    };
    // An Edgebreaker mesh of Draco 2.2 whose header claims 2²⁸ − 1 faces and as many points.
    let mut draco = unpacked("hill-draco-edgebreaker.glb");
    let view =
        draco.view(b"DRACO\x02\x02\x01\x01\x00\x00\x00\xff\xff\xff\x7f\xff\xff\xff\x7f\x00\xff\xff\xff\x7f\x00\x00");
    draco.json["meshes"][0]["primitives"][0]["extensions"]["KHR_draco_mesh_compression"]["bufferView"] =
        json!(view);

    let folder = Folder::new();
    let cases = [
        (claiming(1 << 40), ["buffer view", "limit of 1024 MiB"]),
        (claiming(1 << 22), ["buffer view", "broken meshopt"]),
        (draco, ["mesh 0", "limit of 1024 MiB"]),
    ];
    for (gltf, words) in cases {
        folder.write("a.glb", gltf.glb());
        let start = Instant::now();
        folder.fails("info a.glb", &words);
        assert!(start.elapsed() < Duration::from_secs(5), "{words:?}");
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn damage_opens_or_names_the_file(place: prop::sample::Index, byte: u8) {
        let folder = Folder::new();
        let mut files: Vec<Vec<u8>> = HILLS.map(sample).into();
        for file in &mut files {
            // The binary chunk is at the end.
            let from_end = 1 + place.index(500);
            let at = file.len() - from_end;
            file[at] = byte;
        }
        for file in files {
            if let Err(error) = Scene::open(folder.write("a.glb", file)) {
                prop_assert!(error.file().unwrap().ends_with("a.glb") && error.place().is_some(), "{}", error);
            }
        }
        for name in ["etc1s.ktx2", "uastc-zstd.ktx2"] {
            let mut image = sample(name);
            *place.get_mut(&mut image) = byte;
            let path = folder.write("a.glb", offering("KHR_texture_basisu", &image).glb());
            prop_assert!(Scene::open(path).is_ok());
        }
    }
}
