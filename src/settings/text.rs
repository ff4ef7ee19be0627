//! Values as they are typed on a command line, where the shell has eaten the quotes.

use toml::Value;

use super::Kind;
use crate::error::{Error, Result, quoted};

impl Kind {
    /// The value that `text` most likely means. It is still to be checked.
    pub fn read(&self, text: &str) -> Value {
        let text = text.trim();
        let bare = text
            .strip_prefix('[')
            .and_then(|rest| rest.strip_suffix(']'))
            .unwrap_or(text);
        let value = match (self, text.parse::<Value>().ok()) {
            (Self::Text | Self::File | Self::Choice(_), parsed) => parsed.filter(Value::is_str),
            (_, Some(parsed)) => Some(parsed),
            (Self::List(kind), None) => {
                let words = bare
                    .split([',', '+'])
                    .filter(|word| !word.trim().is_empty());
                Some(Value::Array(words.map(|word| kind.read(word)).collect()))
            }
            (Self::Size, None) => numbers(bare, &['x', 'X', '×', ',']),
            (_, None) => numbers(bare, &[',']),
        };
        value.unwrap_or_else(|| Value::String(text.into()))
    }
}

/// One number, or a list of several.
fn numbers(text: &str, separators: &[char]) -> Option<Value> {
    let mut numbers: Vec<f64> = Vec::new();
    for word in text.split(separators) {
        numbers.push(word.trim().parse().ok()?);
    }
    match numbers[..] {
        [one] => Some(Value::Float(one)),
        _ => Some(Value::from(numbers)),
    }
}

/// `KEY=VALUE` in its one spelling: the bare word for a name, and JSON for anything else.
pub fn assignment_text(key: &str, value: &Value) -> String {
    format!(
        "{key}={}",
        value.as_str().map_or_else(|| json(value), String::from)
    )
}

fn json(value: &Value) -> String {
    match value {
        // Rust writes a whole number with no fraction.
        Value::Float(number) => number.to_string(),
        Value::Array(items) => {
            format!("[{}]", items.iter().map(json).collect::<Vec<_>>().join(","))
        }
        other => other.to_string(),
    }
}

/// The key and the value of `KEY=VALUE`.
pub fn split_assignment(text: &str) -> Result<(&str, &str)> {
    text.split_once('=')
        .ok_or_else(|| Error::new(format!("expected KEY=VALUE, found {}", quoted(text))))
}

/// Splits at the commas that stand outside brackets and double quotes.
pub fn split_list(text: &str) -> Vec<&str> {
    let mut depth = 0;
    let mut in_quotes = false;
    let is_separator = |c: char| {
        match c {
            '"' => in_quotes = !in_quotes,
            '[' | '{' if !in_quotes => depth += 1,
            ']' | '}' if !in_quotes => depth -= 1,
            _ => {}
        }
        c == ',' && depth == 0 && !in_quotes
    };
    text.split(is_separator).map(str::trim).collect()
}
