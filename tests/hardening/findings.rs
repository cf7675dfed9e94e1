//! Runs the checks of the fuzz targets. An input that a fuzzer finds goes here as a test of its own.

use crate::fuzzed;
use crate::specimens::{AS_WRITTEN, named, parts, saved, yielded};

#[test]
fn the_checksum_of_a_state_is_the_documented_hash() {
    for specimen in parts() {
        let state = saved(&yielded(specimen).part);
        assert_eq!(state.split_last().map(|(&sum, rest)| fuzzed::hash(rest) - sum), Some(0.0));
    }
}

#[test]
fn the_checks_of_the_fuzz_targets_hold_on_every_part() {
    for choice in 0..parts().count() as u8 {
        let with = |bytes: &[u8]| [&[choice], bytes].concat();
        fuzzed::record(&with(b"time acceleration\n0 1\n0.02 -2\n0.04 3\n"));
        for path in ["E", "stress", "points=3", "node[1].x", "element[0].section[1].force[0]"] {
            fuzzed::paths(&with(path.as_bytes()));
        }
        for (place, number) in (0..40_u8).zip([0.5, -1.0, 1e300, 5e-324, f64::NAN].iter().cycle()) {
            fuzzed::state(&with(&[&[place, 0][..], &number.to_le_bytes()].concat()));
        }
    }
}

#[test]
fn a_state_whose_derivatives_have_overflowed_is_not_saved() {
    let mut part = named("j2").build(AS_WRITTEN);
    part.set_gradients(1).and(part.set_parameter("fy", 1e-3)).and(part.set_parameter("E", 1e-3)).unwrap();
    part.seed(0, "E", 1e307).and(part.trial(&[1e9], &mut [0.0], None)).unwrap();
    part.unconditional(0..1, &[0.0], None).and(part.commit()).unwrap();
    let error = part.save_state(&mut vec![0.0; part.state_size()]).unwrap_err();
    assert!(error.to_string().contains("gradient 0 is not finite"), "{error}");
}

/// A huge number behind a mended checksum, on which an element's iteration runs long.
#[test]
fn steps_from_a_forged_state_come_to_an_end() {
    fuzzed::state(b"\x7a\xc3\x43\xc3\xc3\xc3\xc3\xce\xc3\xc3\xce");
}
