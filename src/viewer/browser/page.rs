//! The lab on a canvas. The page calls one method at a time, and awaits it.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

use super::events::{Event, Translator};
use super::opening::{Request, inputs_among};
use super::{from_js, shelf, to_js};
use crate::error::{Error, Result};
use crate::gpu::adapters::{self, Round, Search};
use crate::material::custom::Shader;
use crate::output::{self, Format};
use crate::viewer::lab::{Export, Lab, Opener};
use crate::viewer::stage::{Legacy, Stage};
use crate::viewer::ui::{self, Interface};
use crate::{Renderer, files};

/// The file that holds what is typed into the page's editor.
const EDITED_BRDF: &str = "brdf.wgsl";

/// The lab, joined to a page.
#[wasm_bindgen]
pub struct Page {
    lab: Lab,
    interface: Interface,
    context: egui::Context,
    translator: Translator,
    stage: Option<Stage>,
    legacy: Option<Legacy>,
    has_new_files: bool,
}

/// What has happened since the last frame.
#[derive(Deserialize)]
struct FrameInput {
    events: Vec<Event>,
    /// In pixels.
    size: [u32; 2],
    scale: f32,
    seconds: f64,
}

/// What the page is to do after a frame.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct FrameOutput {
    /// Milliseconds until the next frame is due, if one is.
    delay: Option<u32>,
    title: String,
    /// Nothing while the picture moves.
    state: Option<State>,
    is_panel_open: bool,
    /// The error or the notice on show, for screen readers.
    message: Option<String>,
    /// The bottom right of the picture, in points.
    corner: [f32; 2],
    cursor: &'static str,
    copied: Option<String>,
    has_exports: bool,
}

/// What the address is made of.
#[derive(Serialize)]
struct State {
    #[serde(flatten)]
    request: Request,
    /// The files in use that no address can bring.
    dropped: Vec<PathBuf>,
    /// The editor's text, if it is in use.
    brdf: Option<String>,
    /// Whether the panel is open, if it would not be so by itself.
    panel: Option<bool>,
}

#[wasm_bindgen]
impl Page {
    /// Loads a request, whose files are on the shelf.
    #[wasm_bindgen(constructor)]
    pub fn new(request: &JsValue) -> Result<Page, JsError> {
        let request: Request = from_js(request)?;
        let first = request.open.clone();
        let opener: Opener = Arc::new(move |input| {
            let open = input.map(Path::to_owned);
            let sets = if open == request.open {
                request.sets.clone()
            } else {
                Vec::new()
            };
            Request { open, sets }.describe()
        });
        let mut lab = Lab::new(vec![first], opener, Arc::new(|| ()))?;
        lab.finish_loading(Duration::MAX)?;
        let context = egui::Context::default();
        ui::style(&context);
        // The browser zooms the page itself.
        context.options_mut(|options| options.zoom_with_keyboard = false);
        Ok(Self {
            lab,
            interface: Interface::default(),
            context,
            translator: Translator::default(),
            stage: None,
            legacy: None,
            has_new_files: false,
        })
    }

    /// Draws onto `canvas` from now on, through WebGPU or else WebGL2.
    pub async fn attach(
        &mut self,
        canvas: web_sys::HtmlCanvasElement,
        with_webgpu: bool,
    ) -> Result<(), JsError> {
        self.lab.renderer = Renderer::new();
        self.legacy = self
            .stage
            .take()
            .map(Stage::into_legacy)
            .or(self.legacy.take());
        let round = Round {
            backends: if with_webgpu {
                wgpu::Backends::BROWSER_WEBGPU
            } else {
                wgpu::Backends::GL
            },
            takes_software: true,
        };
        let descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
        let instance = adapters::instance(round.backends, descriptor);
        let surface = instance
            .create_surface(wgpu::SurfaceTarget::Canvas(canvas))
            .map_err(Error::new)?;
        let surface = Rc::new(surface);
        let mut search = Search::default();
        let open = async |adapter| Stage::open(adapter, surface.clone(), [1, 1]).await;
        let opened = search
            .first_that_opens(round, &instance, Some(&surface), open)
            .await;
        let mut stage = opened.ok_or_else(|| search.error())?;
        if let Some(legacy) = self.legacy.take() {
            stage.inherit(legacy, &mut self.lab);
        }
        self.lab.renderer = Renderer::on_device(stage.device.clone(), false);
        self.stage = Some(stage);
        Ok(())
    }

    /// Whether it needs a new canvas.
    #[wasm_bindgen(js_name = isLost)]
    pub fn is_lost(&self) -> bool {
        self.stage.as_ref().is_none_or(Stage::is_lost)
    }

    /// Takes the events, and draws.
    pub async fn frame(&mut self, input: JsValue) -> Result<JsValue, JsError> {
        // A job blocks the page, so it runs only after a frame has said that it is under way.
        if !std::mem::take(&mut self.has_new_files) {
            self.lab.finish_diagnosis(Duration::MAX);
            self.lab.finish_loading(Duration::MAX)?;
        }
        let (input, size) = self.input_for_egui(from_js(&input)?);
        let Self {
            lab,
            interface,
            context,
            stage,
            ..
        } = self;
        let stage = stage
            .as_mut()
            .ok_or_else(|| Error::new("there is no canvas"))?;
        let mut output = context.run_ui(input, |ui| interface.show(ui, lab));
        let for_platform = std::mem::take(&mut output.platform_output);
        let delay = stage.show(lab, interface, context, output, size).await;
        to_js(&self.output(delay, for_platform))
    }

    /// Opens, applies or diagnoses files that have just been put on the shelf.
    #[wasm_bindgen(js_name = takeFiles)]
    pub fn take_files(&mut self, names: Vec<String>) {
        self.has_new_files = true;
        let inputs = inputs_among(names.clone());
        // All are listed for the arrow keys, and the first is opened.
        for input in inputs.iter().chain(inputs.first()) {
            self.lab.open(Some(input.into()));
        }
        if !inputs.is_empty() {
            return;
        }
        // A material library or a texture that the model has asked for comes late.
        let wanted: Vec<String> = self.lab.watched_files().iter().map(files::name).collect();
        let warnings = self.lab.scene.warnings();
        for name in names.iter().map(Path::new) {
            let file = files::name(name);
            let is_awaited = wanted.contains(&file) || warnings.iter().any(|it| it.contains(&file));
            if is_awaited || ["mtl", "bin"].contains(&files::extension(name).as_str()) {
                self.lab.reload();
            } else {
                self.lab.drop_file(name);
            }
        }
    }

    /// Makes `source` the material's BRDF. Returns what is wrong with it, by line, if anything is.
    #[wasm_bindgen(js_name = setBrdf)]
    pub fn set_brdf(&mut self, source: String) -> Result<JsValue, JsError> {
        let shader = match Shader::parse(&source) {
            Ok(shader) => shader,
            Err(error) => return to_js(&error),
        };
        shelf::add_file(EDITED_BRDF, source.into_bytes(), false);
        self.lab.use_shader(EDITED_BRDF, &shader);
        Ok(JsValue::NULL)
    }

    /// The text of the material's own BRDF, or else an example.
    #[wasm_bindgen(js_name = brdfSource)]
    pub fn brdf_source(&self) -> String {
        let name = self
            .lab
            .material()
            .and_then(|it| it.settings.shader.clone());
        let own = name.and_then(|name| text_of(&name));
        own.unwrap_or_else(|| include_str!("../../../assets/shaders/ward.wgsl").into())
    }

    /// Opens or closes the panel.
    #[wasm_bindgen(js_name = setPanel)]
    pub fn set_panel(&mut self, is_open: bool) {
        self.lab.panel_open = is_open;
    }

    /// The next file that the user has asked for, as its extension and its bytes, or nothing.
    #[wasm_bindgen(js_name = nextExport)]
    pub async fn next_export(&mut self) -> Option<js_sys::Array> {
        let export = self.lab.exports.pop()?;
        match self.bytes_of(export).await {
            Ok(bytes) => Some(js_sys::Array::of2(
                &export.extension().into(),
                &js_sys::Uint8Array::from(&bytes[..]),
            )),
            Err(error) => {
                self.lab.notice = Some(error.to_string());
                None
            }
        }
    }
}

impl Page {
    async fn bytes_of(&mut self, export: Export) -> Result<Vec<u8>> {
        let scene = self.lab.scene_on_show()?;
        match export {
            Export::Scene => scene.to_toml().map(String::into_bytes),
            Export::Picture => {
                let picture = self.lab.renderer.render_async(&scene).await?;
                output::encode(&picture, Format::Png)
            }
        }
    }

    /// Also the canvas's size in pixels. One that is too large for the device is drawn less densely.
    fn input_for_egui(&mut self, input: FrameInput) -> (egui::RawInput, [u32; 2]) {
        let largest = self.stage.as_ref().map_or(2048, Stage::largest_side);
        let wanted = glam::UVec2::from(input.size).as_vec2();
        let shrink = (largest as f32 / wanted.max_element()).min(1.0);
        let size = (wanted * shrink).round().max(glam::Vec2::ONE);
        let scale = input.scale * shrink;

        let is_typing = self.context.text_edit_focused();
        let mut raw = egui::RawInput {
            screen_rect: Some(egui::Rect::from_min_size(
                egui::Pos2::ZERO,
                (size / scale).to_array().into(),
            )),
            max_texture_side: Some(largest as usize),
            time: Some(input.seconds),
            ..Default::default()
        };
        let viewport = raw.viewports.entry(egui::ViewportId::ROOT).or_default();
        viewport.native_pixels_per_point = Some(scale);
        for event in input.events {
            raw.events
                .extend(self.translator.translate(event, is_typing, &mut self.lab));
        }
        (raw, size.as_uvec2().into())
    }

    fn output(&self, delay: Duration, for_platform: egui::PlatformOutput) -> FrameOutput {
        let lab = &self.lab;
        let is_diagnosing = lab
            .dropped
            .as_ref()
            .is_some_and(|it| it.diagnosis.is_none());
        let delay = if lab.is_busy() || is_diagnosing {
            Duration::ZERO
        } else {
            delay
        };
        let copied = for_platform
            .commands
            .into_iter()
            .find_map(|command| match command {
                egui::OutputCommand::CopyText(text) => Some(text),
                _ => None,
            });
        FrameOutput {
            delay: delay.as_millis().try_into().ok(),
            title: lab.title(),
            state: if self.interface.is_moving {
                None
            } else {
                self.state().ok()
            },
            is_panel_open: lab.panel_open,
            message: lab.error.clone().or(lab.notice.clone()),
            corner: self
                .interface
                .uncovered
                .map_or([0.0; 2], |it| it.right_bottom().into()),
            cursor: match for_platform.cursor_icon {
                egui::CursorIcon::Text => "text",
                egui::CursorIcon::ResizeHorizontal => "ew-resize",
                _ => "default",
            },
            copied,
            has_exports: !lab.exports.is_empty(),
        }
    }

    fn state(&self) -> Result<State> {
        let scene = &self.lab.scene;
        let request = Request {
            open: self.lab.source.input_on_show().clone(),
            sets: scene.changes_from(&self.lab.original()?),
        };
        let mut dropped = scene.cache.sources();
        dropped.retain(|path| shelf::is_dropped(path));
        let uses_editor = request.sets.iter().any(|set| set.contains(EDITED_BRDF));
        let is_file = request
            .open
            .as_ref()
            .is_some_and(|input| shelf::files().exists(input));
        Ok(State {
            panel: Some(self.lab.panel_open).filter(|&is_open| is_open == is_file),
            request,
            dropped: dropped.into_iter().collect(),
            brdf: text_of(EDITED_BRDF).filter(|_| uses_editor),
        })
    }
}

fn text_of(name: &str) -> Option<String> {
    let bytes = shelf::files().read(Path::new(name)).ok()?;
    Some(files::text::decode(&bytes).into_owned())
}
