//! MERL's `.binary` (Matusik et al. 2003): three sizes, then a plane of f64 for each channel.

use glam::Vec3;

use super::{SIZE, Table};
use crate::error::{Error, Result, bail};

const CHANNEL_SCALES: Vec3 = Vec3::new(1.0 / 1500.0, 1.15 / 1500.0, 1.66 / 1500.0);

pub fn read(bytes: &[u8]) -> Result<Table> {
    let sizes: Vec<i32> = bytes
        .as_chunks()
        .0
        .iter()
        .take(3)
        .map(|&size| i32::from_le_bytes(size))
        .collect();
    if sizes != [90, 90, 180] {
        let cause =
            "neither a MERL table, which starts with the sizes 90, 90, 180, nor an RGL tensor file";
        return Err(Error::new(cause).at("byte 0"));
    }
    let (values, _) = bytes[12..].as_chunks();
    let plane: usize = SIZE.iter().product();
    if values.len() < 3 * plane {
        bail!(
            "truncated: a MERL table has {} bytes, and this has {}",
            12 + 24 * plane,
            bytes.len()
        );
    }
    Ok(Table::from_fn(
        std::f32::consts::PI,
        |[phi_d, theta_d, theta_h]| {
            let index = phi_d + SIZE[0] * (theta_d + SIZE[1] * theta_h);
            let stored = Vec3::from(
                [0, 1, 2].map(|channel| f64::from_le_bytes(values[channel * plane + index]) as f32),
            );
            (stored.min_element() >= 0.0).then_some(stored * CHANNEL_SCALES)
        },
    ))
}
