//! 3MF as the specification has it, and as slicers write it.

use proptest::prelude::*;
use serde_json::json;

use super::helpers::*;
use crate::shapes::Shape;
use crate::support::*;

/// A square that stands in the plane of x and z, and faces −y.
fn square(object: &str, [first, second]: [&str; 2]) -> String {
    let vertices = [[-1, -1], [1, -1], [1, 1], [-1, 1]]
        .map(|[x, z]| format!("<vertex x='{x}' y='0' z='{z}'/>"))
        .concat();
    format!(
        "<object id='1' {object}><mesh><vertices>{vertices}</vertices><triangles>\
         <triangle v1='0' v2='1' v3='2' {first}/><triangle v1='0' v2='2' v3='3' {second}/></triangles></mesh></object>"
    )
}

fn part(resources: &str, build: &str) -> Vec<u8> {
    format!("<?xml version='1.0'?>\n<model><resources>{resources}</resources><build>{build}</build></model>").into()
}

fn of_one_part(resources: &str) -> Vec<u8> {
    zip(&[("3D/3dmodel.model", &part(resources, "<item objectid='1'/>"))])
}

#[test]
fn components_in_other_parts_are_placed_upright() {
    let relationships = "<Relationships><Relationship Target='/3D/Main%20Part.model' \
        Type='http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel'/></Relationships>";
    let holder = "<object id='1'><components>\
        <component p:path='/3D/Objects/a.model' objectid='1' transform='2 0 0 0 1 0 0 0 1 0 0 10'/></components></object>";
    // The second item is turned by 90° about z, and then moved along y.
    let build = "<item objectid='1'/><item objectid='1' transform='0 1 0 -1 0 0 0 0 1 0 5 0'/>";
    let bytes = zip(&[
        ("_rels/.rels", relationships.as_bytes()),
        ("3D/main part.model", &part(holder, build)),
        ("3D/Objects/a.model", &part(&square("", [""; 2]), "")),
    ]);
    let scene = model(&[("a.3mf", &bytes)]);
    assert_warns(&scene, &[]);
    let info = serde_json::to_value(scene.info().unwrap()).unwrap();
    assert_eq!(info["triangles"], 4);
    assert_eq!(info["bounds"], json!([[-2.0, 9.0, -7.0], [2.0, 11.0, 0.0]]));
}

#[test]
fn triangles_have_their_own_colour_or_their_objects() {
    let groups = "<basematerials id='7'><base name='a' displaycolor='#FF0000'/><base name='b' displaycolor='#336699FF'/></basematerials>\
        <m:colorgroup id='8'><m:color color='#000000'/><m:color color='#0000ff40'/></m:colorgroup>";
    let object = square("pid='7' pindex='1'", ["", "pid='8' p1='1'"]);
    let scene = model(&[("a.3mf", &of_one_part(&format!("{groups}{object}")))]);
    assert_warns(&scene, &[]);
    assert_levels(
        seen_at(&scene, "transfer=srgb", [56, 56]),
        [51, 102, 153],
        "the object's",
    );
    assert_levels(seen_at(&scene, "", [8, 8]), [0, 0, 64], "a quarter opaque");
}

#[test]
fn the_rest_is_named() {
    let object = square("", ["pid='9' p1='0'", "paint_color='4'"])
        .replace("</mesh>", "<b:beamlattice/></mesh>");
    let bytes = of_one_part(&format!("<m:texture2dgroup id='9'/>{object}"));
    assert_warns(
        &model(&[("a.3mf", &bytes)]),
        &[
            &["line 2", "1 texture"],
            &["paint on 1 triangle"],
            &["1 beam lattice"],
        ],
    );
}

#[test]
fn broken_packages_are_refused() {
    let folder = Folder::new();
    let whole = of_one_part(&square("", [""; 2]));
    let mut swollen = whole.clone();
    // The list at the archive's end has each entry's unpacked size at byte 24.
    let listed = whole
        .windows(4)
        .position(|four| four == b"PK\x01\x02")
        .unwrap();
    swollen[listed + 24..][..4].copy_from_slice(&(1u32 << 30).to_le_bytes());
    let cases: [(Vec<u8>, &[&str]); 6] = [
        (
            of_one_part("<object id='1'><component objectid='1'/></object>"),
            &["object 1", "cycle"],
        ),
        (of_one_part(""), &["object 1", "not defined"]),
        (
            of_one_part(&square("", [""; 2]).replace("v3='3'", "v3='4'")),
            &["3dmodel.model, line 2", "index 4"],
        ),
        (whole[..200].to_vec(), &["truncated"]),
        (swollen, &["limit"]),
        (zip(&[("a.obj", b"v 0 0 0")]), &["unpack"]),
    ];
    for (bytes, words) in cases {
        folder.write("a.3mf", bytes);
        folder.fails("info a.3mf", words);
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn any_mesh_reads_as_its_obj_does(shape in Shape::any()) {
        let three_mf = model(&[("a.3mf", &shape.three_mf())]);
        let obj = model(&[("a.obj", shape.obj().as_bytes())]);
        assert_same(&render(&three_mf, "engine=scanline"), &render(&obj, "engine=scanline"), "3MF");
    }

    /// Changes to the archive would only meet its checksum.
    #[test]
    fn corrupt_xml_gives_a_model_or_an_error(at in any::<prop::sample::Index>(), byte in prop::sample::select(&b"09<>/'#&\0\xff"[..])) {
        let colors = "<colorgroup id='2'><color color='#ff0000'/></colorgroup>";
        let mut xml = part(&(colors.to_owned() + &square("pid='2'", ["p1='0'"; 2])), "<item objectid='1' transform='1 0 0 0 1 0 0 0 1 0 0 0'/>");
        *at.get_mut(&mut xml) = byte;
        let files = shadelab::Files::in_memory([("a.3mf", zip(&[("3D/3dmodel.model", &xml)]))]);
        match shadelab::Scene::open_in(&files, "a.3mf") {
            Ok(scene) => prop_assert!(triangles(&scene) <= 2),
            Err(error) => prop_assert_eq!(error.file(), Some("a.3mf")),
        }
    }
}
