//! The assignment's README. Its numbers are read from the scene, so the two cannot disagree.

use toml::{Table, Value};

use crate::error::{Error, Result};
use crate::numbers::{short, tuple};
use crate::settings::{as_number, path};

/// Each `{table.key}` in it stands for that setting of the scene.
const TEMPLATE: &str = include_str!("../../assets/starter/README.md");

pub fn text(scene: &str) -> Result<String> {
    let scene = Value::Table(scene.parse::<Table>().map_err(Error::new)?);
    let mut text = String::new();
    let mut rest = TEMPLATE;
    while let Some((before, from_key)) = rest.split_once('{')
        && let Some((key, after)) = from_key.split_once('}')
    {
        let steps: Vec<&str> = key.split('.').collect();
        let value = path::get(&scene, &steps)
            .ok_or_else(|| Error::new("the starter scene has no such key").at(key))?;
        text += before;
        text += &in_words(value);
        rest = after;
    }
    Ok(text + rest)
}

fn in_words(value: &Value) -> String {
    if let Some(list) = value.as_array() {
        let numbers: Vec<f64> = list.iter().filter_map(as_number).collect();
        return tuple(&numbers, 4);
    }
    match as_number(value) {
        Some(number) => short(number, 4),
        None => value.as_str().unwrap_or_default().to_owned(),
    }
}
