//! Light from a light probe. The twin of `environment.wgsl`, which explains the method, and of
//! `backdrop.wgsl`.

use std::f32::consts::{PI, TAU};
use std::sync::LazyLock;

use glam::{Mat3, UVec2, Vec2};

use crate::frame::{Environment, Frame};
use crate::lanes::{Float, Simd, Vector, vectorized};
use crate::material::reflectance::terms::{inverse_ggx_distribution, mirror, smith_root};
use crate::material::reflectance::{Directions, Lobe, Reflected};
use crate::material::{MaterialInstance, Materials};

/// Samples for a lobe of unknown width follow these three widths in turn.
const ANY_WIDTHS: [f32; 3] = [0.02, 0.12, 0.5];

/// The cosine and the sine of each sample's turn about the normal. The golden ratio spreads them.
static TURNS: LazyLock<Vec<Vec2>> = LazyLock::new(|| {
    let turn = |i: u16| Vec2::from_angle(TAU * (f32::from(i) * 0.618_034).fract());
    (0..1024).map(turn).collect()
});

/// A point that gathers light. Its vectors are in the light probe's space.
struct Gatherer<'a, S: Simd> {
    environment: &'a Environment,
    m: &'a Materials<S>,
    instance: &'a MaterialInstance,
    basis: Basis<S>,
    /// Toward the eye, kept above the horizon.
    eye: Vector<S>,
    /// The same in the basis.
    local_eye: Vector<S>,
}

/// Three axes at right angles.
#[derive(Clone, Copy)]
struct Basis<S: Simd> {
    tangent: Vector<S>,
    bitangent: Vector<S>,
    n: Vector<S>,
}

/// Draws the microfacet normals of one GGX lobe, as the eye sees them.
#[derive(Clone, Copy)]
struct LobeSampler<S: Simd> {
    alpha: Float<S>,
    /// The eye, in the space in which the lobe is a hemisphere.
    stretched_eye: Vector<S>,
    /// What Smith's masking divides the density by.
    masking: Float<S>,
}

/// The matte part and the highlight, integrated over the light that arrives from every direction.
#[inline(never)]
pub fn gather<S: Simd>(
    environment: &Environment,
    m: &Materials<S>,
    instance: &MaterialInstance,
    n: Vector<S>,
    v: Vector<S>,
) -> Reflected<S> {
    vectorized!(n.simd(), {
        let in_view = Basis::around(n);
        let local_eye = Vector::new(
            in_view.tangent.dot(v),
            in_view.bitangent.dot(v),
            n.dot(v).max(0.02),
        )
        .unit();
        let basis = in_view.turned(&environment.environment_from_view);
        let gatherer = Gatherer {
            environment,
            m,
            instance,
            basis,
            eye: basis.of_local(local_eye),
            local_eye,
        };
        let sum = gatherer.integral();
        Reflected::new(
            environment.intensity * sum.diffuse.clamp(0.0, f32::MAX),
            environment.intensity * sum.specular,
        )
    })
}

impl<S: Simd> Gatherer<'_, S> {
    #[inline(always)]
    fn integral(&self) -> Reflected<S> {
        let simd = self.eye.simd();
        let lobe = self
            .instance
            .settings
            .reflectance
            .lobe(self.m, self.local_eye.z);
        let is_unknown = matches!(lobe, Lobe::Unknown);
        let matte = self.matte_part(is_unknown);
        let mut sum =
            Reflected::matte(matte * self.environment.light_probe.irradiance_at(self.basis.n));
        let samplers: &[LobeSampler<S>] = match lobe {
            Lobe::None => return sum,
            Lobe::Highlight(alpha) => &[LobeSampler::new(alpha, self.local_eye)],
            Lobe::Unknown => &[
                LobeSampler::new(Float::splat(simd, ANY_WIDTHS[0]), self.local_eye),
                LobeSampler::new(Float::splat(simd, ANY_WIDTHS[1]), self.local_eye),
                LobeSampler::new(Float::splat(simd, ANY_WIDTHS[2]), self.local_eye),
            ],
        };

        let in_lobe = self.lobe_integral(samplers, is_unknown.then_some(matte));
        if is_unknown {
            sum.diffuse += in_lobe;
        } else {
            sum.specular = in_lobe;
        }
        sum
    }

    /// The highlight; or, given the `matte` part, what the model's one sum has besides that.
    #[inline(always)]
    fn lobe_integral(&self, samplers: &[LobeSampler<S>], matte: Option<Vector<S>>) -> Vector<S> {
        let Self {
            eye,
            basis: Basis { n, .. },
            ..
        } = *self;
        let m = *self.m;
        let light_probe = &*self.environment.light_probe;
        let least_blur_squared = self.environment.least_blur.powi(2);
        let count = self.environment.samples as usize;
        let per_sample = 1.0 / count as f32;
        let mut sum = Vector::zero(n.simd());
        for ((&turn, i), sampler) in TURNS[..count]
            .iter()
            .zip(0u16..)
            .zip(samplers.iter().cycle())
        {
            let descent = (f32::from(i) + 0.5) * per_sample;
            let h = self.basis.of_local(sampler.visible_normal(descent, turn));
            let l = mirror(eye, h);
            let is_above_horizon = n.dot(l).gt(0.0);
            if !is_above_horizon.any() {
                continue;
            }
            let solid_angle = solid_angle(samplers, n, h) * per_sample;
            let blur_squared = (0.65 * 0.65 * solid_angle).max(least_blur_squared);
            // The texels are found first and read last: meanwhile the reflectance keeps the processor busy.
            let taps = light_probe.taps(l, blur_squared);
            let reflected = self
                .instance
                .reflectance(&m, &Directions { n, l, v: eye, h });
            let in_lobe = match matte {
                Some(matte) => reflected.diffuse - matte * n.dot(l),
                None => reflected.specular,
            };
            let weight = (in_lobe * solid_angle).only_where(is_above_horizon);
            sum += weight * light_probe.radiance(n.simd(), &taps);
        }
        sum * (1.0 / PI)
    }

    /// The part that is the same from every direction.
    #[inline(always)]
    fn matte_part(&self, may_hold_lobe: bool) -> Vector<S> {
        let Basis {
            tangent,
            bitangent,
            n,
        } = self.basis;
        // A lobe cannot cover all of these directions, so the least of them is the matte part.
        let asides = [
            Vector::zero(n.simd()),
            tangent,
            -tangent,
            bitangent,
            -bitangent,
        ];
        let count = if may_hold_lobe { asides.len() } else { 1 };
        let mut matte = Vector::splat(n.simd(), glam::Vec3::MAX);
        for &aside in &asides[..count] {
            let l = (n + aside).unit();
            let reflected = self
                .instance
                .reflectance(self.m, &Directions::new(n, l, self.eye));
            matte = matte.min(reflected.diffuse * (1.0 / n.dot(l).max(1e-9)));
        }
        matte
    }
}

impl<S: Simd> Basis<S> {
    /// In view space. Its only pole faces away from the viewer, where the twist in the samples cannot show.
    #[inline(always)]
    fn around(n: Vector<S>) -> Self {
        let scale = 1.0 / (1.0 + n.z).max(1e-4);
        let lean_x = n.x * scale;
        let lean_y = n.y * scale;
        Self {
            tangent: Vector::new(1.0 - n.x * lean_x, -n.x * lean_y, -n.x),
            bitangent: Vector::new(-n.y * lean_x, 1.0 - n.y * lean_y, -n.y),
            n,
        }
    }

    #[inline(always)]
    fn turned(self, matrix: &Mat3) -> Self {
        Self {
            tangent: self.tangent.turned(matrix),
            bitangent: self.bitangent.turned(matrix),
            n: self.n.turned(matrix),
        }
    }

    #[inline(always)]
    fn of_local(&self, local: Vector<S>) -> Vector<S> {
        self.tangent * local.x + self.bitangent * local.y + self.n * local.z
    }
}

impl<S: Simd> LobeSampler<S> {
    /// `eye` is in the basis, where z is the normal.
    #[inline(always)]
    fn new(alpha: Float<S>, eye: Vector<S>) -> Self {
        Self {
            alpha,
            stretched_eye: stretched(eye, alpha),
            masking: 2.0 * (eye.z + smith_root(eye.z, alpha)),
        }
    }

    /// `descent` runs from 0 at the top of a spherical cap to 1 at its rim, and `turn` goes round it.
    #[inline(always)]
    fn visible_normal(&self, descent: f32, turn: Vec2) -> Vector<S> {
        let height = 1.0 - descent * (1.0 + self.stretched_eye.z);
        let radius = (1.0 - height * height).max(0.0).sqrt();
        let on_cap = Vector::new(radius * turn.x, radius * turn.y, height);
        stretched(on_cap + self.stretched_eye, self.alpha)
    }
}

/// The part of the sphere that a sample with the half vector `h` would stand for if it were the
/// only one: 1 over the samplers' mean density there.
#[inline(always)]
fn solid_angle<S: Simd>(samplers: &[LobeSampler<S>], n: Vector<S>, h: Vector<S>) -> Float<S> {
    if let [only] = samplers {
        return inverse_ggx_distribution(n, h, only.alpha) * only.masking;
    }
    let mut sum = Float::splat(n.simd(), 0.0);
    for sampler in samplers {
        sum += 1.0 / (inverse_ggx_distribution(n, h, sampler.alpha) * sampler.masking);
    }
    samplers.len() as f32 / sum
}

#[inline(always)]
fn stretched<S: Simd>(direction: Vector<S>, alpha: Float<S>) -> Vector<S> {
    Vector::new(direction.x * alpha, direction.y * alpha, direction.z).unit()
}

/// The light probe as it is seen behind sixteen pixels of a row, from `first` on.
#[inline(always)]
pub fn backdrop<S: Simd>(simd: S, frame: &Frame, first: UVec2) -> Vector<S> {
    let Some(environment) = &frame.environment else {
        return Vector::zero(simd);
    };
    let size = UVec2::from(frame.render.size).as_vec2();
    let centre = first.as_vec2() + 0.5;
    let ndc_x = (centre.x + Float::from_fn(simd, |lane| lane as f32)) * (2.0 / size.x) - 1.0;
    let ndc_y = Float::splat(simd, 1.0 - 2.0 * centre.y / size.y);
    let tan_half_fov = frame.camera.tan_half_fov.as_vec2();
    let off_axis = frame.camera.off_axis.as_vec2();
    let at_unit_depth = Vector::new(
        ndc_x * tan_half_fov.x + off_axis.x,
        ndc_y * tan_half_fov.y + off_axis.y,
        Float::splat(simd, -1.0),
    );
    let direction = at_unit_depth.turned(&environment.environment_from_view);
    environment.light_probe.sharp_radiance(direction) * (environment.intensity * frame.exposure())
}
