//! Checks a value against its kind, and brings it to one spelling.

use toml::Value;

use super::{HUGE, Kind};
use crate::error::{Error, Result, bail, quoted, unknown};

const MAX_SIDE: i64 = 65_536;
const MAX_PIXELS: i64 = 1 << 28;
const COLOR_NAMES: [(&str, &str); 3] = [
    ("white", "#fff"),
    ("black", "#000"),
    ("transparent", "#00000000"),
];

/// An error, and the keys and list positions that lead to it.
#[derive(Debug)]
pub struct Fault {
    pub path: Vec<String>,
    pub error: Error,
}

impl Fault {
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
        let entries = |table: &toml::Table, kind_of: &dyn Fn(&str) -> Result<Kind>| {
            let entry = |name: &String, value: &Value| {
                Ok((name.clone(), kind_of(name)?.check(value, find)?))
            };
            let checked = table
                .iter()
                .map(|(name, value)| entry(name, value).map_err(|f: Fault| f.under(name)));
            checked.collect::<Result<_, _>>().map(Value::Table)
        };
        match (self, value) {
            (Self::Table(_) | Self::Named, Value::Table(table)) => {
                entries(table, &|name| self.child(name))
            }
            (Self::List(kind), Value::Array(items)) => {
                let checked = items
                    .iter()
                    .enumerate()
                    .map(|(i, item)| kind.check(item, find).map_err(|f| f.under(i)));
                checked.collect::<Result<_, _>>().map(Value::Array)
            }
            // `[light]` for `[[light]]`, or one term for a list of them.
            (Self::List(kind), single) => Ok(Value::Array(vec![kind.check(single, find)?])),
            (Self::File, Value::String(name)) => Ok(Value::String(find(name)?)),
            _ => Ok(self.check_single(value)?),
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

    fn check_single(&self, value: &Value) -> Result<Value> {
        let floats =
            |numbers: &[f64]| Value::Array(numbers.iter().map(|&n| Value::Float(n)).collect());
        let number = as_number(value);
        let list = value
            .as_array()
            .and_then(|items| items.iter().map(as_number).collect::<Option<Vec<f64>>>());
        let is_light = |n: &f64| (0.0..=HUGE).contains(n);
        let checked = match (self, value, number, list.as_deref()) {
            (Self::Switch, Value::Boolean(_), ..) | (Self::Text, Value::String(_), ..) => {
                Some(value.clone())
            }
            (Self::Number { allowed, .. }, _, Some(n), _) if allowed.contains(&n) => {
                Some(Value::Float(n))
            }
            (Self::Whole(allowed), _, Some(n), _)
                if n.fract() == 0.0 && allowed.contains(&(n as i64)) =>
            {
                Some(Value::Integer(n as i64))
            }
            (Self::Choice(names), Value::String(text), ..) => {
                let spelled = text.trim().to_lowercase().replace(['_', ' '], "-");
                if !names.contains(&spelled.as_str()) {
                    return Err(unknown("value", text, names.iter().copied()));
                }
                Some(Value::String(spelled))
            }
            (Self::Color { alpha }, Value::String(text), ..) => {
                is_color(text, *alpha).then(|| value.clone())
            }
            (Self::Color { .. }, _, Some(n), _) if is_light(&n) => Some(floats(&[n; 3])),
            (Self::Color { alpha }, _, _, Some(list)) if list.iter().all(is_light) => {
                (list.len() == 3 || (*alpha && list.len() == 4 && list[3] <= 1.0))
                    .then(|| floats(list))
            }
            (Self::Vector { uniform: true }, _, Some(n), _) => Some(floats(&[n; 3])),
            (Self::Vector { .. }, _, _, Some(list @ [_, _, _])) => Some(floats(list)),
            (Self::Size, _, _, Some(&[width, height])) => {
                let is_side = |n: f64| n.fract() == 0.0 && (1..=MAX_SIDE).contains(&(n as i64));
                (is_side(width) && is_side(height) && width * height <= MAX_PIXELS as f64)
                    .then(|| Value::from(vec![width as i64, height as i64]))
            }
            _ => None,
        };
        checked.ok_or_else(|| {
            Error::new(format!(
                "expected {}, found {}",
                self.wanted(),
                quoted(&value.to_string())
            ))
        })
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

/// The names that a colour with or without `alpha` takes.
pub fn color_names(alpha: bool) -> Vec<&'static str> {
    COLOR_NAMES
        .iter()
        .map(|&(name, _)| name)
        .filter(|name| is_color(name, alpha))
        .collect()
}

fn is_color(text: &str, alpha: bool) -> bool {
    color_levels(text).is_some_and(|channels| alpha || channels.len() == 3)
}

/// The channels of `#rgb`, `#rrggbb`, `#rrggbbaa` or a colour's name.
pub fn color_levels(text: &str) -> Option<Vec<u8>> {
    let text = COLOR_NAMES
        .iter()
        .find(|(name, _)| name.eq_ignore_ascii_case(text))
        .map_or(text, |named| named.1);
    let digits = text
        .strip_prefix('#')?
        .chars()
        .map(|c| c.to_digit(16).map(|digit| digit as u8));
    let digits: Vec<u8> = digits.collect::<Option<_>>()?;
    match digits.len() {
        3 => Some(digits.iter().map(|digit| digit * 17).collect()),
        6 | 8 => Some(
            digits
                .chunks(2)
                .map(|pair| pair[0] * 16 + pair[1])
                .collect(),
        ),
        _ => None,
    }
}
