//! What must hold of the shadings whatever the picture, on both engines.

use std::collections::HashSet;

use proptest::prelude::*;
use shadelab::{Image, Scene};

use crate::support::*;

/// A square that faces +z, under a point light.
fn square(engine: &str, settings: &str) -> Image {
    let base = format!(
        "{HEAD_ON} object.rotate=90,0,0 light.position=0,0,1 diffuse=1 engine={engine} {settings}"
    );
    render(&Scene::open("builtin:plane").unwrap(), &base)
}

#[test]
fn a_white_light_on_a_white_surface_gives_one_and_attenuation_divides_it() {
    for engine in ENGINES {
        assert_levels(
            centre(&square(engine, "light.direction=0,0,1")),
            [255; 3],
            engine,
        );
        // 1 / (0.5 + 0.25 × 2 + 0.75 × 4) = 0.25, which sRGB stores as 137.
        let dimmed = "light.position=0,0,2 light.attenuation=0.5,0.25,0.75";
        assert_levels(centre(&square(engine, dimmed)), [64; 3], engine);
        assert_levels(
            centre(&square(engine, &format!("{dimmed} transfer=srgb"))),
            [137; 3],
            engine,
        );
        assert_levels(
            centre(&square(engine, &format!("{dimmed} exposure=1"))),
            [128; 3],
            engine,
        );
    }
}

#[test]
fn sixty_four_lights_add_up() {
    let lights = format!(
        "light=[{}]",
        ["{direction=[0,0,1],color=0.0125}"; 64].join(",")
    );
    ENGINES
        .iter()
        .for_each(|engine| assert_levels(centre(&square(engine, &lights)), [204; 3], engine));
}

#[test]
fn a_highlight_takes_the_specular_colour_and_zero_to_the_zero_is_one() {
    for engine in ENGINES {
        let settings = "reflectance=phong diffuse=0 specular=1 shininess=0 light.direction=1,0,0.01 light.specular=0.2,0.4,0.6";
        assert_levels(centre(&square(engine, settings)), [51, 102, 153], engine);
        assert_levels(
            centre(&square(
                engine,
                &format!("{settings} light.direction=1,0,-0.01"),
            )),
            [0; 3],
            engine,
        );
    }
}

#[test]
fn back_faces_are_lit_culled_or_marked_and_mirroring_keeps_the_front() {
    for (engine, shading) in ENGINES
        .iter()
        .flat_map(|engine| ["flat", "gouraud", "phong"].map(|shading| (engine, shading)))
    {
        let seen = |settings: &str| {
            centre(&square(
                engine,
                &format!("shading={shading} light.direction=0,0,1 {settings}"),
            ))
        };
        for (mode, expected) in [("lit", [255; 3]), ("cull", [0; 3]), ("mark", [255, 0, 255])] {
            assert_levels(
                seen(&format!("object.rotate=-90,0,0 backfaces={mode}")),
                expected,
                engine,
            );
            assert_levels(
                seen(&format!("object.scale=-1,1,1 backfaces={mode}")),
                [255; 3],
                engine,
            );
        }
    }
}

#[test]
fn gouraud_misses_a_highlight_inside_a_face_that_phong_finds() {
    for engine in ENGINES {
        let peak = |shading: &str| {
            centre(&square(
                engine,
                &format!("reflectance=phong diffuse=0 specular=1 shininess=50 shading={shading}"),
            ))[0]
        };
        assert!(peak("gouraud") == 0 && peak("phong") > 245, "{engine}");
    }
}

#[test]
fn gouraud_converges_to_phong_as_the_mesh_is_subdivided() {
    for engine in ENGINES {
        let scene = open("builtin:sphere:8", "size=96x96 samples=1");
        let phong = render(&scene, &format!("engine={engine}"));
        let errors = [0, 2, 4, 6].map(|steps| {
            rmse(
                &phong,
                &render(
                    &scene,
                    &format!("engine={engine} shading=gouraud subdivide={steps}"),
                ),
            )
        });
        assert!(
            errors.windows(2).all(|pair| pair[1] < 0.6 * pair[0]) && errors[3] < 0.5,
            "{engine}: {errors:?}"
        );
    }
}

#[test]
fn a_transparent_background_leaves_edges_the_colour_of_the_surface() {
    for engine in ENGINES {
        let settings = format!(
            "size=64x64 background=0,0,0,0 light=[] emissive=#ff8000 lighting.ambient=0 engine={engine}"
        );
        let image = render(&Scene::open("builtin:sphere").unwrap(), &settings);
        let edges: Vec<_> = pixels(&image)
            .filter(|pixel| (1..255).contains(&pixel[3]))
            .collect();
        assert!(edges.len() > 50 && image.pixel(0, 0)[3] == 0);
        assert!(
            edges
                .iter()
                .all(|&[r, g, b, _]| r > 252 && g.abs_diff(128) <= 3 && b == 0),
            "{engine}: {edges:?}"
        );
    }
}

#[test]
fn three_colours_have_names() {
    for (name, levels) in [
        ("White", [255; 4]),
        ("black", [0, 0, 0, 255]),
        ("transparent", [0; 4]),
    ] {
        assert_eq!(
            square("scanline", &format!("object.scale=0.1 background={name}")).pixel(0, 0),
            levels
        );
    }
    Folder::new().fails(
        "render --set diffuse=transparent -o a.png",
        &["diffuse", "white or black"],
    );
}

proptest! {
    #![proptest_config(seeded(8))]

    #[test]
    fn a_flat_face_has_one_colour(x in -1.0..1.0, y in -1.0..1.0, z in 0.3..2.0) {
        for (engine, shading) in ENGINES.iter().flat_map(|engine| [(engine, "flat"), (engine, "flat-vertex")]) {
            let image = square(engine, &format!("light.position={x},{y},{z} reflectance=blinn shading={shading}"));
            prop_assert_eq!(pixels(&image).collect::<HashSet<_>>().len(), 1);
            prop_assert!(centre(&image)[0] > 0);
        }
    }

    #[test]
    fn gouraud_is_continuous_across_edges_where_flat_is_not(x in -1.0..1.0, y in -1.0..1.0) {
        for engine in ENGINES {
            let largest_step = |shading: &str| {
                let image = square(engine, &format!("light.position={x},{y},0.8 object.resolution=3 size=256x256 shading={shading}"));
                let step = |x: u32, y: u32| [(1, 0), (0, 1)].map(|(dx, dy)| image.pixel(x, y)[0].abs_diff(image.pixel(x + dx, y + dy)[0]));
                (0..255 * 255).flat_map(|i| step(i % 255, i / 255)).max().unwrap()
            };
            prop_assert!(largest_step("gouraud") <= 2 && largest_step("flat") > 20);
        }
    }

    #[test]
    fn the_terms_add_up_to_the_whole(
        shading in prop::sample::select(&["flat", "flat-vertex", "gouraud", "phong"][..]),
        reflectance in prop::sample::select(&["phong", "blinn", "toon"][..]),
        orbit in 0.0..360.0,
    ) {
        for engine in ENGINES {
            let scene = open("builtin:torus", "size=64x48 samples=1 transfer=none diffuse=0.3 specular=0.3 shininess=6 emissive=0.1");
            let only = |terms: &str| render(&scene, &format!("shading={shading} reflectance={reflectance} orbit={orbit} engine={engine} terms={terms}"));
            let whole = only("emissive+ambient+diffuse+specular");
            let parts = ["emissive", "ambient", "diffuse", "specular"].map(only);
            prop_assert!(parts.iter().all(|part| pixels(part).any(|pixel| pixel[0] > 0)));
            for (at, &level) in whole.as_rgba().iter().enumerate().filter(|(at, _)| at % 4 != 3) {
                prop_assert!(parts.iter().map(|part| u32::from(part.as_rgba()[at])).sum::<u32>().abs_diff(level.into()) <= 2);
            }
        }
    }
}
