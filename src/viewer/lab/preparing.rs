//! Edits that read a file or rebuild a mesh. That is done on another thread, into the scene's
//! cache, and then the edit is made like any other.

use std::time::Duration;

use super::Lab;
use super::edit::Edit;
use super::job::Job;
use crate::Scene;
use crate::error::Result;
use crate::scene::kind_at;
use crate::settings::Kind;

/// Slow edits under way.
pub struct Preparation {
    edits: Vec<Edit>,
    /// Those that have come since, as from a slider that is dragged on.
    waiting: Vec<Edit>,
    outcome: Job<Result<()>>,
}

impl Edit {
    pub(super) fn is_slow(&self) -> bool {
        let names_a_file = matches!(kind_at(&self.key), Ok(Kind::File));
        names_a_file || self.key.starts_with("geometry.") || self.key.ends_with(".resolution")
    }
}

impl Lab {
    /// Whether a file or an edit is still being worked on.
    pub fn is_busy(&self) -> bool {
        self.source.is_loading() || self.preparation.is_some()
    }

    pub(super) fn prepare(&mut self, edits: Vec<Edit>) {
        if let Some(preparation) = &mut self.preparation {
            return preparation.waiting.extend(edits);
        }
        let scene = self.scene.clone();
        let to_try = edits.clone();
        let outcome = Job::start(self.source.waker(), move || fill_cache(scene, &to_try));
        self.preparation = Some(Preparation {
            edits,
            waiting: Vec::new(),
            outcome,
        });
        self.finish_preparing(self.patience);
    }

    /// Makes the edits whose preparation has ended, waiting up to `timeout` for that.
    pub fn finish_preparing(&mut self, timeout: Duration) {
        let Some(mut preparation) = self.preparation.take() else {
            return;
        };
        match preparation.outcome.finish(timeout) {
            None => return self.preparation = Some(preparation),
            Some(Ok(())) => self.edit_now(preparation.edits),
            Some(Err(error)) => self.notice = Some(error.to_string()),
        }
        if !preparation.waiting.is_empty() {
            self.prepare(preparation.waiting);
        }
    }
}

fn fill_cache(mut scene: Scene, edits: &[Edit]) -> Result<()> {
    for edit in edits {
        edit.apply(&mut scene)?;
    }
    for (_, panel) in scene.panels()? {
        panel.frame()?;
    }
    Ok(())
}
