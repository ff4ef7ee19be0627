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
        let numbers = |separators: &[char]| -> Option<Value> {
            let words = bare
                .split(separators)
                .map(|word| word.trim().parse::<f64>().ok());
            let numbers: Vec<f64> = words.collect::<Option<_>>()?;
            Some(if let [one] = numbers[..] {
                Value::Float(one)
            } else {
                Value::from(numbers)
            })
        };
        let value = match (self, text.parse::<Value>().ok()) {
            (Self::Text | Self::File | Self::Choice(_), parsed) => parsed.filter(Value::is_str),
            (_, Some(parsed)) => Some(parsed),
            (Self::List(kind), None) => {
                let words = bare
                    .split([',', '+'])
                    .filter(|word| !word.trim().is_empty());
                Some(Value::Array(words.map(|word| kind.read(word)).collect()))
            }
            (Self::Size, None) => numbers(&['x', 'X', '×', ',']),
            (_, None) => numbers(&[',']),
        };
        value.unwrap_or_else(|| Value::String(text.into()))
    }
}

pub fn split_assignment(text: &str) -> Result<(&str, &str)> {
    text.split_once('=')
        .ok_or_else(|| Error::new(format!("expected KEY=VALUE, found {}", quoted(text))))
}

/// Splits at the commas that stand outside brackets and double quotes.
pub fn split_list(text: &str) -> Vec<&str> {
    let (mut depth, mut in_quotes) = (0, false);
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
