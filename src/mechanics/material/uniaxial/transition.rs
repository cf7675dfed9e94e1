//! The curve of Menegotto and Pinto (1973), shared by the two laws that are built on it.

use crate::base::scalar::Scalar;

/// A branch that leaves its origin with slope E and bends towards slope b E.
#[derive(Clone, Copy)]
pub(super) struct Branch<S> {
    /// The strain and stress of the last reversal.
    pub origin: [S; 2],
    /// The strain from the origin to where the two asymptotes meet, with its sign.
    pub span: S,
    /// R: the larger, the sharper the bend.
    pub sharpness: S,
}

impl<S: Scalar> Branch<S> {
    /// σ = σr + E d (b + (1 − b) (1 + |x|^R)^(−1/R)), with d = ε − εr and x = d / span.
    #[inline(always)]
    pub(super) fn stress(&self, e: S, b: S, strain: S) -> S {
        let d = strain - self.origin[0];
        let bend = |x: S| (-x.magnitude().power(self.sharpness).ln_1p() / self.sharpness).exp();
        // Past the bend the same curve is written in 1 / x, so that no power overflows.
        let elastic = if d.value() == 0.0 {
            d
        } else if d.value().abs() <= self.span.value().abs() {
            d * bend(d / self.span)
        } else {
            self.span.magnitude() * d.value().signum() * bend(self.span / d)
        };
        self.origin[1] + e * (b * d + (-b + 1.0) * elastic)
    }
}

/// The span of a branch from `origin` towards the asymptote σ = b E ε + `intercept`.
#[inline(always)]
pub(super) fn span<S: Scalar>([strain, stress]: [S; 2], e: S, b: S, intercept: S) -> S {
    (b * e * strain + intercept - stress) / (e * (-b + 1.0))
}
