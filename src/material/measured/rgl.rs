//! EPFL RGL's `_rgb.bsdf` (Dupuy and Jakob 2018, "An adaptive parameterization for efficient
//! material acquisition and rendering"), resampled into a [`Table`].

use std::collections::HashMap;
use std::f32::consts::{FRAC_PI_2, PI, TAU};

use glam::{FloatExt, Quat, Vec2, Vec3};

use super::Table;
use crate::error::{Error, Result, bail};

pub const SIGNATURE: &[u8] = b"tensor_file\0";

const F32_TYPE: u8 = 10;

/// One named array of the file.
struct Field<'a> {
    shape: Vec<usize>,
    is_f32: bool,
    bytes: &'a [u8],
}

/// Values on a regular grid over the unit square, bilinear in between.
struct Grid {
    width: usize,
    height: usize,
    values: Vec<f32>,
}

/// A density over the unit square, with its integrals along each row and then down the rows.
struct Warp {
    density: Grid,
    along_rows: Vec<f32>,
    down_rows: Vec<f32>,
}

/// The file's fields, ready to be looked up.
struct Measurement {
    /// The eye's elevations; there is one warp, and three colour grids, for each.
    elevations: Vec<f32>,
    warps: Vec<Warp>,
    colors: Vec<Grid>,
    /// The microfacet distribution and its projected area, where the colours were divided by them.
    jacobian: Option<(Grid, Grid)>,
}

pub fn read(bytes: &[u8]) -> Result<Table> {
    let measurement = Measurement::new(&fields(bytes)?)?;
    Ok(Table::from_fn(TAU, |[phi_d, theta_d, theta_h]| {
        let tilt = Quat::from_rotation_y((theta_h as f32 / 90.0).powi(2) * FRAC_PI_2);
        let (sine, cosine) = (theta_d as f32).to_radians().sin_cos();
        let aside = Vec2::from_angle((2.0 * phi_d as f32).to_radians()) * sine;
        let l = tilt * aside.extend(cosine);
        let v = tilt * (-aside).extend(cosine);
        // At θh = 0 the half vector has no azimuth of its own; it keeps that of its neighbours.
        let azimuth = -v.y.atan2(v.x);
        (l.z > 1e-3 && v.z > 1e-3)
            .then(|| measurement.reflected(v, theta_h as f32 / 90.0, azimuth) / l.z)
    }))
}

fn fields(bytes: &[u8]) -> Result<HashMap<String, Field<'_>>> {
    let mut at = SIGNATURE.len();
    let mut take = |count: usize| {
        at += count;
        bytes.get(at - count..at).ok_or_else(|| {
            Error::new("truncated in the header").at(format!("byte {}", bytes.len()))
        })
    };
    let whole = |bytes: &[u8]| {
        bytes
            .iter()
            .rev()
            .fold(0, |sum, &byte| sum << 8 | usize::from(byte))
    };
    if take(2)? != [1, 0] {
        return Err(Error::new("only version 1.0 of the tensor format is read").at("byte 12"));
    }
    let mut fields = HashMap::new();
    for _ in 0..whole(take(4)?) {
        let name_length = whole(take(2)?);
        let name = String::from_utf8_lossy(take(name_length)?).into_owned();
        let rank = whole(take(2)?);
        let is_f32 = take(1)?[0] == F32_TYPE;
        let offset = whole(take(8)?);
        let shape: Vec<usize> = take(8 * rank)?.chunks(8).map(whole).collect();
        let length = shape
            .iter()
            .try_fold(if is_f32 { 4 } else { 1 }, |length: usize, &n| {
                length.checked_mul(n)
            });
        let Some(data) = length.and_then(|length| bytes.get(offset..)?.get(..length)) else {
            return Err(
                Error::new("truncated: its data lies beyond the end of the file")
                    .at(format!("field {name}")),
            );
        };
        fields.insert(
            name,
            Field {
                shape,
                is_f32,
                bytes: data,
            },
        );
    }
    Ok(fields)
}

impl Measurement {
    fn new(fields: &HashMap<String, Field<'_>>) -> Result<Self> {
        if fields.contains_key("spectra") && !fields.contains_key("rgb") {
            bail!("this is the spectral file; use the one whose name ends in _rgb.bsdf");
        }
        let floats = |name: &str, rank: usize| match fields.get(name) {
            Some(field) if field.is_f32 && field.shape.len() == rank && !field.bytes.is_empty() => {
                Ok((
                    &field.shape,
                    bytemuck::pod_collect_to_vec::<u8, f32>(field.bytes),
                ))
            }
            _ => Err(Error::new(format!("missing, or not floats of rank {rank}"))
                .at(format!("field {name}"))),
        };
        let grids = |name: &str, rank: usize, count: usize| {
            let (shape, values) = floats(name, rank)?;
            let height = shape[rank - 2];
            let width = shape[rank - 1];
            if width < 2 || height < 2 || values.len() < count * width * height {
                return Err(
                    Error::new(format!("unexpected shape {shape:?}")).at(format!("field {name}"))
                );
            }
            let grid = |values: &[f32]| Grid {
                width,
                height,
                values: values.to_vec(),
            };
            Ok(values
                .chunks(width * height)
                .take(count)
                .map(grid)
                .collect::<Vec<Grid>>())
        };
        if floats("phi_i", 1)?.1.len() > 2 {
            bail!("the material is anisotropic; only isotropic measurements are read");
        }
        let elevations = floats("theta_i", 1)?.1;
        let has_jacobian = fields
            .get("jacobian")
            .is_none_or(|field| field.bytes.first() != Some(&0));
        Ok(Self {
            warps: grids("vndf", 4, elevations.len())?
                .into_iter()
                .map(Warp::new)
                .collect(),
            colors: grids("rgb", 5, 3 * elevations.len())?,
            jacobian: grids("ndf", 2, 1)?
                .pop()
                .zip(grids("sigma", 2, 1)?.pop())
                .filter(|_| has_jacobian),
            elevations,
        })
    }

    /// `f` times the light's cosine. The half vector is given by sqrt(θh / 90°), and by its azimuth from the eye's.
    fn reflected(&self, v: Vec3, root_theta_h: f32, azimuth: f32) -> Vec3 {
        let elevation = v.truncate().length().atan2(v.z);
        let after = self
            .elevations
            .partition_point(|&known| known <= elevation)
            .min(self.elevations.len() - 1);
        let before = after.saturating_sub(1);
        let span = (self.elevations[after] - self.elevations[before]).max(1e-9);
        let share = ((elevation - self.elevations[before]) / span).clamp(0.0, 1.0);

        let half = Vec2::new(root_theta_h, ((azimuth + PI) / TAU).rem_euclid(1.0));
        let integrals = self.warps[before]
            .integrals(half)
            .lerp(self.warps[after].integrals(half), share);
        // The warp, inverted: the place in the unit square that it sends to `half`.
        let [along_row, whole_row, before_row] = integrals.to_array();
        let sample = Vec2::new(along_row / whole_row.max(f32::MIN_POSITIVE), before_row);
        let color = |slice: usize| {
            Vec3::from([0, 1, 2].map(|channel| self.colors[3 * slice + channel].at(sample)))
        };
        let eye = Vec2::new((elevation / FRAC_PI_2).sqrt(), 0.5);
        let jacobian = self
            .jacobian
            .as_ref()
            .map_or(1.0, |(ndf, sigma)| ndf.at(half) / (4.0 * sigma.at(eye)));
        color(before).lerp(color(after), share) * jacobian
    }
}

impl Grid {
    /// The index of the cell's first corner, and the place within the cell.
    fn locate(&self, point: Vec2) -> (usize, Vec2) {
        let place = point.max(Vec2::ZERO).min(Vec2::ONE)
            * Vec2::new(self.width as f32 - 1.0, self.height as f32 - 1.0);
        let x = (place.x as usize).min(self.width - 2);
        let y = (place.y as usize).min(self.height - 2);
        (x + y * self.width, place - Vec2::new(x as f32, y as f32))
    }

    /// Between entry `index` of `values` and the one in the row after it.
    fn between_rows(&self, values: &[f32], index: usize, share: f32) -> f32 {
        FloatExt::lerp(values[index], values[index + self.width], share)
    }

    fn at(&self, point: Vec2) -> f32 {
        let (index, within) = self.locate(point);
        let [left, right] =
            [index, index + 1].map(|index| self.between_rows(&self.values, index, within.y));
        FloatExt::lerp(left, right, within.x)
    }
}

impl Warp {
    fn new(mut density: Grid) -> Self {
        fn running_integral(values: &[f32]) -> impl Iterator<Item = f32> {
            let sums = values.windows(2).scan(0.0, |sum: &mut f64, pair| {
                *sum += f64::from(pair[0] + pair[1]) / 2.0;
                Some(*sum as f32)
            });
            std::iter::once(0.0).chain(sums)
        }
        let mut along_rows: Vec<f32> = density
            .values
            .chunks(density.width)
            .flat_map(running_integral)
            .collect();
        let row_totals: Vec<f32> = along_rows
            .chunks(density.width)
            .map(|row| row[density.width - 1])
            .collect();
        let mut down_rows: Vec<f32> = running_integral(&row_totals).collect();
        let total = down_rows[density.height - 1];
        density
            .values
            .iter_mut()
            .chain(&mut along_rows)
            .chain(&mut down_rows)
            .for_each(|value| *value /= total);
        Self {
            density,
            along_rows,
            down_rows,
        }
    }

    /// The density's integral along the point's row up to it, along the whole row, and over all before the row.
    fn integrals(&self, point: Vec2) -> Vec3 {
        let grid = &self.density;
        let (index, within) = grid.locate(point);
        let part_of_cell =
            |first: f32, last: f32, share: f32| share * (first + 0.5 * share * (last - first));
        let [left, right] =
            [index, index + 1].map(|index| grid.between_rows(&grid.values, index, within.y));
        let row = index / grid.width;
        let row_end = (row + 1) * grid.width - 1;
        Vec3::new(
            grid.between_rows(&self.along_rows, index, within.y)
                + part_of_cell(left, right, within.x),
            grid.between_rows(&self.along_rows, row_end, within.y),
            self.down_rows[row]
                + part_of_cell(
                    self.along_rows[row_end],
                    self.along_rows[row_end + grid.width],
                    within.y,
                ),
        )
    }
}
