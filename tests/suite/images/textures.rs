//! The formats that come with models: TGA, BMP, WebP, TIFF and DDS.

use image::ImageFormat;

use super::*;

pub fn encoded(image: impl Into<image::DynamicImage>, format: ImageFormat) -> Vec<u8> {
    let mut bytes = std::io::Cursor::new(Vec::new());
    image.into().write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

#[test]
fn webp_and_tiff_decode_however_well_they_pack() {
    let plain = |side| image::RgbaImage::from_pixel(side, side, image::Rgba([10, 20, 30, 40]));
    assert_eq!(
        pixels_of(encoded(plain(1), ImageFormat::Tiff)),
        [[10, 20, 30, 40]]
    );
    let webp = encoded(plain(2048), ImageFormat::WebP);
    assert_eq!(centre(&decode(webp).unwrap()), [10, 20, 30, 40]);
}

#[test]
fn alpha_that_is_undeclared_or_unused_is_opaque() {
    let alphas =
        |file: Vec<u8>| -> Vec<u8> { pixels_of(file).iter().map(|pixel| pixel[3]).collect() };
    let tga = |alpha_bits: u8, alpha: u8| {
        vec![
            0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2, 0, 1, 0, 32, alpha_bits, 3, 2, 1, 0, 3, 2, 1,
            alpha,
        ]
    };
    assert_eq!(pixels_of(tga(0, 0)), [[1, 2, 3, 255]; 2]);
    assert_eq!(alphas(tga(0, 77)), [255, 255]);
    assert_eq!(alphas(tga(8, 0)), [255, 255]);
    assert_eq!(alphas(tga(8, 77)), [0, 77]);

    let with_attributes_type = |kind: u8| {
        let footer = b"\x1a\0\0\0\0\0\0\0TRUEVISION-XFILE.\0";
        [&tga(8, 51)[..], &[239, 1], &[0; 492], &[kind], footer].concat()
    };
    assert_eq!(alphas(with_attributes_type(2)), [255, 255]);
    assert_eq!(pixels_of(with_attributes_type(4))[1], [5, 10, 15, 51]);

    let bmp = |alpha: u8| {
        encoded(
            image::RgbaImage::from_raw(2, 1, vec![1, 2, 3, 0, 1, 2, 3, alpha]).unwrap(),
            ImageFormat::Bmp,
        )
    };
    assert_eq!(pixels_of(bmp(0)), [[1, 2, 3, 255]; 2]);
    assert_eq!(alphas(bmp(77)), [0, 77]);
}

/// One row of texels. `format` is the flags, the four letters, the bits and the masks.
fn dds(width: u32, format: &[u32], data: &[u8]) -> Vec<u8> {
    let mut fields = [0; 31];
    fields[..4].copy_from_slice(&[124, 0x1007, 1, width]);
    fields[18] = 32;
    fields[19..][..format.len()].copy_from_slice(format);
    [b"DDS ", fields.map(u32::to_le_bytes).as_flattened(), data].concat()
}

pub fn compressed_dds(width: u32, letters: &[u8; 4], data: &[u8]) -> Vec<u8> {
    dds(width, &[4, u32::from_le_bytes(*letters)], data)
}

pub fn dx10_dds(format: u32, data: &[u8]) -> Vec<u8> {
    let header = [format, 3, 0, 1, 0].map(u32::to_le_bytes);
    compressed_dds(1, b"DX10", &[header.as_flattened(), data].concat())
}

#[test]
fn dds_blocks_decode_to_worked_values() {
    // Red and blue, picked as 0, 1, 2 and 3 along the first row.
    let red_first = [0, 0xf8, 0x1f, 0, 0b11_10_01_00, 0, 0, 0];
    let blue_first = [0x1f, 0, 0, 0xf8, 0b11_10_01_00, 0, 0, 0];
    let red = [255, 0, 0, 255];
    let blue = [0, 0, 255, 255];
    assert_eq!(
        pixels_of(compressed_dds(
            7,
            b"DXT1",
            &[blue_first, red_first].concat()
        )),
        [
            blue,
            red,
            [128, 0, 128, 255],
            [0; 4],
            red,
            blue,
            [170, 0, 85, 255]
        ]
    );
    let explicit = [0x5f, 0xa0, 0, 0, 0, 0, 0, 0];
    assert_eq!(
        pixels_of(compressed_dds(4, b"DXT3", &[explicit, blue_first].concat())),
        [blue, [255, 0, 0, 85], [85, 0, 170, 0], [170, 0, 85, 170]]
    );
    // Picked as 2 and 7.
    let falling = [210, 70, 0b111_010, 0, 0, 0, 0, 0];
    let rising = [50, 100, 0b111_010, 0, 0, 0, 0, 0];
    assert_eq!(
        pixels_of(compressed_dds(2, b"DXT5", &[falling, red_first].concat())),
        [[255, 0, 0, 190], [0, 0, 255, 90]]
    );
    assert_eq!(
        pixels_of(compressed_dds(2, b"ATI1", &rising)),
        [[60, 60, 60, 255], [255; 4]]
    );
    // An x of 0.6 leaves 0.8 for z.
    let normal = [204, 0, 0, 0, 0, 0, 0, 0, 128, 0, 0, 0, 0, 0, 0, 0];
    assert_levels(pixels_of(dx10_dds(83, &normal))[0], [204, 128, 229], "BC5");
}

#[test]
fn an_uncompressed_dds_decodes_and_other_kinds_are_refused_by_name() {
    let bgr = [0x40, 0, 24, 0xff_0000, 0xff00, 0xff];
    assert_eq!(pixels_of(dds(1, &bgr, &[3, 2, 1])), [[1, 2, 3, 255]]);
    let grey_and_alpha = [0x2_0001, 0, 16, 0xff, 0, 0, 0xff00];
    assert_eq!(pixels_of(dds(1, &grey_and_alpha, &[7, 9])), [[7, 7, 7, 9]]);
    let misplaced_masks = [0x2_0001, 0, 16, 0xff, 0xff, 0xff, 0xff00_0000];
    assert_eq!(pixels_of(dds(1, &misplaced_masks, &[7, 9])), [[7, 7, 7, 9]]);
    assert_eq!(pixels_of(dx10_dds(28, &[1, 2, 3, 4])), [[1, 2, 3, 4]]);
    let halves = [0, 0x38, 0, 0, 0, 0x40, 0, 0x3c];
    assert_eq!(pixels_of(dx10_dds(10, &halves)), [[188, 0, 255, 255]]);

    assert_refused(dx10_dds(98, &[0; 16]), &["BC7"]);
    assert_refused(compressed_dds(4, b"RXGB", &[0; 16]), &["RXGB"]);
    assert_refused(compressed_dds(8, b"DXT1", &[0; 8]), &["cut short"]);
}
