//! The generalized Bouc-Wen law of Song and Der Kiureghian (2006), smoothed as in Sessa (2008, chapter 6).
//!
//! σ = α k0 y + (1 − α) k0 z, and each step is one backward Euler step, z = z_old + h (A − |z|^n ψ), with
//! h the increment of the strain y, s = sgn h, Ty = tanh(k y), Tz = tanh(k z) and
//! ψ = β1 s Tz + β2 s Ty + β3 Ty Tz + β4 s + β5 Tz + β6 Ty.
//! Using h, not Δt times a velocity, keeps the law independent of rate. Where h is zero s is too, so the
//! derivative is the mean of both directions.

use super::bouc_wen::{History, check_shared};
use super::built_in::BuiltIn;
use super::equation::Equation;
use crate::base::real::{Real, sign};
use crate::base::{Result, check};
use crate::mechanics::material::variables::variables;

variables! { pub struct Parameters { k0, alpha, n, a as "A", beta1, beta2, beta3, beta4, beta5, beta6, k } }
variables! { pub struct Inputs { old_z, h, n, a, k, constant, factor } }

pub(super) struct GeneralizedBoucWen;

impl BuiltIn for GeneralizedBoucWen {
    const NAME: &str = "generalized_bouc_wen";
    const SHORT: bool = true;
    type Parameters<S: Real> = Parameters<S>;
    type History<S: Real> = History<S>;

    fn check(p: &Parameters<f64>) -> Result<()> {
        let Parameters { k0, alpha, n, a, k, .. } = *p;
        check_shared(k0, alpha, n, a)?;
        check::positive("k", k)
    }

    #[inline(always)]
    fn step<S: Real>(p: &Parameters<S>, old: &History<S>, strain: S) -> (S, History<S>) {
        let Parameters { k0, alpha, n, a, k, .. } = *p;
        let (h, ty) = (strain - old.last_strain, (k * strain).tanh());
        let s = sign(h.value());
        // ψ = constant + factor Tz, and only Tz changes while z is sought.
        let constant = p.beta4 * s + (p.beta2 * s + p.beta6) * ty;
        let factor = p.beta1 * s + p.beta3 * ty + p.beta5;
        let z = Self::solve(old.z.value(), &Inputs { old_z: old.z, h, n, a, k, constant, factor });
        (k0 * (alpha * strain + (-alpha + 1.0) * z), History { z, last_strain: strain })
    }
}

impl Equation for GeneralizedBoucWen {
    type Inputs<S: Real> = Inputs<S>;

    #[inline(always)]
    fn residual<S: Real>(z: S, inputs: &Inputs<S>) -> S {
        let Inputs { old_z, h, n, a, k, constant, factor } = *inputs;
        z - old_z - h * (a - z.abs().powf(n) * (constant + factor * (k * z).tanh()))
    }
}
