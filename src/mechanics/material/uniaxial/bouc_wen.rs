//! The Bouc-Wen law without degradation: σ = α k0 ε + (1 − α) k0 z.
//!
//! Each step is one backward Euler step, z = z_old + h (A − |z|^n (γ + β sgn(h z))), with h the strain
//! increment. Where h is zero its sign is too, so the derivative is the mean of loading and unloading.

use super::built_in::BuiltIn;
use super::root::{Equation, solve};
use crate::base::kind::fields;
use crate::base::scalar::{Scalar, sign};
use crate::base::{Field, Result, check};

pub(super) struct BoucWen;

impl BuiltIn<6, 2> for BoucWen {
    const NAME: &str = "bouc_wen";
    const PARAMETERS: &[Field; 6] = fields!["k0", "alpha", "n", "gamma", "beta", "A"];
    const HISTORY: &[Field; 2] = fields!["z", "last_strain"];

    fn check([k0, alpha, n, _, beta, a]: [f64; 6]) -> Result<()> {
        check_shared(k0, alpha, n, a)?;
        check::not_negative("beta", beta)
    }

    #[inline(always)]
    fn step<S: Scalar>([k0, alpha, n, gamma, beta, a]: [S; 6], [z, last]: [S; 2], strain: S) -> (S, [S; 2]) {
        let z = solve::<Self, S, 6>(z.value(), [z, strain - last, n, gamma, beta, a]);
        (k0 * (alpha * strain + (-alpha + 1.0) * z), [z, strain])
    }
}

impl Equation<6> for BoucWen {
    #[inline(always)]
    fn residual<S: Scalar>(z: S, [old, h, n, gamma, beta, a]: [S; 6], power: impl Fn(S, S) -> S) -> S {
        let shape = gamma + beta * (sign(h.value()) * sign(z.value()));
        z - old - h * (a - power(z.magnitude(), n) * shape)
    }
}

/// The checks that the generalized law shares.
pub(super) fn check_shared(k0: f64, alpha: f64, n: f64, a: f64) -> Result<()> {
    check::positive("k0", k0)?;
    check::require("alpha", alpha, (0.0..=1.0).contains(&alpha), "between 0 and 1")?;
    check::positive("n", n)?;
    check::positive("A", a)
}
