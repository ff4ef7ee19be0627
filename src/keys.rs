//! Every setting, defined once for scene files, `--set`, the panel, the schema and the manual.

use toml::Table;

use crate::image::Transfer;
use crate::material::layers;
use crate::mesh::VertexColors;
use crate::mesh::builtin::MAX_RESOLUTION;
use crate::mesh::normals::Normals;
use crate::settings::{COLOR, Kind, choice, settings};

pub const MAX_LIGHTS: usize = 64;

choice! {
    /// Where lighting is evaluated.
    enum Shading { Flat = "flat", Gouraud = "gouraud", Phong = "phong", FlatVertex = "flat-vertex" }
    enum Interpolation { Perspective = "perspective", Screen = "screen" }
    enum Backfaces { Lit = "lit", Cull = "cull", Mark = "mark" }
    enum Term { Emissive = "emissive", Ambient = "ambient", Diffuse = "diffuse", Specular = "specular" }
    enum Engine { Auto = "auto", Gpu = "gpu", Scanline = "scanline" }
    enum Polygons { Triangles = "triangles", Whole = "whole" }
    enum Projection { Perspective = "perspective", Orthographic = "orthographic" }
    enum View {
        ThreeQuarter = "three-quarter",
        Front = "front",
        Back = "back",
        Left = "left",
        Right = "right",
        Top = "top",
        Bottom = "bottom",
    }
    enum Fit { Tight = "tight", Sphere = "sphere" }
    enum Space { World = "world", Camera = "camera" }
    enum Layout { Grid = "grid", Wipe = "wipe", Difference = "difference" }
}

settings! {
    struct Render {
        /// Where lighting is evaluated.
        shading: Shading = Shading::Phong,
        /// Width and height in pixels.
        size: [u32; 2] = [1280, 720] => Kind::Size,
        /// 1 turns anti-aliasing off; any more gives 4 samples a pixel.
        samples: u32 = 4 => Kind::Whole(1..=16),
        /// `srgb` decodes colour textures and encodes the result; `none` does neither, as classic OpenGL.
        transfer: Transfer = Transfer::Srgb,
        /// A fourth number is alpha.
        background: Vec<f64> = vec![0.0; 3] => Kind::Color { alpha: true },
        /// `screen` makes every interpolated value linear on the screen.
        interpolation: Interpolation = Interpolation::Perspective,
        /// A face seen from behind is lit with −n, left out, or marked in magenta.
        backfaces: Backfaces = Backfaces::Lit,
        /// Which of `emissive`, `ambient`, `diffuse` and `specular` are added up.
        terms: Vec<Term> = Term::ALL.to_vec(),
        /// Stops by which the lit colour is brightened.
        exposure: f64 = 0.0 => Kind::Number { allowed: -30.0..=30.0, usual: -4.0..=4.0 },
        /// For materials with keyframes.
        time: f64 = 0.0 => Kind::any_number(0.0, 1.0),
        /// `auto` takes a hardware GPU if there is one, and otherwise the faster engine for the job.
        engine: Engine = Engine::Auto,
        /// `whole` fills each polygon without splitting it, which only the scanline engine can.
        polygons: Polygons = Polygons::Triangles,
    }

    struct Camera {
        /// Where the camera is.
        eye: Option<[f64; 3]> = None,
        /// What it looks at. Unset: the middle of the scene.
        target: Option<[f64; 3]> = None,
        /// Which way is up.
        up: [f64; 3] = [0.0, 1.0, 0.0],
        /// The vertical field of view. An orthographic camera sees as much at the target as a perspective one.
        fov: f64 = 40.0 => Kind::Number { allowed: 1e-3..=179.0, usual: 5.0..=120.0 },
        /// Clip planes are always fitted to the scene.
        projection: Projection = Projection::Perspective,
        /// The side from which a camera without `eye` looks.
        view: View = View::ThreeQuarter,
        /// Degrees by which the camera is turned about `up`, around the target.
        orbit: f64 = 0.0 => Kind::any_number(-180.0, 180.0),
        /// A camera without `eye` frames the vertices tightly, or a sphere that holds them from every side.
        fit: Fit = Fit::Tight,
    }

    struct Lighting {
        /// Unset: 0.2, or 0 under a probe.
        ambient: Option<[f64; 3]> = None => COLOR,
        /// A light probe: Radiance HDR, OpenEXR or PNG, or `builtin:studio`, `builtin:sunset`, `builtin:white`.
        environment: Option<String> = None => Kind::File,
        /// Degrees by which the probe is turned about y.
        rotation: f64 = 0.0 => Kind::any_number(-180.0, 180.0),
        /// Multiplies the probe.
        intensity: f64 = 1.0 => Kind::at_least(0.0, 4.0),
        /// Shows the probe as the background.
        show_environment: bool = false,
        /// How many directions of the probe each highlight is gathered from.
        samples: u32 = 64 => Kind::Whole(1..=1024),
    }

    struct Light {
        /// Makes it a point light.
        position: Option<[f64; 3]> = None,
        /// Makes it a directional light; it points at the light. With neither: from the camera's upper left.
        direction: Option<[f64; 3]> = None,
        /// In `camera` space the light moves with the camera: x right, y up, z toward the viewer.
        space: Space = Space::World,
        /// The colour for the diffuse term.
        color: [f64; 3] = [1.0; 3] => COLOR,
        /// The colour for the specular term. Unset: `color`.
        specular: Option<[f64; 3]> = None => COLOR,
        /// `[a, b, c]` in 1 / (a + b d + c d²), for a point light.
        attenuation: [f64; 3] = [1.0, 0.0, 0.0],
    }

    struct Geometry {
        /// `auto`: the file's, else by its smoothing groups, else `angle`. The others recompute, weighting faces so.
        normals: Normals = Normals::Auto,
        /// Computed normals stay sharp across edges that bend more.
        crease_angle: f64 = 40.0 => Kind::between(0.0, 180.0),
        /// Each step splits a triangle into four, without changing the shape.
        subdivide: u32 = 0 => Kind::Whole(0..=12),
        /// Vertex colours enter the equations as they are, are decoded first, or are ignored.
        vertex_colors: VertexColors = VertexColors::Linear,
    }

    struct Object {
        /// An OBJ, STL, PLY, glTF or GLB file, or `builtin:NAME`.
        mesh: String = "builtin:urn".into() => Kind::File,
        /// How finely a built-in mesh is divided; `builtin:NAME:N` says the same.
        resolution: Option<u32> = None => Kind::Whole(1..=MAX_RESOLUTION.into()),
        /// Applied first. A negative number mirrors.
        scale: [f64; 3] = [1.0; 3] => Kind::Vector { uniform: true },
        /// Degrees about x, then y, then z.
        rotate: [f64; 3] = [0.0; 3],
        /// Applied last.
        translate: [f64; 3] = [0.0; 3],
        /// Laid over the mesh file's own material; see `[material]`.
        material: Table = Table::new() => layers::kind(),
    }

    struct Overlay {
        /// The edges of the faces.
        wireframe: bool = false,
        /// A short line along each vertex's normal.
        vertex_normals: bool = false,
        /// A short line along each face's normal.
        face_normals: bool = false,
        /// Shows the normal that is lit, in world space, as the colour (n + 1) / 2.
        normal_colors: bool = false,
        /// A marker for each light.
        lights: bool = false,
    }

    struct Panel {
        /// The words above it.
        label: String = String::new(),
        /// Settings that differ, each `"KEY=VALUE"` as for `--set`.
        set: Vec<String> = Vec::new(),
    }

    struct Figure {
        /// `wipe` and `difference` show the first two panels in one picture.
        layout: Layout = Layout::Grid,
        /// Panels in a row. Unset: what suits the size.
        columns: Option<u32> = None => Kind::Whole(1..=64),
        /// Where the wipe stands, from the left.
        wipe: f64 = 0.5 => Kind::between(0.0, 1.0),
        /// How many times the difference is amplified.
        gain: f64 = 8.0 => Kind::at_least(1.0, 64.0),
        /// Plots the pixels' intensity along one row of each panel, at this share of its height.
        profile: Option<f64> = None => Kind::between(0.0, 1.0),
        /// A heading.
        title: String = String::new(),
        /// What to look at.
        look: String = String::new(),
        /// Why it happens.
        why: String = String::new(),
        /// What to try; only the viewer shows it.
        experiment: String = String::new(),
    }
}

impl Shading {
    pub fn is_flat(self) -> bool {
        matches!(self, Self::Flat | Self::FlatVertex)
    }
}

impl Render {
    pub fn premultiplied_background(&self) -> glam::Vec4 {
        let channel = |i: usize| {
            self.background
                .get(i)
                .map_or(1.0, |&value| value.min(1.0) as f32)
        };
        glam::Vec4::new(channel(0), channel(1), channel(2), 1.0) * channel(3)
    }
}

impl Light {
    /// Where a light with no place of its own comes from, in camera space.
    pub const KEY_DIRECTION: [f64; 3] = [-0.52, 0.58, 0.63];

    /// A warm key, a cool fill and a rim.
    pub fn rig() -> Vec<Self> {
        let light = |direction: [f64; 3], color: [f64; 3], specular: Option<[f64; 3]>| Self {
            direction: Some(direction),
            space: Space::Camera,
            color,
            specular,
            ..Self::default()
        };
        vec![
            light(Self::KEY_DIRECTION, [0.95, 0.92, 0.87], None),
            light(
                [0.8, -0.15, 0.55],
                [0.11, 0.14, 0.19],
                Some([0.08, 0.1, 0.13]),
            ),
            light([0.6, 0.55, -0.6], [0.3, 0.32, 0.36], None),
        ]
    }
}
