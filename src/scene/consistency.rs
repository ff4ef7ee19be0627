//! The faults that no single value shows.

use glam::{DMat3, DVec3};
use toml::Value;

use super::root::Settings;
use crate::keys::{Camera, Light, MAX_LIGHTS, Projection, Rows, TransformStep, matrix_of};
use crate::settings::{Fault, path};

type Checked = Result<(), Fault>;

fn require(holds: bool, key: &str, cause: &str) -> Checked {
    if holds {
        Ok(())
    } else {
        Err(Fault::at(key, cause))
    }
}

fn has_direction(vector: [f64; 3]) -> bool {
    DVec3::from(vector).try_normalize().is_some()
}

/// What must hold after every change.
pub fn check_always(settings: &Settings) -> Checked {
    let camera = &settings.camera;
    require(
        camera.eye.is_none() || camera.eye != camera.target,
        "camera.eye",
        "the eye is at the target, so the camera has no direction",
    )?;
    require(
        has_direction(camera.up),
        "camera.up",
        "up needs a direction",
    )?;
    require(
        has_direction(settings.lighting.up),
        "lighting.up",
        "up needs a direction",
    )?;
    for (number, light) in settings.light.iter().flatten().enumerate() {
        if number == MAX_LIGHTS {
            let cause = format!("a scene can have {MAX_LIGHTS} lights, and no more");
            return Err(Fault::at(&format!("light.{number}"), cause));
        }
        check_light(light, &format!("light.{number}"))?;
    }
    Ok(())
}

/// What must hold once a scene is drawn. Keys that belong together are set one at a time, so it
/// need not hold in between.
pub fn check_complete(settings: &Settings, document: &Value) -> Checked {
    check_clip_planes(&settings.camera)?;
    check_frustum(&settings.camera)?;
    if let Some(rows) = &settings.camera.matrix {
        check_matrix(rows, "camera.matrix")?;
        for key in ["eye", "target", "up"] {
            let cause = format!(
                "a camera has a `matrix` or `eye`, `target` and `up`, not both; take `{key}` out"
            );
            require(
                path::get(document, &["camera", key]).is_none(),
                "camera.matrix",
                &cause,
            )?;
        }
    }
    for (number, light) in settings.light.iter().flatten().enumerate() {
        check_spot(light, &format!("light.{number}"))?;
    }
    for (object_number, object) in settings.object.iter().flatten().enumerate() {
        for (number, step) in object.transform.iter().enumerate() {
            check_step(step, &format!("object.{object_number}.transform.{number}"))?;
        }
    }
    Ok(())
}

fn check_light(light: &Light, table: &str) -> Checked {
    let direction = format!("{table}.direction");
    require(
        light.position.is_none() || light.direction.is_none(),
        &direction,
        "a light has a position or a direction, not both",
    )?;
    require(
        light.direction.is_none_or(has_direction),
        &direction,
        "the direction is zero",
    )?;
    let is_sound =
        has_direction(light.attenuation) && light.attenuation.iter().all(|&factor| factor >= 0.0);
    require(
        is_sound,
        &format!("{table}.attenuation"),
        "the three factors must not be negative, nor all zero",
    )
}

fn check_spot(light: &Light, table: &str) -> Checked {
    let spot_keys = [
        ("spot_direction", light.spot_direction.is_some()),
        ("spot_cutoff", light.spot_cutoff.is_some()),
        ("spot_inner", light.spot_inner.is_some()),
        ("spot_exponent", light.spot_exponent != 0.0),
    ];
    let Some((first, _)) = spot_keys.iter().find(|&&(_, is_set)| is_set) else {
        return Ok(());
    };
    let key = format!("{table}.{first}");
    require(
        light.position.is_some(),
        &key,
        "a directional light cannot be a spotlight; give it a `position`",
    )?;
    require(
        light.spot_direction.is_some(),
        &key,
        "a spotlight needs a `spot_direction`",
    )?;
    require(
        light.spot_direction.is_some_and(has_direction),
        &key,
        "the direction is zero",
    )?;
    let key = format!("{table}.spot_inner");
    match (light.spot_inner, light.spot_cutoff) {
        (Some(_), None) => Err(Fault::at(
            &key,
            "the light fades from here to `spot_cutoff`, which is not set",
        )),
        (Some(inner), Some(cutoff)) if inner > cutoff => Err(Fault::at(
            &key,
            format!("the inner cone ({inner}°) is wider than `spot_cutoff` ({cutoff}°)"),
        )),
        _ => Ok(()),
    }
}

pub fn check_clip_planes(camera: &Camera) -> Checked {
    if camera.projection == Projection::Perspective {
        let cause =
            "under perspective a clip plane must be in front of the eye: a distance above 0";
        require(
            camera.near.is_none_or(|near| near > 0.0),
            "camera.near",
            cause,
        )?;
        require(camera.far.is_none_or(|far| far > 0.0), "camera.far", cause)?;
    }
    match camera.near.zip(camera.far) {
        Some((near, far)) if near >= far => Err(Fault::at(
            "camera.near",
            format!("`near` ({near}) must be less than `far` ({far})"),
        )),
        _ => Ok(()),
    }
}

fn check_frustum(camera: &Camera) -> Checked {
    let Some([left, right, bottom, top]) = camera.frustum else {
        return Ok(());
    };
    require(
        left < right && bottom < top,
        "camera.frustum",
        "left must be less than right, and bottom less than top",
    )?;
    let is_placed = camera.near.is_some() || camera.projection == Projection::Orthographic;
    require(
        is_placed,
        "camera.frustum",
        "under perspective the frustum is measured at `near`, which is not set",
    )
}

fn check_matrix(rows: &Rows, key: &str) -> Checked {
    const AFFINE: [f64; 4] = [0.0, 0.0, 0.0, 1.0];
    let matrix = matrix_of(rows);
    // Against the rows' lengths, so that the matrix's scale does not count.
    let linear = DMat3::from_mat4(matrix);
    let volume_if_square: f64 = (0..3).map(|row| linear.row(row).length()).product();
    require(
        linear.determinant().abs() > 1e-12 * volume_if_square,
        key,
        "the matrix is singular: it flattens space, and has no inverse",
    )?;
    let advice = if matrix.w_axis.to_array() == AFFINE {
        "; this looks like four columns, so transpose it"
    } else {
        ""
    };
    require(
        rows[3] == AFFINE,
        key,
        &format!("the last row must be [0, 0, 0, 1]{advice}"),
    )
}

fn check_step(step: &TransformStep, table: &str) -> Checked {
    require(
        step.axis.is_none() || step.rotate.is_some(),
        &format!("{table}.axis"),
        "an axis needs `rotate`, in degrees",
    )?;
    let given = [
        step.scale.is_some(),
        step.rotate.is_some(),
        step.translate.is_some(),
        step.matrix.is_some(),
    ];
    let count = given.iter().filter(|&&is_given| is_given).count();
    require(
        count == 1,
        table,
        "a step is exactly one of `scale`, `rotate`, `translate` and `matrix`",
    )?;
    require(
        step.rotate.is_none() || step.axis.is_some(),
        &format!("{table}.rotate"),
        "a rotation needs an `axis`, such as [0, 1, 0]",
    )?;
    require(
        step.axis.is_none_or(has_direction),
        &format!("{table}.axis"),
        "the axis is zero, so it has no direction",
    )?;
    match &step.matrix {
        Some(rows) => check_matrix(rows, &format!("{table}.matrix")),
        None => Ok(()),
    }
}
