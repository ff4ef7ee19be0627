//! An image test as another project would write it: its own renderer, held against shadelab.
//! In a real project `main` would be a `#[test]`.

use shadelab::{Image, Renderer, Scene, Tolerance};

const SIZE: u32 = 128;

/// A Lambert ball that fills the picture, lit from the right.
const SCENE: &str = r#"
render = { size = [128, 128], samples = 1, transfer = "none" }
camera = { eye = [0, 0, 1], target = [0, 0, 0], fov = 90, projection = "orthographic" }
lighting = { ambient = 0 }
light = [{ direction = [0.6, 0, 0.8] }]
object = [{ mesh = "builtin:sphere:512", material = { reflectance = "lambert", diffuse = 1 } }]
"#;

/// The centre of a pixel's column or row, from −1 to 1 across the picture.
fn centre(place: u32) -> f64 {
    (2.0 * f64::from(place) + 1.0) / f64::from(SIZE) - 1.0
}

/// The renderer under test. Pixels count row by row.
fn trace_ball(pixel: u32) -> [u8; 4] {
    let x = centre(pixel % SIZE);
    let y = centre(pixel / SIZE);
    let z_squared = 1.0 - x * x - y * y;
    let lit = if z_squared > 0.0 {
        0.6 * x + 0.8 * z_squared.sqrt()
    } else {
        0.0
    };
    let level = (255.0 * lit).round() as u8;
    [level, level, level, 255]
}

fn main() -> shadelab::Result<()> {
    let expected = Renderer::new().render(&Scene::from_toml(SCENE, ".")?)?;
    let bytes: Vec<u8> = (0..SIZE * SIZE).flat_map(trace_ball).collect();
    let actual = Image::from_rgba(SIZE, SIZE, &bytes)?;

    let comparison = expected.compare(&actual, Tolerance::default())?;
    if !comparison.passed {
        expected
            .heat_map(&actual, Tolerance::default())?
            .save("ball.diff.png")?;
    }
    assert!(comparison.passed, "{comparison}; see ball.diff.png");
    println!("{comparison}");
    Ok(())
}
