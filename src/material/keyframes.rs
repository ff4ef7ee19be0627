//! A material's keys as functions of time.

use std::collections::BTreeMap;

use toml::{Table, Value};

use super::MaterialSettings;
use crate::error::{Error, Result};
use crate::settings::as_number;

pub struct Timeline {
    constant: Table,
    /// Each animated key's values, in order of time.
    tracks: BTreeMap<String, Vec<(f64, Value)>>,
    /// The keyframes' times, ascending.
    pub times: Vec<f64>,
}

impl Timeline {
    pub fn new(mut constant: Table) -> Self {
        let keyframes = constant
            .remove("keyframe")
            .and_then(|list| list.try_into::<Vec<Table>>().ok());
        let timed = |mut keys: Table| {
            (
                keys.remove("time")
                    .as_ref()
                    .and_then(as_number)
                    .unwrap_or(0.0),
                keys,
            )
        };
        let mut keyframes: Vec<(f64, Table)> = keyframes.into_iter().flatten().map(timed).collect();
        keyframes.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut times: Vec<f64> = keyframes.iter().map(|keyframe| keyframe.0).collect();
        times.dedup();
        let mut tracks: BTreeMap<String, Vec<(f64, Value)>> = BTreeMap::new();
        for (time, keys) in keyframes {
            keys.into_iter()
                .for_each(|(key, value)| tracks.entry(key).or_default().push((time, value)));
        }
        Self {
            constant,
            tracks,
            times,
        }
    }

    pub fn at(&self, time: f64) -> Result<MaterialSettings> {
        let mut keys = self.constant.clone();
        for (key, track) in &self.tracks {
            let place = place_in(track, time);
            let (before, after) = (
                &track[place.floor() as usize].1,
                &track[place.ceil() as usize].1,
            );
            match (keys.get_mut(key), mix(before, after, place.fract())) {
                (Some(Value::Table(constant)), Value::Table(animated)) => constant.extend(animated),
                (_, value) => drop(keys.insert(key.clone(), value)),
            }
        }
        keys.try_into()
            .map_err(|error: toml::de::Error| Error::new(error.message()))
    }

    /// The measured tables, in order of time.
    pub fn tables(&self) -> Vec<&str> {
        match self.tracks.get("measured") {
            Some(track) => track.iter().filter_map(|(_, file)| file.as_str()).collect(),
            None => self
                .constant
                .get("measured")
                .and_then(Value::as_str)
                .into_iter()
                .collect(),
        }
    }

    /// A position in [`Self::tables`]; a fraction mixes two of them.
    pub fn table_at(&self, time: f64) -> f64 {
        self.tracks
            .get("measured")
            .map_or(0.0, |track| place_in(track, time))
    }
}

fn place_in(track: &[(f64, Value)], time: f64) -> f64 {
    match track.iter().position(|(at, _)| *at > time) {
        None => (track.len() - 1) as f64,
        Some(0) => 0.0,
        Some(next) => {
            (next - 1) as f64 + (time - track[next - 1].0) / (track[next].0 - track[next - 1].0)
        }
    }
}

/// Numbers are interpolated; anything else keeps its value until the next keyframe.
fn mix(before: &Value, after: &Value, share: f64) -> Value {
    match (before, after) {
        (Value::Float(a), Value::Float(b)) => Value::Float(a + (b - a) * share),
        (Value::Integer(a), Value::Integer(b)) => {
            Value::Integer(a + ((b - a) as f64 * share).round() as i64)
        }
        (Value::Array(a), Value::Array(b)) => {
            Value::Array(a.iter().zip(b).map(|(a, b)| mix(a, b, share)).collect())
        }
        (Value::Table(a), Value::Table(b)) => {
            let mixed = a
                .iter()
                .map(|(key, a)| (key.clone(), mix(a, b.get(key).unwrap_or(a), share)));
            Value::Table(b.clone().into_iter().chain(mixed).collect())
        }
        _ => before.clone(),
    }
}
