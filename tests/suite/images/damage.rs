//! Files that are cut, corrupt or made to expand.

use image::ImageFormat;
use proptest::prelude::*;

use super::floats::{exr_of, part, radiance};
use super::textures::{compressed_dds, dx10_dds, encoded};
use super::*;

#[test]
fn a_header_that_claims_too_much_is_refused_before_decoding() {
    assert_refused("P6 60000 60000 255\n", &["60000x60000", "limit"]);
    assert_refused("PF 16384 16384 -1\n", &["2 GiB"]);
    assert_refused(radiance("#", "-Y 8000 +X 8000", &[9]), &["pixels a byte"]);
    assert_refused(compressed_dds(u32::MAX, b"DXT1", &[0; 8]), &["limit"]);
    let one_pixel = part(Default::default(), &[("Y", 1.0)]);
    assert_refused(exr_of(1 << 29, vec![one_pixel]), &["limit"]);

    let mut png = Vec::new();
    let mut writer = png::Encoder::new(&mut png, 30000, 30000)
        .write_header()
        .unwrap();
    writer.write_chunk(png::chunk::IDAT, &[0; 99]).unwrap();
    drop(writer);
    assert_refused(png, &["30000x30000", "limit"]);
}

fn samples() -> Vec<Vec<u8>> {
    let picture = image::RgbaImage::from_fn(3, 2, |x, y| image::Rgba([x as u8, y as u8, 9, 99]));
    let mut samples = vec![
        b"P3\n# a\n2 1\n255\n1 2 3 4 5 6\n".to_vec(),
        b"P6\n1 1\n999\n\0a\0b\0c".to_vec(),
        b"P4 9 1\nab".to_vec(),
        pfm(1, &[[1.0; 3]; 2]),
        radiance("EXPOSURE=2", "+X 2 +Y 1", &[8, 9]),
        exr_of(2, vec![part(Default::default(), &[("Y", 1.0), ("A", 0.5)])]),
        compressed_dds(3, b"DXT5", &[77; 16]),
        dx10_dds(11, &[77; 8]),
    ];
    for format in [
        ImageFormat::Tga,
        ImageFormat::Bmp,
        ImageFormat::WebP,
        ImageFormat::Tiff,
    ] {
        samples.push(encoded(picture.clone(), format));
    }
    samples
}

proptest! {
    #![proptest_config(seeded(6000))]

    #[test]
    fn a_cut_or_corrupt_image_gives_pixels_or_an_error_that_names_it(
        mut bytes in prop::sample::select(samples()),
        changes in prop::collection::vec((any::<prop::sample::Index>(), prop_oneof![any::<u8>(), prop::sample::select(&b"\0\xff019-#\r\n "[..])]), 0..4),
        cut in prop::option::weighted(0.3, any::<prop::sample::Index>()),
    ) {
        let length = bytes.len();
        for (at, byte) in changes {
            bytes[at.index(length)] = byte;
        }
        bytes.truncate(cut.map_or(length, |at| at.index(length)));
        match decode(bytes) {
            Ok(image) => prop_assert_eq!(image.as_rgba().len() as u32, 4 * image.width() * image.height()),
            Err(error) => prop_assert_eq!(error.file(), Some("a")),
        }
    }
}
