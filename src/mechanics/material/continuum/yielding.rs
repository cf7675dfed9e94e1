//! The test and the direction of a radial return, which von Mises' surface makes exact.

use crate::base::scalar::Scalar;
use crate::mechanics::material::uniaxial::built_in::ON_THE_SURFACE;

/// By how much `relative` lies outside a sphere about the origin, and its direction. There is neither on or inside
/// the sphere, so no root is taken at zero stress. `distortion` sets the size of the rounding errors.
#[inline(always)]
pub(super) fn outside<S: Scalar, const D: usize>(
    relative: [S; D],
    radius: S,
    distortion: [S; D],
) -> Option<(S, [S; D])> {
    let rounding: f64 = distortion.iter().map(|part| part.value().abs()).sum();
    let limit = radius.value() + ON_THE_SURFACE * (radius.value() + rounding);
    // As a difference, so that squares which both overflow count as outside.
    if relative.iter().map(|part| part.value() * part.value()).sum::<f64>() - limit * limit <= 0.0 {
        return None;
    }
    let mut square = relative[0] * relative[0];
    for &part in &relative[1..] {
        square += part * part;
    }
    let length = square.sqrt();
    let shrink = length.recip();
    Some((length - radius, relative.map(|part| part * shrink)))
}
