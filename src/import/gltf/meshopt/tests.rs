//! Against streams that meshoptimizer made, and what its own decoder gives for them.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde::Deserialize;

use super::{Encoding, decode};

#[derive(Deserialize)]
struct Sample {
    mode: String,
    filter: String,
    count: usize,
    stride: usize,
    /// Both in base 64.
    encoded: String,
    decoded: String,
}

impl Sample {
    fn encoding(&self) -> Encoding<'_> {
        Encoding {
            count: self.count,
            stride: self.stride,
            mode: &self.mode,
            filter: &self.filter,
        }
    }
}

fn samples() -> Vec<Sample> {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/gltf/meshopt.json");
    serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
}

#[test]
fn every_mode_filter_and_version_decodes_as_in_meshoptimizer() {
    let samples = samples();
    assert_eq!(samples.len(), 14);
    for (number, sample) in samples.iter().enumerate() {
        let encoded = STANDARD.decode(&sample.encoded).unwrap();
        let expected = STANDARD.decode(&sample.decoded).unwrap();
        let found = decode(&encoded, sample.encoding()).unwrap();
        if ["NONE", "EXPONENTIAL"].contains(&sample.filter.as_str()) {
            assert_eq!(found, expected, "sample {number}");
            continue;
        }
        // The specification lets the other filters differ by one in the last place.
        assert_eq!(found.len(), expected.len());
        let width = sample.stride / 4;
        let value = |bytes: &[u8]| {
            bytes
                .iter()
                .rev()
                .fold(0, |high, &low| high * 256 + i32::from(low))
        };
        for (found, expected) in found.chunks(width).zip(expected.chunks(width)) {
            assert!(
                (value(found) - value(expected)).abs() <= 1,
                "sample {number}: {found:?}, {expected:?}"
            );
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 100,
        rng_seed: RngSeed::Fixed(1975),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn damage_gives_an_error_or_the_stated_size(place: prop::sample::Index, byte: u8) {
        for sample in samples() {
            let mut encoded = STANDARD.decode(&sample.encoded).unwrap();
            let place = place.index(encoded.len());
            prop_assert!(decode(&encoded[..place], sample.encoding()).is_err());
            encoded[place] = byte;
            if let Ok(decoded) = decode(&encoded, sample.encoding()) {
                prop_assert_eq!(decoded.len(), sample.count * sample.stride);
            }
        }
    }
}
