//! The pose at rest, instancing and visibility. Expected places are worked out from the specification.

use std::f64::consts::FRAC_1_SQRT_2 as HALF;

use serde_json::{Value, json};

use super::square;
use crate::shapes::Gltf;
use crate::support::*;

#[track_caller]
fn assert_extent(gltf: &Gltf, triangles: u32, min: [f64; 3], max: [f64; 3]) {
    let folder = Folder::new();
    folder.write("a.glb", gltf.glb());
    let info = folder.json("info a.glb");
    assert_eq!(info["warnings"], json!([]));
    assert_eq!(info["triangles"], triangles);
    assert_near(&info["bounds"][0], &min, 1e-5);
    assert_near(&info["bounds"][1], &max, 1e-5);
}

/// Gives all four vertices of the square the same value.
fn set_attribute(gltf: &mut Gltf, name: &str, value: &[f64]) {
    let accessor = gltf.floats(&format!("VEC{}", value.len()), &value.repeat(4));
    gltf.json["meshes"][0]["primitives"][0]["attributes"][name] = json!(accessor);
}

/// Makes the square follow one joint, which is the node `joint`.
fn skinned(mut gltf: Gltf, joint: &Value) -> Gltf {
    set_attribute(&mut gltf, "JOINTS_0", &[0.0; 4]);
    set_attribute(&mut gltf, "WEIGHTS_0", &[1.0, 0.0, 0.0, 0.0]);
    gltf.with(|json| {
        json["nodes"] = json!([{"mesh": 0, "skin": 0}, joint]);
        json["skins"] = json!([{"joints": [1]}]);
    })
}

#[test]
fn a_skin_blends_all_its_joints_and_ignores_its_node() {
    let mut gltf = square(json!({}));
    // Joint 9 does not exist, and has no weight.
    set_attribute(&mut gltf, "JOINTS_0", &[0.0, 9.0, 0.0, 0.0]);
    set_attribute(&mut gltf, "WEIGHTS_0", &[0.25, 0.0, 0.0, 0.0]);
    set_attribute(&mut gltf, "JOINTS_1", &[0.0, 0.0, 1.0, 0.0]);
    set_attribute(&mut gltf, "WEIGHTS_1", &[0.0, 0.0, 0.75, 0.0]);
    let shift = |y: f64| {
        [
            1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1., 0., 0., y, 0., 1.,
        ]
    };
    let binds = gltf.floats("VEC4", &[shift(0.0), shift(-2.0)].concat());
    let gltf = gltf.with(|json| {
        json["accessors"][binds]["type"] = json!("MAT4");
        json["accessors"][binds]["count"] = json!(2);
        json["skins"] = json!([{"joints": [1, 2], "inverseBindMatrices": binds}]);
        json["nodes"] = json!([
            {"mesh": 0, "skin": 0, "translation": [100, 0, 0]},
            {"translation": [4, 0, 0], "children": [2]},
            {"scale": [1, 3, 1]},
        ]);
    });
    // x + 4, and y / 4 + 3 / 4 × 3 (y − 2).
    assert_extent(&gltf, 2, [3.0, -7.0, 0.0], [5.0, -2.0, 0.0]);
}

#[test]
fn a_joint_turns_normals_and_tangents_as_a_node_does() {
    let mut gltf = square(json!({"normalTexture": {"index": 0}}));
    set_attribute(&mut gltf, "NORMAL", &[0.6, 0.0, 0.8]);
    set_attribute(&mut gltf, "TANGENT", &[0.8, 0.0, -0.6, 1.0]);
    let folder = Folder::new();
    let picture = |gltf: Gltf| {
        let scene = open(folder.write("a.glb", gltf.glb()), HEAD_ON);
        render(&scene, "engine=scanline light.direction=0.3,-0.5,1")
    };
    let rotation = [0.0, 0.0, HALF, HALF];
    for scale in [[0.5, 0.5, 0.5], [-0.5, 0.5, 0.5]] {
        let joint = json!({"rotation": rotation, "scale": scale});
        let by_node = picture(gltf.clone().with(|json| {
            json["nodes"][0] = json!({"mesh": 0, "rotation": rotation, "scale": scale});
        }));
        assert!(pixels(&by_node).filter(|pixel| pixel[0] > 20).count() > 400);
        assert_same(
            &picture(skinned(gltf.clone(), &joint)),
            &by_node,
            &joint.to_string(),
        );
    }

    // Squeezed to half its width, the normal leans to (1.2, 0, 0.8) / 1.442.
    gltf.json["materials"] = json!([{}]);
    let squeezed = skinned(gltf, &json!({"scale": [0.5, 1, 1]}));
    let scene = open(folder.write("a.glb", squeezed.glb()), HEAD_ON);
    assert_levels(
        centre(&render(&scene, "engine=scanline")),
        [141; 3],
        "squeezed",
    );
}

#[test]
fn morph_targets_take_the_node_s_weights_or_the_mesh_s() {
    let mut gltf = square(json!({}));
    let forward = gltf.floats("VEC3", &[0.0, 0.0, 2.0].repeat(4));
    // A sparse target with no view of its own, which moves only the top right corner.
    let corner = gltf.floats("VEC3", &[4.0, 0.0, 0.0]);
    let values = gltf.json["accessors"][corner]["bufferView"].clone();
    let sparse = json!({"count": 1, "indices": {"bufferView": gltf.view(&[2]), "componentType": 5121}, "values": {"bufferView": values}});
    let mut gltf = gltf.with(|json| {
        json["accessors"][corner] =
            json!({"componentType": 5126, "type": "VEC3", "count": 4, "sparse": sparse});
        json["meshes"][0]["primitives"][0]["targets"] =
            json!([{"POSITION": forward}, {"POSITION": corner}]);
    });
    assert_extent(&gltf, 2, [-1.0, -1.0, 0.0], [1.0, 1.0, 0.0]);
    gltf.json["meshes"][0]["weights"] = json!([0.5, 0.25]);
    assert_extent(&gltf, 2, [-1.0, -1.0, 1.0], [2.0, 1.0, 1.0]);
    // Targets act before the skin.
    let doubled = skinned(gltf.clone(), &json!({"scale": [2, 2, 2]}));
    assert_extent(&doubled, 2, [-2.0, -2.0, 2.0], [4.0, 2.0, 2.0]);
    gltf.json["nodes"] = json!([{"mesh": 0, "children": [1]}, {"mesh": 0, "weights": [-1, 0]}]);
    assert_extent(&gltf, 4, [-1.0, -1.0, -2.0], [2.0, 1.0, 1.0]);
}

#[test]
fn morph_targets_move_normals_and_colours() {
    let mut gltf = square(json!({}));
    set_attribute(&mut gltf, "NORMAL", &[0.0, 0.0, 1.0]);
    set_attribute(&mut gltf, "COLOR_0", &[1.0, 1.0, 1.0]);
    let normal = gltf.floats("VEC3", &[1.5, 0.0, 0.0].repeat(4));
    let color = gltf.floats("VEC3", &[0.0, -1.0, -2.0].repeat(4));
    gltf.json["meshes"][0]["primitives"][0]["targets"] =
        json!([{"NORMAL": normal, "COLOR_0": color}]);
    gltf.json["meshes"][0]["weights"] = json!([0.5]);
    let folder = Folder::new();
    let scene = open(folder.write("a.glb", gltf.glb()), HEAD_ON);
    // The normal is (0.6, 0, 0.8), and the colour (1, 0.5, 0).
    assert_levels(
        centre(&render(&scene, "engine=scanline")),
        [204, 102, 0],
        "morphed",
    );
}

#[test]
fn instances_are_placed_inside_their_node() {
    let mut gltf = square(json!({}));
    let attributes = json!({
        "TRANSLATION": gltf.floats("VEC3", &[0.0, 0.0, 0.0, 5.0, 0.0, 0.0]),
        "ROTATION": gltf.floats("VEC4", &[0.0, 0.0, 0.0, 1.0, 0.0, 0.0, HALF, HALF]),
        "SCALE": gltf.floats("VEC3", &[1.0, 1.0, 1.0, 3.0, 1.0, 1.0]),
    });
    gltf.json["nodes"][0] = json!({"mesh": 0, "scale": [2, 1, 1], "extensions": {"EXT_mesh_gpu_instancing": {"attributes": attributes}}});
    gltf.json["extensionsRequired"] = json!(["EXT_mesh_gpu_instancing"]);
    assert_extent(&gltf, 4, [-2.0, -3.0, 0.0], [12.0, 3.0, 0.0]);
}

#[test]
fn a_hidden_node_hides_all_below_it() {
    let visible = |visible: bool| json!({"KHR_node_visibility": {"visible": visible}});
    let mut gltf = square(json!({}));
    gltf.json["nodes"] = json!([
        {"mesh": 0, "children": [1]},
        {"mesh": 0, "children": [2], "translation": [5, 0, 0], "extensions": visible(false)},
        {"mesh": 0, "extensions": visible(true)},
    ]);
    assert_extent(&gltf, 2, [-1.0, -1.0, 0.0], [1.0, 1.0, 0.0]);

    gltf.json["nodes"][0]["extensions"] = visible(false);
    let folder = Folder::new();
    folder.write("a.glb", gltf.glb());
    let ran = folder.ok("render a.glb --size 8x8 --engine scanline -o a.png");
    assert!(ran.err.contains("3 nodes: hidden"), "{}", ran.err);
    assert_eq!(folder.json("info a.glb")["triangles"], 0);
}
