//! What a file has and its picture lacks: one warning for each kind, with a count.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use crate::error::Error;
use crate::import::Source;

/// Counts, kept until the whole file is read.
#[derive(Default)]
pub struct Omissions(Mutex<BTreeMap<Kind, Tally>>);

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Kind {
    /// What is counted, in the singular.
    noun: &'static str,
    message: String,
}

#[derive(Default)]
struct Tally {
    count: usize,
    first_error: Option<Error>,
}

impl Omissions {
    /// Notes that `message` holds for `count` more of what `noun` names.
    pub fn add(&self, count: usize, noun: &'static str, message: &str) {
        if count > 0 {
            self.record(count, noun, message, None);
        }
    }

    /// Notes one more thing that could not be read. The warning gives the first one's error.
    pub fn add_failure(&self, noun: &'static str, message: &str, error: Error) {
        self.record(1, noun, message, Some(error));
    }

    fn record(&self, count: usize, noun: &'static str, message: &str, error: Option<Error>) {
        let message = message.to_owned();
        let mut kinds = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let tally = kinds.entry(Kind { noun, message }).or_default();
        tally.count += count;
        tally.first_error = tally.first_error.take().or(error);
    }

    /// Gives each warning, as "2 materials: message".
    pub fn report(&self, source: Source<'_>) {
        let kinds = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        for (Kind { noun, message }, Tally { count, first_error }) in kinds.iter() {
            let cause = match first_error {
                Some(error) if *count == 1 => format!("{message}: {error}"),
                Some(error) => format!("{message}; the first: {error}"),
                None => message.clone(),
            };
            let plural = if *count == 1 { "" } else { "s" };
            source.warn(Error::new(cause).at(format_args!("{count} {noun}{plural}")));
        }
    }
}
