//! The settings as a JSON Schema, for completion in editors, and as a Markdown reference.

use serde_json::{Map, Value, json};

use super::color::color_names;
use super::{Key, Kind};

pub fn json_schema(kind: &Kind) -> Value {
    match kind {
        Kind::Switch => json!({"type": "boolean"}),
        Kind::Number { allowed, .. } => {
            json!({"type": "number", "minimum": allowed.start(), "maximum": allowed.end()})
        }
        Kind::Whole(allowed) => {
            json!({"type": "integer", "minimum": allowed.start(), "maximum": allowed.end()})
        }
        Kind::Text | Kind::File => json!({"type": "string"}),
        Kind::Choice(names) => json!({"type": "string", "enum": names}),
        Kind::Color { alpha } => json!({"anyOf": [
            numbers(3, 3 + usize::from(*alpha)),
            {"type": "number", "minimum": 0},
            {"type": "string", "pattern": "^#[0-9a-fA-F]{3,8}$"},
            {"type": "string", "enum": color_names(*alpha)},
        ]}),
        Kind::Vector { uniform: true } => json!({"anyOf": [numbers(3, 3), {"type": "number"}]}),
        Kind::Vector { uniform: false } => numbers(3, 3),
        Kind::Numbers { count, .. } => numbers(*count, *count),
        Kind::Matrix => {
            json!({"type": "array", "items": numbers(4, 4), "minItems": 4, "maxItems": 4})
        }
        Kind::Size => numbers(2, 2),
        Kind::List(item) => json!({"type": "array", "items": json_schema(item)}),
        Kind::Named => json!({"type": "object", "additionalProperties": {"type": "number"}}),
        Kind::Table(keys) => {
            let properties: Map<String, Value> = keys
                .iter()
                .map(|key| (key.name.into(), property(key)))
                .collect();
            json!({"type": "object", "additionalProperties": false, "properties": properties})
        }
    }
}

fn numbers(least: usize, most: usize) -> Value {
    json!({"type": "array", "items": {"type": "number"}, "minItems": least, "maxItems": most})
}

fn property(key: &Key) -> Value {
    let mut schema = json_schema(&key.kind);
    schema["description"] = key.help.into();
    if let Some(default) = plain_default(key) {
        schema["default"] = json!(default);
    }
    schema
}

/// The default, unless it is a table or empty.
fn plain_default(key: &Key) -> Option<&toml::Value> {
    let is_empty = |value: &toml::Value| {
        value.as_array().is_some_and(Vec::is_empty) || value.as_str() == Some("")
    };
    key.default
        .as_ref()
        .filter(|value| !value.is_table() && !is_empty(value))
}

/// One Markdown table for each table of `root`.
pub fn markdown(root: &Kind) -> String {
    let mut page = String::new();
    for section in root.keys() {
        let (heading, keys) = match &section.kind {
            Kind::Table(keys) => (format!("[{}]", section.name), keys.as_slice()),
            Kind::List(item) => (format!("[[{}]]", section.name), item.keys()),
            _ => continue,
        };
        page += &format!(
            "\n## `{heading}`\n\n{}\n\n| key | default | meaning |\n| --- | --- | --- |\n",
            section.help
        );
        for key in keys {
            let default = plain_default(key)
                .map(|value| format!("`{value}`"))
                .unwrap_or_default();
            let choices = match &key.kind {
                Kind::Choice(names) => format!(" One of `{}`.", names.join("`, `")),
                _ => String::new(),
            };
            page += &format!("| `{}` | {default} | {}{choices} |\n", key.name, key.help);
        }
    }
    page
}
