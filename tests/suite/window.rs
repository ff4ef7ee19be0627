//! The real window under Xvfb, typed into with xdotool.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use shadelab::{Image, Tolerance};

use crate::shapes::Shape;
use crate::support::*;

const SIZE: &str = "--size 640x400";

struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

struct Viewer<'a> {
    process: Running,
    _server: Running,
    folder: &'a Folder,
    display: String,
    window: String,
    /// The flags that choose it.
    engine: &'a str,
}

/// The limit only turns a hang into a failure; nothing here is timed.
#[track_caller]
fn wait_for(what: &str, mut is_so: impl FnMut() -> bool) {
    let start = Instant::now();
    while !is_so() {
        assert!(
            start.elapsed() < Duration::from_secs(60),
            "never happened: {what}"
        );
        std::thread::sleep(Duration::from_millis(50));
    }
}

impl<'a> Viewer<'a> {
    fn start(folder: &'a Folder, arguments: &str, engine: &'a str) -> Self {
        Self::start_with_faults(folder, arguments, engine, "")
    }

    /// `faults` are those of `src/viewer/faults.rs`.
    fn start_with_faults(
        folder: &'a Folder,
        arguments: &str,
        engine: &'a str,
        faults: &str,
    ) -> Self {
        let mut xvfb = Command::new("Xvfb");
        xvfb.args([
            "-displayfd",
            "1",
            "-noreset",
            "-screen",
            "0",
            "800x600x24",
            "-fbdir",
        ])
        .arg(folder.path(""));
        let mut server = Running(
            xvfb.stdout(Stdio::piped())
                .stderr(Stdio::null())
                .spawn()
                .expect("Xvfb; tests/run installs it"),
        );
        let display = format!(
            ":{}",
            BufReader::new(server.0.stdout.take().unwrap())
                .lines()
                .next()
                .unwrap()
                .unwrap()
        );
        let process = Running(
            folder
                .command(&format!("{arguments} {SIZE} {engine}"))
                .env("DISPLAY", &display)
                .env("SHADELAB_FAULTS", faults)
                .stderr(std::fs::File::create(folder.path("trace.txt")).unwrap())
                .spawn()
                .unwrap(),
        );
        let mut viewer = Self {
            process,
            _server: server,
            folder,
            display,
            window: String::new(),
            engine,
        };
        wait_for("a window", || {
            viewer.window = viewer.xdotool("search --onlyvisible --name ^shadelab");
            !viewer.window.is_empty()
        });
        viewer.xdotool("windowfocus --sync WINDOW mousemove 5 5");
        viewer
    }

    fn xdotool(&self, arguments: &str) -> String {
        let arguments = arguments.replace("WINDOW", &self.window);
        finish(
            Command::new("xdotool")
                .args(arguments.split(' '))
                .env("DISPLAY", &self.display),
        )
        .out
        .trim()
        .to_owned()
    }

    /// The top left of the screen, from the XWD file in which Xvfb keeps it.
    fn screenshot(&self, width: u32, height: u32) -> Image {
        let dump = std::fs::read(self.folder.path("Xvfb_screen0")).unwrap();
        let field = |number: usize| u32::from_be_bytes(dump.as_chunks().0[number]) as usize;
        let rows = dump[field(0) + 12 * field(19)..]
            .chunks(field(12))
            .take(height as usize);
        let bytes: Vec<u8> = rows
            .flat_map(|row| row.chunks(4).take(width as usize))
            .flat_map(|p| [p[2], p[1], p[0], 255])
            .collect();
        Image::from_rgba(width, height, &bytes).unwrap()
    }

    fn rendered(&self, arguments: &str) -> Image {
        self.folder.ok(&format!(
            "render {arguments} {} -o expected/it.png",
            self.engine
        ));
        self.folder.image("expected/it.png")
    }

    fn shows(&self, expected: &Image) -> bool {
        self.screenshot(expected.width(), expected.height())
            .compare(expected, Tolerance::new(0, 0.0))
            .unwrap()
            .passed
    }

    /// Until the window has exactly the pixels of `render`.
    #[track_caller]
    fn wait_to_show(&self, arguments: &str) -> Image {
        let expected = self.rendered(arguments);
        wait_for(arguments, || self.shows(&expected));
        expected
    }

    /// Saves the scene and takes the notice away.
    fn save(&self, name: &str) -> toml::Table {
        self.xdotool("key s Escape");
        wait_for(name, || self.folder.path(name).exists());
        self.wait_to_show(name);
        std::fs::read_to_string(self.folder.path(name))
            .unwrap()
            .parse()
            .unwrap()
    }

    fn trace(&self) -> String {
        std::fs::read_to_string(self.folder.path("trace.txt")).unwrap()
    }

    fn quit(mut self) {
        self.xdotool("key q");
        wait_for("the end", || self.process.0.try_wait().unwrap().is_some());
        assert!(self.process.0.wait().unwrap().success(), "{}", self.trace());
    }
}

#[test]
fn keys_change_the_title_and_the_picture_to_what_render_gives() {
    for engine in ["--backend vulkan", "--backend gl", "--engine auto"] {
        let folder = Folder::new();
        folder.write("ring.obj", Shape::ring().obj());
        let viewer = Viewer::start(&folder, "ring.obj", engine);
        let mut last = viewer.wait_to_show(&format!("ring.obj {SIZE}"));
        for (key, shading) in [
            ("1", "flat"),
            ("2", "gouraud"),
            ("4", "flat-vertex"),
            ("3", "phong"),
        ] {
            viewer.xdotool(&format!("key {key}"));
            wait_for(shading, || {
                viewer
                    .xdotool("getwindowname WINDOW")
                    .contains(&format!(" {shading} shading"))
            });
            let shown = viewer.wait_to_show(&format!("ring.obj {SIZE} --shading {shading}"));
            assert!(rmse(&shown, &std::mem::replace(&mut last, shown.clone())) > 0.5);
        }
        viewer.xdotool("key F12 Escape");
        wait_for("a screenshot", || folder.path("shadelab-1.png").exists());
        assert_eq!(folder.image("shadelab-1.png"), last);
        viewer.xdotool("windowsize WINDOW 1 1 windowunmap --sync WINDOW windowmap --sync WINDOW windowsize WINDOW 501 333 windowfocus WINDOW");
        viewer.wait_to_show("ring.obj --size 501x333");
        viewer.quit();
    }
}

#[test]
fn click_drag_compare_and_save() {
    let folder = Folder::new();
    folder.write("a.toml", "[[object]]\nmesh = 'builtin:sphere:12'\n");
    let viewer = Viewer::start(&folder, "a.toml", "--backend vulkan");
    let plain = viewer.wait_to_show(&format!("a.toml {SIZE}"));
    viewer.xdotool("mousemove 320 200 sleep 0.2 click 1");
    wait_for("the pixel's panel", || {
        viewer.screenshot(640, 400).pixel(636, 3) == [30, 33, 40, 255]
    });
    viewer.xdotool("key Escape");
    wait_for("the plain picture", || viewer.shows(&plain));

    viewer.xdotool("mousedown 1");
    let mut x = 320;
    wait_for("an orbit", || {
        x += 10;
        viewer.xdotool(&format!("mousemove {x} 210"));
        !viewer.shows(&plain)
    });
    viewer.xdotool("mouseup 1 key c key w");
    let saved = viewer.save("shadelab-1.toml");
    assert!(saved["camera"].get("eye").is_some() && saved["panel"].as_array().unwrap().len() == 3);
    viewer.quit();
}

#[test]
fn a_preview_fills_the_window_and_the_full_picture_follows() {
    let folder = Folder::new();
    // Slow enough for a coarse preview, and one colour from any side.
    let scene = "[render]\nterms = ['emissive']\n[camera]\neye = [0, 0, 4]\ntarget = [0, 0, 0]\n\
                 [material]\nemissive = 1\n[[object]]\nmesh = 'builtin:sphere:500'\n";
    folder.write("a.toml", scene);
    let viewer = Viewer::start(&folder, "a.toml", "");
    let plain = viewer.wait_to_show(&format!("a.toml {SIZE}"));
    viewer.xdotool("mousemove 320 200 sleep 0.2 mousedown 1");
    let mut x = 320;
    wait_for("a preview of blocks", || {
        x = 320 + (x + 7) % 200;
        viewer.xdotool(&format!("mousemove {x} 200"));
        let shown = viewer.screenshot(640, 400);
        let is_of_blocks =
            (0..400).all(|y| (0..640).all(|x| shown.pixel(x, y) == shown.pixel(x & !1, y & !1)));
        let differing = pixels(&shown).zip(pixels(&plain)).filter(|(a, b)| a != b);
        is_of_blocks && differing.count() < 640 * 400 / 50
    });
    viewer.xdotool("mouseup 1");
    wait_for("anti-aliasing", || {
        pixels(&viewer.screenshot(640, 400)).any(|[red, ..]| (100..200).contains(&red))
    });
    viewer.quit();
}

#[test]
fn a_saved_file_reloads_and_a_broken_one_keeps_the_picture() {
    let folder = Folder::new();
    folder.write("a.mtl", "newmtl m\nKd 1 0 0\n");
    let obj = format!("mtllib a.mtl\nusemtl m\n{}", Shape::ring().obj());
    folder.write("a.obj", &obj);
    let viewer = Viewer::start(&folder, "a.obj", "--engine auto");
    viewer.wait_to_show(&format!("a.obj {SIZE}"));
    std::fs::rename(
        folder.write("next.mtl", "newmtl m\nKd 0 1 0\n"),
        folder.path("a.mtl"),
    )
    .unwrap();
    let green = viewer.wait_to_show(&format!("a.obj {SIZE}"));

    folder.write("a.obj", "v 1 2\n");
    wait_for("the error", || {
        pixels(&viewer.screenshot(640, 400)).any(|[r, g, _, _]| r > 200 && g < 140)
    });
    assert_eq!(
        viewer.screenshot(640, 250).as_rgba(),
        &green.as_rgba()[..640 * 250 * 4]
    );
    folder.write("a.obj", &obj);
    wait_for("the mended file", || viewer.shows(&green));
    viewer.quit();
}

#[test]
fn a_lost_device_is_replaced_and_the_state_kept() {
    for engine in ["--backend vulkan", "--backend gl", "--engine auto"] {
        let folder = Folder::new();
        folder.write("ring.obj", Shape::ring().obj());
        let viewer = Viewer::start_with_faults(&folder, "ring.obj", engine, "lose");
        let flat = format!("ring.obj {SIZE} --shading flat");
        viewer.xdotool("key 1");
        let before = viewer.wait_to_show(&flat);
        viewer.xdotool("key h");
        wait_for("the loss", || viewer.trace().contains("injected lose"));
        wait_for("the help", || !viewer.shows(&before));
        viewer.xdotool("key Escape Escape");
        viewer.wait_to_show(&flat);
        viewer.xdotool("key 2");
        viewer.wait_to_show(&format!("ring.obj {SIZE} --shading gouraud"));
        viewer.quit();
    }
}

#[test]
fn an_adapter_whose_surface_fails_gives_way_to_the_next() {
    let folder = Folder::new();
    folder.write("ring.obj", Shape::ring().obj());
    let viewer = Viewer::start_with_faults(&folder, "ring.obj", "--engine auto", "configure");
    viewer.wait_to_show(&format!("ring.obj {SIZE}"));
    assert!(viewer.trace().contains("injected configure"));
    viewer.quit();
}

#[test]
fn a_suboptimal_surface_is_configured_again() {
    let folder = Folder::new();
    folder.write("ring.obj", Shape::ring().obj());
    let viewer = Viewer::start_with_faults(&folder, "ring.obj", "--backend vulkan", "suboptimal");
    viewer.xdotool("key 1");
    viewer.wait_to_show(&format!("ring.obj {SIZE} --shading flat"));
    let trace = viewer.trace();
    assert!(trace.contains("injected suboptimal\nconfigure"), "{trace}");
    viewer.quit();
}

#[test]
fn a_key_with_control_or_alt_is_not_the_plain_key() {
    let folder = Folder::new();
    folder.write("ring.obj", Shape::ring().obj());
    let viewer = Viewer::start(&folder, "ring.obj", "--engine auto");
    viewer.xdotool("key ctrl+c alt+w 1");
    viewer.wait_to_show(&format!("ring.obj {SIZE} --shading flat"));
    viewer.quit();
}
