//! Light from a light probe. The twin of `environment.wgsl`, which explains the method, and of
//! `backdrop.wgsl`.

use std::f32::consts::{PI, TAU};

use glam::{Mat3, UVec2, Vec2, Vec3, Vec3A};

use crate::frame::{Environment, Frame};
use crate::material::reflectance::terms::{ggx_distribution, mirror, smith_root};
use crate::material::reflectance::{Directions, Reflected};
use crate::material::{Material, MaterialInstance};

/// D and S, integrated over the light that arrives from every direction.
pub fn gather(
    environment: &Environment,
    m: &Material,
    instance: &MaterialInstance,
    n: Vec3,
    v: Vec3,
) -> Reflected {
    let Environment {
        light_probe,
        environment_from_view,
        ..
    } = environment;
    let model = instance.settings.reflectance.model();
    let basis = sampling_basis(n);
    // The eye is kept above the horizon. In the basis, z is the normal.
    let local_eye = (basis.transpose() * v)
        .with_z(n.dot(v).max(0.02))
        .normalize();
    let n_v = local_eye.z;
    let eye = basis * local_eye;
    let reflectance =
        |l: Vec3| (model.reflectance)(m, &instance.tables, &Directions::new(n, l, eye));

    let widths = (model.lobe_widths)(m, n_v);
    let [narrowest, _, widest] = widths;
    let lobe_in_diffuse = widest > narrowest;
    let matte = matte_part(basis, lobe_in_diffuse, reflectance);
    let irradiance = light_probe.irradiance.toward(*environment_from_view * n);
    let mut sum = Reflected {
        diffuse: matte * Vec3A::from(irradiance),
        specular: Vec3A::ZERO,
    };

    let count = if narrowest == 0.0 {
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
        let l = mirror(eye, h);
        if n.dot(l) > 0.0 {
            let density: f32 = (0..3)
                .map(|lobe| ggx_distribution(n, h, widths[lobe]) / masking[lobe])
                .sum();
            let solid_angle = 3.0 / (density * count as f32);
            let blur = (0.65 * solid_angle.sqrt()).max(environment.least_blur);
            let radiance = light_probe.radiance(*environment_from_view * l, blur);
            let light = Vec3A::from(radiance) * solid_angle / PI;
            let reflected = reflectance(l);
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

/// Its last column is `n`. Its only pole faces away from the viewer, where the twist in the samples cannot show.
fn sampling_basis(n: Vec3) -> Mat3 {
    let lean = n.truncate() / (1.0 + n.z).max(1e-4);
    Mat3::from_cols(
        (Vec2::X - n.x * lean).extend(-n.x),
        (Vec2::Y - n.y * lean).extend(-n.y),
        n,
    )
}

/// The part of D that is the same from every direction.
fn matte_part(
    basis: Mat3,
    lobe_in_diffuse: bool,
    reflectance: impl Fn(Vec3) -> Reflected,
) -> Vec3A {
    let n = basis.z_axis;
    let mut matte = reflectance(n).diffuse;
    if lobe_in_diffuse {
        // The lobe cannot cover all of these directions, so the least of them is the matte part.
        for aside in [basis.x_axis, -basis.x_axis, basis.y_axis, -basis.y_axis] {
            let l = (n + aside).normalize_or_zero();
            matte = matte.min(reflectance(l).diffuse / n.dot(l));
        }
    }
    matte
}

/// A microfacet normal as the eye sees them, for a point of the unit square.
fn visible_normal(eye: Vec3, alpha: f32, lattice: Vec2) -> Vec3 {
    let stretch = Vec3::new(alpha, alpha, 1.0);
    let stretched_eye = (eye * stretch).normalize_or_zero();
    let height = 1.0 - lattice.x * (1.0 + stretched_eye.z);
    let radius = (1.0 - height * height).max(0.0).sqrt();
    let on_cap = (Vec2::from_angle(TAU * lattice.y) * radius).extend(height);
    ((on_cap + stretched_eye) * stretch).normalize_or_zero()
}

/// The light probe as it is seen behind `pixel`.
pub fn backdrop(frame: &Frame, pixel: Vec2) -> Vec3 {
    let Some(environment) = &frame.environment else {
        return Vec3::ZERO;
    };
    let size = UVec2::from(frame.render.size).as_vec2();
    let ndc = (2.0 * pixel / size - 1.0) * Vec2::new(1.0, -1.0);
    let at_unit_depth = ndc * frame.camera.tan_half_fov.as_vec2() + frame.camera.off_axis.as_vec2();
    let direction = environment.environment_from_view * at_unit_depth.extend(-1.0).normalize();
    environment.light_probe.levels[0].toward(direction) * environment.intensity * frame.exposure()
}
