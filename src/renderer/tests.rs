//! A GPU that fails never gives a wrong picture.

use super::*;

fn sphere() -> Scene {
    let mut scene = Scene::open("builtin:sphere").unwrap();
    scene.set("size", "48x48").unwrap();
    scene
}

#[test]
fn a_lost_device_is_an_error_and_the_next_picture_gets_a_new_one() {
    for backend in [Backend::Vulkan, Backend::Gl] {
        let mut renderer = Renderer::with_backend(backend);
        let before = renderer.render(&sphere()).unwrap();
        block_on(renderer.gpu()).unwrap().device.device.destroy();
        let error = renderer.render(&sphere()).unwrap_err();
        assert!(error.cause().contains("was lost"), "{backend:?}: {error}");
        assert_eq!(renderer.render(&sphere()).unwrap(), before);
    }
}

#[test]
fn a_draw_that_is_killed_and_reported_complete_is_an_error() {
    for backend in [Backend::Vulkan, Backend::Gl] {
        let mut renderer = Renderer::with_backend(backend);
        // The targets then hold good pictures, which must not pass for the next.
        renderer.render(&sphere()).unwrap();
        renderer.render_linear(&sphere()).unwrap();
        block_on(renderer.gpu()).unwrap().kills_draws = true;
        assert!(
            renderer
                .render(&sphere())
                .unwrap_err()
                .cause()
                .contains("gave up")
        );
        assert!(
            renderer
                .render_linear(&sphere())
                .unwrap_err()
                .cause()
                .contains("gave up")
        );
    }
}

#[test]
fn auto_goes_on_with_the_scanline_engine_and_says_so() {
    let mut renderer = Renderer::new();
    renderer.policy.takes_any_adapter = true;
    block_on(renderer.gpu()).unwrap().device.device.destroy();
    let scene = sphere();
    let picture = renderer.render(&scene).unwrap();
    assert_eq!(picture, scanline::render(&scene.frame().unwrap()).unwrap());
    let [warning] = &scene.warnings()[..] else {
        panic!("{:?}", scene.warnings());
    };
    assert!(warning.contains("was lost") && warning.contains("scanline"));
}
