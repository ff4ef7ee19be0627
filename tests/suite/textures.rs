//! Colour textures and normal maps.

use shadelab::Scene;

use crate::formats::SQUARE;
use crate::support::*;

fn square(folder: &Folder, statement: &str, face: &str) -> Scene {
    folder.write("a.mtl", format!("newmtl m\nKd 1 1 1\n{statement}\n"));
    let scene = open(
        folder.write(
            "a.obj",
            format!("mtllib a.mtl\n{SQUARE}usemtl m\nf {face}\n"),
        ),
        HEAD_ON,
    );
    assert_eq!(scene.warnings(), [""; 0]);
    scene
}

const UPRIGHT: &str = "1/1 2/2 3/3 4/4";

#[test]
fn a_texture_is_upright_and_keeps_its_levels_under_every_shading_and_transfer() {
    let folder = Folder::new();
    for name in ["my map.png", "a.tga", "a.bmp", "a.jpg"] {
        folder.write_image(name, [64, 64], |x, y| {
            if x < 32 && y < 32 {
                [60, 60, 60, 255]
            } else {
                [200, 200, 200, 255]
            }
        });
        let scene = square(&folder, &format!("map_Kd -blendu on {name} -bm 1"), UPRIGHT);
        for settings in [
            "shading=flat",
            "shading=gouraud transfer=srgb",
            "transfer=srgb",
            "shading=flat engine=scanline transfer=srgb",
        ] {
            let image = render(&scene, settings);
            assert_levels(image.pixel(12, 12), [60; 3], name);
            [(52, 12), (12, 52)]
                .iter()
                .for_each(|&(x, y)| assert_levels(image.pixel(x, y), [200; 3], name));
        }
    }
}

#[test]
fn a_texture_too_fine_to_see_averages_its_light() {
    let folder = Folder::new();
    folder.write_image("a.png", [16, 16], |x, y| {
        if (x + y) % 2 == 0 {
            [255; 4]
        } else {
            [0, 0, 0, 255]
        }
    });
    let scene = square(&folder, "map_Kd -s 37 37 1 a.png", UPRIGHT);
    for engine in ENGINES {
        // Half the light is level 188.
        pixels(&render(&scene, &format!("transfer=srgb engine={engine}")))
            .for_each(|pixel| assert_levels(pixel, [188; 3], engine));
    }
}

#[test]
fn a_normal_map_leans_along_u_and_up_the_image_also_when_mirrored() {
    let folder = Folder::new();
    // The normal (0.6, 0.48, 0.64).
    folder.write_image("n.png", [4, 4], |_, _| [204, 189, 209, 255]);
    for engine in ENGINES {
        let shown = |face: &str, settings: &str| {
            centre(&render(
                &square(&folder, "norm n.png", face),
                &format!("normal_colors=true engine={engine} {settings}"),
            ))
        };
        assert_levels(shown(UPRIGHT, ""), [204, 189, 209], engine);
        assert_levels(shown("1/2 2/1 3/4 4/3", ""), [51, 189, 209], engine);
        assert_levels(shown("1/4 2/3 3/2 4/1", ""), [204, 66, 209], engine);
        assert_levels(
            shown(UPRIGHT, "object.scale=-1,1,1"),
            [51, 189, 209],
            engine,
        );
        assert_levels(shown(UPRIGHT, "shading=gouraud"), [128, 128, 255], engine);
    }
}
