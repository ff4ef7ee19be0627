//! A material's keys as functions of time.

use std::collections::BTreeMap;

use toml::{Table, Value};

use super::MaterialSettings;
use crate::error::{Error, Result};
use crate::settings::as_number;

/// A material's merged layers, with each key either constant or animated.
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
        let mut timed: Vec<(f64, Table)> = Vec::new();
        for mut keys in keyframes.unwrap_or_default() {
            let time = keys.remove("time").as_ref().and_then(as_number);
            timed.push((time.unwrap_or(0.0), keys));
        }
        timed.sort_by(|(a, _), (b, _)| a.total_cmp(b));
        let mut times: Vec<f64> = timed.iter().map(|&(time, _)| time).collect();
        times.dedup();
        let mut tracks: BTreeMap<String, Vec<(f64, Value)>> = BTreeMap::new();
        for (time, keys) in timed {
            for (key, value) in keys {
                tracks.entry(key).or_default().push((time, value));
            }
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
            let (_, before) = &track[place.floor() as usize];
            let (_, after) = &track[place.ceil() as usize];
            match (keys.get_mut(key), mix(before, after, place.fract())) {
                (Some(Value::Table(constant)), Value::Table(animated)) => constant.extend(animated),
                (_, value) => drop(keys.insert(key.clone(), value)),
            }
        }
        keys.try_into()
            .map_err(|error: toml::de::Error| Error::new(error.message()))
    }

    /// The first keyframe's time and the last's, if there are two.
    pub fn lifetime(&self) -> Option<[f64; 2]> {
        match self.times[..] {
            [first, .., last] => Some([first, last]),
            _ => None,
        }
    }

    /// From 0 at the first keyframe to 1 at the last.
    pub fn age_at(&self, time: f64) -> f64 {
        let Some([first, last]) = self.lifetime() else {
            return 0.0;
        };
        ((time - first) / (last - first)).clamp(0.0, 1.0)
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

/// Where `time` is among a track's entries; a fraction lies between two.
fn place_in(track: &[(f64, Value)], time: f64) -> f64 {
    match track.iter().position(|(at, _)| *at > time) {
        None => (track.len() - 1) as f64,
        Some(0) => 0.0,
        Some(next) => {
            let (before, _) = track[next - 1];
            let (after, _) = track[next];
            (next - 1) as f64 + (time - before) / (after - before)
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
