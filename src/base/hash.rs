//! Fixed numbers that follow no symmetry which a structure or a limit state could have.

/// A fixed number in (0, 1) for each pair of keys, without any pattern (the SplitMix64 finaliser).
pub(crate) fn unit_hash(stream: usize, index: usize) -> f64 {
    let mut bits = ((stream as u64) << 32 | index as u64).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    (((bits ^ bits >> 31) >> 12) as f64 + 0.5) / (1_u64 << 52) as f64
}
