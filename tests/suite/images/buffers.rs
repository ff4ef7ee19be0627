//! `render --buffer`, against closed forms.

use glam::Vec3;

use super::*;

const CAMERA: &str = "--size 8x8 --set camera.eye=0,0,4 --set camera.target=0,0,0";

/// The plane z = x / 2 + y / 4, far larger than the view.
const TILTED: &str = "v -4 -4 -3\nv 4 -4 1\nv 4 4 3\nv -4 4 -1\nf 1 2 3 4\n";

fn buffer(folder: &Folder, arguments: &str) -> image::Rgba32FImage {
    folder.ok(&format!("render {arguments} {CAMERA} -o a.exr"));
    read_exr(folder, "a.exr")
}

#[test]
fn depth_normal_and_position_of_a_tilted_plane() {
    let folder = Folder::new();
    folder.write("a.obj", TILTED);
    let normal = Vec3::new(-0.5, -0.25, 1.0).normalize();
    for projection in ["perspective", "orthographic"] {
        let [depths, normals, positions] = ["depth", "normal", "position"].map(|name| {
            buffer(
                &folder,
                &format!("a.obj --set fov=40 --set projection={projection} --buffer {name}"),
            )
        });
        for (x, y, _) in depths.enumerate_pixels() {
            // Where the pixel's ray passes the target's plane, z = 0.
            let half_height = 4.0 * 20f32.to_radians().tan();
            let through = Vec3::new(x as f32 - 3.5, 3.5 - y as f32, 0.0) / 4.0 * half_height;
            let origin = if projection == "perspective" {
                Vec3::Z * 4.0
            } else {
                through.with_z(4.0)
            };
            let ray = through - origin;
            let point = origin - ray * origin.dot(normal) / ray.dot(normal);
            for (found, expected) in [
                (&depths, Vec3::splat(4.0 - point.z)),
                (&normals, normal),
                (&positions, point),
            ] {
                let found = Vec3::from_slice(&found[(x, y)].0);
                assert!(
                    found.abs_diff_eq(expected, 2e-3),
                    "{projection} {x},{y}: {found}, not {expected}"
                );
            }
        }
    }
}

/// Four upright stripes from x = −2 to 2 above y = 0, whose materials take turns.
fn write_stripes(folder: &Folder) {
    let mut obj = String::from("mtllib a.mtl\n");
    for (left, material) in (-2..2).zip(["red", "blue", "red", "blue"]) {
        let right = left + 1;
        obj += &format!(
            "v {left} 0 0\nv {right} 0 0\nv {right} 1 0\nv {left} 1 0\nusemtl {material}\nf -4 -3 -2 -1\n"
        );
    }
    folder.write("a.obj", obj);
    folder.write("a.mtl", "newmtl red\nKd 1 0 0\nnewmtl blue\nKd 0 0 1\n");
    let second = "[[object]]\nmesh = 'a.obj'\ntranslate = [0, -1, -1]\nrotate = [0, 180, 0]";
    folder.write("a.toml", format!("camera = {{ fov = 90, projection = 'orthographic' }}\n[[object]]\nmesh = 'a.obj'\n{second}"));
}

#[test]
fn faces_count_in_file_order_within_each_object() {
    let folder = Folder::new();
    write_stripes(&folder);
    let faces = buffer(&folder, "a.toml --buffer face");
    let row = |y: u32| [0, 1, 2, 3, 4, 5, 6, 7].map(|x| faces[(x, y)][0]);
    assert_eq!(row(2), [0.0; 8]);
    assert_eq!(row(3), [0.0, 0.0, 1.0, 2.0, 3.0, 4.0, 0.0, 0.0]);
    assert_eq!(row(4), [0.0, 0.0, 4.0, 3.0, 2.0, 1.0, 0.0, 0.0]);

    folder.ok(&format!("render a.toml --buffer face {CAMERA} -o a.pfm"));
    assert!(
        std::fs::read(folder.path("a.pfm"))
            .unwrap()
            .starts_with(b"Pf\n8 8\n")
    );
    folder.ok("diff a.exr a.pfm --tolerance 0 --allow 0");
}

#[test]
fn eight_bits_get_a_picture_for_the_eye() {
    let folder = Folder::new();
    write_stripes(&folder);
    let [depths, normals, positions, faces] = ["depth", "normal", "position", "face"].map(|name| {
        folder.ok(&format!("render a.toml --buffer {name} {CAMERA} -o a.png"));
        assert_eq!(folder.image("a.png").pixel(0, 0), [0, 0, 0, 255]);
        folder.image("a.png")
    });
    assert_levels(depths.pixel(3, 3), [255; 3], "the nearest");
    assert_levels(depths.pixel(3, 4), [51; 3], "the farthest");
    // The second object is seen from behind, and lit with its normal turned over.
    assert_levels(normals.pixel(3, 4), [128, 128, 255], "toward the eye");
    assert_levels(
        positions.pixel(5, 3),
        [255, 119, 119],
        "3, 1 and 1 from the least",
    );
    assert_eq!(faces.pixel(2, 3), faces.pixel(5, 4));
    assert_ne!(faces.pixel(2, 3), faces.pixel(3, 3));
}
