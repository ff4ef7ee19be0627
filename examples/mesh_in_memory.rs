//! Builds a rippled sheet in memory and renders it to `ripple.png`.

use shadelab::{Renderer, Scene};

const SIDE: u32 = 96;

fn main() -> shadelab::Result<()> {
    let position = |vertex: u32| {
        let [x, z] = [vertex % SIDE, vertex / SIDE]
            .map(|step| 2.0 * f64::from(step) / f64::from(SIDE - 1) - 1.0);
        let radius = x.hypot(z);
        [x, 0.12 * (14.0 * radius).cos() * (-2.0 * radius).exp(), z]
    };
    let positions: Vec<[f64; 3]> = (0..SIDE * SIDE).map(position).collect();
    let cells = (0..SIDE * (SIDE - 1)).filter(|corner| corner % SIDE < SIDE - 1);
    let triangles: Vec<[u32; 3]> = cells
        .flat_map(|at| [[at, at + SIDE, at + 1], [at + 1, at + SIDE, at + SIDE + 1]])
        .collect();

    let mut scene = Scene::from_triangles(&positions, &triangles)?;
    scene.set("material.preset", "cobalt")?;
    scene.set("render.size", "800x500")?;
    Renderer::new().render(&scene)?.save("ripple.png")?;
    println!("wrote ripple.png");
    Ok(())
}
