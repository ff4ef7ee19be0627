//! A scratch folder to run the command in, and rendering on each engine.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{LazyLock, Mutex, PoisonError};

use proptest::test_runner::{Config, RngSeed};
use shadelab::{Backend, Image, Renderer, Scene, Tolerance};

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");
pub const SHADELAB: &str = env!("CARGO_BIN_EXE_shadelab");
pub const ENGINES: [&str; 2] = ["gpu", "scanline"];

/// Property tests that try the same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1975),
        failure_persistence: None,
        max_shrink_iters: 40,
        ..Config::default()
    }
}

/// A scratch folder, removed when it is dropped.
pub struct Folder(tempfile::TempDir);

/// What a command left behind.
pub struct Ran {
    pub status: i32,
    /// Standard output as it was written; `out` is the same as text.
    pub bytes: Vec<u8>,
    pub out: String,
    pub err: String,
}

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
        self.path(name)
    }

    pub fn write_image(
        &self,
        name: &str,
        [width, height]: [u32; 2],
        pixel: impl Fn(u32, u32) -> [u8; 4],
    ) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        let image = image::RgbaImage::from_fn(width, height, |x, y| image::Rgba(pixel(x, y)));
        match name.ends_with("jpg") {
            true => image::DynamicImage::from(image)
                .to_rgb8()
                .save(self.path(name))
                .unwrap(),
            false => image.save(self.path(name)).unwrap(),
        }
    }

    pub fn image(&self, name: &str) -> Image {
        Image::open(self.path(name)).unwrap()
    }

    pub fn names(&self, within: &str) -> Vec<String> {
        let entries = std::fs::read_dir(self.path(within)).unwrap();
        let mut names: Vec<String> = entries
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    /// The arguments are split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(SHADELAB);
        command
            .args(arguments.split_whitespace())
            .current_dir(&self.0);
        command
            .env_remove("DISPLAY")
            .env_remove("WAYLAND_DISPLAY")
            .env_remove("WGPU_BACKEND");
        command
    }

    pub fn run(&self, arguments: &str) -> Ran {
        finish(&mut self.command(arguments))
    }

    #[track_caller]
    pub fn ok(&self, arguments: &str) -> Ran {
        let ran = self.run(arguments);
        assert_eq!(ran.status, 0, "{arguments}: {}{}", ran.out, ran.err);
        ran
    }

    #[track_caller]
    pub fn json(&self, arguments: &str) -> serde_json::Value {
        serde_json::from_str(&self.ok(&format!("{arguments} --json")).out).unwrap()
    }

    /// The command must fail with status 2, and say all of `words`.
    #[track_caller]
    pub fn fails(&self, arguments: &str, words: &[&str]) {
        let ran = self.run(arguments);
        assert_eq!(
            (ran.status, ran.out.as_str()),
            (2, ""),
            "{arguments}: {}",
            ran.err
        );
        for word in words {
            assert!(
                ran.err.contains(word),
                "{arguments}: no `{word}` in: {}",
                ran.err
            );
        }
    }
}

pub fn finish(command: &mut Command) -> Ran {
    let output = command.output().unwrap();
    let [out, err] =
        [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes).into_owned());
    Ran {
        status: output.status.code().unwrap_or(-1),
        bytes: output.stdout,
        out,
        err,
    }
}

/// A copy of `scene` with `KEY=VALUE` settings, separated by spaces.
pub fn with(scene: &Scene, settings: &str) -> Scene {
    let mut scene = scene.clone();
    for setting in settings.split_whitespace() {
        let (key, value) = setting.split_once('=').unwrap();
        scene.set(key, value).unwrap();
    }
    scene
}

pub fn open(input: impl AsRef<Path>, settings: &str) -> Scene {
    with(&Scene::open(input).unwrap(), settings)
}

/// On Vulkan, unless the scene asks for the scanline engine.
pub fn render(scene: &Scene, settings: &str) -> Image {
    static RENDERER: LazyLock<Mutex<Renderer>> =
        LazyLock::new(|| Mutex::new(Renderer::with_backend(Backend::Vulkan)));
    let scene = with(scene, settings);
    if settings.contains("engine=scanline") {
        return Renderer::new().render(&scene).unwrap();
    }
    RENDERER
        .lock()
        .unwrap_or_else(PoisonError::into_inner)
        .render(&scene)
        .unwrap()
}

#[track_caller]
pub fn assert_same(a: &Image, b: &Image, what: &str) {
    let comparison = a.compare(b, Tolerance::default()).unwrap();
    assert!(comparison.passed, "{what}: {comparison}");
}

pub fn rmse(a: &Image, b: &Image) -> f64 {
    a.compare(b, Tolerance::default()).unwrap().rmse
}

pub fn centre(image: &Image) -> [u8; 4] {
    image.pixel(image.width() / 2, image.height() / 2)
}

pub fn pixels(image: &Image) -> impl Iterator<Item = [u8; 4]> {
    image.as_rgba().as_chunks().0.iter().copied()
}

#[track_caller]
pub fn assert_levels(found: [u8; 4], expected: [u8; 3], what: &str) {
    assert!(
        found.iter().zip(expected).all(|(&a, b)| a.abs_diff(b) <= 1),
        "{what}: {found:?}, expected {expected:?}"
    );
}

pub fn numbers(value: &serde_json::Value) -> Vec<f64> {
    value
        .as_array()
        .unwrap_or_else(|| panic!("{value} is no list"))
        .iter()
        .map(|number| number.as_f64().unwrap())
        .collect()
}

#[track_caller]
pub fn assert_near(found: &serde_json::Value, expected: &[f64], tolerance: f64) {
    let found = numbers(found);
    assert!(
        found.len() == expected.len()
            && found
                .iter()
                .zip(expected)
                .all(|(a, b)| (a - b).abs() <= tolerance),
        "{found:?}, expected {expected:?}"
    );
}

/// Fills the picture with the square from −1 to 1 in x and y, seen from +z, and lights it head on.
pub const HEAD_ON: &str = "size=64x64 samples=1 transfer=none camera.eye=0,0,1 camera.target=0,0,0 fov=90 \
    projection=orthographic lighting.ambient=0 light.direction=0,0,1 reflectance=lambert";
