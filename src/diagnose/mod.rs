//! Names what another renderer does differently, from its picture alone: `shadelab diagnose`.
//!
//! ```
//! use shadelab::diagnose::{Diagnoser, Verdict};
//! use shadelab::{Renderer, Scene};
//!
//! let mut scene = Scene::open("builtin:sphere:8")?;
//! scene.set("size", "96x96")?;
//! let mut wrong = scene.clone();
//! wrong.set("mistake.normal_not_unit", "true")?;
//! let theirs = Renderer::new().render(&wrong)?;
//!
//! let diagnosis = Diagnoser::new(&scene)?.diagnose(&theirs)?;
//! assert_eq!(diagnosis.verdict, Verdict::Mistakes);
//! assert_eq!(diagnosis.findings[0].set, "mistake.normal_not_unit=true");
//! # Ok::<(), shadelab::Error>(())
//! ```

// A *hypothesis* is a set of *changes* to the scene. `search` looks for one that draws their
// picture, trying each on a few pixels first (`pixels`, `climb`). `judge` then keeps only the
// changes that the whole picture bears out (`evidence`).

mod alpha;
mod candidates;
mod case;
mod changes;
mod climb;
mod clues;
mod evidence;
mod hypothesis;
mod judge;
mod memo;
mod numbers;
mod pixels;
mod residual;
mod result;
mod search;
mod text;
mod words;

use std::path::Path;
use std::sync::Arc;

pub use clues::{Clues, Gain, Region};
pub use result::{Diagnosis, Finding, Hidden, Kind, Verdict};

use crate::error::{Error, Result, bail};
use crate::figure::{Figure, overlay};
use crate::files::Files;
use crate::image::{Image, StoredImage};
use crate::keys::Engine;
use crate::scene::Scene;
use crate::shell::shell_quoted;
use crate::{gpu, mistake, scanline};
use candidates::Candidates;
use case::Case;
use changes::Change;
use hypothesis::Hypothesis;
use judge::Judgement;
use residual::Residual;

/// Diagnoses pictures of one scene. Keep one for a whole class: what it draws for one picture
/// serves the next. Several threads may use it at once.
pub struct Diagnoser {
    candidates: Candidates,
    hidden: Vec<Hidden>,
}

impl Diagnoser {
    /// It is an error if the scene is a figure, has overlays, or needs the GPU engine.
    pub fn new(scene: &Scene) -> Result<Self> {
        let in_scene = |error: Error| error.in_file(&scene.input);
        require_plain_picture(scene).map_err(in_scene)?;
        let candidates = Candidates::new(scene).map_err(in_scene)?;
        let hidden = hidden_mistakes(&candidates).map_err(in_scene)?;
        Ok(Self { candidates, hidden })
    }

    /// Has `step` called for each candidate that is tried.
    #[cfg(target_family = "wasm")]
    pub(crate) fn report_steps(&mut self, step: fn()) {
        self.candidates.on_step = step;
    }

    /// The scene's own picture, which a right renderer with the default conventions draws.
    pub fn reference(&self) -> &Image {
        &self.candidates.reference
    }

    /// Looks for the fewest changes to the scene that draw `theirs`. A picture of another size is an error.
    pub fn diagnose(&self, theirs: &Image) -> Result<Diagnosis> {
        self.diagnose_with(theirs, false)
    }

    /// [`Self::diagnose`] for an image file of any format. Linear floats are encoded with the scene's transfer.
    pub fn diagnose_file(&self, files: &Files, path: impl AsRef<Path>) -> Result<Diagnosis> {
        let stored = StoredImage::open_in(files, &path)?;
        let is_lossy = stored.is_jpeg();
        let theirs = stored.into_image(self.candidates.scene.settings().render.transfer);
        self.diagnose_with(&theirs, is_lossy)
            .map_err(|error| error.in_file(path))
    }

    /// `is_lossy` says that compression has left noise in the picture.
    fn diagnose_with(&self, theirs: &Image, is_lossy: bool) -> Result<Diagnosis> {
        self.require_size_of(theirs)?;
        let (theirs, alpha_note) = alpha::fitted(theirs, self.candidates.scene.settings());
        let case = Case::new(&self.candidates, &theirs, is_lossy);
        let judgement = judge::judge(&case, search::search(&case)?)?;
        let mut diagnosis = self.write_up(&case, &judgement)?;
        diagnosis.notes.extend(alpha_note);
        if is_lossy && diagnosis.verdict == Verdict::Unexplained {
            diagnosis.notes.push(words::LOSSY.into());
        }
        Ok(diagnosis)
    }

    fn require_size_of(&self, theirs: &Image) -> Result<()> {
        let [width, height] = theirs.size();
        let [scene_width, scene_height] = self.reference().size();
        if theirs.size() != self.reference().size() {
            bail!(
                "the picture is {width}x{height} and the scene is {scene_width}x{scene_height}. If \
                 it was rendered at that size, add --size {width}x{height}; a picture that was \
                 scaled or cropped cannot be diagnosed"
            );
        }
        Ok(())
    }

    fn write_up(&self, case: &Case<'_>, judgement: &Judgement) -> Result<Diagnosis> {
        let hypothesis = &judgement.hypothesis;
        let explained = self.candidates.picture(hypothesis)?;
        let residual = case.residual(hypothesis)?;
        let model = self.candidates.model_pixels(hypothesis)?;
        let findings = findings(judgement);
        let verdict = if !residual.matches() {
            Verdict::Unexplained
        } else if findings.iter().any(|finding| finding.kind == Kind::Mistake) {
            Verdict::Mistakes
        } else if findings.is_empty() {
            Verdict::Same
        } else {
            Verdict::Conventions
        };

        let mut scene = self.candidates.scene_with(hypothesis)?;
        let mut arguments = self.arguments();
        arguments.extend(
            findings
                .iter()
                .map(|finding| format!("--set {}", shell_quoted(&finding.set))),
        );
        if scene.settings().render.engine == Engine::Gpu
            && gpu::require_support(&scene.frame()?).is_err()
        {
            scene.put("render.engine", Engine::Scanline)?;
            arguments.push("--engine scanline".into());
        }
        let arguments = arguments.join(" ");
        let needs_clues = verdict == Verdict::Unexplained || residual.has_patch();
        Ok(Diagnosis {
            verdict,
            findings,
            unexplained_share: residual.share_of(&model),
            differing_pixels: residual.count() as u64,
            clues: needs_clues
                .then(|| Clues::new(case, hypothesis, &model, &arguments))
                .transpose()?,
            hidden: self.hidden.clone(),
            notes: Vec::new(),
            command: format!("shadelab render {arguments} -o explained.png"),
            scene,
            theirs: Arc::new(case.theirs.clone()),
            explained,
        })
    }

    /// What makes the scene on a command line: its input, and the settings that were changed since.
    fn arguments(&self) -> Vec<String> {
        let scene = &self.candidates.scene;
        let mut arguments = vec![shell_quoted(&scene.input.display().to_string())];
        if let Ok(original) = Scene::describe_in(&scene.cache.files, &scene.input) {
            let changes = scene.changes_from(&original);
            arguments.extend(
                changes
                    .iter()
                    .map(|change| format!("--set {}", shell_quoted(change))),
            );
        }
        arguments
    }
}

impl std::fmt::Debug for Diagnoser {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_tuple("Diagnoser")
            .field(&self.candidates.scene)
            .finish()
    }
}

fn require_plain_picture(scene: &Scene) -> Result<()> {
    if !scene.settings().panel.is_empty() || !Figure::new(scene, true)?.is_plain() {
        bail!(
            "a diagnosis is of one plain picture, and this scene is a figure; --set panel=[] --set figure={{}} leaves its panels and words out"
        );
    }
    if overlay::is_wanted(&scene.settings().overlay) {
        bail!(
            "a diagnosis is of one plain picture, and this scene has overlays; --set overlay={{}} leaves them out"
        );
    }
    scanline::require_support(&scene.frame()?)
}

/// The mistakes that would leave too little trace in this scene's picture to be named.
fn hidden_mistakes(candidates: &Candidates) -> Result<Vec<Hidden>> {
    let as_it_is = Hypothesis::default();
    let stated: Vec<_> = mistake::switched_on(&candidates.scene.settings().mistake)
        .map(|mistake| mistake.key)
        .collect();
    let mut hidden = Vec::new();
    for mistake in mistake::all().filter(|mistake| !stated.contains(&mistake.key)) {
        let change = Change::of_mistake(mistake.key, true);
        let hypothesis = as_it_is.with(&change);
        if candidates
            .sample
            .misses(candidates, &hypothesis, &candidates.reference)
            >= evidence::LEAST_PIXELS
        {
            continue;
        }
        let trace = Residual::new(&*candidates.picture(&hypothesis)?, &candidates.reference);
        if trace.count() < evidence::LEAST_PIXELS {
            hidden.push(Hidden {
                set: change.text.clone(),
                needs: mistake.needs.into(),
            });
        }
    }
    Ok(hidden)
}

/// Mistakes first, since they are what the reader must act on.
fn findings(judgement: &Judgement) -> Vec<Finding> {
    let mut findings = Vec::new();
    for (change, alternatives) in judgement
        .hypothesis
        .changes()
        .iter()
        .zip(&judgement.alternatives)
    {
        let kind = if judgement.hypothesis.is_mistake(change) {
            Kind::Mistake
        } else {
            Kind::Convention
        };
        findings.extend(Finding::all_of(change, kind, alternatives));
    }
    findings.sort_by_key(|finding| finding.kind != Kind::Mistake);
    findings
}
