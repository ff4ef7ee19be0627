//! What the targets share. An error is a fine answer to any input; a panic or a hang is not.

use shadelab::{Files, Renderer, Scene};

/// Opens the first of `files`, counts what is in it, and draws a few pixels of it.
pub fn open_and_draw(files: &[(&str, &[u8])]) {
    /// A short file may rightly ask for more, and would then only be slow.
    const MOST_TRIANGLES: usize = 20_000;
    let in_memory = Files::in_memory(files.iter().copied());
    let Ok(mut scene) = Scene::open_in(&in_memory, files[0].0) else {
        return;
    };
    let is_small = scene
        .info()
        .is_ok_and(|info| info.triangles <= MOST_TRIANGLES);
    if is_small && scene.set("size", "12x9").is_ok() && scene.set("engine", "scanline").is_ok() {
        let _ = Renderer::new().render(&scene);
    }
}
