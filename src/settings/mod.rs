//! How a setting is defined, once. [`settings!`] makes both a typed struct and a description of its
//! keys; the description checks scene files and `--set`, and builds the panel and the JSON Schema.

mod check;
mod color;
pub mod path;
pub mod schema;
mod text;

use std::ops::RangeInclusive;

use toml::Value;

pub use check::{Fault, as_number, unknown_key};
pub use color::color_levels;
pub use text::{assignment_text, split_assignment, split_list};

/// What values a setting takes.
#[derive(Debug, Clone, PartialEq)]
pub enum Kind {
    Switch,
    /// `usual` is the span of a slider.
    Number {
        allowed: RangeInclusive<f64>,
        usual: RangeInclusive<f64>,
    },
    Whole(RangeInclusive<i64>),
    Text,
    /// A file, or `builtin:NAME`.
    File,
    Choice(Vec<&'static str>),
    /// `[r, g, b]`, a grey, or `"#rrggbb"`; with `alpha`, a fourth channel may follow.
    Color {
        alpha: bool,
    },
    /// Three numbers; with `uniform`, one number may stand for all three.
    Vector {
        uniform: bool,
    },
    /// A fixed count of numbers; `form` shows them, as in `[x, y]`.
    Numbers {
        count: usize,
        allowed: RangeInclusive<f64>,
        form: &'static str,
    },
    /// Four rows of four numbers.
    Matrix,
    /// A picture's width and height.
    Size,
    List(Box<Kind>),
    Table(Vec<Key>),
    /// Numbers under names of the user's choosing.
    Named,
}

/// One setting of a table.
#[derive(Debug, Clone, PartialEq)]
pub struct Key {
    pub name: &'static str,
    pub help: &'static str,
    pub kind: Kind,
    pub default: Option<Value>,
}

pub const COLOR: Kind = Kind::Color { alpha: false };
/// Far beyond any real scene, and small enough that products of settings stay finite in f32.
pub const HUGE: f64 = 1e9;

impl Kind {
    pub fn between(min: f64, max: f64) -> Self {
        Self::Number {
            allowed: min..=max,
            usual: min..=max,
        }
    }

    pub fn at_least(min: f64, usual_max: f64) -> Self {
        Self::Number {
            allowed: min..=HUGE,
            usual: min..=usual_max,
        }
    }

    pub fn any_number(usual_min: f64, usual_max: f64) -> Self {
        Self::Number {
            allowed: -HUGE..=HUGE,
            usual: usual_min..=usual_max,
        }
    }

    /// A table's keys; any other kind has none.
    pub fn keys(&self) -> &[Key] {
        match self {
            Self::Table(keys) => keys,
            _ => &[],
        }
    }

    /// Calls `visit` on every single value under `value`, with its kind.
    pub fn visit(&self, value: &mut Value, visit: &mut impl FnMut(&Self, &mut Value)) {
        match (self, value) {
            (Self::Table(keys), Value::Table(table)) => {
                for key in keys {
                    if let Some(value) = table.get_mut(key.name) {
                        key.kind.visit(value, visit);
                    }
                }
            }
            (Self::List(kind), Value::Array(items)) => {
                items.iter_mut().for_each(|item| kind.visit(item, visit))
            }
            (_, value) => visit(self, value),
        }
    }
}

/// A type whose [`Kind`] follows from the type alone.
pub trait Setting {
    fn kind() -> Kind;
}

impl Setting for bool {
    fn kind() -> Kind {
        Kind::Switch
    }
}

impl Setting for String {
    fn kind() -> Kind {
        Kind::Text
    }
}

impl Setting for [f64; 3] {
    fn kind() -> Kind {
        Kind::Vector { uniform: false }
    }
}

impl Setting for [[f64; 4]; 4] {
    fn kind() -> Kind {
        Kind::Matrix
    }
}

impl<T: Setting> Setting for Option<T> {
    fn kind() -> Kind {
        T::kind()
    }
}

impl<T: Setting> Setting for Vec<T> {
    fn kind() -> Kind {
        Kind::List(Box::new(T::kind()))
    }
}

/// Defines tables of settings. Each key is `/// help`, then `name: Type = default`, then `=> kind`
/// where the type alone does not say what is allowed.
macro_rules! settings {
    (@kind $type:ty) => { <$type as $crate::settings::Setting>::kind() };
    (@kind $type:ty, $kind:expr) => { $kind };
    ($($(#[$meta:meta])* struct $name:ident {
        $(#[doc = $help:literal] $key:ident: $type:ty = $default:expr $(=> $kind:expr)?,)*
    })*) => {$(
        $(#[$meta])*
        #[derive(Debug, Clone, PartialEq, serde::Serialize, serde::Deserialize)]
        #[serde(default)]
        pub struct $name {
            $(#[doc = $help] pub $key: $type,)*
        }

        impl Default for $name {
            fn default() -> Self {
                Self { $($key: $default,)* }
            }
        }

        impl $crate::settings::Setting for $name {
            fn kind() -> $crate::settings::Kind {
                let defaults = Self::default();
                $crate::settings::Kind::Table(vec![$($crate::settings::Key {
                    name: stringify!($key),
                    help: $help.trim(),
                    kind: $crate::settings::settings!(@kind $type $(, $kind)?),
                    default: toml::Value::try_from(&defaults.$key).ok(),
                },)*])
            }
        }
    )*};
}
pub(crate) use settings;

/// Defines enums whose variants users choose by name.
macro_rules! choice {
    ($($(#[$meta:meta])* enum $name:ident { $($variant:ident = $text:literal),* $(,)? })*) => {$(
        $(#[$meta])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
        pub enum $name {
            $(#[serde(rename = $text)] $variant,)*
        }

        impl $name {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $text,)*
                }
            }
        }

        impl $crate::settings::Setting for $name {
            fn kind() -> $crate::settings::Kind {
                $crate::settings::Kind::Choice(Self::ALL.iter().map(|choice| choice.name()).collect())
            }
        }
    )*};
}
pub(crate) use choice;
