//! One row of a PLY element, and finding its properties by name.

use glam::{Vec3, Vec4};

use super::header::Element;
use super::values::Values;
use crate::error::{Result, bail};

/// The latest row of an element. Both lists have an entry, or *column*, for each property.
pub struct Row<'a> {
    pub element: &'a Element,
    /// A number's value, or a list's length.
    pub scalars: Vec<f64>,
    pub lists: Vec<Vec<f64>>,
}

impl<'a> Row<'a> {
    pub fn new(element: &'a Element) -> Self {
        let count = element.properties.len();
        Self {
            element,
            scalars: vec![0.0; count],
            lists: vec![Vec::new(); count],
        }
    }

    /// Moves on to the next row.
    #[inline(always)]
    pub fn read(&mut self, values: &mut impl Values) -> Result<()> {
        for (column, property) in self.element.properties.iter().enumerate() {
            self.scalars[column] = values.next(property.list.unwrap_or(property.scalar))?;
            if property.list.is_some() {
                let length = self.scalars[column];
                if !(0.0..=values.remaining() as f64).contains(&length) {
                    bail!(
                        "truncated or corrupt: a list of {length} values cannot fit in the rest of the file"
                    );
                }
                let list = &mut self.lists[column];
                list.clear();
                for _ in 0..length as usize {
                    list.push(values.next(property.scalar)?);
                }
            }
        }
        values.end_row();
        Ok(())
    }

    pub fn column(&self, name: &str) -> Option<usize> {
        let mut properties = self.element.properties.iter();
        properties.position(|property| property.name == name)
    }

    /// The columns of the first of `spellings` whose names are all there.
    pub fn columns<const N: usize>(&self, spellings: &[[&str; N]]) -> Option<[usize; N]> {
        for names in spellings {
            let found: Vec<usize> = names.iter().filter_map(|name| self.column(name)).collect();
            if let Ok(columns) = found.try_into() {
                return Some(columns);
            }
        }
        None
    }

    pub fn color_columns(&self) -> Option<ColorColumns> {
        let rgb = self.columns(&[
            ["red", "green", "blue"],
            ["r", "g", "b"],
            ["diffuse_red", "diffuse_green", "diffuse_blue"],
        ])?;
        let alpha = self.columns(&[["alpha"], ["a"], ["diffuse_alpha"]]);
        let scalar = |column: usize| self.element.properties[column].scalar;
        Some(ColorColumns {
            rgb,
            full: scalar(rgb[0]).full_color(),
            alpha: alpha.map(|[column]| (column, scalar(column).full_color())),
            is_srgb: scalar(rgb[0]).is_whole(),
        })
    }

    #[inline]
    pub fn get<const N: usize>(&self, columns: [usize; N]) -> [f32; N] {
        columns.map(|column| self.scalars[column] as f32)
    }

    /// From 0 to 1.
    #[inline]
    pub fn color(&self, columns: ColorColumns) -> Vec4 {
        let alpha = columns
            .alpha
            .map_or(1.0, |(column, full)| self.scalars[column] as f32 / full);
        (Vec3::from(self.get(columns.rgb)) / columns.full).extend(alpha)
    }
}

/// Where a row has its colour.
#[derive(Clone, Copy)]
pub struct ColorColumns {
    rgb: [usize; 3],
    /// The value of a channel that is fully on.
    full: f32,
    /// Alpha's column, and its value for opaque.
    alpha: Option<(usize, f32)>,
    /// Whole numbers are a photograph's or a painter's; floats are taken as light.
    pub is_srgb: bool,
}
