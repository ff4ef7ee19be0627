//! Lists a mesh's problems, and draws it under three shadings to `shadings.png`.

use shadelab::vary::{self, Axis};
use shadelab::{Renderer, Scene};

fn main() -> shadelab::Result<()> {
    let mut scene = Scene::open("assets/pawn.obj")?;
    for problem in scene.info()?.problems {
        println!("{} {}. {}", problem.count, problem.what, problem.advice);
    }
    scene.set("size", "240x320")?;
    let shadings = Axis::new("shading", ["flat", "gouraud", "phong"])?;
    vary::render(&scene, &[shadings], &mut Renderer::new())?.save("shadings.png")
}
