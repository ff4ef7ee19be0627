//! A program written against release 0.1.0: each public function, field and trait, with its exact
//! signature. Most of the test is that it compiles. Add to it with each release, and take nothing away.

use std::fmt::{Debug, Display};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::Path;

use shadelab::{Backend, Comparison, Error, Image, Renderer, Result, Scene, Tolerance};

use crate::support::Folder;

type FromTriangles = fn(&[[f64; 3]], &[[u32; 3]]) -> Result<Scene>;

const _: fn() -> std::process::ExitCode = shadelab::run_command_line;

const _: FromTriangles = Scene::from_triangles;
const _: fn(&mut Scene, &str, &str) -> Result<()> = Scene::set;
const _: fn(&Scene) -> Vec<String> = Scene::warnings;

const _: fn() -> Renderer = Renderer::new;
const _: fn(Backend) -> Renderer = Renderer::with_backend;
const _: fn(&mut Renderer, &Scene) -> Result<Image> = Renderer::render;
const _: [Backend; 4] = [Backend::Vulkan, Backend::Metal, Backend::Dx12, Backend::Gl];

const _: fn(u32, u32, &[u8]) -> Result<Image> = Image::from_rgba;
const _: fn(&Image) -> u32 = Image::width;
const _: fn(&Image) -> u32 = Image::height;
const _: fn(&Image, u32, u32) -> [u8; 4] = Image::pixel;
const _: fn(&Image) -> &[u8] = Image::as_rgba;
const _: fn(&Image, &Image, Tolerance) -> Result<Comparison> = Image::compare;
const _: fn(&Image, &Image, Tolerance) -> Result<Image> = Image::heat_map;
const _: fn(u8, f64) -> Tolerance = Tolerance::new;

// `Result` is the standard one, and its error is `Error` unless another is named.
const _: fn(Result<u8>) -> std::result::Result<u8, Error> = |result| result;
const _: fn(Result<u8, ()>) -> std::result::Result<u8, ()> = |result| result;

/// Compiles only if the type has all the traits.
macro_rules! implements {
    ($type:ty: $($traits:tt)+) => {
        const _: () = {
            const fn check<T: $($traits)+>() {}
            check::<$type>();
        };
    };
}

/// What the compiler grants a type of plain data. A change to a private field could take it away.
trait Plain: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static {}
impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static> Plain for T {}

implements!(Error: Plain + Debug + Display + Clone + Eq + std::error::Error + From<std::io::Error>);
implements!(Backend: Plain + Debug + Copy + Eq);
implements!(Image: Plain + Debug + Clone + Eq);
implements!(Tolerance: Plain + Debug + Copy + PartialEq + Default);
implements!(Comparison: Plain + Debug + Display + Clone + PartialEq);
implements!(Scene: Plain + Debug + Clone);
implements!(Renderer: Send + Sync + Unpin + Debug + Default + 'static);

/// The functions that take a path take any `AsRef<Path>`, and ask nothing more of it.
fn through_files<P: AsRef<Path>>(path: impl Fn(&str) -> P) -> Result<[Image; 2]> {
    let scene: Scene = Scene::from_toml("render.size = [8, 6]", path(""))?;
    let (): () = Scene::save(&scene, path("a.toml"))?;
    let scene: Scene = Scene::open(path("a.toml"))?;
    let image: Image = Renderer::new().render(&scene)?;
    let (): () = Image::save(&image, path("a.png"))?;
    Ok([image, Image::open(path("a.png"))?])
}

#[test]
fn the_released_functions_take_paths_and_the_fields_keep_their_types() {
    let folder = Folder::new();
    let [saved, opened] = through_files(|name| folder.path(name)).unwrap();

    let mut tolerance = Tolerance::default();
    let levels: &mut u8 = &mut tolerance.levels;
    assert_eq!(std::mem::take(levels), 2);
    let allow: &mut f64 = &mut tolerance.allow;
    assert_eq!(std::mem::take(allow), 0.001);

    let found = saved.compare(&opened, tolerance).unwrap();
    let verdict: bool = found.passed;
    let count: u64 = found.differing_pixels;
    let largest: u8 = found.max_error;
    let figures: [f64; 3] = [found.differing_share, found.rmse, found.psnr];
    assert!(verdict && count == 0 && largest == 0);
    assert_eq!(figures, [0.0, 0.0, f64::INFINITY]);
}
