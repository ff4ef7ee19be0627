//! `[lighting]` and `[[light]]`

use crate::settings::{COLOR, Kind, choice, settings};

pub const MAX_LIGHTS: usize = 64;

choice! {
    /// The space that a light's coordinates are in.
    enum Space { World = "world", Camera = "camera" }
}

settings! {
    /// Light that comes from all around.
    struct Lighting {
        /// Unset: 0.2, or 0 under a probe or `file_lights`.
        ambient: Option<[f64; 3]> = None => COLOR,
        /// A light probe: Radiance HDR, OpenEXR or PNG, or `builtin:studio`, `builtin:sunset`, `builtin:white`.
        environment: Option<String> = None => Kind::File,
        /// Which way the probe's top is: `[0, 0, 1]` for a model with z up.
        up: [f64; 3] = [0.0, 1.0, 0.0],
        /// Degrees by which the probe is turned about `up`.
        rotation: f64 = 0.0 => Kind::any_number(-180.0, 180.0),
        /// Multiplies the probe.
        intensity: f64 = 1.0 => Kind::at_least(0.0, 4.0),
        /// Shows the probe as the background.
        show_environment: bool = false,
        /// How many directions of the probe each highlight is gathered from.
        samples: u32 = 64 => Kind::Whole(1..=1024),
        /// Uses the lights of glTF files, in place of the rig and beside any `[[light]]`.
        file_lights: bool = false,
    }

    /// A light as a scene gives it.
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
        /// Times the material's `ambient`, it is added wherever the surface faces. It is attenuated too.
        ambient: [f64; 3] = [0.0; 3] => COLOR,
        /// Makes a point light a spotlight that shines this way.
        spot_direction: Option<[f64; 3]> = None,
        /// The half-angle of the cone outside which a spotlight is dark. Unset: no cone.
        spot_cutoff: Option<f64> = None => Kind::Number { allowed: 0.0..=180.0, usual: 0.0..=90.0 },
        /// The half-angle from which a spotlight fades toward `spot_cutoff`. Unset: a hard edge.
        spot_inner: Option<f64> = None => Kind::Number { allowed: 0.0..=180.0, usual: 0.0..=90.0 },
        /// A spotlight is dimmed by this power of the cosine from its axis.
        spot_exponent: f64 = 0.0 => Kind::at_least(0.0, 128.0),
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
