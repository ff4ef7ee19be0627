//! PFM, Radiance HDR and OpenEXR.

use exr::prelude::{
    AnyChannel, AnyChannels, Encoding, FlatSamples, ImageAttributes, IntegerBounds, Layer,
    LayerAttributes, Vec2, WritableImage, f16,
};

use super::*;

/// The file must hold `colors`, to a thousandth of a level.
#[track_caller]
fn assert_holds(file: &[u8], width: usize, colors: &[[f32; 3]]) {
    let files = Files::in_memory([("a", file.to_vec()), ("b", pfm(width, colors))]);
    let found =
        shadelab::diff::Difference::between_files(&files, "a", "b", Default::default()).unwrap();
    assert!(
        found.transfer.is_none() && found.comparison.max_error_exact < 1e-3,
        "{found}"
    );
}

#[test]
fn a_pfm_starts_at_the_bottom_in_either_byte_order() {
    let little = [
        &b"Pf\n1 2\n-1.0\n"[..],
        &0.5f32.to_le_bytes(),
        &7f32.to_le_bytes(),
    ]
    .concat();
    let big = [
        &b"Pf\n1 2\n1.0\n"[..],
        &0.5f32.to_be_bytes(),
        &7f32.to_be_bytes(),
    ]
    .concat();
    for file in [little, big] {
        assert_holds(&file, 1, &[[7.0; 3], [0.5; 3]]);
        // Half of full light is level 188 in sRGB.
        assert_eq!(pixels_of(file), [[255; 4], [188, 188, 188, 255]]);
    }
    assert_eq!(
        pixels_of(pfm(1, &[[1.0, f32::NAN, 0.5]])),
        [[255, 0, 188, 255]]
    );
    assert_refused("PF\n1 1\n0\n", &["line 3", "scale"]);
    assert_refused("PF\n1 1\n-1\nabcd", &["cut short"]);
}

/// With the exponent 136, a byte stands for itself.
pub fn radiance(header: &str, size: &str, greys: &[u8]) -> Vec<u8> {
    let mut bytes = format!("#?RADIANCE\n{header}\n\n{size}\n").into_bytes();
    bytes.extend(greys.iter().flat_map(|&grey| [grey, grey, grey, 136]));
    bytes
}

#[test]
fn radiance_exposures_multiply_and_are_divided_out() {
    let header = "EXPOSURE=4\r\nEXPOSURE= 5e-1\n\tEXPOSURE=9\nCOLORCORR=1 2 4";
    assert_holds(&radiance(header, "-Y 1 +X 1", &[16]), 1, &[[8.0, 4.0, 2.0]]);
    assert_refused(
        radiance("EXPOSURE=-1", "-Y 1 +X 1", &[16]),
        &["line 2", "EXPOSURE"],
    );
    assert_refused(
        radiance("FORMAT=32-bit_rle_xyze", "-Y 1 +X 1", &[16]),
        &["xyze"],
    );
    assert_refused(radiance("#", "-Y 1 +Y 1", &[16]), &["line 4", "size"]);
}

#[test]
fn radiance_is_read_in_all_eight_orientations() {
    let upright = [2.0, 3.0, 4.0, 5.0, 6.0, 7.0].map(|grey| [128.0 + grey; 3]);
    for (size, stored) in [
        ("-Y 2 +X 3", [2, 3, 4, 5, 6, 7]),
        ("-Y 2 -X 3", [4, 3, 2, 7, 6, 5]),
        ("+Y 2 +X 3", [5, 6, 7, 2, 3, 4]),
        ("+Y 2 -X 3", [7, 6, 5, 4, 3, 2]),
        ("+X 3 -Y 2", [2, 5, 3, 6, 4, 7]),
        ("+X 3 +Y 2", [5, 2, 6, 3, 7, 4]),
        ("-X 3 -Y 2", [4, 7, 3, 6, 2, 5]),
        ("-X 3 +Y 2", [7, 4, 6, 3, 5, 2]),
    ] {
        // A pixel's largest byte is at least 128; less can mark a run.
        let stored = stored.map(|grey: u8| 128 + grey);
        assert_holds(&radiance("#", size, &stored), 3, &upright);
    }
}

type Part = Layer<AnyChannels<FlatSamples>>;

/// One pixel, in halves.
pub fn part(attributes: LayerAttributes, channels: &[(&str, f32)]) -> Part {
    let channel = |&(name, value): &(&str, f32)| {
        AnyChannel::new(name, FlatSamples::F16(vec![f16::from_f32(value)]))
    };
    let channels = AnyChannels::sort(channels.iter().map(channel).collect());
    Layer::new((1, 1), attributes, Encoding::FAST_LOSSLESS, channels)
}

pub fn exr_of(width: usize, parts: Vec<Part>) -> Vec<u8> {
    let attributes = ImageAttributes::new(IntegerBounds::from_dimensions((width, 1)));
    let mut bytes = std::io::Cursor::new(Vec::new());
    let image = exr::image::Image::from_layers(attributes, parts);
    image.write().to_buffered(&mut bytes).unwrap();
    bytes.into_inner()
}

#[test]
fn the_picture_is_found_among_an_exr_s_channels() {
    let with =
        |channels: &[(&str, f32)]| exr_of(1, vec![part(LayerAttributes::default(), channels)]);
    let color = [[1.0, 2.0, 3.0]];
    assert_holds(
        &with(&[("View.R", 1.0), ("View.G", 2.0), ("View.B", 3.0)]),
        1,
        &color,
    );
    assert_holds(
        &with(&[("N.X", 1.0), ("N.Y", 2.0), ("N.Z", 3.0)]),
        1,
        &color,
    );
    assert_holds(
        &with(&[("R", 1.0), ("G", 2.0), ("B", 3.0), ("A", 0.0), ("Z", 9.0)]),
        1,
        &color,
    );
    let passes = [
        ("L.AO.R", 9.0),
        ("L.AO.G", 9.0),
        ("L.AO.B", 9.0),
        ("L.Combined.R", 1.0),
        ("L.Combined.G", 2.0),
        ("L.Combined.B", 3.0),
    ];
    assert_holds(&with(&passes), 1, &color);
    for name in ["Y", "Z", "depth"] {
        assert_holds(&with(&[(name, 5.0)]), 1, &[[5.0; 3]]);
    }
    let green = (1.0 - 0.2126 * 1.5 - 0.0722 * 0.5) / 0.7152;
    assert_holds(
        &with(&[("Y", 1.0), ("RY", 0.5), ("BY", -0.5)]),
        1,
        &[[1.5, green, 0.5]],
    );
    // Premultiplied by a half, a quarter is half of full light.
    assert_eq!(
        pixels_of(with(&[("Y", 0.25), ("A", 0.5)])),
        [[188, 188, 188, 128]]
    );
    assert_refused(with(&[("U", 1.0), ("V", 1.0)]), &["U, V"]);

    let shifted = LayerAttributes::named("beauty").with_position(Vec2(1, 0));
    let parts = vec![
        part(LayerAttributes::named("depth"), &[("Z", 9.0)]),
        part(shifted, &[("R", 1.0), ("G", 2.0), ("B", 3.0)]),
    ];
    assert_holds(&exr_of(2, parts), 2, &[[0.0; 3], [1.0, 2.0, 3.0]]);
}
