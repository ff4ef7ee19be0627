//! Remembers what was worked out.

use std::hash::Hash;
use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

/// A table of results that threads share. When it is full, the half that was used least recently goes.
pub struct Memo<K, V> {
    capacity: usize,
    table: Mutex<Table<K, V>>,
}

struct Table<K, V> {
    /// Each result, with the time of its last use.
    entries: FxHashMap<K, (u64, V)>,
    clock: u64,
}

impl<K: Eq + Hash + Clone, V: Clone> Memo<K, V> {
    pub fn new(capacity: usize) -> Self {
        let table = Table {
            entries: FxHashMap::default(),
            clock: 0,
        };
        Self {
            capacity: capacity.max(2),
            table: Mutex::new(table),
        }
    }

    /// `work` runs with no lock held, so two threads may both do it; they get the same.
    pub fn get(&self, key: &K, work: impl FnOnce() -> V) -> V {
        if let Some(known) = self.table().look_up(key) {
            return known;
        }
        let value = work();
        let mut table = self.table();
        if table.entries.len() >= self.capacity {
            table.forget_older_half();
        }
        let now = table.clock;
        table.entries.insert(key.clone(), (now, value.clone()));
        value
    }

    fn table(&self) -> MutexGuard<'_, Table<K, V>> {
        self.table.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<K: Eq + Hash, V: Clone> Table<K, V> {
    fn look_up(&mut self, key: &K) -> Option<V> {
        self.clock += 1;
        let (last_use, value) = self.entries.get_mut(key)?;
        *last_use = self.clock;
        Some(value.clone())
    }

    fn forget_older_half(&mut self) {
        let mut times: Vec<u64> = self
            .entries
            .values()
            .map(|&(last_use, _)| last_use)
            .collect();
        times.sort_unstable();
        let median = times[(times.len() - 1) / 2];
        self.entries.retain(|_, (last_use, _)| *last_use > median);
    }
}
