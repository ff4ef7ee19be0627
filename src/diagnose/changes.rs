//! Every single change that a diagnosis may make to a scene.

use std::sync::Arc;

use toml::Value;

use crate::error::{Error, Result};
use crate::frame::Frame;
use crate::image::Transfer;
use crate::image::texture::Filter;
use crate::keys::{
    Backfaces, Clamp, Edges, Highlight, Interpolation, Rounding, Shading, Snap, Term, TwoSided,
    VertexNormals, Viewer, Viewport,
};
use crate::material::Reflectance;
use crate::mistake;
use crate::scene::Scene;
use crate::settings::{assignment_text, path};

pub const SAMPLE: &str = "convention.sample";
pub const VIEWPORT: &str = "convention.viewport";
pub const SNAP: &str = "convention.snap";
pub const EDGES: &str = "convention.edges";
pub const TERMS: &str = "render.terms";
pub const REFLECTANCE: &str = "material.reflectance";
pub const FOV: &str = "camera.fov";
pub const SHININESS: &str = "material.shininess";

/// A new value for one key. Two changes of one key exclude each other.
#[derive(Debug, Clone)]
pub struct Change {
    /// As `--set` takes it.
    pub text: String,
    /// The key and its value, then any that go with it.
    pub values: Vec<(String, Value)>,
    /// What the scene has there.
    pub was: Option<Value>,
    /// Whether the scene leaves this to the renderer.
    pub is_free: bool,
    /// How many things it stands for: leaving two terms out is two mistakes.
    pub weight: u32,
}

impl Change {
    fn new(key: &str, value: Value, was: Option<Value>) -> Self {
        Self {
            text: assignment_text(key, &value),
            values: vec![(key.to_owned(), value)],
            was,
            is_free: false,
            weight: 1,
        }
    }

    pub fn of_mistake(key: &str, is_made: bool) -> Arc<Self> {
        Arc::new(Self::new(&format!("mistake.{key}"), is_made.into(), None))
    }

    /// A wrong number, such as a field of view, in place of `was`.
    pub fn of_number(key: &str, number: f64, was: f64) -> Arc<Self> {
        Arc::new(Self::new(key, number.into(), Some(was.into())))
    }

    pub fn key(&self) -> &str {
        let (key, _) = &self.values[0];
        key
    }

    pub fn value(&self) -> &Value {
        let (_, value) = &self.values[0];
        value
    }

    /// The new number and the scene's, if the key takes any number.
    pub fn numbers(&self) -> Option<(f64, f64)> {
        self.value().as_float().zip(self.was.as_ref()?.as_float())
    }

    /// Whether it is one of the keys that together say where a vertex and a sample are.
    pub fn is_of_rasteriser(&self) -> bool {
        [SAMPLE, VIEWPORT, SNAP, EDGES].contains(&self.key())
    }
}

/// Collects the changes that could matter to one scene.
struct Catalogue<'a> {
    scene: &'a Scene,
    frame: &'a Frame,
    /// Every setting, with its default filled in.
    in_force: Value,
    changes: Vec<Change>,
}

/// All but the wrong numbers. Where two draw the same picture, the earlier is named first.
pub fn all(scene: &Scene, frame: &Frame) -> Result<Vec<Arc<Change>>> {
    let in_force = Value::try_from(scene.settings()).map_err(Error::new)?;
    let mut catalogue = Catalogue {
        scene,
        frame,
        in_force,
        changes: Vec::new(),
    };
    catalogue.add_conventions();
    catalogue.add_texture_conventions();
    catalogue.add_missing_terms();
    catalogue.add_missing_lights();
    catalogue.add_models();
    catalogue.add_mistakes();
    Ok(catalogue.changes.into_iter().map(Arc::new).collect())
}

impl Catalogue<'_> {
    fn value_of(&self, key: &str) -> Option<Value> {
        path::get(&self.in_force, &key.split('.').collect::<Vec<_>>()).cloned()
    }

    /// A change to each of the `values` that the scene does not have.
    fn add<T: serde::Serialize>(&mut self, key: &str, values: &[T], is_free: bool) {
        let was = self.value_of(key);
        for value in values
            .iter()
            .filter_map(|value| Value::try_from(value).ok())
        {
            if Some(&value) != was.as_ref() {
                self.changes.push(Change {
                    is_free,
                    ..Change::new(key, value, was.clone())
                });
            }
        }
    }

    /// What the scene states is required, and what it leaves out is free.
    fn add_convention<T: serde::Serialize>(&mut self, key: &str, values: &[T]) {
        self.add(key, values, !self.scene.states(key));
    }

    fn add_conventions(&mut self) {
        self.add_convention("render.transfer", Transfer::ALL);
        self.add_convention(
            "render.samples",
            &[if self.frame.samples() == 1 { 4 } else { 1 }],
        );
        self.add_convention("render.interpolation", Interpolation::ALL);
        self.add_convention("render.backfaces", &[Backfaces::Lit, Backfaces::Cull]);
        self.add_convention("convention.viewer", Viewer::ALL);
        self.add_convention("convention.clamp", Clamp::ALL);
        self.add_convention(
            "convention.two_sided",
            &[TwoSided::Winding, TwoSided::Off, TwoSided::Eye],
        );
        self.add_convention("convention.highlight", Highlight::ALL);
        self.add_convention("convention.vertex_normals", VertexNormals::ALL);
        self.add_convention("convention.rounding", Rounding::ALL);
        self.add_convention(SAMPLE, &self.samples());
        self.add_convention(VIEWPORT, Viewport::ALL);
        self.add_convention(SNAP, Snap::ALL);
        self.add_convention(EDGES, Edges::ALL);
    }

    /// The centre, the corners, and the mirror images of the scene's own.
    fn samples(&self) -> Vec<[f64; 2]> {
        let [x, y] = self.frame.convention.sample;
        let mut samples = vec![[0.5, 0.5], [0.0, 0.0], [0.0, 1.0], [1.0, 0.0], [1.0, 1.0]];
        for mirrored in [[1.0 - x, y], [x, 1.0 - y], [1.0 - x, 1.0 - y]] {
            if !samples.contains(&mirrored) {
                samples.push(mirrored);
            }
        }
        samples
    }

    fn add_texture_conventions(&mut self) {
        let maps = || self.frame.draws.iter().map(|draw| &draw.material.maps);
        let has_color_map = maps().any(|maps| maps.color.is_some());
        if maps().any(|maps| !maps.is_empty()) {
            self.add_convention("convention.filter", Filter::ALL);
        }
        if !has_color_map {
            return;
        }
        let textured = self.frame.convention.textured.clone();
        let mut lists = Vec::new();
        for toggled in subsets(&self.terms_present()) {
            let mut terms = Term::ALL.to_vec();
            terms.retain(|term| textured.contains(term) != toggled.contains(term));
            // A texture that multiplies nothing is no convention: it is missing.
            if terms.contains(&Term::Diffuse)
                || terms
                    .iter()
                    .any(|term| self.terms_present().contains(term) && *term != Term::Ambient)
            {
                lists.push(terms);
            }
        }
        self.add_convention("convention.textured", &lists);
    }

    /// The terms that are switched on, and that some material has.
    fn terms_present(&self) -> Vec<Term> {
        let has_glow = self
            .frame
            .draws
            .iter()
            .any(|draw| draw.material.settings.emissive != [0.0; 3]);
        let mut terms = self.frame.render.terms.clone();
        terms.retain(|&term| term != Term::Emissive || has_glow);
        terms
    }

    fn add_missing_terms(&mut self) {
        for missing in subsets(&self.terms_present()) {
            let mut terms = self.frame.render.terms.clone();
            terms.retain(|term| !missing.contains(term));
            let names: Vec<&str> = terms.iter().map(|term| term.name()).collect();
            // A picture with nothing lit in it could have any cause.
            if missing.len() <= 2 && missing.len() < self.terms_present().len() {
                let change = Change::new(TERMS, names.into(), self.value_of(TERMS));
                self.changes.push(Change {
                    weight: missing.len() as u32,
                    ..change
                });
            }
        }
    }

    /// The default rig is no list in the scene, so its lights cannot be named.
    fn add_missing_lights(&mut self) {
        for (number, light) in self.scene.settings().light.iter().flatten().enumerate() {
            let key = |name: &str| format!("light.{number}.{name}");
            let mut change = Change::new(&key("color"), 0.0.into(), None);
            if light.specular.is_some() {
                change.values.push((key("specular"), 0.0.into()));
            }
            if light.ambient != [0.0; 3] {
                change.values.push((key("ambient"), 0.0.into()));
            }
            self.changes.push(change);
        }
    }

    fn add_models(&mut self) {
        self.add("render.shading", Shading::ALL, false);
        let in_use: Vec<Reflectance> = self
            .frame
            .draws
            .iter()
            .map(|draw| draw.material.settings.reflectance)
            .collect();
        let was = in_use
            .first()
            .map(|reflectance| Value::from(reflectance.name()));
        for &reflectance in Reflectance::ALL {
            let needs_file = matches!(reflectance, Reflectance::Measured | Reflectance::Custom);
            if !needs_file && in_use.iter().any(|&used| used != reflectance) {
                self.changes.push(Change::new(
                    REFLECTANCE,
                    reflectance.name().into(),
                    was.clone(),
                ));
            }
        }
    }

    /// A mistake that the scene switches on is expected, so there the change is to leave it out.
    fn add_mistakes(&mut self) {
        for mistake in mistake::all() {
            let is_expected = self.scene.settings().mistake.get(mistake.key) == Some(&true);
            self.changes.push(Arc::unwrap_or_clone(Change::of_mistake(
                mistake.key,
                !is_expected,
            )));
        }
    }
}

/// Every subset but the empty one, the smallest first.
fn subsets(terms: &[Term]) -> Vec<Vec<Term>> {
    let mut subsets = vec![Vec::new()];
    for &term in terms {
        for without in subsets.clone() {
            subsets.push([without, vec![term]].concat());
        }
    }
    subsets.sort_by_key(Vec::len);
    subsets.split_off(1)
}
