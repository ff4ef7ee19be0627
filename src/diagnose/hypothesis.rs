//! A guess at what a renderer does differently.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use toml::Value;

use super::changes::{Change, SAMPLE};

/// A set of changes to the scene, at most one for each key, in the order of their keys.
#[derive(Debug, Clone, Default)]
pub struct Hypothesis(Vec<Arc<Change>>);

impl Hypothesis {
    pub fn changes(&self) -> &[Arc<Change>] {
        &self.0
    }

    /// With `change` in place of any other of its key.
    pub fn with(&self, change: &Arc<Change>) -> Self {
        let mut changes = self.0.clone();
        match changes.binary_search_by(|other| other.key().cmp(change.key())) {
            Ok(place) => changes[place] = change.clone(),
            Err(place) => changes.insert(place, change.clone()),
        }
        Self(changes)
    }

    pub fn without(&self, change: &Change) -> Self {
        self.keeping(|other| other.key() != change.key())
    }

    pub fn keeping(&self, is_kept: impl Fn(&Change) -> bool) -> Self {
        Self(
            self.0
                .iter()
                .filter(|change| is_kept(change))
                .cloned()
                .collect(),
        )
    }

    pub fn get(&self, key: &str) -> Option<&Arc<Change>> {
        self.0.iter().find(|change| change.key() == key)
    }

    pub fn is_mistake(&self, change: &Change) -> bool {
        !change.is_free && !self.mirrors_sample(change)
    }

    pub fn mistakes(&self) -> impl Iterator<Item = &Arc<Change>> {
        self.0.iter().filter(|change| self.is_mistake(change))
    }

    /// How many things it says are wrong.
    pub fn blame(&self) -> u32 {
        self.mistakes().map(|change| change.weight).sum()
    }

    /// What is left when every accusation is dropped.
    pub fn conventions(&self) -> Self {
        self.keeping(|change| change.is_free)
    }

    /// A picture that is turned over in the projection has its sample turned over too. That is no
    /// second mistake.
    fn mirrors_sample(&self, change: &Change) -> bool {
        if change.key() != SAMPLE {
            return false;
        }
        let along = |sample: &Value, axis: usize| sample.get(axis).and_then(Value::as_float);
        ["mistake.mirrored", "mistake.upside_down"]
            .iter()
            .enumerate()
            .all(|(axis, flip)| {
                let new = along(change.value(), axis);
                let old = change.was.as_ref().and_then(|was| along(was, axis));
                new == old || (self.get(flip).is_some() && new == old.map(|old| 1.0 - old))
            })
    }

    fn texts(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|change| change.text.as_str())
    }
}

impl PartialEq for Hypothesis {
    fn eq(&self, other: &Self) -> bool {
        self.texts().eq(other.texts())
    }
}

impl Eq for Hypothesis {}

impl Hash for Hypothesis {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.texts().for_each(|text| text.hash(state));
    }
}
