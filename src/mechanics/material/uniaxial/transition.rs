//! The curve of Menegotto and Pinto (1973), shared by the two laws that are built on it.

use crate::base::real::Real;
use crate::mechanics::material::rounding::LEAST_REVERSAL;

/// How a step moves along the current branch. A `side` is 1 where the strain rises and -1 where it falls.
#[derive(Clone, Copy)]
pub(super) enum Motion {
    /// The strain has never been more than rounding.
    Virgin,
    /// The first branch starts.
    First { side: f64 },
    /// The strain goes on along the branch, or stays as it is.
    Onwards,
    /// It goes back by no more than rounding. The stress unloads elastically, as after any reversal, so that it
    /// stays continuous. But the history stays as it is, and further loading returns to the same branch.
    Rounding,
    /// A new branch starts at the last strain.
    Reversal { side: f64 },
}

impl Motion {
    #[inline(always)]
    pub(super) fn of(direction: f64, last_strain: f64, strain: f64, yield_strain: f64) -> Self {
        let increment = strain - last_strain;
        if direction != 0.0 && increment * direction >= 0.0 {
            return Self::Onwards;
        }
        let is_rounding = increment.abs() <= LEAST_REVERSAL * yield_strain.max(last_strain.abs());
        match (direction == 0.0, is_rounding) {
            (true, true) => Self::Virgin,
            (true, false) => Self::First { side: increment.signum() },
            (false, true) => Self::Rounding,
            (false, false) => Self::Reversal { side: -direction },
        }
    }
}

/// A branch that leaves the last reversal with slope E and bends towards slope b E.
pub(super) struct Branch<S> {
    pub reversal_strain: S,
    pub reversal_stress: S,
    /// The strain from the reversal to where the two asymptotes meet, with its sign.
    pub span: S,
    /// R: the larger, the sharper the bend.
    pub r: S,
}

impl<S: Real> Branch<S> {
    /// σ = σr + E d (b + (1 − b) (1 + |x|^R)^(−1/R)), with d = ε − εr and x = d / span.
    #[inline(always)]
    pub(super) fn stress(&self, e: S, b: S, strain: S) -> S {
        let d = strain - self.reversal_strain;
        let elastic = if d.value() == 0.0 {
            d
        } else {
            // Past the bend the same curve is written in 1 / x, so that no power overflows.
            let (length, x) = if d.value().abs() <= self.span.value().abs() {
                (d, d / self.span)
            } else {
                (self.span * (self.span.value().signum() * d.value().signum()), self.span / d)
            };
            length * (-x.abs().powf(self.r).ln_1p() / self.r).exp()
        };
        self.reversal_stress + e * (b * d + (-b + 1.0) * elastic)
    }
}

/// The span of a branch from the point (`strain`, `stress`) towards the asymptote σ = b E ε + `intercept`.
#[inline(always)]
pub(super) fn span<S: Real>(strain: S, stress: S, e: S, b: S, intercept: S) -> S {
    (b * e * strain + intercept - stress) / (e * (-b + 1.0))
}
