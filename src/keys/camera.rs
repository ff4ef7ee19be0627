//! `[camera]`

use super::Rows;
use crate::settings::{HUGE, Kind, choice, settings};

choice! {
    /// How view space is flattened onto the screen.
    enum Projection { Perspective = "perspective", Orthographic = "orthographic" }
    /// A side of the scene to look from.
    enum View {
        ThreeQuarter = "three-quarter",
        Front = "front",
        Back = "back",
        Left = "left",
        Right = "right",
        Top = "top",
        Bottom = "bottom",
    }
    /// What a camera frames when it is given no place.
    enum Fit { Tight = "tight", Sphere = "sphere" }
}

settings! {
    /// The camera as a scene gives it, in world space.
    struct Camera {
        /// Where the camera is.
        eye: Option<[f64; 3]> = None,
        /// What it looks at. Unset: the middle of the scene.
        target: Option<[f64; 3]> = None,
        /// Which way is up.
        up: [f64; 3] = [0.0, 1.0, 0.0],
        /// The vertical field of view. An orthographic camera sees as much at the target as a perspective one.
        fov: f64 = 40.0 => Kind::Number { allowed: 1e-3..=179.0, usual: 5.0..=120.0 },
        /// Whether things shrink with distance.
        projection: Projection = Projection::Perspective,
        /// The side from which a camera without `eye` looks.
        view: View = View::ThreeQuarter,
        /// Degrees by which the camera is turned about `up`, around the target.
        orbit: f64 = 0.0 => Kind::any_number(-180.0, 180.0),
        /// A camera without `eye` frames the vertices tightly, or a sphere that holds them from every side.
        fit: Fit = Fit::Tight,
        /// The near clip plane, as a distance along the view. Unset: fitted to the scene.
        near: Option<f64> = None => Kind::any_number(0.01, 10.0),
        /// The far clip plane, likewise.
        far: Option<f64> = None => Kind::Number { allowed: -1e30..=1e30, usual: 1.0..=100.0 },
        /// `[left, right, bottom, top]` in place of `fov`: at `near` as in `glFrustum`, or as in `glOrtho`.
        frustum: Option<[f64; 4]> = None => Kind::Numbers { count: 4, allowed: -HUGE..=HUGE, form: "[left, right, bottom, top]" },
        /// View from world, as four rows, in place of `eye`, `target` and `up`.
        matrix: Option<Rows> = None,
        /// A camera of a glTF file, by its name or its number as text; `info` lists them. Keys beside it win.
        file_camera: Option<String> = None,
    }
}
