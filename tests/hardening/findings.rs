//! Runs the checks of the fuzz targets on sound input, and on what the fuzzers have found.

use crate::fuzzed;
use crate::specimens::{parts, saved, yielded};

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
