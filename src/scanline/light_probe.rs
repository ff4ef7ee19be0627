//! Light from a probe. The twin of `light_probe.wgsl`, which explains the method, and of `backdrop.wgsl`.

use std::f32::consts::{PI, TAU};

use glam::{Mat3, UVec2, Vec2, Vec3, Vec3A};

use crate::frame::Environment;
use crate::frame::Frame;
use crate::material::reflectance::terms::{ggx_distribution, mirror, smith_root};
use crate::material::reflectance::{Model, Point, Reflected};

pub fn gather(environment: &Environment, model: &Model, at: &Point<'_>) -> Reflected {
    let (
        Environment {
            probe,
            probe_from_view,
            ..
        },
        n,
    ) = (environment, at.n);
    let lean = n.truncate() / (1.0 + n.z).max(1e-4);
    let basis = Mat3::from_cols(
        (Vec2::X - n.x * lean).extend(-n.x),
        (Vec2::Y - n.y * lean).extend(-n.y),
        n,
    );
    let local_eye = (basis.transpose() * at.v)
        .with_z(n.dot(at.v).max(0.02))
        .normalize();
    let n_v = local_eye.z;
    let at = Point {
        v: basis * local_eye,
        ..*at
    };

    let widths = (model.lobe_widths)(&at);
    let lobe_in_diffuse = widths.z > widths.x;
    let mut matte = (model.reflect)(&at, n).diffuse;
    if lobe_in_diffuse {
        for l in [basis.x_axis, -basis.x_axis, basis.y_axis, -basis.y_axis]
            .map(|aside| (n + aside).normalize_or_zero())
        {
            matte = matte.min((model.reflect)(&at, l).diffuse / n.dot(l));
        }
    }
    let mut sum = Reflected {
        diffuse: matte * Vec3A::from(probe.irradiance.toward(*probe_from_view * n)),
        specular: Vec3A::ZERO,
    };

    let count = if widths.x == 0.0 {
        0
    } else {
        environment.samples
    };
    let masking = widths.map(|alpha| 2.0 * (n_v + smith_root(n_v, alpha)));
    for i in 0..count {
        let lattice = Vec2::new(
            (i as f32 + 0.5) / count as f32,
            (i as f32 * 0.618_034).fract(),
        );
        let h = basis * visible_normal(local_eye, widths[i as usize % 3], lattice);
        let l = mirror(at.v, h);
        if n.dot(l) > 0.0 {
            let density =
                (widths.map(|alpha| ggx_distribution(n, h, alpha)) / masking).element_sum();
            let solid_angle = 3.0 / (density * count as f32);
            let blur = (0.65 * solid_angle.sqrt()).max(environment.least_blur);
            let light = Vec3A::from(probe.radiance(*probe_from_view * l, blur)) * solid_angle / PI;
            let reflected = (model.reflect)(&at, l);
            if lobe_in_diffuse {
                sum.diffuse += light * (reflected.diffuse - matte * n.dot(l));
            }
            sum.specular += light * reflected.specular;
        }
    }
    Reflected {
        diffuse: environment.intensity * sum.diffuse.max(Vec3A::ZERO),
        specular: environment.intensity * sum.specular,
    }
}

fn visible_normal(eye: Vec3, alpha: f32, lattice: Vec2) -> Vec3 {
    let stretch = Vec3::new(alpha, alpha, 1.0);
    let stretched_eye = (eye * stretch).normalize_or_zero();
    let height = 1.0 - lattice.x * (1.0 + stretched_eye.z);
    let on_cap = (Vec2::from_angle(TAU * lattice.y) * (1.0 - height * height).max(0.0).sqrt())
        .extend(height);
    ((on_cap + stretched_eye) * stretch).normalize_or_zero()
}

/// The probe as it is seen behind `pixel`.
pub fn backdrop(frame: &Frame, pixel: Vec2) -> Vec3 {
    let clip =
        (2.0 * pixel / UVec2::from(frame.render.size).as_vec2() - 1.0) * Vec2::new(1.0, -1.0);
    let direction = (clip * frame.camera.tan_half_fov.as_vec2())
        .extend(-1.0)
        .normalize();
    frame
        .environment
        .as_ref()
        .map_or(Vec3::ZERO, |environment| {
            environment.probe.levels[0].toward(environment.probe_from_view * direction)
                * environment.intensity
                * frame.exposure()
        })
}
