//! A scene's warnings: each once, and those of one kind as one.

use std::collections::HashSet;

use crate::error::Error;

/// Warnings in the order in which they came. None is dropped.
#[derive(Default)]
pub struct Warnings {
    groups: Vec<Group>,
    /// The text of every warning so far, since a scene gives the same ones for each frame.
    seen: HashSet<String>,
}

/// The first warning of a kind, which stands for the others.
struct Group {
    kind: Option<String>,
    first: Error,
    count: usize,
}

impl Warnings {
    /// A warning with no kind stands alone.
    pub fn add(&mut self, kind: Option<String>, warning: Error) {
        if !self.seen.insert(warning.to_string()) {
            return;
        }
        if kind.is_some()
            && let Some(group) = self.groups.iter_mut().find(|group| group.kind == kind)
        {
            group.count += 1;
        } else {
            self.groups.push(Group {
                kind,
                first: warning,
                count: 1,
            });
        }
    }

    pub fn list(&self) -> Vec<Error> {
        self.groups.iter().map(Group::summary).collect()
    }
}

impl Group {
    fn summary(&self) -> Error {
        if self.count == 1 {
            return self.first.clone();
        }
        let cause = self.first.cause();
        let mut summary = Error::new(format!("{cause} (the first of {} like it)", self.count));
        if let Some(place) = self.first.place() {
            summary = summary.at(place);
        }
        if let Some(file) = self.first.file() {
            summary = summary.in_file(file);
        }
        summary
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn none_is_dropped_and_a_kind_is_counted() {
        let mut warnings = Warnings::default();
        for _frame in 0..2 {
            for line in 1..=50 {
                let gone = Error::new("gone").at_line(line).in_file("a.mtl");
                warnings.add(Some("texture".into()), gone);
                warnings.add(None, Error::new(line));
            }
        }
        let list = warnings.list();
        assert_eq!(list.len(), 51);
        assert_eq!(
            list[0].to_string(),
            "a.mtl: line 1: gone (the first of 50 like it)"
        );
        assert_eq!(list[50].to_string(), "50");
    }
}
