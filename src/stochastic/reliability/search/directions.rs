//! Fixed directions that follow no symmetry a problem could have.

use crate::base::hash::unit_hash;
use crate::base::vector::largest;
use crate::stochastic::probability::normal;
use crate::stochastic::reliability::vector::Vector;

/// Each new direction is the one of `CANDIDATES` that is furthest from the last `MEMORY`.
const CANDIDATES: usize = 16;
const MEMORY: usize = 32;

/// Unit vectors of `size` entries that spread out over the sphere, each followed by its opposite.
pub(crate) fn directions(size: usize) -> impl Iterator<Item = Vector> {
    let mut earlier: Vec<Vector> = Vec::new();
    (0..).flat_map(move |k: usize| {
        let candidates = (1..=CANDIDATES).map(|c| {
            let candidate =
                Vector::from_fn(size, |i, _| normal::quantile(unit_hash(k * CANDIDATES + c, i))).normalize();
            (largest(earlier.iter().map(|other| other.dot(&candidate))), candidate)
        });
        let chosen = candidates.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, chosen)| chosen);
        earlier.truncate(MEMORY - 1);
        earlier.splice(..0, chosen.clone());
        chosen.into_iter().flat_map(|chosen| [chosen.clone(), -chosen])
    })
}

/// An entry of a vector in which every variable has a like share: from 0.5 to 1.5 in size, and of either sign. Each
/// `key` gives another vector.
pub(crate) fn mixed_entry(key: usize, index: usize) -> f64 {
    let draw = 2.0 * unit_hash(key, index) - 1.0;
    draw + 0.5 * draw.signum()
}
