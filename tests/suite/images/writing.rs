//! `render -o` and `Image::save`, read back by other code than ours.

use super::*;

/// A picture that is one colour all over.
const PLAIN: &str = "render builtin:cube --engine scanline --size 2x1 --set object=[]";

fn read(folder: &Folder, name: &str) -> Vec<u8> {
    std::fs::read(folder.path(name)).unwrap()
}

#[test]
fn save_picks_the_format_by_extension() {
    let folder = Folder::new();
    let bytes = [255, 188, 0, 255, 10, 20, 30, 51];
    let image = Image::from_rgba(1, 2, &bytes).unwrap();
    for name in [
        "a.TGA", "a.bmp", "a.ppm", "a.pgm", "a.exr", "a.xyz", "a.jpg",
    ] {
        image.save(folder.path(name)).unwrap();
    }
    for name in ["a.TGA", "a.bmp"] {
        assert_eq!(image::open(folder.path(name)).unwrap().as_bytes(), bytes);
    }
    for name in ["a.TGA", "a.bmp", "a.exr"] {
        assert_eq!(folder.image(name), image, "{name}");
    }
    assert_eq!(
        read(&folder, "a.ppm"),
        b"P6\n1 2\n255\n\xff\xbc\0\x02\x04\x06"
    );
    assert_eq!(read(&folder, "a.pgm"), b"P5\n1 2\n255\n\xbd\x04");
    assert!((read_exr(&folder, "a.exr")[(0, 0)][1] - 0.5029).abs() < 1e-4);
    assert!(
        read(&folder, "a.xyz").starts_with(b"\x89PNG")
            && read(&folder, "a.jpg").starts_with(b"\x89PNG")
    );

    let clear = Image::from_rgba(1, 1, &[0; 4]).unwrap();
    clear.save(folder.path("clear.tga")).unwrap();
    assert_eq!(folder.image("clear.tga"), clear);
}

#[test]
fn exr_and_pfm_hold_linear_colour_unclamped() {
    let folder = Folder::new();
    folder.write("a.toml", "light = []\nlighting.ambient = 0\n[[object]]\nmesh = 'builtin:cube'\nmaterial.emissive = [3, 0.5, 0]");
    for engine in ENGINES {
        folder.ok(&format!(
            "render a.toml --size 9x9 --engine {engine} --transparent -o a.exr"
        ));
        let found = read_exr(&folder, "a.exr");
        assert_eq!(found[(4, 4)].0, [3.0, 0.5, 0.0, 1.0], "{engine}");
        // Edges are premultiplied.
        assert!(found.pixels().any(|pixel| pixel[3] > 0.0 && pixel[3] < 1.0));
        assert!(
            found
                .pixels()
                .all(|pixel| (pixel[0] - 3.0 * pixel[3]).abs() < 1e-2)
        );
    }
    folder.ok(&format!("{PLAIN} --set background=0.25,0.5,1 -o a.pfm"));
    let values = [0.25f32, 0.5, 1.0, 0.25, 0.5, 1.0].map(f32::to_le_bytes);
    assert_eq!(
        read(&folder, "a.pfm"),
        [b"PF\n2 1\n-1.0\n", values.as_flattened()].concat()
    );
}

#[test]
fn what_a_format_cannot_hold_gets_one_warning() {
    let folder = Folder::new();
    for (extension, warnings) in [
        ("ppm", 1),
        ("pgm", 1),
        ("pfm", 1),
        ("tga", 0),
        ("bmp", 0),
        ("exr", 0),
    ] {
        let ran = folder.ok(&format!(
            "{PLAIN} --transparent --turntable 2 -o {extension}/a.{extension}"
        ));
        assert_eq!(
            ran.err.matches("holds no alpha").count(),
            warnings,
            "{extension}"
        );
        assert_eq!(
            folder.names(extension),
            [0, 1].map(|frame| format!("a-00{frame}.{extension}"))
        );
    }
    assert!(
        !folder
            .ok(&format!("{PLAIN} -o a.ppm"))
            .err
            .contains("holds no")
    );
    assert!(
        folder
            .ok(&format!("{PLAIN} --set background=1,0,0 -o a.pgm"))
            .err
            .contains("no colour")
    );
}

#[test]
fn folders_and_standard_output_take_a_format() {
    let folder = Folder::new();
    let ran = folder.ok(&format!(
        "{PLAIN} --set background=1,0,0 --format ppm --text -o -"
    ));
    assert_eq!(ran.out, "P3\n2 1\n255\n255 0 0\n255 0 0\n");
    folder.ok(&format!("{PLAIN} --format exr -o out/"));
    assert_eq!(folder.names("out"), ["builtin-cube.exr"]);
    folder.fails(
        &format!("{PLAIN} --format exr -o a.png"),
        &["a.png", "--format"],
    );
    folder.fails(&format!("{PLAIN} -o a.jpg"), &["a.jpg", ".ppm"]);
    folder.fails(
        &format!("{PLAIN} --vary shading=flat,phong -o a.exr"),
        &["a.exr", "grid"],
    );
}
