//! The window itself: its input for egui, and its stage, which is opened anew if it is lost.

use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use pollster::block_on;
use winit::dpi::{LogicalSize, PhysicalSize, Size};
use winit::event_loop::{ActiveEventLoop, OwnedDisplayHandle};
use winit::window::Window;

use crate::error::{Error, Result};
use crate::gpu::adapters::{self, Search};
use crate::viewer::faults;
use crate::viewer::lab::Lab;
use crate::viewer::stage::Stage;
use crate::viewer::ui::{self, Interface};
use crate::{Backend, Renderer};

/// A driver that has been reset may take seconds to come back.
const REOPEN_TRIES: u32 = 20;
const REOPEN_PAUSE: Duration = Duration::from_millis(250);

/// An open window, with all that drawing into it takes.
pub struct Screen {
    // Dropped in this order: the surface before its window. There is none only while it is replaced.
    stage: Option<Stage>,
    input: egui_winit::State,
    display: OwnedDisplayHandle,
    backend: Option<Backend>,
    pub window: Arc<Window>,
    title: String,
}

fn open_window(
    event_loop: &ActiveEventLoop,
    title: &str,
    size: Option<[u32; 2]>,
) -> Result<Window> {
    let size: Size = match size {
        Some(pixels) => PhysicalSize::<u32>::from(pixels).into(),
        None => LogicalSize::new(1280, 720).into(),
    };
    let attributes = Window::default_attributes()
        .with_title(title)
        .with_inner_size(size);
    event_loop.create_window(attributes).map_err(Error::new)
}

impl Screen {
    /// `size` is in pixels. With none, the window's size follows the display's scale.
    pub fn open(
        event_loop: &ActiveEventLoop,
        lab: &mut Lab,
        size: Option<[u32; 2]>,
        backend: Option<Backend>,
    ) -> Result<Self> {
        let title = lab.title();
        let window = Arc::new(open_window(event_loop, &title, size)?);
        let context = egui::Context::default();
        ui::style(&context);
        let mut screen = Self {
            stage: None,
            input: egui_winit::State::new(
                context,
                egui::ViewportId::ROOT,
                &window,
                None,
                None,
                None,
            ),
            display: event_loop.owned_display_handle(),
            backend,
            window,
            title,
        };
        screen.stage = Some(screen.open_stage(lab)?);
        Ok(screen)
    }

    /// On the best adapter that can draw into the window. The lab's renderer gets its device.
    fn open_stage(&mut self, lab: &mut Lab) -> Result<Stage> {
        let mut search = Search::default();
        for round in adapters::rounds(self.backend) {
            let display = Box::new(self.display.clone());
            let descriptor = wgpu::InstanceDescriptor::new_with_display_handle(display);
            let instance = adapters::instance(round.backends, descriptor);
            // Without a driver for the backend there is no surface, and no adapter either.
            let Ok(surface) = instance.create_surface(self.window.clone()).map(Rc::new) else {
                search.note_round(round);
                continue;
            };
            let size = self.window.inner_size().into();
            let open = async |adapter| Stage::open(adapter, surface.clone(), size).await;
            if let Some(mut stage) =
                block_on(search.first_that_opens(round, &instance, Some(&surface), open))
            {
                let window = self.window.clone();
                stage.before_present = Box::new(move || window.pre_present_notify());
                self.input
                    .set_max_texture_side(stage.largest_side() as usize);
                lab.renderer = Renderer::on_device(stage.device.clone(), self.backend.is_some());
                return Ok(stage);
            }
        }
        Err(search.error())
    }

    fn replace_lost_stage(&mut self, lab: &mut Lab) -> Result<()> {
        let Some(lost) = self.stage.take_if(|stage| stage.is_lost()) else {
            return Ok(());
        };
        // A window takes one swap chain, so all of the old device goes first.
        lab.renderer = Renderer::new();
        let legacy = lost.into_legacy();
        let mut opened = self.open_stage(lab);
        for _ in 0..REOPEN_TRIES {
            if opened.is_err() {
                std::thread::sleep(REOPEN_PAUSE);
                opened = self.open_stage(lab);
            }
        }
        let mut stage = opened.map_err(|error| error.at("after the graphics device was lost"))?;
        stage.inherit(legacy, lab);
        self.stage = Some(stage);
        Ok(())
    }

    /// Whether keys belong to a text field.
    pub fn is_typing(&self) -> bool {
        self.input.egui_ctx().text_edit_focused()
    }

    /// Hands `event` to egui, and says whether it calls for a new frame.
    pub fn handle_event(&mut self, event: &winit::event::WindowEvent) -> bool {
        self.input.on_window_event(&self.window, event).repaint
    }

    /// Starts to prepare for the next key press.
    pub fn warm_up(&mut self, lab: &mut Lab) {
        if let Some(stage) = &mut self.stage
            && !self.input.is_any_pointer_button_down()
            && let Some(frame) = &stage.picture.warm_up.frame
            && let Ok(Some(gpu)) = block_on(lab.renderer.gpu_for(frame))
        {
            stage.picture.warm_up.start(gpu);
        }
    }

    /// Returns how soon the next frame is due.
    pub fn draw(&mut self, lab: &mut Lab, interface: &mut Interface) -> Result<Duration> {
        self.replace_lost_stage(lab)?;
        let size = <[u32; 2]>::from(self.window.inner_size());
        let Some(stage) = self.stage.as_mut().filter(|_| !size.contains(&0)) else {
            return Ok(Duration::MAX);
        };
        if lab.help_open && faults::strikes("lose") {
            stage.device.device.destroy();
        }
        let context = self.input.egui_ctx().clone();
        let input = self.input.take_egui_input(&self.window);
        let mut output = context.run_ui(input, |ui| interface.show(ui, lab));
        let for_platform = std::mem::take(&mut output.platform_output);
        self.input
            .handle_platform_output(&self.window, for_platform);
        lab.save_exports(Path::new(""));

        let size = size.map(|side| side.min(stage.largest_side()));
        let delay = block_on(stage.show(lab, interface, &context, output, size));
        if self.title != lab.title() {
            self.title = lab.title();
            self.window.set_title(&self.title);
        }
        Ok(delay)
    }
}
