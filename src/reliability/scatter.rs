//! Fixed numbers and directions that follow no symmetry a problem could have.

use super::Vector;
use crate::probability::normal;

/// Each new direction is the one of `CANDIDATES` that is furthest from the last `MEMORY`.
const CANDIDATES: usize = 16;
const MEMORY: usize = 32;

/// A fixed number in (0, 1) for each pair of keys, without any pattern (the SplitMix64 finaliser).
pub(super) fn scatter(stream: usize, index: usize) -> f64 {
    let mut bits = ((stream as u64) << 32 | index as u64).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    (((bits ^ bits >> 31) >> 12) as f64 + 0.5) / (1_u64 << 52) as f64
}

/// Unit vectors of `size` entries that spread out over the sphere, each followed by its opposite.
pub(crate) fn directions(size: usize) -> impl Iterator<Item = Vector> {
    let mut earlier: Vec<Vector> = Vec::new();
    (0..).flat_map(move |k: usize| {
        let candidates = (1..=CANDIDATES).map(|c| {
            let candidate =
                Vector::from_fn(size, |i, _| normal::quantile(scatter(k * CANDIDATES + c, i))).normalize();
            (earlier.iter().map(|other| other.dot(&candidate).abs()).fold(0.0, f64::max), candidate)
        });
        let chosen = candidates.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, chosen)| chosen);
        earlier.truncate(MEMORY - 1);
        earlier.splice(..0, chosen.clone());
        chosen.into_iter().flat_map(|chosen| [chosen.clone(), -chosen])
    })
}
