//! `diagnose.html`, which calls this from a worker.

use std::cell::RefCell;

use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::opening::Request;
use super::{from_js, shelf, to_js};
use crate::diagnose::{Diagnoser, Diagnosis};
use crate::error::Result;
use crate::image::{Image, StoredImage};
use crate::output::{self, Format};
use crate::{Files, Renderer, Scene, Tolerance, starter};

thread_local! {
    static ON_STEP: RefCell<Option<js_sys::Function>> = const { RefCell::new(None) };
}

#[derive(Serialize)]
struct Answer<'a> {
    #[serde(flatten)]
    diagnosis: &'a Diagnosis,
    summary: String,
    /// What is known of the pixels that still differ.
    sentences: Vec<String>,
    warnings: Vec<String>,
    /// As `data:` addresses.
    pictures: [String; 4],
}

/// The sizes of a request's scene and of a picture.
#[wasm_bindgen]
pub fn sizes(request: &JsValue, picture: &[u8]) -> Result<JsValue, JsError> {
    let scene = from_js::<Request>(request)?.describe()?;
    let picture = StoredImage::decode(picture).ok().map(|it| it.size());
    to_js(&(scene.settings().render.size, picture))
}

/// Diagnoses the picture `name`, and calls `on_step` for each candidate that is tried.
#[wasm_bindgen]
pub fn diagnose(
    request: &JsValue,
    name: &str,
    picture: Vec<u8>,
    on_step: js_sys::Function,
) -> Result<JsValue, JsError> {
    let request: Request = from_js(request)?;
    let scene = request.describe()?;
    let mut diagnoser = Diagnoser::new(&scene)?;
    ON_STEP.set(Some(on_step));
    diagnoser.report_steps(|| {
        ON_STEP.with_borrow(|step| drop(step.as_ref().map(|step| step.call0(&JsValue::NULL))))
    });
    // Apart from the scene's files, of which one may have the same name.
    let diagnosis = diagnoser.diagnose_file(&Files::in_memory([(name, picture)]), name)?;

    let left = diagnosis
        .theirs()
        .heat_map(diagnosis.explained(), Tolerance::default())?;
    let [theirs, right, explained, left] = [
        diagnosis.theirs(),
        diagnoser.reference(),
        diagnosis.explained(),
        &left,
    ]
    .map(data_address);
    to_js(&Answer {
        diagnosis: &diagnosis,
        summary: diagnosis.summary(),
        sentences: diagnosis
            .clues
            .iter()
            .flat_map(|clues| clues.sentences())
            .collect(),
        warnings: scene.warnings(),
        pictures: [theirs?, right?, explained?, left?],
    })
}

fn data_address(picture: &Image) -> Result<String> {
    use base64::Engine;
    let png = output::encode(picture, Format::Png)?;
    Ok(format!(
        "data:image/png;base64,{}",
        base64::engine::general_purpose::STANDARD.encode(png)
    ))
}

/// Puts the assignment kit on the shelf, under `kit/`, and returns a PNG of it with one mistake.
#[wasm_bindgen]
pub fn example() -> Result<Vec<u8>, JsError> {
    for file in starter::files()? {
        shelf::add_file(&format!("kit/{}", file.name), file.bytes, false);
    }
    let mut scene = Scene::open_in(&shelf::files(), "kit/scene.toml")?;
    scene.set("mistake.normal_not_unit", "true")?;
    Ok(output::encode(
        &Renderer::new().render(&scene)?,
        Format::Png,
    )?)
}
