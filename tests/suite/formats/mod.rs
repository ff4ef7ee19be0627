//! The same model gives the same picture however it was saved.

mod encodings;
pub mod helpers;
mod obj;
mod off;
mod ply;
mod stl;
mod three_mf;
mod ways_in;

use serde_json::json;
use shadelab::{Files, Image, Scene};

use crate::shapes::{Shape, utf16};
use crate::support::*;

pub fn picture(folder: &Folder, name: &str, bytes: impl AsRef<[u8]>) -> Image {
    let scene = Scene::open(folder.write(name, bytes)).unwrap_or_else(|error| panic!("{error}"));
    assert_eq!(scene.warnings(), [""; 0], "{name}");
    render(&scene, "size=160x120 samples=1 engine=scanline")
}

pub fn all_show_the_ring(folder: &Folder, forms: Vec<(&str, Vec<u8>)>) {
    let ring = Shape::ring();
    let expected = render(
        &Scene::from_triangles(&ring.positions, &ring.triangles).unwrap(),
        "size=160x120 samples=1 engine=scanline",
    );
    assert!(pixels(&expected).filter(|pixel| pixel[0] > 0).count() > 4000);
    forms
        .into_iter()
        .for_each(|(name, bytes)| assert_same(&picture(folder, name, bytes), &expected, name));
}

#[test]
fn obj_in_every_spelling() {
    let ring = Shape::ring();
    let obj = ring.obj();
    let count = ring.positions.len() as i64;
    let corners = |corner: &dyn Fn(i64) -> String| ring.obj_with("", corner);
    let texts = [
        ("upper.OBJ", obj.clone()),
        ("misnamed.stl", obj.clone()),
        ("no-extension", obj.clone()),
        ("bom.obj", format!("\u{feff}{obj}")),
        ("crlf.obj", obj.replace('\n', "\r\n")),
        ("cr.obj", obj.replace('\n', "\r")),
        ("tabs.obj", obj.replace(' ', " \t").replace('\n', "\t\n  ")),
        (
            "comments.obj",
            format!("# C:\\models\\\n{}", obj.replace('\n', " # 1 2 3\n")),
        ),
        ("continued.obj", obj.replace(' ', " \\\r\n")),
        ("no-last-newline.obj", obj.trim_end().into()),
        ("padded.obj", format!("{obj}\0\0\0\0")),
        ("stray-nul.obj", format!("# a\0b\n{obj}")),
        ("commas.obj", obj.replace('.', ",")),
        (
            "negative.obj",
            corners(&|index| (index - count - 1).to_string()),
        ),
        ("empty-slots.obj", corners(&|index| format!("{index}//"))),
        ("zero-slots.obj", corners(&|index| format!("{index}/0/0"))),
        (
            "uvs.obj",
            format!(
                "vt 0\nvt 1 1 0\n{}",
                corners(&|index| format!("{index}/{}", 1 + index % 2))
            ),
        ),
        (
            "zero-normals.obj",
            format!(
                "vn 0 0 0\n{}",
                corners(&|index| if index % 3 == 0 {
                    format!("{index}//1")
                } else {
                    format!("{index}")
                })
            ),
        ),
        ("w.obj", ring.obj_with(" 1.0", |index| index.to_string())),
        ("groups.obj", format!("o ring\ng a b\ns off\n{obj}")),
        (
            "stray.obj",
            format!("{obj}v 1e9 0 0\nf 1 1 -1\nf 2 2 2\nv 5e8 1 1\n"),
        ),
        (
            "survey.obj",
            ring.moved(|[x, y, z]| {
                [
                    x * 0.05 + 4_500_000.0,
                    y * 0.05 + 650_000.0,
                    z * 0.05 + 120.0,
                ]
            })
            .obj(),
        ),
        ("huge.obj", ring.moved(|p| p.map(|x| x * 1e30)).obj()),
        ("tiny.obj", ring.moved(|p| p.map(|x| x * 1e-30)).obj()),
    ];
    let mut forms: Vec<_> = texts.map(|(name, text)| (name, text.into_bytes())).into();
    forms.extend([
        ("le.obj", utf16(&obj, u16::to_le_bytes)),
        ("be.obj", utf16(&obj, u16::to_be_bytes)),
    ]);
    forms.push(("latin.obj", [b"# mod\xe8le\n", obj.as_bytes()].concat()));
    all_show_the_ring(&Folder::new(), forms);
}

#[test]
fn stl_and_ply_in_every_form() {
    let ring = Shape::ring();
    let text_ply = String::from_utf8(ring.ply("ascii", ["float", "uchar", "int"])).unwrap();
    all_show_the_ring(
        &Folder::new(),
        vec![
            ("text.stl", ring.text_stl().into()),
            (
                "shouted.STL",
                ring.text_stl().to_uppercase().replace('\n', "\r\n").into(),
            ),
            ("wide.stl", utf16(&ring.text_stl(), u16::to_le_bytes)),
            ("binary.stl", ring.binary_stl("")),
            ("solid.stl", ring.binary_stl("solid ring")),
            (
                "trailing.stl",
                [ring.binary_stl("solid ring"), vec![b'\n']].concat(),
            ),
            ("stl.obj", ring.binary_stl("")),
            ("text.ply", text_ply.clone().into()),
            (
                "crlf.ply",
                format!(
                    "\u{feff}{}",
                    text_ply
                        .replace('\n', "\r\n")
                        .replace("vertex_indices", "vertex_index")
                )
                .into(),
            ),
            (
                "little.ply",
                ring.ply("binary_little_endian", ["float", "uchar", "int"]),
            ),
            (
                "big.ply",
                ring.ply("binary_big_endian", ["float32", "uint8", "uint"]),
            ),
            (
                "ply.stl",
                ring.ply("binary_big_endian", ["double", "int", "ushort"]),
            ),
        ],
    );
}

/// Large enough to be read in several chunks and welded across blocks.
#[test]
fn a_large_mesh_has_the_same_counts_in_every_format() {
    const SIDE: u32 = 200;
    let positions = (0..SIDE * SIDE)
        .map(|i| [f64::from(i % SIDE), f64::from(i / SIDE), 0.0])
        .collect();
    let cells = (0..SIDE * (SIDE - 1)).filter(|i| i % SIDE < SIDE - 1);
    let grid = Shape {
        positions,
        triangles: cells
            .flat_map(|i| [[i, i + 1, i + SIDE + 1], [i, i + SIDE + 1, i + SIDE]])
            .collect(),
    };
    let folder = Folder::new();
    let relative = grid.obj_with("", |index| (index - 40_001).to_string());
    assert!(relative.len() > 2 << 20);
    for (name, bytes) in [
        ("a.obj", relative.into_bytes()),
        ("a.stl", grid.binary_stl("")),
        (
            "a.ply",
            grid.ply("binary_little_endian", ["float", "uchar", "int"]),
        ),
    ] {
        folder.write(name, bytes);
        let info = folder.json(&format!("info {name}"));
        assert_eq!(
            json!([
                info["vertices"],
                info["triangles"],
                info["problems"][1]["count"]
            ]),
            json!([40_000, 79_202, 796]),
            "{name}"
        );
        assert_eq!(
            info["bounds"],
            json!([[0.0, 0.0, 0.0], [199.0, 199.0, 0.0]])
        );
    }
}

#[test]
fn the_sample_has_the_faces_that_tobj_finds() {
    let path = format!("{ROOT}/assets/pawn.obj");
    let (models, _) = tobj::load_obj(
        &path,
        &tobj::LoadOptions {
            triangulate: true,
            ..Default::default()
        },
    )
    .unwrap();
    let corners = models.iter().flat_map(|model| {
        model
            .mesh
            .indices
            .iter()
            .map(|&index| model.mesh.positions.as_chunks::<3>().0[index as usize])
    });
    let positions: Vec<[f64; 3]> = corners.collect();
    let by_tobj = Scene::from_triangles(
        &positions,
        (0..positions.len() as u32)
            .collect::<Vec<_>>()
            .as_chunks()
            .0,
    )
    .unwrap();
    let settings = "size=160x120 samples=1 preset=jade normals=area crease_angle=0";
    assert_same(
        &render(&by_tobj, settings),
        &render(&Scene::open(path).unwrap(), settings),
        "pawn",
    );
}

pub const SQUARE: &str = "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\n";

#[test]
fn materials_are_found_however_they_are_named() {
    let folder = Folder::new();
    let library = "newmtl other\nKd 1 0 0\n  NEWMTL café noir # ours\n\tkd 0.2 0.4 0.6 # blue\nKa 0.5\nillum 2.0\n";
    folder.write(
        "Sub Folder/My Colours.MTL",
        utf16(library, u16::to_le_bytes),
    );
    folder.write("first.mtl", "newmtl unused\n");
    folder.write("legacy.mtl", b"newmtl caf\xe9 noir\rKd 0.2 0.4 0.6\r");
    for name in [
        "Sub Folder/My Colours.MTL",
        "sub folder\\my colours.mtl",
        "C:\\gone\\legacy.mtl",
        "first.mtl legacy.mtl",
        "first.mtl\nmtllib \"legacy.mtl\"",
    ] {
        let scene = open(
            folder.write(
                "a.obj",
                format!("mtllib {name}\n{SQUARE}usemtl  café noir \nf 1 2 3 4\n"),
            ),
            HEAD_ON,
        );
        assert_eq!(scene.warnings(), [""; 0]);
        assert_levels(centre(&render(&scene, "")), [51, 102, 153], name);
    }
}

/// The picture of the first of `files`, which must be the same from memory as from the disk.
fn from_memory_and_disk(files: &[(&str, Vec<u8>)], settings: &str) -> Image {
    let (input, _) = files[0];
    let draw = |scene: Scene| {
        assert_eq!(scene.warnings(), [""; 0], "{input}");
        render(&scene, &format!("{settings} engine=scanline"))
    };
    let in_memory = Files::in_memory(files.iter().cloned());
    let from_memory = draw(Scene::open_in(&in_memory, input).unwrap());

    let folder = Folder::new();
    for (name, bytes) in files {
        folder.write(name, bytes);
    }
    let from_disk = draw(Scene::open(folder.path(input)).unwrap());
    assert!(from_memory.as_rgba() == from_disk.as_rgba(), "{input}");
    from_memory
}

#[test]
fn an_obj_finds_its_library_and_texture_in_memory() {
    let folder = Folder::new();
    let texels = [[51, 102, 153, 255], [204, 51, 0, 255]];
    folder.write_image("a.png", [8, 1], |x, _| texels[x as usize / 4]);
    let obj = format!("mtllib LOOKS\\paint.mtl\n{SQUARE}usemtl m\nf 1/1 2/2 3/3 4/4\n");
    let library = "newmtl m\nKd 1 1 1\nmap_Kd ..\\..\\maps\\HALVES.png\n";
    let files = [
        ("models/square.obj", obj.into()),
        ("models/looks/Paint.MTL", library.into()),
        (
            "Maps/halves.PNG",
            std::fs::read(folder.path("a.png")).unwrap(),
        ),
    ];
    let image = from_memory_and_disk(&files, HEAD_ON);
    assert_levels(image.pixel(16, 32), [51, 102, 153], "the left half");
    assert_levels(image.pixel(48, 32), [204, 51, 0], "the right half");
}

#[test]
fn a_gltf_finds_its_buffer_in_memory() {
    let ring = Shape::ring();
    let files = [
        (
            "models/ring.gltf",
            ring.gltf().naming("data/my%20ring.bin").into(),
        ),
        ("models/data/my ring.bin", ring.gltf().buffer),
    ];
    let settings = "size=160x120 samples=1 engine=scanline";
    let expected = Scene::from_triangles(&ring.positions, &ring.triangles).unwrap();
    assert_same(
        &from_memory_and_disk(&files, settings),
        &render(&expected, settings),
        "the ring",
    );
}

#[test]
fn each_mtl_statement_acts() {
    let folder = Folder::new();
    folder.write(
        "a.obj",
        format!("mtllib a.mtl\n{SQUARE}usemtl m\nf 1 2 3 4\n"),
    );
    let cases = [
        ("Kd 0 0 0\nKe 0.2 0.4 0.6", "", [51, 102, 153]),
        (
            "Kd 0 0 0\nKa 0.4 0.4 0.8",
            "lighting.ambient=0.5",
            [51, 51, 102],
        ),
        (
            "Kd 0 0 0\nKs 0.4 0.4 0.4\nNs 2",
            "reflectance=phong light.direction=1,0,1",
            [51; 3],
        ),
        (
            "Kd 0.2 0.2 0.2\nKs 1 1 1\nillum 1",
            "reflectance=phong",
            [51; 3],
        ),
        ("Kd 1 1 1\nd 0.4", "", [102; 3]),
        ("Kd 1 1 1\nTr 0.4", "", [153; 3]),
        // A metal seen and lit head on: f0 / (4 α²) = 0.4 / 4.
        ("Kd 0.4 0.4 0.4\nPr 1\nPm 1", "reflectance=ggx", [26; 3]),
    ];
    for (statements, settings, expected) in cases {
        folder.write("a.mtl", format!("newmtl m\n{statements}\n"));
        assert_levels(
            centre(&render(&open(folder.path("a.obj"), HEAD_ON), settings)),
            expected,
            statements,
        );
    }
}

#[test]
fn a_missing_library_or_texture_warns_and_the_model_still_shows() {
    let folder = Folder::new();
    folder.write("a.mtl", "newmtl m\nKd 0 0 0\nmap_Kd gone.png\n");
    for (library, missing) in [("gone.mtl", "gone.mtl"), ("a.mtl", "gone.png")] {
        folder.write(
            "a.obj",
            format!("mtllib {library}\n{SQUARE}usemtl m\nf 1/1 2/2 3/3 4/4\n"),
        );
        let said = folder.ok("render a.obj --size 32x32 -o a.png").err;
        assert!(
            said.contains("warning:")
                && said.contains(missing)
                && centre(&folder.image("a.png"))[0] > 50,
            "{said}"
        );
    }
}

#[test]
fn vertex_colours_multiply_the_surface() {
    let folder = Folder::new();
    let ply = "ply\nformat ascii 1.0\nelement vertex 3\nproperty int x\nproperty int y\nproperty int z\nproperty uchar red\n\
        property uchar green\nproperty uchar blue\nelement face 1\nproperty list uchar int vertex_indices\nend_header\n\
        -1 -1 0 51 102 153\n3 -1 0 51 102 153\n-1 3 0 51 102 153\n3 0 1 2\n";
    let obj =
        "v 9 9 9\nv -1 -1 0 0.2 0.4 0.6\nv 3 -1 0 0.2 0.4 0.6\nv -1 3 0 0.2 0.4 0.6\nf 2 3 4\n";
    for (name, text) in [("a.ply", ply), ("a.obj", obj)] {
        for settings in [
            "shading=flat",
            "shading=gouraud",
            "shading=phong",
            "engine=scanline",
        ] {
            assert_levels(
                centre(&render(&open(folder.write(name, text), HEAD_ON), settings)),
                [51, 102, 153],
                name,
            );
        }
    }
}

#[test]
fn scene_files_open_as_editors_save_them() {
    let folder = Folder::new();
    folder.write("meshes/ring.obj", Shape::ring().obj());
    let text = "version = 1\n[render]\nshading = \"PHONG\"\ntransfer = \"sRGB\"\n[camera]\nfov = 40\n[[object]]\nmesh = 'meshes\\ring.obj'\nscale = 2\n";
    let forms = [
        text.into(),
        format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
    ];
    all_show_the_ring(
        &folder,
        ["a.toml", "b.TOML", "c.toml", "d.scene"]
            .into_iter()
            .zip(forms)
            .collect(),
    );
}

#[test]
fn later_layers_win() {
    let text = "[[object]]\nmesh = 'builtin:plane'\nrotate = [90, 0, 0]\nmaterial = { preset = 'brass', diffuse = 0.2 }\n";
    let level = |extra: &str, settings: &str| {
        centre(&render(
            &with(
                &Scene::from_toml(&format!("{text}{extra}"), "").unwrap(),
                HEAD_ON,
            ),
            settings,
        ))
    };
    assert_levels(level("", ""), [51; 3], "a key beside a preset");
    assert_levels(
        level("[material]\ndiffuse = 0.4", ""),
        [102; 3],
        "[material]",
    );
    assert_levels(
        level("[material]\ndiffuse = 0.4", "object.0.material.diffuse=0.6"),
        [153; 3],
        "the command line",
    );
    assert_levels(
        level(
            "[material]\ndiffuse = 0.4",
            "preset=brass reflectance=lambert",
        ),
        [199, 145, 28],
        "a later preset",
    );
}
