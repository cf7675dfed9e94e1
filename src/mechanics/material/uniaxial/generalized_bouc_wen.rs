//! The generalized Bouc-Wen law of Song and Der Kiureghian (2006), smoothed as in Sessa (2008, chapter 6).
//!
//! σ = α k0 y + (1 − α) k0 z, and each step is one backward Euler step, z = z_old + h (A − |z|^n ψ), with
//! h the increment of the strain y, s = sgn h, Ty = tanh(k y), Tz = tanh(k z) and
//! ψ = β1 s Tz + β2 s Ty + β3 Ty Tz + β4 s + β5 Tz + β6 Ty.
//! Using h, not Δt times a velocity, keeps the law independent of rate. Where h is zero s is too, so the
//! derivative is the mean of both directions.

use super::bouc_wen::check_shared;
use super::built_in::BuiltIn;
use super::root::{Equation, solve};
use crate::base::kind::fields;
use crate::base::scalar::{Scalar, sign};
use crate::base::{Field, Result, check};

pub(super) struct GeneralizedBoucWen;

impl BuiltIn<11, 2> for GeneralizedBoucWen {
    const NAME: &str = "generalized_bouc_wen";
    const PARAMETERS: &[Field; 11] =
        fields!["k0", "alpha", "n", "A", "beta1", "beta2", "beta3", "beta4", "beta5", "beta6", "k"];
    const HISTORY: &[Field; 2] = fields!["z", "last_strain"];

    fn check([k0, alpha, n, a, .., k]: [f64; 11]) -> Result<()> {
        check_shared(k0, alpha, n, a)?;
        check::positive("k", k)
    }

    #[inline(always)]
    fn step<S: Scalar>(parameters: [S; 11], [z, last]: [S; 2], strain: S) -> (S, [S; 2]) {
        let [k0, alpha, n, a, b1, b2, b3, b4, b5, b6, k] = parameters;
        let (h, ty) = (strain - last, (k * strain).saturate());
        let s = sign(h.value());
        // ψ = constant + factor Tz, and only Tz changes while z is sought.
        let (constant, factor) = (b4 * s + (b2 * s + b6) * ty, b1 * s + b3 * ty + b5);
        let z = solve::<Self, S, 7>(z.value(), [z, h, n, a, k, constant, factor]);
        (k0 * (alpha * strain + (-alpha + 1.0) * z), [z, strain])
    }
}

impl Equation<7> for GeneralizedBoucWen {
    #[inline(always)]
    fn residual<S: Scalar>(
        z: S,
        [old, h, n, a, k, constant, factor]: [S; 7],
        power: impl Fn(S, S) -> S,
    ) -> S {
        z - old - h * (a - power(z.magnitude(), n) * (constant + factor * (k * z).saturate()))
    }
}
