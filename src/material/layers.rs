//! A material is written in layers, each a table of keys, and later layers win.

use std::sync::LazyLock;

use toml::{Table, Value};

use super::MaterialSettings;
use crate::settings::{Key, Kind, Setting};

static PRESETS: LazyLock<Table> = LazyLock::new(|| {
    include_str!("../../assets/presets.toml")
        .parse()
        .expect("the embedded presets are TOML")
});

/// Each preset's name and description.
pub fn presets() -> impl Iterator<Item = (&'static str, &'static str)> {
    PRESETS
        .iter()
        .map(|(name, keys)| (name.as_str(), keys["about"].as_str().unwrap_or_default()))
}

/// The keys that a preset sets.
pub fn preset(name: &str) -> Table {
    let mut keys = PRESETS
        .get(name)
        .and_then(Value::as_table)
        .cloned()
        .unwrap_or_default();
    keys.remove("about");
    keys
}

/// The keys of one layer: a material's, and keyframes of them.
pub fn kind() -> Kind {
    let keys = MaterialSettings::kind().keys().to_vec();
    let with = |name: &'static str, help: &'static str, kind: Kind| {
        Kind::Table(
            [
                &keys[..],
                &[Key {
                    name,
                    help,
                    kind,
                    default: None,
                }],
            ]
            .concat(),
        )
    };
    let keyframe = with(
        "time",
        "When the material has these values.",
        Kind::any_number(0.0, 1.0),
    );
    let help = "Tables with `time` and any keys above: linear in between, held outside.";
    with("keyframe", help, Kind::List(Box::new(keyframe)))
}

/// One table with the last value of each key. Tables within it, such as `parameters`, are merged too.
pub fn merge<'a>(layers: impl IntoIterator<Item = &'a Table>) -> Table {
    let mut merged = Table::new();
    for (key, value) in layers.into_iter().flat_map(expand) {
        stop_animating(&mut merged, &key);
        match (merged.get_mut(&key), value) {
            (Some(Value::Table(old)), Value::Table(new)) => old.extend(new),
            (_, value) => drop(merged.insert(key, value)),
        }
    }
    merged
}

/// Takes `key` out of a layer's keyframes, so that its plain value shows.
pub fn stop_animating(layer: &mut Table, key: &str) {
    let keyframes = layer
        .get_mut("keyframe")
        .and_then(Value::as_array_mut)
        .into_iter()
        .flatten();
    keyframes
        .filter_map(Value::as_table_mut)
        .for_each(|keyframe| drop(keyframe.remove(key)));
}

/// The keys that a layer sets, with its preset and what its files imply, in the order they apply.
fn expand(layer: &Table) -> Vec<(String, Value)> {
    let keyframes = layer.get("keyframe").and_then(Value::as_array).map(|all| {
        let tables = all.iter().filter_map(Value::as_table);
        tables.map(|keyframe| merge([keyframe])).collect::<Vec<_>>()
    });
    let names = |key: &str| {
        layer.contains_key(key) || keyframes.iter().flatten().any(|one| one.contains_key(key))
    };

    let mut keys: Vec<_> = layer
        .get("preset")
        .and_then(Value::as_str)
        .map(preset)
        .into_iter()
        .flatten()
        .collect();
    // A preset is there to be lit.
    keys.extend(
        layer
            .contains_key("preset")
            .then(|| ("unlit".into(), false.into())),
    );
    for (file, reflectance) in [("measured", "measured"), ("shader", "custom")] {
        keys.extend(names(file).then(|| ("reflectance".into(), reflectance.into())));
    }
    keys.extend(
        layer
            .clone()
            .into_iter()
            .filter(|(key, _)| key != "keyframe"),
    );
    keys.extend(keyframes.map(|keyframes| ("keyframe".into(), keyframes.into())));
    keys
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn presets_are_written_as_checking_would_spell_them() {
        for (name, about) in presets() {
            let keys = Value::Table(preset(name));
            assert_eq!(
                kind().check(&keys, &|name| Ok(name.into())).unwrap(),
                keys,
                "{name}"
            );
            assert!(!about.is_empty());
        }
    }
}
