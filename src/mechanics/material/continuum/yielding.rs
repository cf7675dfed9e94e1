//! The test and the direction of a radial return, which von Mises' surface makes exact.

use super::strain_basis::for_each_distortion;
use crate::base::real::Real;
use crate::mechanics::material::rounding::ON_THE_SURFACE;

/// By how much `relative` lies outside a sphere about the origin, and its direction. There is neither on or inside
/// the sphere, so no root is taken at zero stress. `distortion` sets the size of the rounding errors.
#[inline(always)]
pub(super) fn outside<S: Real, const D: usize>(
    relative: &[S; D],
    radius: S,
    distortion: &[S; D],
) -> Option<(S, [S; D])> {
    let (mut rounding, mut square) = (0.0, S::from(-0.0));
    for_each_distortion!(i in D {
        rounding += distortion[i].value().abs();
        square += relative[i] * relative[i];
    });
    let limit = radius.value() + ON_THE_SURFACE * (radius.value() + rounding);
    // As a difference, so that squares which both overflow count as outside.
    if square.value() - limit * limit <= 0.0 {
        return None;
    }
    let length = square.sqrt();
    let (shrink, mut normal) = (length.recip(), *relative);
    for_each_distortion!(i in D {
        normal[i] = relative[i] * shrink;
    });
    Some((length - radius, normal))
}
