//! PPM and PGM, as students' programs write them.

use proptest::prelude::*;

use super::*;

#[test]
fn every_spelling_of_a_ppm_gives_the_same_pixels() {
    // The first value is the code of a line feed, so it could pass for the end of the header.
    let binary = |header: &str, end: &str| {
        [header.as_bytes(), &[10, 32, 35, 255, 0, 13], end.as_bytes()].concat()
    };
    let text = "P3\r\n2 1\r\n255\r\n10 32 35\r\n255 0 13\r\n";
    let utf16 = format!("\u{feff}{text}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for file in [
        text.into(),
        utf16,
        format!("\u{feff}{text}").into(),
        b"P3#a\n2#b\n# 7 7\n\t1 255#c\n10 032 +35 # d\n255 0 13".to_vec(),
        b"P3 2 1 510 20 64 70 510 0 26 P3 1 1 1 0 0 0".to_vec(),
        binary("P6\n2 1\n255\n", ""),
        binary("P6 2 1 255 ", ""),
        binary("P6\n2 1\n255\n", "\n"),
        binary("P6\r2 1\r255\r", ""),
        binary("P6\r\n2 1\r\n255\r\n", ""),
        binary("P6\n2 1\n255 \n", ""),
        binary("P6\n# a\n2 1\n255# b\n", ""),
        binary("P6\n2 1\n255\n# b\n", ""),
        binary("P6\n2 1\n255\n", "P6\n1 1\n255\nabc"),
    ] {
        let shown = String::from_utf8_lossy(&file).into_owned();
        assert_eq!(
            pixels_of(file),
            [[10, 32, 35, 255], [255, 0, 13, 255]],
            "{shown:?}"
        );
    }
}

#[test]
fn in_a_bitmap_one_is_black() {
    let black = [0, 0, 0, 255];
    let expected = [black, [255; 4], [255; 4], black];
    assert_eq!(pixels_of("P1 2 2 1001"), expected);
    assert_eq!(pixels_of(b"P4 2 2\n\x80\x40"), expected);
}

#[test]
fn a_sloppy_ppm_is_refused_with_the_place() {
    assert_refused(
        "P3\n2 1\n255\n0 0 0\n0 300 0",
        &["line 5, pixel 1,0", "300 is above the maxval"],
    );
    assert_refused(
        "P3\n1 2\n255\n0 0 0 -2147483648 0 0",
        &["line 4, pixel 0,1", "below 0"],
    );
    assert_refused("P3 1 1 255 0.5 0 0", &["whole number", "`0.5`"]);
    assert_refused("P3 1 1 255 nan 0 0", &["`nan`"]);
    assert_refused("P3 2 1 255 1 2 3 4", &["after 4 of 6"]);
    assert_refused("P3 1 1 255 1 2 3\n4", &["line 2", "more follows"]);
    assert_refused("P3\n0 1 255", &["line 2", "width"]);
    assert_refused("P3 1 1 65536 0 0 0", &["maxval"]);
    assert_refused("P5 2 1 99\n\x01\x64", &["pixel 1,0", "100 is above"]);
    assert_refused("P6 2 1 255\nabc", &["cut short", "6 bytes"]);
    assert_refused("P6 1 1 255\n100 200 100", &["3 bytes", "11 follow"]);
    assert_refused("P6\r\n1 1\r\n255\r\na\r\nc", &["text mode"]);
    assert_refused("P7\nWIDTH 1", &["PAM"]);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn any_maxval_scales_to_the_nearest_level(
        maxval in prop_oneof![1..300u32, 1..=65535u32],
        shares in prop::collection::vec(0.0..=1.0f64, 6),
        kind in prop::sample::select(&[2, 3, 5, 6][..]),
    ) {
        let channels = if kind % 3 == 0 { 3 } else { 1 };
        let values: Vec<u16> = shares.iter().map(|share| (share * f64::from(maxval)) as u16).collect();
        let mut file = format!("P{kind}\n{} 2\n{maxval}\n", 3 / channels).into_bytes();
        for value in &values {
            match (kind, maxval) {
                (2 | 3, _) => file.extend(format!("{value} ").bytes()),
                (_, ..256) => file.push(*value as u8),
                _ => file.extend(value.to_be_bytes()),
            }
        }
        let found = pixels_of(file);
        for (index, &value) in values.iter().enumerate() {
            let level = f64::from(found[index / channels][index % channels]);
            prop_assert!((level - 255.0 * f64::from(value) / f64::from(maxval)).abs() < 0.503);
        }
    }
}
