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

    pub fn color_columns(&self) -> Option<[usize; 3]> {
        self.columns(&[
            ["red", "green", "blue"],
            ["r", "g", "b"],
            ["diffuse_red", "diffuse_green", "diffuse_blue"],
        ])
    }

    #[inline]
    pub fn get<const N: usize>(&self, columns: [usize; N]) -> [f32; N] {
        columns.map(|column| self.scalars[column] as f32)
    }

    /// From 0 to 1, and opaque.
    #[inline]
    pub fn color(&self, columns: [usize; 3]) -> Vec4 {
        let full = self.element.properties[columns[0]].scalar.full_color();
        (Vec3::from(self.get(columns)) / full).extend(1.0)
    }
}
