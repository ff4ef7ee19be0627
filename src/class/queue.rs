//! Diagnosing a few pictures ahead, and handing them over in order.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;
use std::thread::JoinHandle;

use super::entry::Entry;
use crate::diagnose::Diagnoser;

/// Only the pictures that are under way are in memory.
pub struct Queue {
    diagnoser: Arc<Diagnoser>,
    /// The earliest first.
    under_way: VecDeque<JoinHandle<Entry>>,
    waiting: VecDeque<PathBuf>,
}

impl Queue {
    pub fn new(diagnoser: Diagnoser, pictures: Vec<PathBuf>) -> Self {
        Self {
            diagnoser: Arc::new(diagnoser),
            under_way: VecDeque::new(),
            waiting: pictures.into(),
        }
    }

    /// Starts pictures until each core has two, or the system gives no more threads. With only one,
    /// a slow picture would hold up the cores that are done.
    fn start_more(&mut self) {
        while self.under_way.len() < 2 * rayon::current_num_threads()
            && let Some(image) = self.waiting.front().cloned()
        {
            let diagnoser = self.diagnoser.clone();
            let work = move || Entry::new(&diagnoser, image);
            let Ok(thread) = std::thread::Builder::new().spawn(work) else {
                return;
            };
            self.under_way.push_back(thread);
            self.waiting.pop_front();
        }
    }
}

impl Iterator for Queue {
    type Item = Entry;

    fn next(&mut self) -> Option<Entry> {
        self.start_more();
        let Some(thread) = self.under_way.pop_front() else {
            return Some(Entry::new(&self.diagnoser, self.waiting.pop_front()?));
        };
        let entry = thread
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        // The cores stay busy while the caller deals with this one.
        self.start_more();
        Some(entry)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let left = self.under_way.len() + self.waiting.len();
        (left, Some(left))
    }
}

impl ExactSizeIterator for Queue {}
