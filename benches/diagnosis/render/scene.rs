//! The keys of a scene file that this renderer draws. Any other key is an error.

use glam::{DMat4, DVec3};
use serde::Deserialize;
use serde_json::Value;
use std::collections::BTreeMap;

/// A scene file. It must state its camera, its lights and one `[material]` or one for each object.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Scene {
    #[serde(rename = "version")]
    _version: u32,
    pub render: Render,
    pub camera: Camera,
    pub lighting: Lighting,
    #[serde(rename = "light")]
    pub lights: Vec<Light>,
    #[serde(rename = "object")]
    pub objects: Vec<Object>,
    #[serde(default)]
    material: serde_json::Map<String, Value>,
    #[serde(default)]
    pub convention: Convention,
    #[serde(default)]
    mistake: BTreeMap<String, bool>,
}

impl Scene {
    /// Whether the switch `mistake.NAME` is on.
    pub fn makes(&self, name: &str) -> bool {
        self.mistake.get(name) == Some(&true)
    }

    /// The object's own material, with the scene's laid over it.
    pub fn material_of(&self, object: &Object) -> serde_json::Result<Material> {
        let mut keys = object.material.clone();
        keys.extend(self.material.clone());
        serde_json::from_value(keys.into())
    }
}

/// Three numbers, or one that stands for all three.
#[derive(Clone, Copy, Deserialize)]
#[serde(untagged)]
pub enum Triple {
    One(f64),
    Three([f64; 3]),
}

impl Triple {
    pub fn get(self) -> DVec3 {
        match self {
            Self::One(number) => DVec3::splat(number),
            Self::Three(numbers) => DVec3::from(numbers),
        }
    }
}

impl Default for Triple {
    fn default() -> Self {
        Self::One(0.0)
    }
}

/// Declares the values of a key, in the scene file's spelling. The first is the default.
macro_rules! choice {
    ($name:ident: $default:ident $(, $other:ident $(= $spelling:literal)?)+) => {
        #[derive(Clone, Copy, Default, PartialEq, Deserialize)]
        #[serde(rename_all = "kebab-case")]
        pub enum $name {
            #[default]
            $default,
            $($(#[serde(rename = $spelling)])? $other),+
        }
    };
}

choice!(Shading: Phong, Gouraud, Flat, FlatVertex);
choice!(Reflectance: Phong, Blinn, Lambert);
choice!(Transfer: Srgb, None, Gamma = "gamma-2.2");
choice!(Interpolation: Perspective, Screen);
choice!(Backfaces: Lit, Cull);
choice!(Projection: Perspective, Orthographic);
choice!(Term: Emissive, Ambient, Diffuse, Specular);
choice!(Viewer: Local, Distant);
choice!(Clamp: Pixel, Vertex);
choice!(TwoSided: Winding, Eye, Off);
choice!(Highlight: LitSide, Anywhere);
choice!(VertexNormals: Unit, Scaled);
choice!(Filter: Trilinear, Bilinear, Nearest);
choice!(Handedness: Right, Left);
choice!(Rounding: Nearest, Down);
choice!(Viewport: Size, SizeLessOne = "size-1");
choice!(Snap: None, Floor, FloorYUp, Round);
choice!(Edges: TopLeft, All);

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Render {
    pub shading: Shading,
    pub size: [u32; 2],
    pub samples: u32,
    pub background: Triple,
    #[serde(default)]
    pub transfer: Transfer,
    #[serde(default)]
    pub interpolation: Interpolation,
    #[serde(default)]
    pub backfaces: Backfaces,
    /// Unset, all of them.
    pub terms: Option<Vec<Term>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Camera {
    pub eye: Triple,
    pub target: Triple,
    pub up: Triple,
    pub fov: f64,
    #[serde(default)]
    pub projection: Projection,
    pub near: Option<f64>,
    pub far: Option<f64>,
    pub frustum: Option<[f64; 4]>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lighting {
    pub ambient: Triple,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Light {
    pub position: Option<Triple>,
    pub direction: Triple,
    pub color: Option<Triple>,
    pub specular: Option<Triple>,
    pub ambient: Triple,
    pub attenuation: Option<[f64; 3]>,
    pub spot_direction: Option<Triple>,
    pub spot_cutoff: f64,
    pub spot_inner: Option<f64>,
    pub spot_exponent: f64,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Object {
    pub mesh: String,
    scale: Option<Triple>,
    rotate: Triple,
    translate: Triple,
    transform: Vec<Step>,
    material: serde_json::Map<String, Value>,
}

impl Object {
    pub fn world_from_model(&self) -> DMat4 {
        let angles = self.rotate.get().map(f64::to_radians);
        let mut matrix = DMat4::from_translation(self.translate.get())
            * DMat4::from_rotation_z(angles.z)
            * DMat4::from_rotation_y(angles.y)
            * DMat4::from_rotation_x(angles.x)
            * DMat4::from_scale(self.scale.map_or(DVec3::ONE, Triple::get));
        for step in &self.transform {
            matrix = step.matrix() * matrix;
        }
        matrix
    }
}

/// One step of `object.transform`.
#[derive(Deserialize)]
#[serde(untagged)]
enum Step {
    Scale { scale: Triple },
    Rotate { rotate: f64, axis: Triple },
    Translate { translate: Triple },
    Rows { matrix: [[f64; 4]; 4] },
}

impl Step {
    fn matrix(&self) -> DMat4 {
        match self {
            Self::Scale { scale } => DMat4::from_scale(scale.get()),
            Self::Rotate { rotate, axis } => {
                DMat4::from_axis_angle(axis.get().normalize(), rotate.to_radians())
            }
            Self::Translate { translate } => DMat4::from_translation(translate.get()),
            Self::Rows { matrix } => DMat4::from_cols_array_2d(matrix).transpose(),
        }
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Material {
    pub reflectance: Reflectance,
    #[serde(default)]
    pub emissive: Triple,
    pub ambient: Triple,
    pub diffuse: Triple,
    pub specular: Triple,
    pub shininess: f64,
    pub texture: Option<String>,
    pub specular_map: Option<String>,
}

/// The table `[convention]`, with its preset already spelled out.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Convention {
    pub viewer: Viewer,
    pub clamp: Clamp,
    pub two_sided: TwoSided,
    pub highlight: Highlight,
    pub vertex_normals: VertexNormals,
    pub textured: Option<Vec<Term>>,
    pub filter: Filter,
    pub handedness: Handedness,
    pub rounding: Rounding,
    pub sample: Option<[f64; 2]>,
    pub viewport: Viewport,
    pub snap: Snap,
    pub edges: Edges,
}

/// Replaces `convention.preset = "opengl"` by its keys. Those beside it win.
pub fn spell_out_preset(scene: &mut Value) {
    let Some(Value::Object(convention)) = scene.get_mut("convention") else {
        return;
    };
    if convention
        .get("preset")
        .is_some_and(|name| name == "opengl")
    {
        convention.remove("preset");
        let all_terms = ["emissive", "ambient", "diffuse", "specular"];
        convention.entry("viewer").or_insert("distant".into());
        convention.entry("clamp").or_insert("vertex".into());
        convention.entry("two_sided").or_insert("off".into());
        convention.entry("textured").or_insert(all_terms.into());
    }
}
