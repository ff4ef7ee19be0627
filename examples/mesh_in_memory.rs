//! Builds a rippled sheet in memory and renders it to `ripple.png`.

use shadelab::{Renderer, Scene};

const SIDE: u32 = 96;

/// From the number of a row or a column to a coordinate from −1 to 1.
fn coordinate(step: u32) -> f64 {
    2.0 * f64::from(step) / f64::from(SIDE - 1) - 1.0
}

fn main() -> shadelab::Result<()> {
    let mut positions = Vec::new();
    for row in 0..SIDE {
        for column in 0..SIDE {
            let x = coordinate(column);
            let z = coordinate(row);
            let radius = x.hypot(z);
            let height = 0.12 * (14.0 * radius).cos() * (-2.0 * radius).exp();
            positions.push([x, height, z]);
        }
    }
    // Two for each square, counter-clockwise from above.
    let mut triangles = Vec::new();
    for row in 0..SIDE - 1 {
        for column in 0..SIDE - 1 {
            let corner = row * SIDE + column;
            triangles.push([corner, corner + SIDE, corner + 1]);
            triangles.push([corner + 1, corner + SIDE, corner + SIDE + 1]);
        }
    }

    let mut scene = Scene::from_triangles(&positions, &triangles)?;
    scene.set("material.preset", "cobalt")?;
    scene.set("render.size", "800x500")?;
    Renderer::new().render(&scene)?.save("ripple.png")?;
    println!("wrote ripple.png");
    Ok(())
}
