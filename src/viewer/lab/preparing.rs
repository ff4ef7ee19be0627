//! Edits that read a file or rebuild a mesh. That is done on another thread, into the scene's
//! cache, and then the edit is made like any other.

use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use super::Lab;
use super::edit::Edit;
use crate::Scene;
use crate::error::Result;
use crate::scene::kind_at;
use crate::settings::Kind;

/// Slow edits under way.
pub struct Preparation {
    edits: Vec<Edit>,
    /// Those that have come since, as from a slider that is dragged on.
    waiting: Vec<Edit>,
    outcome: Receiver<Result<()>>,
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
        let (sender, outcome) = channel();
        let scene = self.scene.clone();
        let to_try = edits.clone();
        let wake = self.source.waker();
        std::thread::spawn(move || {
            // Nobody listens if another scene has been opened since.
            let _ = sender.send(fill_cache(scene, &to_try));
            wake();
        });
        self.preparation = Some(Preparation {
            edits,
            waiting: Vec::new(),
            outcome,
        });
        self.finish_preparing(self.patience);
    }

    /// Makes the edits whose preparation has ended, waiting up to `timeout` for that.
    pub fn finish_preparing(&mut self, timeout: Duration) {
        let Some(preparation) = self.preparation.take() else {
            return;
        };
        match preparation.outcome.recv_timeout(timeout) {
            Err(_) => return self.preparation = Some(preparation),
            Ok(Ok(())) => self.edit_now(preparation.edits),
            Ok(Err(error)) => self.notice = Some(error.to_string()),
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
