//! The Bouc-Wen law without degradation: σ = α k0 ε + (1 − α) k0 z.
//!
//! Each step is one backward Euler step, z = z_old + h (A − |z|^n (γ + β sgn(h z))), with h the strain
//! increment. Where h is zero its sign is too, so the derivative is the mean of loading and unloading.

use super::built_in::BuiltIn;
use super::equation::Equation;
use crate::base::real::{Real, sign};
use crate::base::{Result, check};
use crate::mechanics::material::variables::variables;

variables! { pub struct Parameters { k0, alpha, n, gamma, beta, a as "A" = 1.0 } }
variables! { pub struct History { z, last_strain } }
variables! { pub struct Inputs { old_z, h, n, gamma, beta, a } }

pub(super) struct BoucWen;

impl BuiltIn for BoucWen {
    const NAME: &str = "bouc_wen";
    const SHORT: bool = true;
    type Parameters<S: Real> = Parameters<S>;
    type History<S: Real> = History<S>;

    fn check(p: &Parameters<f64>) -> Result<()> {
        let Parameters { k0, alpha, n, beta, a, .. } = *p;
        check_shared(k0, alpha, n, a)?;
        check::not_negative("beta", beta)
    }

    #[inline(always)]
    fn step<S: Real>(p: &Parameters<S>, old: &History<S>, strain: S) -> (S, History<S>) {
        let Parameters { k0, alpha, n, gamma, beta, a } = *p;
        let z = Self::solve(
            old.z.value(),
            &Inputs { old_z: old.z, h: strain - old.last_strain, n, gamma, beta, a },
        );
        (k0 * (alpha * strain + (-alpha + 1.0) * z), History { z, last_strain: strain })
    }
}

impl Equation for BoucWen {
    type Inputs<S: Real> = Inputs<S>;

    #[inline(always)]
    fn residual<S: Real>(z: S, inputs: &Inputs<S>) -> S {
        let Inputs { old_z, h, n, gamma, beta, a } = *inputs;
        let shape = gamma + beta * (sign(h.value()) * sign(z.value()));
        z - old_z - h * (a - z.abs().powf(n) * shape)
    }
}

/// The checks that the generalized law shares.
pub(super) fn check_shared(k0: f64, alpha: f64, n: f64, a: f64) -> Result<()> {
    check::positive("k0", k0)?;
    check::require("alpha", alpha, (0.0..=1.0).contains(&alpha), "between 0 and 1")?;
    check::positive("n", n)?;
    check::positive("A", a)
}
