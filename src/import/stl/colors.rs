//! The colour in a binary triangle's two spare bytes: five bits a channel, and a flag on top.
//!
//! | convention | lowest bits | the flag is set | shown by |
//! | --- | --- | --- | --- |
//! | VisCAM, SolidView | blue | if the triangle has a colour | nothing |
//! | Materialise Magics | red | if it has the object's colour | `COLOR=` and that colour in the header |

use glam::{Vec3, Vec4};

use crate::import::colors::CornerColors;
use crate::mesh::Attribute;

const FLAG: u16 = 1 << 15;

/// `spare` has a value for each triangle, or is empty if all are zero.
pub fn read(header: &[u8], spare: &[u16], triangle_count: usize) -> Option<Attribute<Vec4>> {
    let object_color = object_color(header);
    let mut colors = CornerColors::default();
    // Strictly, zero is black for Materialise. But a file with only zeros has not used the bytes.
    if spare.is_empty() {
        colors.paint(0..3 * triangle_count, object_color?.extend(1.0));
    }
    for (triangle, &bits) in spare.iter().enumerate() {
        let channel = |shift: u16| f32::from(bits >> shift & 31) / 31.0;
        let color = match (object_color, bits & FLAG != 0) {
            (Some(object_color), true) => object_color,
            (Some(_), false) => Vec3::new(channel(0), channel(5), channel(10)),
            (None, true) => Vec3::new(channel(10), channel(5), channel(0)),
            (None, false) => continue,
        };
        colors.paint(3 * triangle..3 * triangle + 3, color.extend(1.0));
    }
    colors.into_attribute()
}

/// The bytes after `COLOR=`, or else the diffuse colour that comes first after `MATERIAL=`.
fn object_color(header: &[u8]) -> Option<Vec3> {
    let after = |keyword: &str| {
        let start = memchr::memmem::find(header, keyword.as_bytes())? + keyword.len();
        header[start..].first_chunk::<3>()
    };
    let levels = after("COLOR=").or_else(|| after("MATERIAL="))?;
    Some(Vec3::from(levels.map(f32::from)) / 255.0)
}
