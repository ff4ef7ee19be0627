//! Checks a value against its kind, and brings it to one spelling.

use std::ops::RangeInclusive;

use toml::Value;

use super::color::is_color;
use super::{HUGE, Kind};
use crate::error::{Error, Result, bail, quoted, unknown};

const MAX_SIDE: i64 = 65_536;
const MAX_PIXELS: i64 = 1 << 28;

/// An error, and the keys and list positions that lead to it.
#[derive(Debug)]
pub struct Fault {
    pub path: Vec<String>,
    pub error: Error,
}

impl Fault {
    /// `path` is a full key, such as `light.0.color`.
    pub fn at(path: &str, cause: impl std::fmt::Display) -> Self {
        Self {
            path: path.split('.').map(String::from).collect(),
            error: Error::new(cause),
        }
    }

    /// The error, with the key as its place.
    pub fn with_key(self) -> Error {
        self.error.at(self.path.join("."))
    }

    fn under(mut self, step: impl ToString) -> Self {
        self.path.insert(0, step.to_string());
        self
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self {
            path: Vec::new(),
            error,
        }
    }
}

impl Kind {
    /// `find` turns a file's name, as written, into the path to open.
    pub fn check(
        &self,
        value: &Value,
        find: &dyn Fn(&str) -> Result<String>,
    ) -> Result<Value, Fault> {
        match (self, value) {
            (Self::Table(_) | Self::Named, Value::Table(table)) => {
                let mut checked = toml::Table::new();
                for (name, value) in table {
                    let kind = self
                        .child(name)
                        .map_err(|error| Fault::from(error).under(name))?;
                    let value = kind.check(value, find).map_err(|fault| fault.under(name))?;
                    checked.insert(name.clone(), value);
                }
                Ok(Value::Table(checked))
            }
            (Self::List(kind), Value::Array(items)) => {
                let mut checked = Vec::new();
                for (position, item) in items.iter().enumerate() {
                    checked.push(
                        kind.check(item, find)
                            .map_err(|fault| fault.under(position))?,
                    );
                }
                Ok(Value::Array(checked))
            }
            // `[light]` for `[[light]]`, or one term for a list of them.
            (Self::List(kind), single) => Ok(Value::Array(vec![kind.check(single, find)?])),
            (Self::File, Value::String(name)) => Ok(Value::String(find(name)?)),
            (Self::Choice(names), Value::String(text)) => Ok(spelled_choice(text, names)?),
            _ => self.spelled(value).ok_or_else(|| {
                let found = quoted(&value.to_string());
                Error::new(format!("expected {}, found {found}", self.wanted())).into()
            }),
        }
    }

    /// The kind of what stands under the key or list position `step`.
    pub fn child(&self, step: &str) -> Result<Self> {
        match self {
            Self::Table(keys) => match keys.iter().find(|key| key.name == step) {
                Some(key) => Ok(key.kind.clone()),
                None => Err(unknown_key(step, keys.iter().map(|key| key.name))),
            },
            Self::List(kind) if step.parse::<usize>().is_ok() => Ok((**kind).clone()),
            Self::List(_) => bail!(
                "expected a position in the list, such as 0, before {}",
                quoted(step)
            ),
            Self::Named => Ok(Self::any_number(0.0, 1.0)),
            _ => bail!(
                "there is no {} here: the key before it takes {}",
                quoted(step),
                self.wanted()
            ),
        }
    }

    /// A single value in its one spelling, if it is of this kind.
    fn spelled(&self, value: &Value) -> Option<Value> {
        match self {
            Self::Switch => value.is_bool().then(|| value.clone()),
            Self::Text => value.is_str().then(|| value.clone()),
            Self::Number { allowed, .. } => {
                let number = as_number(value)?;
                allowed.contains(&number).then_some(Value::Float(number))
            }
            Self::Whole(allowed) => {
                let number = as_number(value)?;
                let is_allowed = number.fract() == 0.0 && allowed.contains(&(number as i64));
                is_allowed.then_some(Value::Integer(number as i64))
            }
            Self::Color { alpha } => spelled_color(value, *alpha),
            Self::Vector { uniform } => spelled_vector(value, *uniform),
            Self::Numbers { count, allowed, .. } => spelled_numbers(value, *count, allowed),
            Self::Matrix => spelled_matrix(value),
            Self::Size => spelled_size(value),
            Self::File | Self::Choice(_) | Self::List(_) | Self::Table(_) | Self::Named => None,
        }
    }

    /// What this kind takes, in words.
    pub fn wanted(&self) -> String {
        match self {
            Self::Switch => "true or false".into(),
            Self::Number { allowed, .. } if *allowed.start() <= -HUGE => "a number".into(),
            Self::Number { allowed, .. } if *allowed.end() >= HUGE => {
                format!("a number, {} or more", allowed.start())
            }
            Self::Number { allowed, .. } => format!("a number from {} to {}", allowed.start(), allowed.end()),
            Self::Whole(allowed) => format!("a whole number from {} to {}", allowed.start(), allowed.end()),
            Self::Text => "text".into(),
            Self::File => "a file name".into(),
            Self::Choice(names) => format!("one of {}", names.join(", ")),
            Self::Color { alpha: false } => {
                "a colour: [r, g, b], one number, \"#rrggbb\", white or black".into()
            }
            Self::Color { alpha: true } => {
                "a colour: [r, g, b], [r, g, b, a], one number, \"#rrggbb\", white, black or transparent"
                    .into()
            }
            Self::Vector { .. } => "three numbers, [x, y, z]".into(),
            Self::Numbers { count, allowed, form } if *allowed.end() < HUGE => {
                format!("{count} numbers from {} to {}, {form}", allowed.start(), allowed.end())
            }
            Self::Numbers { count, form, .. } => format!("{count} numbers, {form}"),
            Self::Matrix => "four rows, each a list of four numbers".into(),
            Self::Size => {
                format!("a width and a height, each from 1 to {MAX_SIDE}, of at most {MAX_PIXELS} pixels")
            }
            Self::List(kind) => format!("a list, each {}", kind.wanted()),
            Self::Table(_) | Self::Named => "a table".into(),
        }
    }
}

/// Other programs' names for a surface's colour are far from ours in spelling.
pub fn unknown_key<'a>(name: &str, known: impl Iterator<Item = &'a str> + Clone) -> Error {
    let is_color =
        ["color", "colour", "albedo", "base_color", "kd"].contains(&name.to_lowercase().as_str());
    match is_color && known.clone().any(|key| key == "diffuse") {
        true => Error::new(format!(
            "unknown key {}; a surface's colour is `diffuse`",
            quoted(name)
        )),
        false => unknown("key", name, known),
    }
}

/// A finite number, whether written as an integer or not.
pub fn as_number(value: &Value) -> Option<f64> {
    value
        .as_float()
        .or(value.as_integer().map(|n| n as f64))
        .filter(|n| n.is_finite())
}

fn as_numbers(value: &Value) -> Option<Vec<f64>> {
    value.as_array()?.iter().map(as_number).collect()
}

fn spelled_choice(text: &str, names: &[&'static str]) -> Result<Value> {
    let spelled = text.trim().to_lowercase().replace(['_', ' '], "-");
    if !names.contains(&spelled.as_str()) {
        return Err(unknown("value", text, names.iter().copied()));
    }
    Ok(Value::String(spelled))
}

fn spelled_color(value: &Value, alpha: bool) -> Option<Value> {
    if let Some(text) = value.as_str() {
        return is_color(text, alpha).then(|| value.clone());
    }
    let grey = as_number(value).map(|level| vec![level; 3]);
    let channels = grey.or_else(|| as_numbers(value))?;
    let is_light = channels
        .iter()
        .all(|channel| (0.0..=HUGE).contains(channel));
    let is_complete = channels.len() == 3 || (alpha && channels.len() == 4 && channels[3] <= 1.0);
    (is_light && is_complete).then(|| channels.into())
}

fn spelled_vector(value: &Value, uniform: bool) -> Option<Value> {
    match as_number(value) {
        Some(number) if uniform => Some(vec![number; 3].into()),
        _ => spelled_numbers(value, 3, &(f64::MIN..=f64::MAX)),
    }
}

fn spelled_numbers(value: &Value, count: usize, allowed: &RangeInclusive<f64>) -> Option<Value> {
    let numbers = as_numbers(value)?;
    let is_allowed = numbers.iter().all(|number| allowed.contains(number));
    (numbers.len() == count && is_allowed).then(|| numbers.into())
}

fn spelled_matrix(value: &Value) -> Option<Value> {
    let mut rows = Vec::new();
    for row in value.as_array()? {
        rows.push(spelled_numbers(row, 4, &(-1e15..=1e15))?);
    }
    (rows.len() == 4).then_some(Value::Array(rows))
}

fn spelled_size(value: &Value) -> Option<Value> {
    let [width, height] = as_numbers(value)?[..] else {
        return None;
    };
    let is_side = |side: f64| side.fract() == 0.0 && (1..=MAX_SIDE).contains(&(side as i64));
    let fits = is_side(width) && is_side(height) && width * height <= MAX_PIXELS as f64;
    fits.then(|| vec![width as i64, height as i64].into())
}
