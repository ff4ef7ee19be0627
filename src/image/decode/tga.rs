//! What a TGA file says of its fourth channel, after Truevision's specification, version 2.0.

use ::image::DynamicImage;

const HEADER_LENGTH: usize = 18;
const FOOTER_LENGTH: usize = 26;
/// The place of "attributes type" in the extension area.
const ATTRIBUTES_TYPE: usize = 494;

/// Whether the kind of colour map, the kind of image and the bits a pixel are ones that exist.
pub fn has_plausible_header(bytes: &[u8]) -> bool {
    let Some(&[_, map_type, image_type, .., pixel_bits, _]) = bytes.first_chunk::<HEADER_LENGTH>()
    else {
        return false;
    };
    map_type <= 1
        && matches!(image_type, 1..=3 | 9..=11)
        && matches!(pixel_bits, 8 | 15 | 16 | 24 | 32)
}

/// Drops a fourth channel that the file does not declare to be alpha, or does not use.
pub fn with_alpha_as_meant(image: DynamicImage, bytes: &[u8]) -> DynamicImage {
    if !image.color().has_alpha() {
        return image;
    }
    let declared_bits = bytes[HEADER_LENGTH - 1] & 0x0f;
    match attributes_type(bytes) {
        // No alpha, or data that is not alpha.
        Some(0..=2) => image.into_rgb8().into(),
        // Straight alpha.
        Some(3) => image,
        _ if declared_bits == 0 || is_alpha_all_zero(&image) => image.into_rgb8().into(),
        Some(4) => unpremultiplied(image),
        _ => image,
    }
}

/// Nobody means a picture of which nothing shows.
pub fn is_alpha_all_zero(image: &DynamicImage) -> bool {
    let pixel_bytes = usize::from(image.color().bytes_per_pixel());
    let mut pixels = image.as_bytes().chunks_exact(pixel_bytes);
    image.color().has_alpha() && pixels.all(|pixel| pixel.last() == Some(&0))
}

/// Nothing if the file has no extension area.
fn attributes_type(bytes: &[u8]) -> Option<u8> {
    let footer = bytes.last_chunk::<FOOTER_LENGTH>()?;
    let offset = u32::from_le_bytes(*footer.first_chunk()?) as usize;
    if offset == 0 || !footer.ends_with(b"TRUEVISION-XFILE.\0") {
        return None;
    }
    bytes.get(offset..)?.get(ATTRIBUTES_TYPE).copied()
}

fn unpremultiplied(image: DynamicImage) -> DynamicImage {
    let mut image = image.into_rgba8();
    for ::image::Rgba([color @ .., alpha]) in image.pixels_mut() {
        let opacity = f32::from((*alpha).max(1)) / 255.0;
        *color = color.map(|level| (f32::from(level) / opacity).round() as u8);
    }
    image.into()
}
