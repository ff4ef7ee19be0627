//! What the pages in `web/site` call. JavaScript gathers events and files, and shows what comes back.

mod diagnosis;
mod events;
mod opening;
mod page;
mod shelf;

use wasm_bindgen::prelude::*;

use crate::error::Error;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = reportError)]
    fn report_error(error: JsError);
}

/// A panic then reaches the page's error handler with its message.
#[wasm_bindgen(start)]
fn report_panics() {
    std::panic::set_hook(Box::new(|panic| {
        report_error(JsError::new(&panic.to_string()))
    }));
}

/// A plain JavaScript object.
fn to_js(value: &impl serde::Serialize) -> Result<JsValue, JsError> {
    js_sys::JSON::parse(&serde_json::to_string(value)?).map_err(|_| JsError::new("not JSON"))
}

fn from_js<T: serde::de::DeserializeOwned>(value: &JsValue) -> Result<T, Error> {
    let text = js_sys::JSON::stringify(value).map_err(|_| Error::new("not JSON"))?;
    serde_json::from_str(&String::from(text)).map_err(Error::new)
}
