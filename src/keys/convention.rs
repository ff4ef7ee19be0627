//! `[convention]`: the choices on which right renderers differ.

use super::render::Term;
use crate::image::texture::Filter;
use crate::settings::{Kind, choice, settings};

choice! {
    /// Whether the direction toward the eye changes over the picture.
    enum Viewer { Local = "local", Distant = "distant" }
    /// Where lit colours are first clamped.
    enum Clamp { Pixel = "pixel", Vertex = "vertex" }
    /// What decides that a normal is turned over.
    enum TwoSided { Winding = "winding", Eye = "eye", Off = "off" }
    /// Where a highlight may show.
    enum Highlight { LitSide = "lit-side", Anywhere = "anywhere" }
    /// How long a normal is while it is interpolated.
    enum VertexNormals { Unit = "unit", Scaled = "scaled" }
    /// Which way z points when x is right and y is up: toward the viewer, or away.
    enum Handedness { Right = "right", Left = "left" }
    /// How a fraction of a level is dropped.
    enum Rounding { Nearest = "nearest", Down = "down" }
    /// How many pixels clip space spans.
    enum Viewport { Size = "size", SizeLessOne = "size-1" }
    /// Which sample a projected vertex moves onto.
    enum Snap { None = "none", Floor = "floor", FloorYUp = "floor-y-up", Round = "round" }
    /// The fill rule.
    enum Edges { TopLeft = "top-left", All = "all" }
}

settings! {
    /// The conventions of the renderer whose picture is wanted.
    struct Convention {
        /// A named set of these keys; keys beside it win. `opengl` is the fixed-function default state.
        preset: Option<String> = None => Kind::Choice(vec!["opengl"]),
        /// `distant`: v is the camera's axis everywhere, also under perspective.
        viewer: Viewer = Viewer::Local,
        /// `vertex` clamps lit colours before they are interpolated: under a texture, the textured terms and the rest each on their own.
        clamp: Clamp = Clamp::Pixel,
        /// n is turned over on a face seen from behind, wherever n·v < 0, or never.
        two_sided: TwoSided = TwoSided::Winding,
        /// `anywhere`: `phong`, `blinn` and `toon` add their highlight also where n·l ≤ 0.
        highlight: Highlight = Highlight::LitSide,
        /// `scaled`: while it is interpolated, a normal keeps the length that the inverse transpose gives it.
        vertex_normals: VertexNormals = VertexNormals::Unit,
        /// The terms that a colour texture multiplies.
        textured: Vec<Term> = vec![Term::Ambient, Term::Diffuse],
        /// How textures are read; the last two use no mipmaps. Unset: as a glTF sampler says, else `trilinear`.
        filter: Option<Filter> = None,
        /// `left` draws as if every z, in world and in camera space, were negated.
        handedness: Handedness = Handedness::Right,
        /// How 255 × colour becomes a level.
        rounding: Rounding = Rounding::Nearest,
        /// Where a pixel is sampled, from its top left corner. Whole coordinates are `[0, 0]` with y down and `[0, 1]` with y up.
        sample: [f64; 2] = [0.5, 0.5] => Kind::Numbers { count: 2, allowed: 0.0..=1.0, form: "[x, y]" },
        /// With `size-1`, −1 to 1 runs from the first pixel's sample to the last one's.
        viewport: Viewport = Viewport::Size,
        /// Moves each projected vertex onto a sample: the next left and up, left and down, or the nearest. Scanline engine only.
        snap: Snap = Snap::None,
        /// Which samples exactly on an edge are inside. `all` needs the scanline engine.
        edges: Edges = Edges::TopLeft,
    }
}

/// The keys that a preset sets.
pub fn preset_keys(preset: &str) -> toml::Table {
    match preset {
        "opengl" => toml::toml! {
            viewer = "distant"
            clamp = "vertex"
            two_sided = "off"
            textured = ["emissive", "ambient", "diffuse", "specular"]
        },
        _ => toml::Table::new(),
    }
}
