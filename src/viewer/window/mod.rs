//! The event loop. It sleeps until something changes.

mod keyboard;
mod screen;
mod watch;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::window::WindowId;

use super::lab::{Input, Lab, Opener};
use super::ui::Interface;
use crate::error::{Error, Result};
use crate::{Backend, Renderer};
use keyboard::key_of;
use screen::Screen;
use watch::Watch;

/// An editor's save is several writes; a reload waits until they have stopped for this long.
const RELOAD_DELAY: Duration = Duration::from_millis(120);

/// How long the window waits for an edit that loads or subdivides, before it goes on without.
const PATIENCE: Duration = Duration::from_millis(20);

/// What other threads wake the event loop for.
enum Event {
    /// A load, a slow edit or a diagnosis.
    Finished,
    Changed(PathBuf),
}

/// The lab, joined to a window.
struct App {
    lab: Lab,
    interface: Interface,
    backend: Option<Backend>,
    /// None until the event loop has started.
    screen: Option<Screen>,
    watch: Watch,
    /// Whether Ctrl, Alt or the system's key is held. Such shortcuts are not the lab's.
    is_shortcut: bool,
    reload_at: Option<Instant>,
    redraw_at: Option<Instant>,
    /// What [`run`] returns when the event loop ends.
    result: Result<()>,
}

/// Opens the window on the first of `inputs`, and returns when it is closed.
pub fn run(inputs: Vec<Input>, opener: Opener, backend: Option<Backend>) -> Result<()> {
    // A mistake in the arguments is worth hearing about even where there is no display.
    opener(inputs.first().and_then(Option::as_deref))?;
    let event_loop = connect()?;
    let on_load = event_loop.create_proxy();
    let on_change = event_loop.create_proxy();
    let wake = Arc::new(move || drop(on_load.send_event(Event::Finished)));
    let mut app = App {
        lab: Lab::new(inputs, opener, wake)?,
        interface: Interface::default(),
        backend,
        screen: None,
        watch: Watch::new(move |file| drop(on_change.send_event(Event::Changed(file)))),
        is_shortcut: false,
        reload_at: None,
        redraw_at: None,
        result: Ok(()),
    };
    event_loop.run_app(&mut app).map_err(Error::new)?;
    app.result
}

/// Connects to the display, or says what is missing.
fn connect() -> Result<EventLoop<Event>> {
    // winit panics when a library that it loads at run time is missing.
    let report_panic = std::panic::take_hook();
    std::panic::set_hook(Box::new(|_| ()));
    let built = std::panic::catch_unwind(|| EventLoop::<Event>::with_user_event().build());
    std::panic::set_hook(report_panic);
    let cause = match built {
        Ok(Ok(event_loop)) => return Ok(event_loop),
        Ok(Err(error)) if !error.to_string().contains(".so") => {
let message = error.to_string();
            // The cause comes last, after winit's own file and line.
            let reason = message.rsplit(": ").next().unwrap_or_default();
            let reason = reason.trim_end_matches('.');
            format!("no display to open a window on ({reason})")
        }
        _ => "a window needs the packages libxkbcommon-x11-0, libxcursor1, libxi6 and libx11-xcb1 (Debian, Ubuntu)".into(),
    };
    Err(Error::new(format!(
        "{cause}; `shadelab render INPUT -o OUT.png` makes a picture without a window"
    )))
}

impl App {
    fn stop_on_error(&mut self, event_loop: &ActiveEventLoop, result: Result<()>) {
        if result.is_err() {
            self.result = result;
            event_loop.exit();
        }
    }

    fn open_window(&mut self, event_loop: &ActiveEventLoop) -> Result<()> {
        // A small model is ready at once, and then the window never shows empty.
        self.lab.finish_loading(Duration::from_millis(100))?;
        let is_lesson = self.lab.lesson().is_some();
        let has_own_size = self.lab.scene.written("render.size").is_some() && !is_lesson;
        let size = has_own_size.then_some(self.lab.scene.settings().render.size);
        let screen = Screen::open(event_loop, &mut self.lab, size, self.backend)?;
        self.lab.patience = PATIENCE;
        self.screen = Some(screen);
        Ok(())
    }

    fn redraw(&mut self) -> Result<()> {
        let Some(screen) = &mut self.screen else {
            return Ok(());
        };
        let delay = screen.draw(&mut self.lab, &mut self.interface)?;
        self.redraw_at = Instant::now().checked_add(delay);
        self.watch.follow(self.lab.watched_files());
        Ok(())
    }
}

impl ApplicationHandler<Event> for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if self.screen.is_none() {
            let opened = self.open_window(event_loop);
            self.stop_on_error(event_loop, opened);
        }
    }

    fn user_event(&mut self, event_loop: &ActiveEventLoop, event: Event) {
        match event {
            Event::Changed(file) if self.watch.concerns(&file) => {
                self.reload_at = Some(Instant::now() + RELOAD_DELAY)
            }
            Event::Changed(_) => {}
            Event::Finished => {
                self.lab.finish_diagnosis(Duration::ZERO);
                self.lab.finish_preparing(Duration::ZERO);
                let loaded = self.lab.finish_loading(Duration::ZERO);
                self.stop_on_error(event_loop, loaded);
                self.redraw_at = Some(Instant::now());
            }
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(screen) = &mut self.screen else {
            return;
        };
        let mut has_changed = true;
        match &event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => self.lab.quit = true,
            WindowEvent::RedrawRequested => {
                let drawn = self.redraw();
                return self.stop_on_error(event_loop, drawn);
            }
            WindowEvent::DroppedFile(path) => self.lab.drop_file(path),
            WindowEvent::ModifiersChanged(modifiers) => {
                let held = modifiers.state();
                self.is_shortcut = held.control_key() || held.alt_key() || held.super_key();
                has_changed = screen.handle_event(&event);
            }
            // egui never sees these, so Tab and Space cannot move or press its focus.
            WindowEvent::KeyboardInput {
                event,
                is_synthetic,
                ..
            } if !screen.is_typing() && !self.is_shortcut => {
                let is_press = event.state.is_pressed() && !event.repeat && !is_synthetic;
                if is_press && let Some(key) = key_of(event) {
                    self.lab.press(key);
                    self.lab.save_exports(Path::new(""));
                }
            }
            _ => has_changed = screen.handle_event(&event),
        }
        if has_changed {
            self.redraw_at = Some(Instant::now());
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let Some(screen) = &mut self.screen else {
            return event_loop.exit();
        };
        if self.lab.quit {
            return event_loop.exit();
        }
        let now = Instant::now();
        if self.reload_at.take_if(|at| *at <= now).is_some() {
            self.lab.reload();
        }
        if self.redraw_at.take_if(|at| *at <= now).is_some() {
            screen.window.request_redraw();
        } else {
            screen.warm_up(&mut self.lab);
        }
        let wake_at = [self.reload_at, self.redraw_at].into_iter().flatten().min();
        event_loop.set_control_flow(wake_at.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    /// The surface has to go while the display is still connected.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.lab.renderer = Renderer::new();
        self.screen = None;
    }
}
