//! The portable float map: a header like PPM's, then 32-bit floats from the bottom row up.

use ::image::{DynamicImage, Rgb, Rgb32FImage};

use super::limit;
use super::words::{Words, shown};
use crate::error::{Error, Result};

pub fn decode(bytes: &[u8]) -> Result<DynamicImage> {
    let mut words = Words::new(bytes);
    let channels = match words.word().unwrap_or_default() {
        b"PF" => 3,
        b"Pf" => 1,
        other => {
            let cause = format!("expected PF or Pf, found {}", shown(other));
            return Err(Error::new(cause).at_line(1));
        }
    };
    let [width, height] = words.size()?;
    // The sign gives the byte order. The size is the unit of the values, which stay as they are.
    let scale = words.number("the scale, such as -1.0", |scale: &f64| scale.is_normal())?;
    let from_bytes = if scale < 0.0 {
        f32::from_le_bytes
    } else {
        f32::from_be_bytes
    };

    limit::require_believable([width, height], size_of::<Rgb<f32>>(), bytes.len())?;
    let row_length = width as usize * channels;
    let (values, _) = words.raster(row_length * height as usize * 4)?.as_chunks();
    let pixel = |x: u32, y: u32| {
        let first = (height - 1 - y) as usize * row_length + x as usize * channels;
        // A grey value serves all three channels.
        Rgb([0, 1, 2].map(|channel| from_bytes(values[first + channel % channels])))
    };
    Ok(Rgb32FImage::from_fn(width, height, pixel).into())
}
